import { equalityModeOf, type MatcherCall, need, type Verdict } from '../../core/matchers.js'
import {
  compare,
  countOf,
  type Difference,
  explain,
  isObject,
  type Mode,
  print,
  printThrown,
} from '../../core/values.js'
import { callsOf, givenName, isSpy, type SpyCall } from './calls.js'

const LISTED_CALLS = 8

/** The side of a call that a matcher looks at: what went in, or what came out. */
interface Side {
  /** The words after "expected the spy to". */
  verb: string
  /** The words after "expected call 2 of the spy to". */
  verbOfCall: string
  /** Whether the call has this side at all. One that threw has no returned value. */
  has(call: SpyCall): boolean
  of(call: SpyCall): unknown
  /** The expected value, from the matcher's arguments. */
  expected(args: unknown[]): unknown
  print(value: unknown): string
}

const CALLED: Side = {
  verb: 'have been called',
  verbOfCall: 'have the arguments',
  has: () => true,
  of: ({ args }) => args,
  expected: (args) => args,
  print: (args) => `(${(args as unknown[]).map((arg) => print(arg, 60)).join(', ')})`,
}

const RETURNED: Side = {
  verb: 'have returned',
  verbOfCall: 'have returned',
  has: ({ result }) => result.type === 'return',
  of: ({ result }) => result.value,
  expected: ([value]) => value,
  print: (value) => print(value, 60),
}

/** One use of a matcher. `spy` is what the failure calls the spy. */
interface Question {
  name: string
  spy: string
  calls: SpyCall[]
  args: unknown[]
  negated: boolean
  mode: Mode
}

type SpyCheck = (question: Question) => Verdict

function printCall(call: SpyCall, side: Side): string {
  const { type, value } = call.result
  if (side.has(call)) return side.print(side.of(call))
  return type === 'throw' ? `threw ${printThrown(value)}` : 'still running'
}

/** The calls by number. Of a long list, this shows those around the call at index `focus`. */
function listCalls(calls: SpyCall[], side: Side, focus = 0): string {
  if (calls.length === 0) return 'It was never called'
  const start = Math.max(0, Math.min(focus - LISTED_CALLS / 2, calls.length - LISTED_CALLS))
  const end = start + LISTED_CALLS
  const shown = calls.slice(start, end).map((call, index) => `${start + index + 1}: ${printCall(call, side)}`)
  const list = [...(start > 0 ? ['…'] : []), ...shown, ...(end < calls.length ? ['…'] : [])].join(', ')
  return `It had ${countOf(calls.length, 'call')}. ${list}`
}

/** A check of how many calls there are. Without `wanted`, any number but none will do. */
function counting(side: Side, wanted?: (question: Question) => number): SpyCheck {
  return (question) => {
    const { name, spy, calls, negated } = question
    const expected = wanted?.(question)
    const count = calls.filter(side.has).length
    if ((expected === undefined ? count > 0 : count === expected) !== negated) return undefined
    const times = expected === undefined ? '' : ` ${countOf(expected, 'time')}`
    const message = `expected ${spy} ${negated ? 'not ' : ''}to ${side.verb}${times}. ${listCalls(calls, side)}`
    return { operator: name, message }
  }
}

function wholeNumber({ name, args: [number] }: Question, least: number): number {
  const isWhole = Number.isSafeInteger(number) && (number as number) >= least
  need(isWhole, name, `a whole number from ${least} up`, number)
  return number as number
}

/** How many parts of two values are equal, a few levels deep. It only serves to pick the call to show. */
function likeness(actual: unknown, expected: unknown, mode: Mode, depth = 3): number {
  if (!compare(actual, expected, mode)) return 1
  if (depth === 0 || !isObject(actual) || !isObject(expected)) return 0
  const keys = Object.keys(expected).slice(0, 50)
  const sum = keys.reduce((total, key) => total + likeness(actual[key], expected[key], mode, depth - 1), 0)
  return sum / (keys.length + 1)
}

/** A check of the values of any call, the last one, or the one whose number is the first argument. */
function comparing(side: Side, which: 'any' | 'last' | 'nth'): SpyCheck {
  return (question) => {
    const { name, spy, calls, args, negated, mode } = question
    const only = which === 'nth' ? wholeNumber(question, 1) - 1 : calls.length - 1
    const expected = side.expected(which === 'nth' ? args.slice(1) : args)
    const misses: { index: number; actual: unknown; difference: Difference }[] = []
    const match = calls.findIndex((call, index) => {
      if ((which !== 'any' && index !== only) || !side.has(call)) return false
      const actual = side.of(call)
      const difference = compare(actual, expected, mode)
      if (difference) misses.push({ index, actual, difference })
      return !difference
    })
    if ((match !== -1) !== negated) return undefined

    const subject = { any: spy, last: `the last call of ${spy}`, nth: `call ${only + 1} of ${spy}` }[which]
    const verb = which === 'any' && side === CALLED ? `${side.verb} with` : side.verbOfCall
    const wanted = `expected ${subject} ${negated ? 'not ' : ''}to ${verb} ${side.print(expected)}`
    if (negated || misses.length === 0)
      return { operator: name, message: `${wanted}. ${listCalls(calls, side, negated ? match : only)}` }
    const { index, actual, difference } = misses
      .map((miss) => ({ ...miss, score: likeness(miss.actual, expected, mode) }))
      .reduce((best, miss) => (miss.score > best.score ? miss : best))
    const nearest = `${misses.length > 1 ? 'The nearest is call' : 'Call'} ${index + 1}: ${explain(difference)}`
    return {
      operator: 'deepEqual',
      message: `${wanted}. ${nearest}. ${listCalls(calls, side, index)}`,
      compared: { actual, expected, difference, mode },
      ownWords: true,
    }
  }
}

const CHECKS = {
  toHaveBeenCalled: counting(CALLED),
  toHaveBeenCalledOnce: counting(CALLED, () => 1),
  toHaveBeenCalledTimes: counting(CALLED, (question) => wholeNumber(question, 0)),
  toHaveBeenCalledWith: comparing(CALLED, 'any'),
  toHaveBeenLastCalledWith: comparing(CALLED, 'last'),
  toHaveBeenNthCalledWith: comparing(CALLED, 'nth'),
  toHaveReturned: counting(RETURNED),
  toHaveReturnedTimes: counting(RETURNED, (question) => wholeNumber(question, 0)),
  toHaveReturnedWith: comparing(RETURNED, 'any'),
  toHaveLastReturnedWith: comparing(RETURNED, 'last'),
  toHaveNthReturnedWith: comparing(RETURNED, 'nth'),
} satisfies Record<string, SpyCheck>

/** The name of a matcher for spies. */
export type SpyMatcherName = keyof typeof CHECKS

/** Runs the matcher `name` on a spy. Any other value is an error, which `.not` cannot turn green. */
export function checkSpy(
  name: SpyMatcherName,
  actual: unknown,
  args: unknown[],
  negated: boolean,
  call: MatcherCall | undefined,
): Verdict {
  const calls = callsOf(actual)
  need(calls !== undefined, name, 'a spy, such as spy() or spyOn(object, key) makes', actual)
  const given = isSpy(actual) ? givenName(actual) : undefined
  const spy = given === undefined ? 'the spy' : `the spy ${print(given)}`
  return CHECKS[name]({ name, spy, calls, args, negated, mode: equalityModeOf(call) })
}
