// The matchers that differ from the root's in Jest and Vitest, and those that only they have.
import { host } from '../../../core/host.js'
import {
  BUILTINS,
  checkEqual,
  equality,
  hasItem,
  type Matcher,
  matchers,
  need,
  outcomeOf,
  printSource,
  rule,
} from '../../../core/matchers.js'
import { compare, isObject, print, tagOf } from '../../../core/values.js'
import { isSpy } from '../../../features/spies/calls.js'
import type { Spy } from '../../../features/spies/types.js'
import { behaviourByFlag, behaviourOf } from '../differences.js'
import type { Flavour } from '../flavour.js'
import { MODES } from './equality.js'
import { throwingOf } from './throwing.js'

/** Older names, which Jest had until version 30. */
export const ALIASES = {
  toBeCalled: 'toHaveBeenCalled',
  toBeCalledTimes: 'toHaveBeenCalledTimes',
  toBeCalledWith: 'toHaveBeenCalledWith',
  lastCalledWith: 'toHaveBeenLastCalledWith',
  nthCalledWith: 'toHaveBeenNthCalledWith',
  toReturn: 'toHaveReturned',
  toReturnTimes: 'toHaveReturnedTimes',
  toReturnWith: 'toHaveReturnedWith',
  lastReturnedWith: 'toHaveLastReturnedWith',
  nthReturnedWith: 'toHaveNthReturnedWith',
  toThrowError: 'toThrow',
  matchSnapshot: 'toMatchSnapshot',
} as const

/** For each older name of a matcher, today's. */
export type MatcherAliases = typeof ALIASES

const TYPES = ['bigint', 'boolean', 'function', 'number', 'object', 'string', 'symbol', 'undefined']

const usual = (name: string): Matcher => BUILTINS[name] ?? (matchers.get(name) as Matcher)

const wholeFiles = (): typeof import('../../../features/snapshots/whole-file.js') =>
  host.load(() => require('../../../features/snapshots/whole-file.js'))

function spyOf(name: string, value: unknown): Spy {
  need(isSpy(value), name, 'a spy, such as jest.fn() or vi.spyOn(object, key) makes', value)
  return value
}

/** `toHaveBeenCalledBefore` and `toHaveBeenCalledAfter`, which go by the first call of each spy. */
function order(name: string, word: 'before' | 'after'): Matcher {
  const holds = (actual: unknown, other: unknown, needsCall: unknown = true): boolean => {
    const firsts = [actual, other].map((spy) => spyOf(name, spy).mock.invocationCallOrder[0])
    const [early, late] = word === 'before' ? firsts : firsts.reverse()
    return early === undefined ? !needsCall : late !== undefined && early < late
  }
  return rule(name, [1, 2], holds, () => `have been called ${word} the other spy`)
}

/** A matcher about what a spy returned, applied to what its promises resolved with. */
function resolved(name: string): Matcher {
  const returned = usual(name.replace('Resolved', 'Returned'))
  return {
    arity: returned.arity,
    run(actual, ...rest) {
      const { mock, getMockName } = spyOf(name, actual)
      const settled: { type: string; value: unknown }[] = Reflect.get(mock, 'settledResults')
      const types: Record<string, string> = { fulfilled: 'return', rejected: 'throw' }
      const results = settled.map(({ type, value }) => ({ type: types[type] ?? type, value }))
      const view = { _isMockFunction: true, getMockName, mock: { calls: mock.calls, results } }
      return returned.run(
        Object.assign(() => {}, view),
        ...rest,
      )
    },
  }
}

/** A snapshot of a throw. Under a flag, a promise that the function returns is no throw. */
function thrownSnapshot(name: string): Matcher {
  const matcher = usual(name)
  const run: Matcher['run'] = (actual, ...rest) =>
    behaviourByFlag() && typeof actual === 'function'
      ? matcher.judgeOutcome?.(outcomeOf(actual as () => unknown), ...rest)
      : matcher.run(actual, ...rest)
  return { ...matcher, run }
}

function containing(flavour: Flavour): Matcher {
  const holds = (actual: unknown, item: unknown): boolean => {
    if (typeof actual === 'string') {
      need(
        typeof item === 'string' || !behaviourOf(flavour).checksTypes,
        'toContain',
        'a string to look for',
        item,
      )
      return actual.includes(item as string)
    }
    const { nodeType, contains, length } = Object(actual)
    if (!behaviourOf(flavour).checksTypes && nodeType !== undefined) return contains.call(actual, item)
    const list = typeof length === 'number' ? Array.from(actual as unknown[]) : actual
    return hasItem('toContain', list, (own) => own === item)
  }
  return rule('toContain', [1, 1], holds, (item) => `contain ${print(item)}`)
}

