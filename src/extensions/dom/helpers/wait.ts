/// <reference lib="dom" preserve="true" />

import { markHandled, misuse, need } from '../../../core/matchers.js'
import {
  activeTask,
  clearTimeout,
  DEFAULT_LIMIT,
  MAX_DELAY,
  nextTurn,
  type PollAttempt,
  poll,
  promised,
  setImmediate,
  setTimeout,
  type Task,
} from '../../../core/run.js'
import { print } from '../../../core/values.js'
import { needContainer } from './find.js'
import { rootsOf, windowOf } from './tree.js'

const DEFAULT_TIMEOUT = 5000
const POLL = 10
const EVERY_CHANGE = { attributes: true, characterData: true, childList: true, subtree: true }

/** Resolves after `delay` ms on the real clock. */
export function sleep(delay: number): Promise<void> {
  return promised((resolve) => setTimeout(() => resolve(), delay))
}

/**
 * Waits until the promises that are due have run, and the timers without a delay.
 * @example await waitForPromises()
 */
export async function waitForPromises(): Promise<void> {
  // First a turn of the loop, so that a timer which a promise starts comes before ours.
  await nextTurn()
  await sleep(0)
}

/** @internal Has a task wait for what its body left pending. What fails meanwhile fails as the body does. */
export function extendBody(task: Task, wait: () => Promise<void>): void {
  task.teardown({ body: wait, site: undefined, limit: DEFAULT_LIMIT }, 'body')
}

function needTimeout(timeout: unknown, helper: string): asserts timeout is number {
  need(typeof timeout === 'number' && timeout >= 0, helper, 'a number of milliseconds as timeout', timeout)
}

/**
 * Calls `fn` until it neither throws nor returns `false`, `null`, `0` or `''`, and resolves with its
 * value. When the time is up, it rejects with the last error.
 * @example await waitFor(() => expect(page.document.title).toBe('Saved'))
 */
export function waitFor<T>(
  fn: () => T,
  timeout: number | { timeout?: number } = DEFAULT_TIMEOUT,
): Promise<Exclude<Awaited<T>, false | null>> {
  need(typeof fn === 'function', 'waitFor', 'a function', fn)
  const limit = typeof timeout === 'object' ? (timeout?.timeout ?? DEFAULT_TIMEOUT) : timeout
  needTimeout(limit, 'waitFor')
  // Made now, while the stack still has the caller's line.
  const late = new Error()
  const explain = (state: string): Error => withMessage(late, `waitFor gave up after ${limit} ms: ${state}`)
  const attempt = async (): Promise<PollAttempt<() => unknown>> => {
    try {
      const value = await fn()
      if (value || value === undefined) return { isOver: true, value: () => value }
      return { isOver: false, value: () => explain(`its function still returned ${print(value)}`) }
    } catch (error) {
      markHandled(error)
      return { isOver: false, value: () => error }
    }
  }
  return holding(
    poll(attempt, { limit, interval: POLL }).then((last) => {
      if (!last?.isOver) throw last ? last.value() : explain('its function never settled')
      return last.value() as Exclude<Awaited<T>, false | null>
    }),
  )
}

/**
 * Resolves at the next change in `container`, by default the global document, and rejects without one.
 * @example await waitForRender(page.document)
 */
export function waitForRender(container?: ParentNode, timeout = DEFAULT_TIMEOUT): Promise<void> {
  const watched = container ?? globalThis.document
  if (!watched) throw misuse('waitForRender needs a container: write waitForRender(page.document)')
  needContainer(watched, 'waitForRender')
  needTimeout(timeout, 'waitForRender')
  const window = windowOf(watched)
  need(window !== undefined, 'waitForRender', 'a node that belongs to a window', watched)
  const late = new Error(`waitForRender saw no change within ${timeout} ms`)
  return holding(
    new Promise((resolve, reject) => {
      const end = (settle: () => void): void => {
        clearTimeout(deadline)
        observer.disconnect()
        settle()
      }
      const deadline = setTimeout(() => end(() => reject(late)), Math.min(timeout, MAX_DELAY))
      const observer = new window.MutationObserver(() => end(resolve))
      for (const root of rootsOf(watched)) observer.observe(root, EVERY_CHANGE)
    }),
  )
}

function withMessage(error: Error, message: string): Error {
  return Object.assign(error, { message, stack: error.stack?.replace(/^Error/, () => `Error: ${message}`) })
}

/** Keeps the test from passing before `wait` is over, even if nobody awaits it. */
function holding<T>(wait: Promise<T>): Promise<T> {
  const task = activeTask()
  if (!task) return wait
  const release = task.hold()
  // A rejection that nobody handles is reported as such, which takes one more turn.
  return wait.finally(() => setImmediate(release))
}
