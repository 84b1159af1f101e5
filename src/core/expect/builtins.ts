import { compare } from '../values/compare.js'
import { ABSENT, type Difference } from '../values/difference.js'
import { printDistance, printPath } from '../values/explain.js'
import { isObject, isRegExp } from '../values/kinds.js'
import { DEFAULT, STRICT, SUBSET } from '../values/modes.js'
import { print } from '../values/print.js'
import { identity } from './identity.js'
import {
  checkEqual,
  equality,
  equalityModeOf,
  inverse,
  type Matcher,
  type MatcherCall,
  need,
  rule,
  type Verdict,
} from './matcher.js'
import { isClose } from './patterns.js'
import { throwing } from './throwing.js'

function being(name: string, what: string, holds: (actual: unknown) => boolean): Matcher {
  return rule(name, [0, 0], holds, () => `be ${what}`)
}

function ordering(name: string, words: string, holds: (actual: number, limit: number) => boolean): Matcher {
  const check = (actual: unknown, limit: unknown): boolean => {
    for (const side of [actual, limit]) {
      need(typeof side === 'number' || typeof side === 'bigint', name, 'numbers', side)
    }
    return holds(actual as number, limit as number)
  }
  return rule(name, [1, 1], check, (limit) => `be ${words} ${print(limit)}`)
}

/** Stops at the first hit, since an iterable may be endless. */
export function hasItem(name: string, actual: unknown, isWanted: (item: unknown) => boolean): boolean {
  need(Symbol.iterator in Object(actual), name, 'a string, an array or another iterable', actual)
  for (const item of actual as Iterable<unknown>) if (isWanted(item)) return true
  return false
}

function contains(actual: unknown, item: unknown): boolean {
  if (typeof actual !== 'string')
    return hasItem('toContain', actual, (own) => own === item || Object.is(own, item))
  need(typeof item === 'string', 'toContain', 'a string to look for in a string', item)
  return actual.includes(item)
}

function matches(actual: unknown, expected: unknown): boolean {
  need(typeof actual === 'string', 'toMatch', 'a string to look in', actual)
  if (typeof expected === 'string') return actual.includes(expected)
  need(isRegExp(expected), 'toMatch', 'a RegExp or a string to look for', expected)
  return actual.search(expected) !== -1
}

function closeTo(actual: unknown, [expected, digits = 2]: unknown[], negated: boolean): Verdict {
  const numbers = [actual, expected, digits] as [number, number, number]
  for (const part of numbers) need(typeof part === 'number', 'toBeCloseTo', 'numbers', part)
  if (isClose(...numbers) !== negated) return undefined
  const wanted = `${negated ? 'not ' : ''}to be close to ${expected} (${digits} decimal places)`
  return {
    operator: 'toBeCloseTo',
    message: `expected ${print(actual)} ${wanted}: ${printDistance(...numbers)}`,
  }
}

function instanceOf(actual: unknown, type: unknown): boolean {
  need(typeof type === 'function', 'toBeInstanceOf', 'a class', type)
  return actual instanceof type
}

function hasLength(actual: unknown, [expected]: unknown[], negated: boolean): Verdict {
  const holder = Object(actual)
  const words = ['length', 'size']
  const word =
    words.find((key) => typeof holder[key] === 'number') ??
    words.find((key) => typeof holder[key] === 'function') ??
    'size'
  const count = typeof holder[word] === 'function' ? holder[word]() : holder[word]
  need(typeof count === 'number', 'toHaveLength', 'a value with a length or a size', actual)
  need(Number.isInteger(expected), 'toHaveLength', 'a whole number to expect', expected)
  if ((count === expected) !== negated) return undefined
  const message = negated
    ? `expected ${print(actual)} not to have ${word} ${expected}`
    : `expected ${word} ${expected}, got ${count}: ${print(actual)}`
  return { operator: 'toHaveLength', message }
}

function keysOf(actual: unknown, path: unknown): PropertyKey[] {
  if (Array.isArray(path) && path.length > 0) return path
  need(typeof path === 'string', 'toHaveProperty', 'a path, as text or as an array of keys', path)
  return path in Object(actual) ? [path] : (path.match(/[^.[\]]+/g) ?? [path])
}

