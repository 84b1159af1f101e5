// The real timers and promises. A test may replace the global ones, and the queue must go on working.
import { host, type Timer } from '../host.js'
import { shared } from '../shared.js'

const RealPromise = shared('Promise', () => Promise)
const { then } = RealPromise.prototype
const resolved = RealPromise.resolve()

/** The longest delay that a timer keeps. A longer one would fire at once. */
export const MAX_DELAY = 2 ** 31 - 1

/** Calls `callback` after `delay` milliseconds of real time. */
export function setTimeout(callback: () => void, delay: number): Timer {
  return host.timers.setTimeout(callback, delay)
}

/** Cancels a timer, if there is one. */
export function clearTimeout(timer: Timer | undefined): void {
  if (timer) host.timers.clearTimeout(timer)
}

/** Calls `callback` on the next turn of the event loop. */
export function setImmediate(callback: () => void): void {
  host.timers.setImmediate(callback)
}

/** Milliseconds of real time since some fixed moment. */
export function now(): number {
  return host.timers.now()
}

/** Calls `callback` after the promise reactions that are due now. */
export function soon(callback: () => void): void {
  then.call(resolved, callback)
}

/** Calls `callback` before the event loop next turns. */
export function beforeNextTurn(callback: () => void): void {
  host.timers.nextTick(callback)
}

/** A native promise, even where tested code has swapped the global. */
export function promised<T>(executor: (resolve: (value: T | PromiseLike<T>) => void) => void): Promise<T> {
  return new RealPromise<T>(executor)
}

/** Resolves when the event loop has turned. */
export function nextTurn(): Promise<void> {
  return promised((resolve) => setImmediate(resolve))
}
