import { host } from '../host.js'
import { compare } from '../values/compare.js'
import { isObject, isThenable } from '../values/kinds.js'
import { print, printSorted } from '../values/print.js'
import { misuse } from './errors.js'
import { need, type Verdict } from './matcher.js'
import { PATTERNS } from './patterns.js'
import { register } from './registry.js'
import type { MatcherContext, MatcherDefinitions, MatcherResult } from './types.js'

// biome-ignore lint/suspicious/noExplicitAny: a matcher declares the types that it wants
type SelfInverting = (value: any, ...args: any[]) => MatcherResult | PromiseLike<MatcherResult>

interface MatcherOptions {
  /** How many of the last arguments a caller may leave out. They then arrive as `undefined`. */
  optional?: number
}

const RESERVED =
  'then catch finally not resolves rejects equals succeeds fails is skip only throws extend prototype'

function checkName(name: unknown): asserts name is string {
  if (typeof name !== 'string' || name === '') {
    throw misuse('a matcher needs a name: write function toBeEven(value) {...}, or pass the name first')
  }
  if (!/^(?!\d)[\w$\u00aa-\uffff]+$/.test(name)) {
    throw misuse(`${print(name)} cannot name a matcher: use a name that can follow a dot, such as toBeEven`)
  }
  // Matchers also become properties of the `expect` function, beside its patterns.
  if (RESERVED.split(' ').includes(name) || name in PATTERNS || name in Function.prototype) {
    throw misuse(`${print(name)} is reserved and cannot name a matcher: choose another, such as toBeEven`)
  }
}

/** One use of a custom matcher. It passes when the result's `pass` is `wanted`. */
interface Use {
  name: string
  actual: unknown
  args: unknown[]
  negated: boolean
  wanted: boolean
}

function judge(result: unknown, use: Use): Verdict | Promise<Verdict> {
  if (isThenable(result)) return Promise.resolve(result).then((settled) => judge(settled, use))
  if (!isObject(result) || typeof result.pass !== 'boolean') {
    throw misuse(
      `${use.name} must return { pass, message } with a boolean pass, but returned ${print(result)}`,
    )
  }
  if (result.pass === use.wanted) return undefined
  const words = typeof result.message === 'function' ? result.message() : result.message
  const call = `${use.name}(${use.args.map((arg) => print(arg)).join(', ')})`
  const message = words
    ? String(words)
    : `expected ${print(use.actual)} ${use.negated ? 'not ' : ''}to pass ${call}`
  if (!('expected' in result) || use.negated) return { operator: use.name, message }
  const compared = { actual: 'actual' in result ? result.actual : use.actual, expected: result.expected }
  return { operator: 'deepEqual', message, compared, ownWords: true }
}

/**
 * Adds a matcher that inverts itself. It is called with the value, the caller's arguments, and
 * then `negated`, which it declares last and with a default: `(value, negated = false)`.
 */
function addMatcher(matcher: SelfInverting, options?: MatcherOptions): void
function addMatcher(name: string, matcher: SelfInverting, options?: MatcherOptions): void
function addMatcher(...given: unknown[]): void {
  const [name, fn, options] = typeof given[0] === 'function' ? [given[0].name, ...given] : given
  need(typeof fn === 'function', 'Expect.addMatcher', 'a function', fn)
  checkName(name)
  const count = fn.length - 1
  if (count < 0) throw misuse(`${name} must declare the value as its first parameter, with no default`)
  const { optional = 0 } = (options ?? {}) as MatcherOptions
  need(
    Number.isInteger(optional) && optional >= 0 && optional <= count,
    name,
    `optional from 0 to ${count}`,
    optional,
  )
  register(name, {
    arity: [count - optional, count],
    arityHint:
      ' A matcher takes one argument for each parameter between the value and the first default,' +
      ' so declare the last parameter as `negated = false` and give the others no default.',
    run(actual, args, negated) {
      const padded = Array.from({ length: count }, (_, index) => args[index])
      return judge(fn(actual, ...padded, negated), { name, actual, args, negated, wanted: true })
    },
  })
}

/** Where matchers that invert themselves are added. */
export const Expect = { addMatcher }

const printLines = (value: unknown): string =>
  typeof value === 'string' ? value : printSorted(value, 10_000, 'lines')

function contextFor(isNot: boolean): MatcherContext {
  const stringify = (value: unknown): string => print(value)
  return {
    isNot,
    equals: (actual, expected) => !compare(actual, expected),
    utils: {
      stringify,
      printReceived: stringify,
      printExpected: stringify,
      RECEIVED_COLOR: String,
      EXPECTED_COLOR: String,
      diff(expected, received) {
        const { diffTexts }: typeof import('../values/diff.js') = host.load(() =>
          require('../values/diff.js'),
        )
        return diffTexts(printLines(received), printLines(expected))
      },
      matcherHint(name, received = 'received', expected = 'expected', options = {}) {
        return `expect(${received})${options.isNot ? '.not' : ''}.${name.replace(/^\./, '')}(${expected})`
      },
    },
  }
}

/** Adds matchers in Jest's form, which the library inverts. */
export function addJestMatchers(definitions: MatcherDefinitions): void {
  need(isObject(definitions), 'expect.extend', 'an object of matchers by name', definitions)
  const entries = Object.entries(definitions)
  for (const [name, fn] of entries) {
    checkName(name)
    need(typeof fn === 'function', 'expect.extend', `a function for ${name}`, fn)
  }
  for (const [name, fn] of entries) {
    register(name, {
      arity: [0, Number.POSITIVE_INFINITY],
      messageFrom: Math.max(fn.length - 1, 0),
      run: (actual, args, negated) =>
        judge(fn.call(contextFor(negated), actual, ...args), {
          name,
          actual,
          args,
          negated,
          wanted: !negated,
        }),
    })
  }
}
