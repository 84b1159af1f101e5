// What `--strict-checks` asks of a single check. core/dsl/audit.ts has what it asks of a whole test.
import { isPattern } from '../values/difference.js'
import { isPromise, isThenable } from '../values/kinds.js'
import { print } from '../values/print.js'
import { hiddenState } from '../values/private-state.js'
import { misuse } from './errors.js'
import { expectHooks } from './hooks.js'
import type { Matcher, MatcherCall, Verdict } from './matcher.js'

/** Runs a matcher, and throws if it passes without having checked what its caller meant. */
export function applyStrictly(
  matcher: Matcher,
  actual: unknown,
  args: unknown[],
  negated: boolean,
  call?: MatcherCall,
): Verdict | Promise<Verdict> {
  // A failed `expect` inside a matcher or a pattern is that one's business.
  const forgetFailures = expectHooks.record()?.mark()
  hiddenState.className = undefined
  const verdict = matcher.run(actual, args, negated, call)
  if (isThenable(verdict)) return Promise.resolve(verdict).finally(() => forgetFailures?.())
  forgetFailures?.()
  if (verdict) return verdict
  if (negated !== (matcher.isNegative === true)) refuseUnawaited(actual, args)
  else refuseHiddenState()
  return undefined
}

/** A check of what a value is not holds for any promise, whatever that will give. */
export function refuseUnawaited(actual: unknown, args: unknown[] = []): void {
  const isAboutPromises = args.some((arg) => isPromise(arg) || arg === Promise || isPattern(arg))
  // A list or an object may well be asked whether it holds a promise.
  const isMissing = isPromise(actual) ? !isAboutPromises : Object(actual) !== actual && args.some(isPromise)
  if (!isMissing) return
  const promise = isPromise(actual) ? actual : args.find(isPromise)
  throw misuse(
    `an await is missing: this check passes for any promise, and got ${print(promise)}. ` +
      'Write await before the value, or use await expect(promise).resolves.',
  )
}

function refuseHiddenState(): void {
  const { className } = hiddenState
  if (className === undefined) return
  throw misuse(
    `the state of two instances of ${className} could not be compared: nothing exposes their #private fields. ` +
      'Give the class a getter or toJSON() for them, or compare the public fields with toMatchObject({ ... }).',
  )
}
