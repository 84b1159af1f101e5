import { compare } from './compare.js'
import { type Difference, isPattern, type Pair } from './difference.js'
import { printPath } from './explain.js'
import { isObject, isPlain, kindOf } from './kinds.js'
import type { Mode } from './modes.js'
import { isSmall } from './print.js'

const ALIGN_DEPTH = 12

/** The largest parts of two values that hold their first difference and print within `budget`. */
export function focus(
  whole: Pair,
  difference: Difference,
  mode: Mode,
  budget: number,
): Pair & { path: string } {
  const { parents } = difference
  const fits = (pair: Pair): boolean => isSmall(pair.actual, budget) && isSmall(pair.expected, budget)
  const aligned = (pair: Pair): Pair => (isSmall(pair.expected, budget) ? align(pair, mode, []) : pair)
  const all = aligned(whole)
  if (parents.length === 0 || fits(all)) return { ...all, path: '' }
  let shown: Pair = difference
  let level = 0
  for (const parent of parents) {
    const larger = aligned(parent)
    if (!fits(larger)) break
    shown = larger
    level++
  }
  return { actual: shown.actual, expected: shown.expected, path: printPath(parents.slice(level)) }
}

/**
 * Takes out what only looks like a difference: a pattern that matches gives way to the value, and
 * properties that a subset does not ask about are dropped.
 */
function align(pair: Pair, mode: Mode, outer: unknown[]): Pair {
  const { actual, expected } = pair
  if (isPattern(expected)) return compare(actual, expected, mode) ? pair : { actual, expected: actual }
  if (outer.length >= ALIGN_DEPTH || outer.includes(expected)) return pair
  if (!isObject(actual) || !(isPlain(expected) || Array.isArray(expected))) return pair
  const trims = mode.subset && isPlain(expected) && ['object', 'error'].includes(kindOf(actual))
  const parts = Object.keys(expected)
    .filter((key) => key in actual)
    .map((key): [string, Pair] => [
      key,
      align({ actual: actual[key], expected: expected[key as never] }, mode, [...outer, expected]),
    ])
  const patched = (original: object, side: keyof Pair): object => {
    const changes = parts.filter(([key, part]) => !Object.is(part[side], Reflect.get(original, key)))
    if (changes.length === 0) return original
    const copy = Array.isArray(original) ? original.slice() : { ...original }
    return Object.assign(copy, Object.fromEntries(changes.map(([key, part]) => [key, part[side]])))
  }
  return {
    actual: trims
      ? Object.fromEntries(parts.map(([key, part]) => [key, part.actual]))
      : patched(actual, 'actual'),
    expected: patched(expected, 'expected'),
  }
}
