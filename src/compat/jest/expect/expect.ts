import { host } from '../../../core/host.js'
import {
  AssertionError,
  addJestMatchers,
  expectHooks,
  type Matcher,
  type MatcherDefinitions,
  need,
  nested,
  offerMatchers,
  opposite,
  expect as rootExpect,
} from '../../../core/matchers.js'
import { currentFile, currentTest } from '../../../core/run.js'
import { print } from '../../../core/values.js'
import { type Flavour, missing } from '../flavour.js'
import { runningTest } from '../tests/state.js'
import type { JestExpect, WaitOptions } from '../types.js'
import { addTesters, MODES } from './equality.js'
import { matchersOf } from './matchers.js'
import { patternsOf } from './patterns.js'
import { createMethods, type Manner, methodFor, openSubject } from './subject.js'

/** What `expect.setState` was given. */
const extraState = {}

function getState(flavour: Flavour): object {
  return {
    ...extraState,
    assertionCalls: runningTest()?.checks ?? 0,
    currentTestName: currentTest()?.names.join(flavour === 'jest' ? ' ' : ' > '),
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

/** The `expect` of one library. */
export function createExpect(flavour: Flavour): JestExpect {
  const conventions = { flavour, mode: MODES[flavour].equal }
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

  const { assertions, hasAssertions, addSnapshotSerializer } = rootExpect
  return Object.assign(expect, patterns, missing('expect.', 'extractExpectedAssertionsErrors'), {
    not,
    soft,
    poll,
    unreachable,
    assertions,
    hasAssertions,
    addSnapshotSerializer,
    extend: (definitions: MatcherDefinitions) => addJestMatchers(definitions),
    addEqualityTesters: (testers: unknown) => addTesters(testers, flavour),
    getState: () => getState(flavour),
    setState: (state: object) => void Object.assign(extraState, state),
    fail(message = 'expect.fail() was called'): never {
      throw new AssertionError({ operator: 'fail', message })
    },
  }) as unknown as JestExpect
}