/** The matchers of one library, by name. Any other name means what it does at the root. */
export function matchersOf(flavour: Flavour): Record<string, Matcher> {
  const { equal, strict, subset, calls } = MODES[flavour]
  const withArguments = (name: string): Matcher => {
    const { arity, run } = usual(name)
    return {
      arity,
      run: (actual, args, negated, call) => run(actual, args, negated, { ...call, mode: calls }),
    }
  }
  const calledWith = withArguments('toHaveBeenCalledWith')
  const own: Record<string, Matcher> = {
    toEqual: equality(equal),
    toStrictEqual: equality(strict),
    toMatchObject: {
      arity: [1, 1],
      run(actual, [expected], negated) {
        if (behaviourOf(flavour).checksTypes || negated)
          for (const side of [actual, expected]) need(isObject(side), 'toMatchObject', 'objects', side)
        return checkEqual(actual, expected, subset, negated)
      },
    },
    toThrow: throwingOf(flavour),
    toContain: containing(flavour),
    toContainEqual: rule(
      'toContainEqual',
      [1, 1],
      (actual, item) => hasItem('toContainEqual', actual, (own) => !compare(own, item, equal)),
      (item) => `contain an equal of ${print(item)}`,
    ),
    toHaveLength: {
      arity: [1, 1],
      run(actual, ...rest) {
        const hasSize = !behaviourOf(flavour).checksTypes && ['Map', 'Set'].includes(tagOf(Object(actual)))
        const hasLength = hasSize || typeof Object(actual).length === 'number'
        need(hasLength, 'toHaveLength', 'a value with a length', actual)
        return usual('toHaveLength').run(actual, ...rest)
      },
    },
    toHaveProperty: {
      arity: [1, 2],
      run(actual, [path, ...value], ...rest) {
        const { findsDottedKeys, checksTypes } = behaviourOf(flavour)
        const isSplit =
          typeof path === 'string'
            ? !findsDottedKeys && path in Object(actual)
            : typeof path === 'number' && !checksTypes
        return usual('toHaveProperty').run(
          actual,
          [isSplit ? String(path).split('.') : path, ...value],
          ...rest,
        )
      },
    },
    toMatchFileSnapshot: {
      arity: [1, 2],
      async run(actual, args, negated) {
        return wholeFiles().checkFile(actual, args, negated, behaviourOf(flavour).trimsFileSnapshots)
      },
    },
    toThrowErrorMatchingSnapshot: thrownSnapshot('toThrowErrorMatchingSnapshot'),
    toThrowErrorMatchingInlineSnapshot: thrownSnapshot('toThrowErrorMatchingInlineSnapshot'),
    toHaveBeenCalledWith: calledWith,
    toHaveBeenLastCalledWith: withArguments('toHaveBeenLastCalledWith'),
    toHaveBeenNthCalledWith: withArguments('toHaveBeenNthCalledWith'),
    toHaveBeenCalledExactlyOnceWith: {
      arity: calledWith.arity,
      run(actual, args, negated, call) {
        const notOnce = usual('toHaveBeenCalledOnce').run(actual, [], false, call)
        if (notOnce) return negated ? undefined : notOnce
        return calledWith.run(actual, args, negated, call)
      },
    },
    toHaveBeenCalledBefore: order('toHaveBeenCalledBefore', 'before'),
    toHaveBeenCalledAfter: order('toHaveBeenCalledAfter', 'after'),
    toBeNullable: rule(
      'toBeNullable',
      [0, 0],
      (actual) => actual === null || actual === undefined,
      () => 'be null or undefined',
    ),
    toBeTypeOf: rule(
      'toBeTypeOf',
      [1, 1],
      (actual, type) => {
        need(TYPES.includes(type as string), 'toBeTypeOf', `one of ${TYPES.join(', ')}`, type)
        return typeof actual === type
      },
      (type) => `be of type ${type}`,
    ),
    toBeOneOf: rule(
      'toBeOneOf',
      [1, 1],
      (actual, choices) => hasItem('toBeOneOf', choices, (choice) => !compare(actual, choice, equal)),
      (choices) => `be one of ${print(choices)}`,
    ),
    toSatisfy: rule(
      'toSatisfy',
      [1, 2],
      (actual, predicate) => {
        need(typeof predicate === 'function', 'toSatisfy', 'a function', predicate)
        const answer = predicate(actual)
        need(!(answer instanceof Promise), 'toSatisfy', 'a function that answers at once', answer)
        return Boolean(answer)
      },
      (predicate, words) => `satisfy ${words ?? printSource(predicate)}`,
    ),
  }
  for (const form of ['Resolved', 'ResolvedTimes', 'ResolvedWith', 'LastResolvedWith', 'NthResolvedWith'])
    own[`toHave${form}`] = resolved(`toHave${form}`)
  for (const [alias, name] of Object.entries(ALIASES)) own[alias] = own[name] ?? usual(name)
  return own
}
