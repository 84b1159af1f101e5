// `vi.waitFor`, `vi.waitUntil` and `expect.poll`, which try something again and again, by the real clock.
import {
  applyMatcher,
  isMisuse,
  type Matcher,
  markHandled,
  misuse,
  need,
  type Verdict,
} from '../../core/matchers.js'
import { type Callable, type PollAttempt, poll } from '../../core/run.js'
import { printThrown } from '../../core/values.js'
import { fakeTime } from './mocks/state.js'
import type { WaitOptions } from './types.js'

/** Repeats `attempt` until it says that it is over. When the time is up, `giveUp` gets the last value. */
async function repeat<Value>(
  given: number | WaitOptions,
  attempt: () => Promise<PollAttempt<Value>>,
  giveUp: (last: Value | undefined, limit: number) => Value,
): Promise<Value> {
  const { timeout = 1000, interval = 50 } = typeof given === 'number' ? { timeout: given } : given
  const afterTick = (): Promise<PollAttempt<Value>> => {
    // What is waited for may hang on a fake timer.
    fakeTime.clock?.tick(interval)
    return attempt()
  }
  const last = await poll(afterTick, { limit: timeout, interval })
  return last?.isOver ? last.value : giveUp(last?.value, timeout)
}

/** Calls `fn` until it no longer throws. When the time is up, it rejects with the last error. */
export function waitFor(fn: () => unknown, options: number | WaitOptions = {}): Promise<unknown> {
  need(typeof fn === 'function', 'waitFor', 'a function', fn)
  const attempt = async (): Promise<PollAttempt<unknown>> => {
    try {
      return { isOver: true, value: await fn() }
    } catch (error) {
      markHandled(error)
      return { isOver: false, value: error }
    }
  }
  return repeat(options, attempt, (last, limit) => {
    throw last ?? new Error(`waitFor timed out after ${limit} ms`)
  })
}

/** Calls `fn` until it gives a truthy value. An error ends the waiting at once. */
export function waitUntil(fn: () => unknown, options: number | WaitOptions = {}): Promise<unknown> {
  need(typeof fn === 'function', 'waitUntil', 'a function', fn)
  const attempt = async (): Promise<PollAttempt<unknown>> => {
    const value = await fn()
    return { isOver: Boolean(value), value }
  }
  return repeat(options, attempt, (_, limit) => {
    throw new Error(`waitUntil timed out after ${limit} ms`)
  })
}

/** A matcher that applies `matcher` to what a function gives, until it passes. */
export function polling(matcher: Matcher, options: WaitOptions): Matcher {
  const run: Matcher['run'] = (read, args, negated, call) => {
    if (call?.settling) throw misuse(`expect.poll waits for a promise by itself: leave out .${call.settling}`)
    const late = new AbortController()
    const attempt = async (): Promise<PollAttempt<Verdict>> => {
      try {
        const verdict = await applyMatcher(
          matcher,
          await (read as Callable)({ signal: late.signal }),
          args,
          negated,
          call,
        )
        return { isOver: !verdict, value: verdict }
      } catch (value) {
        markHandled(value)
        // A matcher may refuse the value as it is now, such as `undefined` for `toContain`.
        const message = isMisuse(value) ? (value as Error).message : `it threw ${printThrown(value)}`
        return { isOver: false, value: { operator: 'poll', message, thrown: { value } } }
      }
    }
    return repeat(options, attempt, (last, limit) => {
      late.abort()
      const message = `still failing after ${limit} ms: ${last?.message ?? 'a promise never settled'}`
      return { operator: 'poll', ...last, message, ownWords: true }
    })
  }
  return { ...matcher, run, judgeOutcome: undefined }
}
