// Every test loads this file, so the matchers here only pass calls on to code that is loaded at first use.

import { host } from '../../core/host.js'
import { type Matcher, matchers, register } from '../../core/matchers.js'
import type { SpyMatcherName } from './matchers.js'

declare module '../../core/expect/types.js' {
  interface Matchers<R> {
    /** The spy was called at least once. */
    toHaveBeenCalled(): R
    /** The spy was called exactly once. */
    toHaveBeenCalledOnce(): R
    /** The spy was called exactly this often. */
    toHaveBeenCalledTimes(count: number): R
    /** Some call of the spy had arguments equal to these. */
    toHaveBeenCalledWith(...args: unknown[]): R
    /** The last call of the spy had arguments equal to these. */
    toHaveBeenLastCalledWith(...args: unknown[]): R
    /** Call number `n`, counted from 1, had arguments equal to these. */
    toHaveBeenNthCalledWith(n: number, ...args: unknown[]): R
    /** At least one call of the spy returned, and did not throw. */
    toHaveReturned(): R
    /** Exactly this many calls of the spy returned. */
    toHaveReturnedTimes(count: number): R
    /** Some call of the spy returned a value equal to this one. */
    toHaveReturnedWith(value: unknown): R
    /** The last call of the spy returned a value equal to this one. */
    toHaveLastReturnedWith(value: unknown): R
    /** Call number `n`, counted from 1, returned a value equal to this one. */
    toHaveNthReturnedWith(n: number, value: unknown): R
  }
}

const ARITIES = {
  toHaveBeenCalled: [0, 0],
  toHaveBeenCalledOnce: [0, 0],
  toHaveBeenCalledTimes: [1, 1],
  toHaveBeenCalledWith: [0, Infinity],
  toHaveBeenLastCalledWith: [0, Infinity],
  toHaveBeenNthCalledWith: [1, Infinity],
  toHaveReturned: [0, 0],
  toHaveReturnedTimes: [1, 1],
  toHaveReturnedWith: [1, 1],
  toHaveLastReturnedWith: [1, 1],
  toHaveNthReturnedWith: [2, 2],
} as const satisfies Record<SpyMatcherName, Matcher['arity']>

let loaded: typeof import('./matchers.js') | undefined

for (const name of Object.keys(ARITIES) as SpyMatcherName[]) {
  const run: Matcher['run'] = (actual, args, negated, call) => {
    loaded ??= host.load<typeof import('./matchers.js')>(() => require('./matchers.js'))
    return loaded.checkSpy(name, actual, args, negated, call)
  }
  // A second copy of the package must not replace a matcher that the user has given this name.
  if (!matchers.has(name)) register(name, { arity: ARITIES[name], run })
}
