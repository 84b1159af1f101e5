import { sep } from 'node:path'
import { contrast, inWords, printFrame, printStack, VALUE_LIMIT } from '../../core/failures.js'
import { framesOf } from '../../core/run.js'
import type { Diagnostic, Point } from '../../core/session.js'
import { clip, clipBoth, compare, escapeLines, print, stripColours } from '../../core/values.js'
import { shortPath } from '../../hosts/node/paths.js'
import { toPath } from '../../hosts/node/stacks/callers.js'
import { isRecord } from '../settings/usage.js'

type Fields = Record<string, unknown>

const OWN_KEYS = /^message,operator,expected,actual(?:,at)?(?:,stack)?(?:,diff)?$/
/** What tape, node:test, node-tap and the TAP specification call the two sides. */
const SIDES = [
  ['actual', 'expected'],
  ['found', 'wanted'],
  ['got', 'expect'],
  ['got', 'expected'],
] as const
/** Keys that are read here, or that say nothing to a person. */
const KNOWN = /^(?:message|error|operator|at|location|stack|duration_ms|type|failureType|code|name)$/

const AT = /^(?:.*? \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/

/** The YAML block of a failing point from any producer, as a diagnostic in our dialect and a place. */
export function readFailure(name: string, block: unknown): Pick<Point, 'diagnostic' | 'place'> {
  const diagnostic = toDiagnostic(name, block)
  const [, file, line, column] = AT.exec(diagnostic.at ?? '')?.filter(Boolean) ?? []
  return { diagnostic, place: file ? { file, line: Number(line), column: Number(column) } : undefined }
}

function toDiagnostic(name: string, block: unknown): Diagnostic {
  if (!isRecord(block)) return inWords(block == null ? name || 'not ok' : textOf(block), 'fail')
  try {
    return isOwn(block) ? (block as unknown as Diagnostic) : translate(name, block)
  } catch {
    // Whatever the block holds, such as a cycle or a malformed URL, the verdict stands.
    return inWords(name || 'not ok', 'fail', print(block))
  }
}

function isOwn(block: Fields): boolean {
  if (!OWN_KEYS.test(Object.keys(block).join())) return false
  const { expected, actual, ...words } = block
  return (
    Object.values(words).every((value) => typeof value === 'string' && value !== '') &&
    typeof expected === typeof actual &&
    JSON.stringify([expected, actual]).length <= 16 * VALUE_LIMIT
  )
}

function translate(name: string, block: Fields): Diagnostic {
  const sides: readonly string[] = SIDES.find((keys) => keys.every((key) => key in block)) ?? []
  const [actual, expected] = sides.map((key) => block[key])
  const isThrow = block.operator === 'error'
  // `notEqual` fails on two sides that are alike, and a diff of them would show nothing.
  const differ = !isThrow && sides.length > 0 && compare(actual, expected) !== undefined
  const message = messageOf(block, isThrow ? actual : undefined, differ) || name || 'not ok'
  const others = Object.entries(block)
    .filter(([key]) => !KNOWN.test(key) && !sides.includes(key))
    .map(([key, value]) => `${key}: ${textOf(value)}`)

  const frames = framesOf({ stack: asStack(block.stack) }).filter(
    ({ file }) => !file.includes('node_modules'),
  )
  const at = frames[0] ? printFrame(frames[0]) : placeOf(block.at ?? block.location)?.replaceAll(sep, '/')
  const trace = frames.length > 0 ? printStack(message, frames) : textOf(block.stack ?? '')
  const stack = clip([trace, ...others].join('\n').trim(), 8 * VALUE_LIMIT) || undefined
  const operator = typeof block.operator === 'string' ? block.operator : undefined
  if (!differ) return { ...inWords(message, operator ?? 'fail', [message, ...others].join('\n')), at, stack }
  const words = inWords(message, operator && !/equal/i.test(operator) ? operator : 'deepEqual')
  const ownWords = block.message === undefined && !block.error ? undefined : words.message
  return { ...words, ...bothSides(actual, expected, ownWords), at, stack }
}

function messageOf({ message, error, name }: Fields, thrown: unknown, differ: boolean): string {
  const text = textOf(message ?? error ?? thrown ?? '').trim()
  // node:assert puts a diff in its message, with the signs the other way round from ours.
  if (name === 'AssertionError') return differ ? text.replace(/:\n\+ actual - expected[\s\S]*/, '') : text
  return typeof name === 'string' && text !== '' ? `${name}: ${text}` : text
}

/** tape writes each side as the text that it printed for it, which must not be shown as a string. */
function bothSides(actual: unknown, expected: unknown, ownWords: string | undefined): Partial<Diagnostic> {
  const isPrinted = (side: unknown): boolean =>
    typeof side === 'string' && /^(?:[[{][\s\S]*[\]}]|undefined)$/.test(side)
  if (ownWords !== undefined) return contrast({ actual, expected }, ownWords, true)
  if (!isPrinted(actual) && !isPrinted(expected)) return contrast({ actual, expected })
  const asText = (side: unknown): string => (isPrinted(side) ? escapeLines(side as string) : print(side))
  const [left, right] = clipBoth(asText(actual), asText(expected), VALUE_LIMIT)
  return { actual: left, expected: right, recap: `expected ${right}\ngot      ${left}` }
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? stripColours(value) : print(value)
}

/** node:test and node-tap leave the `at` out of each frame. */
function asStack(stack: unknown): string {
  return typeof stack === 'string' ? stack.replace(/^[ \t]*(?:at )?/gm, '    at ') : ''
}

function placeOf(at: unknown): string | undefined {
  if (typeof at === 'string')
    return clip(at, VALUE_LIMIT).replace(/^\S+$/, (place) => shortPath(toPath(place)))
  if (!isRecord(at) || typeof (at.fileName ?? at.file) !== 'string') return undefined
  return `${at.fileName ?? at.file}:${at.lineNumber ?? at.line ?? 1}:${at.columnNumber ?? at.column ?? 1}`
}
