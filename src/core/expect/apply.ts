// The one way in which `expect`, `t` and `assert` call a matcher.
import { host } from '../host.js'
import { isPromise, isThenable } from '../values/kinds.js'
import { expectHooks } from './hooks.js'
import type { Matcher, MatcherCall, Verdict } from './matcher.js'

/** The code behind `--strict-checks`, which is only loaded with that flag. */
export function strictChecks(): typeof import('./strict.js') {
  return host.load(() => require('./strict.js'))
}

/** Runs a matcher on a value. Under `--strict-checks`, a pass that proves nothing is an error. */
export function applyMatcher(
  matcher: Matcher,
  actual: unknown,
  args: unknown[],
  negated: boolean,
  call?: MatcherCall,
): Verdict | Promise<Verdict> {
  const verdict = expectHooks.isStrict()
    ? strictChecks().applyStrictly(matcher, actual, args, negated, call)
    : matcher.run(actual, args, negated, call)
  return verdict === undefined || isThenable(verdict) ? verdict : withAwaitHint(verdict, actual, args[0])
}

/** Asks about `await` where just one side of a failed check is a promise. */
export function withAwaitHint(verdict: Verdict, actual: unknown, expected: unknown): Verdict {
  const sides = verdict?.compared?.difference ?? { actual, expected }
  if (!verdict || isPromise(sides.actual) === isPromise(sides.expected)) return verdict
  return { ...verdict, message: `${verdict.message}. Is an await missing?`, ownWords: true }
}
