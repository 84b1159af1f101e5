// A browser has no `node:assert`. These methods follow its rules, on our own equality engine.
import { AssertionError, isPromise, misuse, need, type Outcome, outcomeOf } from '../../core/matchers.js'
import {
  type Difference,
  explain,
  isError,
  isObject,
  isRegExp,
  print,
  printThrown,
} from '../../core/values.js'
import { COMPARISONS, type Comparison, deepStrictEqual } from './comparisons.js'
import type * as original from './methods.js'

type Method = (...args: unknown[]) => unknown

/** Throws the caller's `message` if that is an error, and otherwise an error with the properties of Node's. */
function fail(
  operator: string,
  message: unknown,
  usual: string,
  values?: [actual: unknown, expected: unknown],
): never {
  if (isError(message)) throw message
  const generatedMessage = message === undefined || message === null
  const error = new AssertionError({
    operator,
    message: generatedMessage ? usual : String(message),
    ownWords: !generatedMessage,
    ...(values && { compared: { actual: values[0], expected: values[1] } }),
  })
  throw Object.assign(error, { code: 'ERR_ASSERTION', operator, generatedMessage })
}

function comparing(name: string, compare: Comparison, negated: boolean): Method {
  return (...args) => {
    if (args.length < 2) throw misuse(`assert.${name} needs an actual and an expected value`)
    const [actual, expected, message] = args
    const difference: Difference | undefined = compare(actual, expected)
    if (difference && !negated) fail(name, message, explain(difference), [actual, expected])
    if (!difference && negated) fail(name, message, `expected a value other than ${print(expected)}`)
  }
}

function matching(name: string, negated: boolean): Method {
  return (text, pattern, message) => {
    need(isRegExp(pattern), `assert.${name}`, 'a RegExp', pattern)
    if (typeof text !== 'string') fail(name, message, `expected a text, got ${print(text)}`)
    if ((pattern as RegExp).test(text) === negated)
      fail(name, message, `expected ${print(text)} ${negated ? 'not ' : ''}to match ${pattern}`)
  }
}

/** Whether `thrown` is what a class, a RegExp, a predicate or an object of properties describes. */
function fits(thrown: unknown, expected: unknown): boolean {
  if (expected === undefined || expected === null) return true
  if (isRegExp(expected)) return (expected as RegExp).test(String(thrown))
  if (typeof expected === 'function') {
    if (expected.prototype !== undefined && thrown instanceof expected) return true
    const isErrorClass = expected === Error || expected.prototype instanceof Error
    return !isErrorClass && expected.call({}, thrown) === true
  }
  const keys = [...Object.keys(expected), ...(isError(expected) ? ['name', 'message'] : [])]
  need(
    isObject(expected) && keys.length > 0,
    'a check for an error',
    'a class, a RegExp, a function or an object with properties',
    expected,
  )
  const hasProperty = (key: string): boolean => {
    const [got, wanted] = [Reflect.get(thrown as object, key), expected[key]]
    if (typeof got === 'string' && isRegExp(wanted)) return (wanted as RegExp).test(got)
    return key in (thrown as object) && !deepStrictEqual(got, wanted)
  }
  return isObject(thrown) && keys.every(hasProperty)
}

function judgeThrow(name: string, negated: boolean, { threw, value }: Outcome, args: unknown[]): void {
  const [expected, message] = typeof args[0] === 'string' ? [undefined, args[0]] : args
  if (!threw) {
    if (!negated) fail(name, message, `expected it to throw, but it returned ${print(value)}`)
  } else if (negated) {
    if (!fits(value, expected)) throw value
    fail(name, message, `expected it not to throw, but it threw ${printThrown(value)}`)
  } else if (typeof args[0] === 'string' && args[0] === (isObject(value) ? value.message : value)) {
    throw misuse(
      `assert.${name} takes a text as its own message. To check the error's, write { message: ${print(message)} }`,
    )
  } else if (!fits(value, expected)) {
    fail(name, message, `expected it to throw ${print(expected)}, but it threw ${printThrown(value)}`)
  }
}

function throwing(name: string, negated: boolean): Method {
  return (fn, ...args) => {
    need(typeof fn === 'function', `assert.${name}`, 'a function', fn)
    judgeThrow(name, negated, outcomeOf(fn as () => unknown), args)
  }
}

function rejecting(name: string, negated: boolean): Method {
  return async (subject, ...args) => {
    const promise = typeof subject === 'function' ? subject() : subject
    need(isPromise(promise), `assert.${name}`, 'a promise, or a function that returns one', promise)
    const outcome = await (promise as Promise<unknown>).then(
      (value) => ({ threw: false, value }),
      (value) => ({ threw: true, value }),
    )
    judgeThrow(name, negated, outcome, args)
  }
}

const LOOSE: Record<string, Method> = {
  ok: (value, message) => (value ? undefined : fail('ok', message, `expected ${print(value)} to be truthy`)),
  ifError: (value) =>
    value === undefined || value === null
      ? undefined
      : fail('ifError', undefined, `expected no error, got ${printThrown(value)}`),
  fail: (message) => fail('fail', message, 'Failed'),
  match: matching('match', false),
  doesNotMatch: matching('doesNotMatch', true),
  throws: throwing('throws', false),
  doesNotThrow: throwing('doesNotThrow', true),
  rejects: rejecting('rejects', false),
  doesNotReject: rejecting('doesNotReject', true),
}
for (const [name, opposite, compare] of COMPARISONS) {
  LOOSE[name] = comparing(name, compare, false)
  if (opposite) LOOSE[opposite] = comparing(opposite, compare, true)
}

const STRICT = {
  ...LOOSE,
  equal: LOOSE.strictEqual,
  notEqual: LOOSE.notStrictEqual,
  deepEqual: LOOSE.deepStrictEqual,
  notDeepEqual: LOOSE.notDeepStrictEqual,
}

/** The methods, or their strict forms. */
export const assertMethods: typeof original.assertMethods = (isStrict) => (isStrict ? STRICT : LOOSE)
