import { shared } from '../shared.js'

const real = shared('clock', () => {
  const { setTimeout, clearTimeout, setImmediate }: typeof import('node:timers') = require('node:timers')
  return { setTimeout, clearTimeout, setImmediate, nextTick: process.nextTick, RealPromise: Promise }
})

/** The real timers, taken before any test can replace them. */
export const { setTimeout, clearTimeout, setImmediate } = real

const { nextTick, RealPromise } = real
const { then } = RealPromise.prototype
const resolved = RealPromise.resolve()

/** The longest delay that a timer keeps. A longer one would fire at once. */
export const MAX_DELAY = 2 ** 31 - 1

/** Calls `callback` after the promise reactions that are due now. */
export function soon(callback: () => void): void {
  then.call(resolved, callback)
}

/** Calls `callback` before the event loop next turns. */
export function beforeNextTurn(callback: () => void): void {
  nextTick(callback)
}

/** A native promise, even where tested code has swapped the global. */
export function promised<T>(executor: (resolve: (value: T | PromiseLike<T>) => void) => void): Promise<T> {
  return new RealPromise<T>(executor)
}

/** Resolves when the event loop has turned. */
export function nextTurn(): Promise<void> {
  return promised((resolve) => setImmediate(resolve))
}
