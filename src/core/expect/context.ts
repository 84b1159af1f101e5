// The `this` of a matcher in Jest's form. It is only loaded when such a matcher runs.
import { host } from '../host.js'
import { compare } from '../values/compare.js'
import { isObject, isPlain, kindOf, tagOf } from '../values/kinds.js'
import { type EqualityTester, type Mode, STRICT, SUBSET } from '../values/modes.js'
import { countOf, print, printSorted } from '../values/print.js'
import { misuse } from './errors.js'
import { expectHooks } from './hooks.js'
import { equalityModeOf, type MatcherCall } from './matcher.js'
import type { HintOptions, MatcherContext, MatcherUtils } from './types.js'

const stringify = (value: unknown): string => print(value)

function diff(expected: unknown, received: unknown): string {
  const { diffTexts }: typeof import('../values/diff.js') = host.load(() => require('../values/diff.js'))
  const lines = (value: unknown): string =>
    typeof value === 'string' ? value : printSorted(value, 10_000, 'lines')
  return diffTexts(lines(received), lines(expected))
}

function matcherHint(
  name: string,
  received = 'received',
  expected = 'expected',
  { isNot, promise, secondArgument, comment, isDirectExpectCall }: HintOptions = {},
): string {
  const start = isDirectExpectCall || received === '' ? 'expect' : `expect(${received})`
  const chain = [promise, isNot && 'not', name.replace(/^\./, '')].filter(Boolean).join('.')
  const args = [expected, expected && secondArgument].filter(Boolean).join(', ')
  return `${start}.${chain}(${args})${comment ? ` // ${comment}` : ''}`
}

function printWithType(name: string, value: unknown, show: (value: never) => string): string {
  const type = isObject(value) ? tagOf(value).toLowerCase() : typeof value
  const typeLine = value === null || value === undefined ? '' : `${name} has type:  ${type}\n`
  return `${typeLine}${name} has value: ${show(value as never)}`
}

function getLabelPrinter(...labels: string[]): (label: string) => string {
  const width = Math.max(...labels.map(({ length }) => length))
  return (label) => `${label}: `.padEnd(width + 2)
}

function matcherErrorMessage(hint: string, generic: string, specific?: string): string {
  return [hint, `Matcher error: ${generic}`, specific].filter(Boolean).join('\n\n')
}

/** Makes a function that throws unless its value passes `holds`. */
function ensuring(side: 'Received' | 'Expected', what: string, holds: (value: unknown) => boolean) {
  return (value: unknown, name: string, options?: HintOptions): void => {
    if (holds(value)) return
    const hint = matcherHint(name, undefined, undefined, options)
    const cause = `${side.toLowerCase()} value must be ${what}`
    throw misuse(matcherErrorMessage(hint, cause, printWithType(side, value, stringify)))
  }
}

const isNumeric = (value: unknown): boolean => typeof value === 'number' || typeof value === 'bigint'
const ensureActualIsNumber = ensuring('Received', 'a number or a bigint', isNumeric)
const ensureExpectedIsNumber = ensuring('Expected', 'a number or a bigint', isNumeric)

/** Compares iterables that are not arrays by their items. It has no opinion on other values. */
const iterableEquality: EqualityTester = (left, right) => {
  if (![left, right].every((side) => isObject(side) && Symbol.iterator in side && !Array.isArray(side)))
    return undefined
  if (left.constructor !== right.constructor) return false
  // The engine knows these kinds, and for a Set or a Map the order must not count.
  if (kindOf(left) !== 'object' && kindOf(left) !== 'opaque') return undefined
  return !compare([[...left], { ...left }], [[...right], { ...right }])
}

/** Compares just the properties that a plain second value names. It has no opinion on other values. */
const subsetEquality: EqualityTester = (value, subset) =>
  isPlain(subset) && isObject(value) ? !compare(value, subset, SUBSET) : undefined

const utils: MatcherUtils = {
  stringify,
  printReceived: stringify,
  printExpected: stringify,
  printWithType,
  printDiffOrStringify(expected, received, expectedLabel, receivedLabel) {
    const hasLines = (value: unknown): boolean => isObject(value) || String(value).includes('\n')
    if (hasLines(expected) && hasLines(received) && compare(received, expected))
      return diff(expected, received)
    const label = getLabelPrinter(expectedLabel, receivedLabel)
    return `${label(expectedLabel)}${print(expected)}\n${label(receivedLabel)}${print(received)}`
  },
  diff,
  matcherHint,
  matcherErrorMessage,
  getLabelPrinter,
  pluralize: (word, count) => countOf(count, word),
  highlightTrailingWhitespace: (text) => text.replace(/ +$/gm, (spaces) => '\u00b7'.repeat(spaces.length)),
  ensureActualIsNumber,
  ensureExpectedIsNumber,
  ensureNumbers(actual, expected, name, options) {
    ensureActualIsNumber(actual, name, options)
    ensureExpectedIsNumber(expected, name, options)
  },
  ensureExpectedIsNonNegativeInteger: ensuring(
    'Expected',
    'a whole number from 0 up',
    (value) => Number.isSafeInteger(value) && Number(value) >= 0,
  ),
  ensureNoExpected: ensuring('Expected', 'left out', (value) => value === undefined),
  iterableEquality,
  subsetEquality,
  RECEIVED_COLOR: String,
  EXPECTED_COLOR: String,
  INVERTED_COLOR: String,
  DIM_COLOR: String,
  BOLD_WEIGHT: String,
}

/** The `this` for one call of a matcher. */
export function contextFor(isNot: boolean, call: MatcherCall | undefined): MatcherContext {
  const usual = equalityModeOf(call)
  const equals: MatcherContext['equals'] = (left, right, testers = [], strict = false) => {
    const base: Mode = strict ? (usual.strict ?? STRICT) : usual
    // Packs pass their values in either order, so a pattern counts on both sides.
    const bound = testers.map((tester) => (a: unknown, b: unknown) => tester.call({ equals }, a, b, testers))
    return !compare(left, right, { ...base, bothSides: true, testers: bound })
  }
  const test = expectHooks.currentTest()
  return {
    isNot,
    promise: call?.settling ?? '',
    equals,
    customTesters: usual.testers ?? [],
    utils,
    currentTestName: test?.name,
    testPath: test?.file,
  }
}
