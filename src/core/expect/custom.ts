import { host } from '../host.js'
import { isObject, isThenable } from '../values/kinds.js'
import { mismatchOf } from '../values/mismatch.js'
import { print } from '../values/print.js'
import { misuse } from './errors.js'
import { expectHooks } from './hooks.js'
import { need, type Verdict } from './matcher.js'
import { PATTERNS } from './patterns.js'
import { register } from './registry.js'
import type { MatcherDefinitions, MatcherResult } from './types.js'

// biome-ignore lint/suspicious/noExplicitAny: a matcher declares the types that it wants
type SelfInverting = (value: any, ...args: any[]) => MatcherResult | PromiseLike<MatcherResult>

interface MatcherOptions {
  /** How many of the last arguments a caller may leave out. They then arrive as `undefined`. */
  optional?: number
}

const RESERVED =
  'then catch finally not resolves rejects equals succeeds fails is skip only throws extend prototype eventually assertions hasAssertions'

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

/** Under `--strict-checks`, a matcher that passes behind `.not` must fail without it. */
function askBothWays(
  name: string,
  ask: (negated: boolean) => Verdict | Promise<Verdict>,
): Verdict | Promise<Verdict> {
  const after = <Next>(verdict: Verdict | Promise<Verdict>, next: (settled: Verdict) => Next): Next =>
    (isThenable(verdict) ? verdict.then(next) : next(verdict)) as Next
  const refuseIfPassed = (verdict: Verdict): undefined => {
    if (verdict) return undefined
    throw misuse(
      `${name} passes both with and without .not, so it ignores its last parameter, negated. ` +
        'Return { pass: holds !== negated }, or add it with expect.extend, which inverts it for you.',
    )
  }
  const askPlainly = (): Verdict | Promise<Verdict> => {
    try {
      const verdict = ask(false)
      return isThenable(verdict) ? verdict.then(refuseIfPassed, () => undefined) : refuseIfPassed(verdict)
    } catch (thrown) {
      // A matcher may fail by a failed `expect` of its own.
      if (mismatchOf(thrown)) return undefined
      throw thrown
    }
  }
  return after(ask(true), (verdict) => verdict ?? askPlainly())
}

/**
 * Adds a matcher that inverts itself. It is called with the value, the caller's arguments, and
 * then `negated`, which it declares last and with a default: `(value, negated = false)`.
 *
 * @example
 * Expect.addMatcher('toBeEven', (n, negated = false) => ({ pass: (n % 2 === 0) !== negated }))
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
    isCustom: true,
    arity: [count - optional, count],
    arityHint:
      ' A matcher takes one argument for each parameter between the value and the first default,' +
      ' so declare the last parameter as `negated = false` and give the others no default.',
    run(actual, args, negated) {
      const padded = Array.from({ length: count }, (_, index) => args[index])
      const ask = (negated: boolean): Verdict | Promise<Verdict> =>
        judge(fn(actual, ...padded, negated), { name, actual, args, negated, wanted: true })
      return negated && expectHooks.isStrict() ? askBothWays(name, ask) : ask(negated)
    },
  })
}

/** Where matchers that invert themselves are added. */
export const Expect = { addMatcher }

/** The matchers of an object, or of a module's namespace, which may have them under `default` too. */
function matchersIn(pack: Record<string, unknown>): [string, unknown][] {
  const { default: inner, 'module.exports': _, __esModule, ...named } = pack
  const whole = isObject(inner) ? { ...Object.fromEntries(matchersIn(inner)), ...named } : named
  // Anything else under that key is for the caller to check.
  return Object.entries(inner === undefined || isObject(inner) ? whole : { ...named, default: inner })
}

/** Adds matchers in Jest's form, which the library inverts. */
export function addJestMatchers(definitions: MatcherDefinitions): void {
  need(isObject(definitions), 'expect.extend', 'an object of matchers by name', definitions)
  const entries = matchersIn(definitions)
  for (const [name, fn] of entries) {
    checkName(name)
    need(typeof fn === 'function', 'expect.extend', `a function for ${name}`, fn)
  }
  for (const [name, fn] of entries as [string, MatcherDefinitions[string]][]) {
    register(name, {
      isCustom: true,
      arity: [0, Number.POSITIVE_INFINITY],
      messageFrom: Math.max(fn.length - 1, 0),
      run(actual, args, negated, call) {
        const result = fn.call(loadContext().contextFor(negated, call), actual, ...args)
        return judge(result, { name, actual, args, negated, wanted: !negated })
      },
    })
  }
}

let context: typeof import('./context.js') | undefined

function loadContext(): typeof import('./context.js') {
  context ??= host.load<typeof import('./context.js')>(() => require('./context.js'))
  return context
}
