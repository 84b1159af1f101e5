import { type Site, siteOf } from '../sites.js'
import { differ } from '../values/difference.js'
import { isError, isThenable } from '../values/kinds.js'
import { type Mismatch, mismatchOf } from '../values/mismatch.js'
import { SHAPE } from '../values/modes.js'
import { print, printThrown } from '../values/print.js'
import { applyMatcher } from './apply.js'
import { addJestMatchers } from './custom.js'
import { AssertionError, misuse } from './errors.js'
import { type CheckRecord, excuse, expectHooks, type OpenExpect } from './hooks.js'
import {
  checkArity,
  equality,
  type Matcher,
  type MatcherCall,
  need,
  type Outcome,
  type Verdict,
} from './matcher.js'
import { type Expectation, opposite, PATTERNS, pattern, refusal, refusePromise } from './patterns.js'
import { offerMatchers } from './registry.js'
import type { ExpectFunction, MatcherDefinitions } from './types.js'

/** Taking a site costs more than most checks, so only this many calls of `expect` know their own line. */
const SITES = 2000
let sitesTaken = 0

const TWO_ARGUMENTS = equality(SHAPE)

/** What `expect(value)` returns. `.not`, `.resolves` and `.rejects` each give a new one for the same call. */
class Subject implements OpenExpect {
  finished = false
  previous: OpenExpect | undefined
  readonly call: Subject

  constructor(
    readonly actual: unknown,
    readonly site: Site | undefined,
    readonly record: CheckRecord | undefined,
    readonly negated: boolean,
    readonly settling: MatcherCall['settling'],
    call?: Subject,
  ) {
    this.call = call ?? this
  }

  get not(): Subject {
    return new Subject(this.actual, this.site, this.record, !this.negated, this.settling, this.call)
  }

  get resolves(): Subject {
    return new Subject(this.actual, this.site, this.record, this.negated, 'resolves', this.call)
  }

  get rejects(): Subject {
    return new Subject(this.actual, this.site, this.record, this.negated, 'rejects', this.call)
  }

  explain(): string {
    const advice =
      typeof this.actual === 'boolean'
        ? 'write expect(a).toBe(b) in place of expect(a === b), and call the matcher, as in .toBeTruthy()'
        : 'add one and call it, as in .toBeTruthy() or .rejects.toThrow()'
    return `expect(${print(this.actual, 60)}) never got a matcher, so it checked nothing: ${advice}`
  }
}

function settle(
  subject: Subject,
  matcher: Matcher,
  args: unknown[],
  site: Site | undefined,
): Promise<Verdict> {
  const { actual, negated, settling } = subject
  const call = { site, settling }
  const promise = typeof actual === 'function' && !isThenable(actual) ? (async () => actual())() : actual
  need(isThenable(promise), `.${settling}`, 'a promise, or a function that returns one', promise)
  const judge = ({ threw, value }: Outcome): Verdict | Promise<Verdict> => {
    if (threw && settling === 'resolves') {
      const message = `expected the promise to resolve, but it rejected with ${printThrown(value)}`
      return { operator: 'resolves', message, thrown: { value } }
    }
    if (!threw && settling === 'rejects') {
      return {
        operator: 'rejects',
        message: `expected the promise to reject, but it resolved to ${print(value)}`,
      }
    }
    if (threw) excuse(value)
    if (!matcher.judgeOutcome || (!threw && typeof value === 'function'))
      return applyMatcher(matcher, value, args, negated, call)
    return matcher.judgeOutcome({ threw: threw || isError(value), value }, args, negated, call)
  }
  return Promise.resolve(promise).then(
    (value) => judge({ threw: false, value }),
    (value) => judge({ threw: true, value }),
  )
}

/** The error for a mismatch, which the runner hears of in case it is swallowed. */
function failure(mismatch: Mismatch, { record, site }: Subject): AssertionError {
  const error = new AssertionError(mismatch)
  if (expectHooks.isStrict()) record?.noteFailure(error, site)
  return error
}

function throwLater(verdict: Promise<Verdict>, subject: Subject): Promise<void> {
  // By the time of the verdict, the caller's line has left the stack.
  const origin = new Error()
  const check = verdict.then((mismatch) => {
    if (!mismatch) return subject.record?.notePass(subject.site)
    const error = failure(mismatch, subject)
    error.stack = `${error}${String(origin.stack).replace(/^.*/, '')}`
    throw error
  })
  expectHooks.onAsyncCheck(check)
  // The caller gets a promise of its own, which stays unhandled unless the caller handles it.
  return check.then()
}

