// Which `error` events of a window fail a test. The rules are the same in a browser and on an emulated DOM.
import { expectHooks, isMisuse } from '../core/matchers.js'
import { isError, mismatchOf } from '../core/values.js'

/**
 * Whether React 18 catches the error that is being reported, given the calls on the stack, innermost first.
 *
 * Its build for development calls a component or a handler from `callCallback`, which listens to an event that
 * `invokeGuardedCallbackDev` dispatches. It takes an error from the window, and then throws it again or gives it to a
 * boundary. If `callCallback` is still running, the error is that of another listener, and React never hears of it.
 */
export function isCaughtByReact(callers: { name: string }[]): boolean {
  const innermost = callers.find(({ name }) => /invokeGuardedCallbackDev|callCallback/.test(name))
  return innermost?.name.includes('invokeGuardedCallbackDev') === true
}

/** Whether a handler has said that an error was expected. It cannot say so of a check, or under `--strict-checks`. */
export function isExpected(event: { defaultPrevented: boolean }, thrown: unknown): boolean {
  // The name is that of the errors of `node:assert` and chai.
  const isCheck =
    mismatchOf(thrown) !== undefined ||
    (isError(thrown) && (thrown.name === 'AssertionError' || isMisuse(thrown)))
  return event.defaultPrevented && !isCheck && !expectHooks.isStrict()
}
