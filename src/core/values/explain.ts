import { clipBoth, firstDifference } from './clip.js'
import { ABSENT, type Difference, type Key } from './difference.js'
import { unicodeEscape } from './escape.js'
import { print } from './print.js'

const PATH_ENDS = 10
const TEXT_WINDOW = 80

function printKey(key: Key): string {
  if (typeof key === 'object') return 'text' in key ? key.text : `.get(${print(key.entry, 60)})`
  const plain = typeof key === 'string' && /^[A-Za-z_$][\w$]{0,60}$/.test(key)
  return plain ? `.${key}` : `[${print(key, 60)}]`
}

/** The way through `parents` as code would write it, such as `.users[3].name`. */
export function printPath(parents: Difference['parents']): string {
  const keys = parents.map(({ key }) => printKey(key)).reverse()
  const hidden = keys.length - 2 * PATH_ENDS
  if (hidden > 1) keys.splice(PATH_ENDS, hidden, `…(${hidden} more levels)…`)
  return keys.join('')
}

/** Says where two values first differ, what was expected there and what came. */
export function explain(difference: Difference): string {
  const path = printPath(difference.parents)
  return (path && `${path}: `) + (difference.reason?.() ?? explainValues(difference))
}

function explainValues({ actual, expected, parents: [parent] }: Difference): string {
  if (actual === ABSENT || expected === ABSENT) {
    const [got, wanted] = [lengthOf(parent?.actual), lengthOf(parent?.expected)]
    const lengths = got === wanted ? '' : ` (expected length ${wanted}, got ${got})`
    return actual === ABSENT
      ? `missing, expected ${print(expected)}${lengths}`
      : `not expected, got ${print(actual)}${lengths}`
  }
  if (typeof actual === 'string' && typeof expected === 'string') return explainTexts(actual, expected)
  const [got, wanted] = [print(actual), print(expected)]
  return `expected ${wanted}, got ${got === wanted ? 'another one that prints the same' : got}`
}

function explainTexts(actual: string, expected: string): string {
  const [left, right] = clipBoth(actual, expected, TEXT_WINDOW)
  const show = (text: string): string =>
    lookAlike(left, right) ? spellOut(print(text, 1000)) : print(text, 1000)
  const obvious = [actual, expected].every(
    (text) => text.length <= 40 && /^(?:[!-~]+(?: [!-~]+)*)?$/.test(text),
  )
  const where = obvious ? '' : ` (first difference at index ${firstDifference(actual, expected)})`
  return `expected ${show(right)}, got ${show(left)}${where}`
}

/** How far apart two numbers are, and how far they may be to agree in `digits` decimal places. */
export function printDistance(actual: number, expected: number, digits = 2): string {
  // The last digits of a difference are only the noise of rounding.
  const rounded = (number: number): number => Number(number.toPrecision(6))
  const distance = actual === expected ? 0 : Math.abs(actual - expected)
  return `the difference is ${rounded(distance)}, and the tolerance is ${rounded(10 ** -digits / 2)}`
}

/** Whether two different texts look the same, as an accent does when it is one character or two. */
export function lookAlike(left: string, right: string): boolean {
  return left !== right && left.normalize() === right.normalize()
}

/** Escapes everything but ASCII. */
export function spellOut(text: string): string {
  return text.replace(/[^ -~]/g, unicodeEscape)
}

function lengthOf(value: unknown): number | undefined {
  return Array.isArray(value) || ArrayBuffer.isView(value) ? (value as unknown[]).length : undefined
}