offerMatchers(
  Subject.prototype,
  (name, matcher) =>
    function check(this: Subject, ...args: unknown[]): Promise<void> | undefined {
      this.call.finished = true
      // A subject that a hook has made may be used by many tests.
      expectHooks.record()?.count(this.call)
      checkArity(name, matcher, args)
      const site = matcher.wantsSite ? siteOf(check) : undefined
      const verdict = this.settling
        ? settle(this, matcher, args, site)
        : applyMatcher(matcher, this.actual, args, this.negated, site && { site })
      if (verdict === undefined) return void this.record?.notePass(this.site)
      if (isThenable(verdict)) return throwLater(verdict as Promise<Verdict>, this)
      const error = failure(verdict, this)
      Error.captureStackTrace?.(error, check)
      throw error
    },
)

function nested(name: string, matcher: Matcher, negated: boolean): (...args: unknown[]) => Expectation {
  return function makePattern(...args) {
    checkArity(name, matcher, args)
    const call = matcher.wantsSite ? { site: siteOf(makePattern) } : undefined
    return pattern(negated ? `not.${name}` : name, args.length > 1 ? args : args[0], (actual, self) => {
      try {
        const verdict = matcher.run(actual, args, negated, call)
        refusePromise(verdict, name)
        return verdict && differ(actual, self, () => (verdict as NonNullable<Verdict>).message)
      } catch (thrown) {
        if (mismatchOf(thrown)) return refusal(actual, self, thrown)
        throw thrown
      }
    })
  }
}

/** `expect(actual, expected)`. */
function compareAtOnce(subject: Subject, expected: unknown): undefined {
  const { actual, record, site } = subject
  record?.count()
  const mismatch = applyMatcher(TWO_ARGUMENTS, actual, [expected], false) as Verdict
  if (!mismatch) return void record?.notePass(site)
  const mayBeMessage = typeof expected === 'string' && (typeof actual !== 'string' || expected.includes(' '))
  const message = `${mismatch.message}. The second argument of expect is the expected value here, not a message`
  throw failure(mayBeMessage ? { ...mismatch, message, ownWords: true } : mismatch, subject)
}

function start(actual: unknown, ...rest: unknown[]): Subject | undefined {
  expectHooks.wasUsed = true
  const record = expectHooks.record()
  const site = record && (sitesTaken++ < SITES || expectHooks.isStrict()) ? siteOf(start) : undefined
  const subject = new Subject(actual, site, record, false, undefined)
  if (rest.length > 0) return compareAtOnce(subject, rest[0])
  record?.open(subject)
  return subject
}

const not: Record<string, unknown> = {}
for (const [name, make] of Object.entries<(...args: never[]) => Expectation>(PATTERNS)) {
  not[name] = (...args: never[]) => opposite(name, args[0], make(...args))
}
offerMatchers(start, (name, matcher) => nested(name, matcher, false))
offerMatchers(not, (name, matcher) => nested(name, matcher, true))

function extend(definitions: MatcherDefinitions): unknown {
  addJestMatchers(definitions)
  return expect
}

function demand(name: string, count: number | undefined, site: Site): void {
  if (!expectHooks.record()?.demand(count, site))
    throw misuse(`expect.${name} only works inside a test that Tapwright runs, or in its beforeEach`)
}

function assertions(count: unknown): void {
  need(Number.isInteger(count) && Number(count) >= 0, 'expect.assertions', 'a whole number', count)
  demand('assertions', Number(count), siteOf(assertions))
}

function hasAssertions(...args: unknown[]): void {
  need(args.length === 0, 'expect.hasAssertions', 'no argument (expect.assertions takes a count)', args[0])
  demand('hasAssertions', undefined, siteOf(hasAssertions))
}

/**
 * Checks a value and throws if the check fails, so it works under any runner.
 *
 * @example
 * expect([1, 2]).toContain(2)
 * await expect(load('nobody')).rejects.toThrow('not found')
 */
export const expect = Object.assign(start, PATTERNS, {
  not,
  extend,
  assertions,
  hasAssertions,
}) as unknown as ExpectFunction
