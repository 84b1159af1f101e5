import { isObject, kindOf, textFormOf } from './kinds.js'
import { privateViews } from './private-state.js'

const DEPTH = 12
/** A part with fewer values than this is quicker to hash again than to remember. */
const WORTH_REMEMBERING = 24

function mix(hash: number, next: number): number {
  const mixed = Math.imul(hash ^ next, 0x9e3779b1)
  return mixed ^ (mixed >>> 15)
}

function hashText(text: string): number {
  let hash = text.length
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index))
  return hash
}

/**
 * Makes a hash function under which equal values nearly always agree. It only suggests which
 * values to compare first, so a collision or a miss costs time and never changes a verdict.
 */
export function fingerprinter(): (value: unknown) => number {
  // Remembering each level keeps cycles and shared parts from being walked over and over.
  const levels = Array.from({ length: DEPTH }, () => new Map<object, number>())
  let visits = 0

  function hash(value: unknown, depth: number): number {
    const start = visits++
    if (Number.isSafeInteger(value)) return mix(7, value as number)
    if (!isObject(value)) return typeof value === 'function' ? 1 : hashText(String(value))
    const level = levels[depth]
    if (!level) return 2
    const result = level.get(value) ?? hashContents(value, depth + 1)
    if (visits - start > WORTH_REMEMBERING) level.set(value, result)
    return result
  }

  function hashContents(value: Record<string, unknown>, depth: number): number {
    let sum = 3
    const kind = value.constructor === Object ? 'object' : kindOf(value)
    const members = value as unknown as Iterable<unknown>
    if (kind === 'array' || kind === 'typed array') {
      for (const item of members) sum = mix(sum, hash(item, depth))
      return sum
    }
    // Sums, because the order of members and of keys does not matter.
    if (kind === 'set' || kind === 'map') {
      for (const member of members) sum = (sum + mix(5, hash(member, depth))) | 0
      return sum
    }
    if (kind === 'date') return hash(Number(value), depth)
    if (['text', 'regexp', 'error', 'boxed'].includes(kind))
      return hashText(textFormOf(value) ?? String(value))
    for (const [, read] of privateViews(value) ?? []) sum = mix(sum, hash(read(value), depth))
    for (const key of Object.keys(value)) sum = (sum + mix(hashText(key), hash(value[key], depth))) | 0
    return sum
  }

  return (value) => hash(value, 0)
}
