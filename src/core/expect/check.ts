// What happens between `expect(value)` and the verdict, for the root's `expect` and for that of `tapwright/jest`.
import { type Site, siteOf } from '../sites.js'
import { isError, isThenable } from '../values/kinds.js'
import type { Mismatch } from '../values/mismatch.js'
import { print, printThrown } from '../values/print.js'
import { applyMatcher } from './apply.js'
import { AssertionError } from './errors.js'
import { type CheckRecord, expectHooks, markHandled, type OpenExpect } from './hooks.js'
import { checkArity, type Matcher, type MatcherCall, need, type Outcome, type Verdict } from './matcher.js'

type Callee = (...args: never[]) => unknown

/** A value that `expect` was given, with the modifiers that have followed. */
export interface Checked {
  readonly actual: unknown
  readonly site: Site | undefined
  readonly record: CheckRecord | undefined
  readonly negated: boolean
  readonly settling: MatcherCall['settling']
  /** The call of `expect` that the modifiers lead back to. */
  readonly call: OpenExpect
  /** The user's words, which go ahead of a failure's. */
  readonly message?: string | undefined
}

/** Taking a site costs more than most checks, so only this many calls of `expect` know their own line. */
const SITES = 2000
let sitesTaken = 0

/** The line that called `expect`, if it is worth taking. */
export function siteOfExpect(expect: Callee, record: CheckRecord | undefined): Site | undefined {
  expectHooks.wasUsed = true
  return record && (sitesTaken++ < SITES || expectHooks.isStrict()) ? siteOf(expect) : undefined
}

/** What to say about an `expect(actual)` that never got a matcher. */
export function explainUnfinished(actual: unknown): string {
  const advice =
    typeof actual === 'boolean'
      ? 'write expect(a).toBe(b) in place of expect(a === b), and call the matcher, as in .toBeTruthy()'
      : 'add one and call it, as in .toBeTruthy() or .rejects.toThrow()'
  return `expect(${print(actual, 60)}) never got a matcher, so it checked nothing: ${advice}`
}

function settle(
  subject: Checked,
  matcher: Matcher,
  args: unknown[],
  given: MatcherCall | undefined,
): Promise<Verdict> {
  const { actual, negated, settling } = subject
  const call = { ...given, settling }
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
    if (threw) markHandled(value)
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
export function failure(mismatch: Mismatch, { record, site, message }: Checked): AssertionError {
  const error = new AssertionError(
    message ? { ...mismatch, message: `${message}: ${mismatch.message}`, ownWords: true } : mismatch,
  )
  if (expectHooks.isStrict()) record?.noteFailure(error, site)
  return error
}

function throwLater(verdict: Promise<Verdict>, subject: Checked): Promise<void> {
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

/** Runs a matcher for `method`, which the user has called, and throws if it fails. */
export function runCheck(
  subject: Checked,
  name: string,
  matcher: Matcher,
  args: unknown[],
  method: Callee,
  conventions?: MatcherCall,
): Promise<void> | undefined {
  subject.call.finished = true
  // A subject that a hook has made may be used by many tests.
  expectHooks.record()?.count(subject.call)
  checkArity(name, matcher, args)
  const call = matcher.wantsSite ? { ...conventions, site: siteOf(method) } : conventions
  const verdict = subject.settling
    ? settle(subject, matcher, args, call)
    : applyMatcher(matcher, subject.actual, args, subject.negated, call)
  if (verdict === undefined) return void subject.record?.notePass(subject.site)
  if (isThenable(verdict)) return throwLater(verdict as Promise<Verdict>, subject)
  const error = failure(verdict, subject)
  Error.captureStackTrace?.(error, method)
  throw error
}
