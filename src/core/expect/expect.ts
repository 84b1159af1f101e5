import { type Site, siteOf } from '../sites.js'
import { differ } from '../values/difference.js'
import { mismatchOf } from '../values/mismatch.js'
import { SHAPE } from '../values/modes.js'
import { applyMatcher } from './apply.js'
import { type Checked, explainUnfinished, failure, runCheck, siteOfExpect } from './check.js'
import { addJestMatchers } from './custom.js'
import { misuse } from './errors.js'
import { type CheckRecord, expectHooks, type OpenExpect } from './hooks.js'
import { checkArity, equality, type Matcher, type MatcherCall, need, type Verdict } from './matcher.js'
import { type Expectation, opposite, PATTERNS, pattern, refusal, refusePromise } from './patterns.js'
import { offerMatchers } from './registry.js'
import type { ExpectFunction, MatcherDefinitions } from './types.js'

const TWO_ARGUMENTS = equality(SHAPE)

/** What `expect(value)` returns. `.not`, `.resolves` and `.rejects` each give a new one for the same call. */
class Subject implements Checked, OpenExpect {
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
    return explainUnfinished(this.actual)
  }
}

offerMatchers(
  Subject.prototype,
  (name, matcher) =>
    function check(this: Subject, ...args: unknown[]): Promise<void> | undefined {
      // Bun leaves a function off the stack once it makes a tail call, and a failure is placed by this one's caller.
      return runCheck(this, name, matcher, args, check) ?? undefined
    },
)

/** A matcher as a function that makes a pattern, such as `expect.toBeGreaterThan`. */
export function nested(
  name: string,
  matcher: Matcher,
  negated: boolean,
  conventions?: MatcherCall,
): (...args: unknown[]) => Expectation {
  return function makePattern(...args) {
    checkArity(name, matcher, args)
    const call = matcher.wantsSite ? { ...conventions, site: siteOf(makePattern) } : conventions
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
  const record = expectHooks.record()
  const subject = new Subject(actual, siteOfExpect(start, record), record, false, undefined)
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
