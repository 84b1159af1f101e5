// Every test loads this file, so it only passes calls on to code that is loaded at first use.
import { host } from '../../core/host.js'
import type { AnyFunction, FakeClock, Spy, Spyable } from './types.js'

let loaded: typeof import('./scoped.js') | undefined
const spies = (): typeof import('./scoped.js') => (loaded ??= host.load(() => require('./scoped.js')))

/**
 * Makes a function that records its calls, and passes them on to `fn` if that is given.
 *
 * @example
 * const listener = spy()
 * emitter.on('ready', listener).emit('ready', 1)
 * expect(listener).toHaveBeenCalledWith(1)
 */
export function spy<Fn extends Spyable = AnyFunction>(fn?: Fn): Spy<Fn> {
  return spies().scopedSpy(fn) as Spy<Fn>
}

/**
 * Replaces a method, a getter or a setter with a spy that calls it. The original is put back when the test, the
 * group or the file that made the spy ends.
 *
 * @example
 * spyOn(Math, 'random').mockReturnValue(0.5)
 */
export function spyOn<Target extends object, Key extends keyof Target>(
  object: Target,
  key: Key & (NonNullable<Target[Key]> extends Spyable ? unknown : never),
): Spy<Extract<Target[Key], Spyable>>
export function spyOn<Target extends object, Key extends keyof Target>(
  object: Target,
  key: Key,
  accessor: 'get',
): Spy<() => Target[Key]>
export function spyOn<Target extends object, Key extends keyof Target>(
  object: Target,
  key: Key,
  accessor: 'set',
): Spy<(value: Target[Key]) => void>
export function spyOn(object: object, key: PropertyKey, accessor?: 'get' | 'set'): unknown {
  return spies().scopedSpyOn(object, key, accessor)
}

/**
 * Replaces the timers and `Date` with a stopped clock, until the test, the group or the file that made it ends.
 *
 * @example
 * const clock = fakeClock({ now: '2030-01-01T00:00:00Z' })
 * setTimeout(ring, 1000)
 * clock.tick(1000)
 */
export function fakeClock(options?: { now?: Date | number | string | undefined }): FakeClock {
  const { scopedClock }: typeof import('./clock.js') = host.load(() => require('./clock.js'))
  return scopedClock(options)
}
