import { compare } from './compare.js'
import { isPattern, type Pair } from './difference.js'
import { isObject, isPlain, kindOf } from './kinds.js'
import type { Mode } from './modes.js'

const MAX_DEPTH = 12

/**
 * Takes out what only looks like a difference: a pattern that matches gives way to the value, and
 * properties that a subset does not ask about are dropped.
 */
export function relevantParts(pair: Pair, mode: Mode, outer: unknown[] = []): Pair {
  const { actual, expected } = pair
  if (isPattern(expected)) return compare(actual, expected, mode) ? pair : { actual, expected: actual }
  if (outer.length >= MAX_DEPTH || outer.includes(expected)) return pair
  if (!isObject(actual) || !(isPlain(expected) || Array.isArray(expected))) return pair
  const trims = mode.subset && isPlain(expected) && ['object', 'error'].includes(kindOf(actual))
  const parts = Object.keys(expected)
    .filter((key) => key in actual)
    .map((key): [string, Pair] => [
      key,
      relevantParts({ actual: actual[key], expected: expected[key as never] }, mode, [...outer, expected]),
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
