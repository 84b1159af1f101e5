import type { Kind } from './kinds.js'
import type { Mode } from './modes.js'

/** Whether `key` is an own, enumerable key of `value`. */
export function hasKey(value: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, key)
}

/** Whether this kind's properties count. Those of the other kinds are the platform's own bookkeeping. */
export function hasProperties(kind: Kind, mode: Mode): boolean {
  if (kind === 'typed array') return mode.arrayProperties
  return kind !== 'text' && kind !== 'entries' && kind !== 'key'
}

/** The enumerable keys that count for this kind of object and have not been compared yet. */
export function ownKeys(value: object, kind: Kind, mode: Mode): PropertyKey[] {
  let names: PropertyKey[] = Object.keys(value)
  if (kind === 'array' || kind === 'typed array') {
    names = names.slice(names.findLastIndex((name) => isIndex(name as string)) + 1)
  } else if (kind === 'error') {
    names = names.filter((name) => name !== 'stack' && name !== 'name' && name !== 'message')
  }
  if (!mode.thorough) return names
  return names.concat(Object.getOwnPropertySymbols(value).filter((key) => hasKey(value, key)))
}

function isIndex(name: string): boolean {
  return /^(0|[1-9]\d*)$/.test(name) && Number(name) < 2 ** 32 - 1
}
