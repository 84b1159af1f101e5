import { host } from '../../../core/host.js'
import {
  AssertionError,
  addJestMatchers,
  expectHooks,
  type Matcher,
  type MatcherDefinitions,
  misuse,
  need,
  nested,
  offerMatchers,
  opposite,
  expect as rootExpect,
} from '../../../core/matchers.js'
import { currentFile, currentTest, type Site, siteOf } from '../../../core/run.js'
import { countOf, isObject, isThenable, print } from '../../../core/values.js'
import { behaviourByFlag, behaviourOf } from '../differences.js'
import { type Flavour, missing } from '../flavour.js'
import { runningTest } from '../tests/state.js'
import type { JestExpect, WaitOptions } from '../types.js'
import { addTesters, MODES } from './equality.js'
import { matchersOf } from './matchers.js'
import { patternsOf } from './patterns.js'
import { createMethods, type Manner, methodFor, openSubject } from './subject.js'

/** The code for chai. */
export const withChai = (): typeof import('./chai.js') => host.load(() => require('./chai.js'))

/** What `expect.setState` was given. */
const extraState = {}

function getState(flavour: Flavour): object {
  return {
    ...extraState,
    assertionCalls: runningTest()?.checks ?? 0,
    currentTestName: currentTest()?.names.join(behaviourOf(flavour).nameSeparator),
    testPath: currentFile().path,
  }
}

function messageOf(message: unknown): string | undefined {
  return message === undefined || typeof message === 'string' ? message : print(message)
}

function unreachable(message = 'this line'): never {
  const error = new AssertionError({ operator: 'fail', message: `expected ${message} not to be reached` })
  if (expectHooks.isStrict()) expectHooks.record()?.noteFailure(error, undefined)
  throw error
}

/** Asks for exactly `count` checks in the running test, or for at least one. */
function demandChecks(name: string, count: number | undefined, site: Site): void {
  const state = runningTest()
  if (!state)
    throw misuse(`expect.${name} only works inside a test that Tapwright runs, or in its beforeEach`)
  if (!state.isOwn || !behaviourByFlag()?.countsChecksBeforeHooks)
    return void expectHooks.record()?.demand(count, site)
  const wanted = count === undefined ? 'at least one assertion' : countOf(count, 'assertion')
  state.task.waiveCheck()
  state.judgeCount = () => {
    const isMet = count === undefined ? state.checks > 0 : state.checks === count
    return isMet ? undefined : { message: `expected ${wanted}, but the test made ${state.checks}`, site }
  }
}

function assertions(count: number): void {
  need(Number.isInteger(count) && count >= 0, 'expect.assertions', 'a whole number', count)
  demandChecks('assertions', count, siteOf(assertions))
}

function hasAssertions(...args: unknown[]): void {
  need(args.length === 0, 'expect.hasAssertions', 'no argument (expect.assertions takes a count)', args[0])
  demandChecks('hasAssertions', undefined, siteOf(hasAssertions))
}

/** The same matchers, whose `pass` may be any value. */
function withTruthyPass(definitions: MatcherDefinitions): MatcherDefinitions {
  const converted = (result: unknown): unknown => {
    if (isThenable(result)) return result.then(converted)
    return isObject(result) && 'pass' in result ? { ...result, pass: Boolean(result.pass) } : result
  }
  const wrap = (fn: unknown): unknown =>
    typeof fn === 'function' ? new Proxy(fn, { apply: (...call) => converted(Reflect.apply(...call)) }) : fn
  return isObject(definitions)
    ? (Object.fromEntries(Object.entries(definitions).map(([name, fn]) => [name, wrap(fn)])) as never)
    : definitions
}

/** Vitest's `assert`. chai is only loaded when it is used. */
export const assert = new Proxy(() => {}, {
  apply: (_, __, args) => withChai().callAssert(undefined, args),
  get: (target, name) =>
    typeof name === 'symbol' || name === 'then' || name in Function.prototype
      ? Reflect.get(target, name)
      : (...args: unknown[]) => withChai().callAssert(name, args),
})

/** The `expect` of one library. */
export function createExpect(flavour: Flavour): JestExpect {
  const conventions = {
    flavour,
    mode: MODES[flavour].equal,
    get snapshotRules() {
      return behaviourOf(flavour)
    },
  }
  const methods = createMethods()

  function expect(actual: unknown, message?: unknown): object {
    return openSubject(methods, conventions, expect, actual, { message: messageOf(message) })
  }
  function soft(actual: unknown, message?: unknown): object {
    return openSubject(methods, conventions, soft, actual, { message: messageOf(message), soft: true })
  }
  function poll(read: unknown, options: WaitOptions & { message?: string } = {}): object {
    need(typeof read === 'function', 'expect.poll', 'a function that gives the value', read)
    const { polling }: typeof import('../waiting.js') = host.load(() => require('../waiting.js'))
    const manner: Manner = { message: options.message, poll: (matcher) => polling(matcher, options) }
    return openSubject(methods, conventions, poll, read, manner)
  }

  const not: Record<string, unknown> = {}
  const own = matchersOf(flavour)
  const install = (name: string, matcher: Matcher): unknown => {
    const method = methodFor(name, matcher)
    Object.defineProperty(methods, name, { value: method, writable: true, configurable: true })
    not[name] = nested(name, matcher, true, conventions)
    return nested(name, matcher, false, conventions)
  }
  for (const [name, matcher] of Object.entries(own)) Reflect.set(expect, name, install(name, matcher))
  offerMatchers(expect, (name, matcher) => install(name, (!matcher.isCustom && own[name]) || matcher))
  const patterns = patternsOf(flavour)
  for (const [name, make] of Object.entries(patterns))
    not[name] = (...args: never[]) => opposite(name, args[0], make(...args))

  const { addSnapshotSerializer } = rootExpect
  return Object.assign(expect, patterns, missing('expect.', 'extractExpectedAssertionsErrors'), {
    not,
    soft,
    poll,
    unreachable,
    assert,
    assertions,
    hasAssertions,
    addSnapshotSerializer,
    extend: (definitions: MatcherDefinitions) =>
      addJestMatchers(behaviourOf(flavour).checksTypes ? definitions : withTruthyPass(definitions)),
    addEqualityTesters: (testers: unknown) => addTesters(testers, flavour),
    getState: () => getState(flavour),
    setState: (state: object) => void Object.assign(extraState, state),
    fail(message = 'expect.fail() was called'): never {
      throw new AssertionError({ operator: 'fail', message })
    },
  }) as unknown as JestExpect
}