function hasProperty(actual: unknown, args: unknown[], negated: boolean, call?: MatcherCall): Verdict {
  need(actual !== null && actual !== undefined, 'toHaveProperty', 'a value that can have properties', actual)
  const [path, expected] = args
  let found: unknown = actual
  /** The way to the last value that was there. */
  const parents: Difference['parents'] = []
  let holder: unknown = actual
  for (const key of keysOf(actual, path)) {
    holder = found
    found = holder !== null && holder !== undefined && key in Object(holder) ? Object(holder)[key] : ABSENT
    if (found === ABSENT) break
    parents.unshift({ key, actual: holder, expected })
  }
  const mismatch =
    found !== ABSENT && args.length > 1 ? checkEqual(found, expected, equalityModeOf(call)) : undefined
  if ((found !== ABSENT && !mismatch) !== negated) return undefined
  if (mismatch) return { ...mismatch, message: `the property ${print(path)} differs: ${mismatch.message}` }
  const property = `the property ${print(path)}${args.length > 1 ? ` with the value ${print(expected)}` : ''}`
  const end = found === ABSENT && parents.length > 0 ? `, but ${printPath(parents)} is ${print(holder)}` : ''
  return {
    operator: 'toHaveProperty',
    message: `expected ${print(actual)} ${negated ? 'not ' : ''}to have ${property}${end}`,
  }
}

function matchesObject(actual: unknown, [expected]: unknown[], negated: boolean): Verdict {
  for (const side of [actual, expected]) need(isObject(side), 'toMatchObject', 'objects', side)
  return checkEqual(actual, expected, SUBSET, negated)
}

const toBe = identity(Object.is)
const toEqual = equality(DEFAULT)

/** The matchers that come with the library. Their types and descriptions are in `Matchers`. */
export const BUILTINS: Record<string, Matcher> = {
  toBe,
  toNotBe: inverse(toBe),
  toEqual,
  toNotEqual: inverse(toEqual),
  toStrictEqual: equality(STRICT),
  toMatchObject: { arity: [1, 1], run: matchesObject },
  toThrow: throwing,
  toThrowError: throwing,
  toNotThrow: inverse(throwing),
  toHaveLength: { arity: [1, 1], run: hasLength },
  toHaveProperty: { arity: [1, 2], run: hasProperty },
  toContain: rule('toContain', [1, 1], contains, (item) => `contain ${print(item)}`),
  toContainEqual: rule(
    'toContainEqual',
    [1, 1],
    (actual, item) => hasItem('toContainEqual', actual, (own) => !compare(own, item)),
    (item) => `contain an equal of ${print(item)}`,
  ),
  toMatch: rule('toMatch', [1, 1], matches, (expected) => `match ${print(expected)}`),
  toBeCloseTo: { arity: [1, 2], messageFrom: 1, run: closeTo },
  toBeInstanceOf: rule(
    'toBeInstanceOf',
    [1, 1],
    instanceOf,
    (type) => `be an instance of ${Object(type).name}`,
  ),
  toBeGreaterThan: ordering('toBeGreaterThan', 'greater than', (actual, limit) => actual > limit),
  toBeGreaterThanOrEqual: ordering('toBeGreaterThanOrEqual', 'at least', (actual, limit) => actual >= limit),
  toBeLessThan: ordering('toBeLessThan', 'less than', (actual, limit) => actual < limit),
  toBeLessThanOrEqual: ordering('toBeLessThanOrEqual', 'at most', (actual, limit) => actual <= limit),
  toBeTruthy: { ...being('toBeTruthy', 'truthy', (actual) => Boolean(actual)), isNegative: true },
  toBeFalsy: being('toBeFalsy', 'falsy', (actual) => !actual),
  toBeNull: being('toBeNull', 'null', (actual) => actual === null),
  toBeUndefined: being('toBeUndefined', 'undefined', (actual) => actual === undefined),
  toBeDefined: { ...being('toBeDefined', 'defined', (actual) => actual !== undefined), isNegative: true },
  toBeNaN: being('toBeNaN', 'NaN', Number.isNaN),
}
