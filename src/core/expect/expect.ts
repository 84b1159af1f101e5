import { type Site, siteOf } from '../sites.js'
import { differ } from '../values/difference.js'
import { isError, isThenable } from '../values/kinds.js'
import { mismatchOf } from '../values/mismatch.js'
import { SHAPE } from '../values/modes.js'
import { print, printThrown } from '../values/print.js'
import { addJestMatchers } from './custom.js'
import { AssertionError } from './errors.js'
import { expectHooks } from './hooks.js'
import { checkArity, checkEqual, type Matcher, need, type Outcome, type Verdict } from './matcher.js'
import { type Expectation, opposite, PATTERNS, pattern, refusal, refusePromise } from './patterns.js'
import { offerMatchers } from './registry.js'
import type { ExpectFunction, MatcherDefinitions } from './types.js'

type Settling = 'resolves' | 'rejects'

class Subject {
  constructor(
    readonly actual: unknown,
    readonly negated: boolean,
    readonly settling: Settling | undefined,
  ) {}

  get not(): Subject {
    return new Subject(this.actual, !this.negated, this.settling)
  }

  get resolves(): Subject {
    return new Subject(this.actual, this.negated, 'resolves')
  }

  get rejects(): Subject {
    return new Subject(this.actual, this.negated, 'rejects')
  }
}

function settle(
  { actual, negated, settling }: Subject,
  matcher: Matcher,
  args: unknown[],
  site: Site | undefined,
): Promise<Verdict> {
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
    if (!matcher.judgeOutcome || (!threw && typeof value === 'function'))
      return matcher.run(value, args, negated, { site, settling })
    return matcher.judgeOutcome({ threw: threw || isError(value), value }, args, negated, { site, settling })
  }
  return Promise.resolve(promise).then(
    (value) => judge({ threw: false, value }),
    (value) => judge({ threw: true, value }),
  )
}

function throwLater(verdict: Promise<Verdict>): Promise<void> {
  // By the time of the verdict, the caller's line has left the stack.
  const origin = new Error()
  const check = verdict.then((mismatch) => {
    if (!mismatch) return
    const error = new AssertionError(mismatch)
    error.stack = `${error}${String(origin.stack).replace(/^.*/, '')}`
    throw error
  })
  expectHooks.onAsyncCheck?.(check)
  // The caller gets a promise of its own, which stays unhandled unless the caller handles it.
  return check.then()
}

offerMatchers(
  Subject.prototype,
  (name, matcher) =>
    function check(this: Subject, ...args: unknown[]): Promise<void> | undefined {
      checkArity(name, matcher, args)
      const site = matcher.wantsSite ? siteOf(check) : undefined
      const verdict = this.settling
        ? settle(this, matcher, args, site)
        : matcher.run(this.actual, args, this.negated, site && { site })
      if (verdict === undefined) return undefined
      if (isThenable(verdict)) return throwLater(verdict as Promise<Verdict>)
      const error = new AssertionError(verdict)
      Error.captureStackTrace(error, check)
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

function start(actual: unknown, ...rest: unknown[]): Subject | undefined {
  expectHooks.wasUsed = true
  if (rest.length === 0) return new Subject(actual, false, undefined)
  const mismatch = checkEqual(actual, rest[0], SHAPE)
  if (mismatch) throw new AssertionError(mismatch)
  return undefined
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

/** Checks a value and throws if the check fails, so it works under any runner. */
export const expect = Object.assign(start, PATTERNS, { not, extend }) as unknown as ExpectFunction
