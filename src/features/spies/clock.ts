import { type Clock, type Config, withGlobal } from '@sinonjs/fake-timers'
import { host } from '../../core/host.js'
import { checkOptionNames, misuse, need } from '../../core/matchers.js'
import { activeTask, addWaitHint, cleanUp } from '../../core/run.js'
import { countOf, isPlain } from '../../core/values.js'
import { undoReplacement } from './replace.js'
import type { FakeClock } from './types.js'

/** After this many timers, `runAll` takes it that they will never end. */
const LOOP_LIMIT = 10_000
const TIMER_FUNCTIONS = ['Timeout', 'Interval', 'Immediate'].flatMap((kind) => [`set${kind}`, `clear${kind}`])

/** The library's whole clock, and the way to take it out. `uninstall` is safe to call again. */
export interface InstalledClock {
  clock: Clock
  uninstall(): void
}

/** The library also fakes Node's timer modules. React's `act` waits through those, and would never end. */
function sparingModules(install: () => Clock): Clock {
  const modules = ['node:timers', 'node:timers/promises'].map(
    (name) => globalThis.process?.getBuiltinModule?.(name) ?? {},
  )
  const real = modules.map((module) => Object.getOwnPropertyDescriptors(module))
  const clock = install()
  for (const [index, module] of modules.entries()) Object.defineProperties(module, real[index] ?? {})
  return clock
}

/** The library's dates are of a subclass, which a strict comparison tells from real ones. These are real dates. */
function withRealDates(fake: DateConstructor, real: DateConstructor): DateConstructor {
  function makeDate(...args: unknown[]): unknown {
    if (!new.target) return fake()
    return Reflect.construct(real, args.length > 0 ? args : [fake.now()], new.target)
  }
  makeDate.prototype = real.prototype
  Object.defineProperties(makeDate, { name: { value: real.name }, length: { value: real.length } })
  return Object.setPrototypeOf(makeDate, fake)
}

/** Testing Library waits on the global timers, and moves a fake clock only through a global `jest`. */
function serveTestingLibrary(clock: Clock, realm: object): () => void {
  if ('jest' in realm || !('document' in realm)) return () => {}
  const value = { advanceTimersByTime: (ms: number) => void clock.tick(ms) }
  Object.defineProperty(realm, 'jest', { value, configurable: true, writable: true })
  return () => void (Reflect.get(realm, 'jest') === value && Reflect.deleteProperty(realm, 'jest'))
}

/**
 * Fakes the global timers until `uninstall` is called. `advice` says how to move the clock, for a test that never ends.
 * `nextTick` and `queueMicrotask` stay real unless `config` says otherwise, since Node's streams need them.
 */
export function installClock(config: Config, advice: string, realm = globalThis): InstalledClock {
  if (Reflect.get(realm.Date, 'isFake') === true)
    throw misuse('a fake clock is in place already: use that one, or restore it first')
  const RealDate = realm.Date
  // The library is set up anew each time, so that it sees globals that a DOM has added since.
  const clock = sparingModules(() =>
    withGlobal(realm).install({
      now: Date.now(),
      loopLimit: LOOP_LIMIT,
      shouldClearNativeTimers: true,
      ...(!config.toFake && { toNotFake: ['nextTick', 'queueMicrotask'] }),
      ...config,
    }),
  )
  if (realm.Date !== RealDate) realm.Date = withRealDates(realm.Date, RealDate)
  const removeHint = addWaitHint(
    () => `The fake clock is stopped, with ${countOf(clock.countTimers(), 'timer')} waiting: ${advice}`,
  )
  let isInstalled = true
  const uninstall = (): void => {
    if (!isInstalled) return
    isInstalled = false
    removeHint()
    // A spy on a fake timer goes first. Restored later, it would put the fake timer back.
    for (const name of clock.methods) while (undoReplacement(Reflect.get(realm, name)));
    clock.uninstall()
    // A module that was loaded meanwhile may have kept a fake function, which calls the clock's method.
    for (const name of TIMER_FUNCTIONS) {
      const real = Reflect.get(realm, name)
      Reflect.set(clock, name, (...args: unknown[]) => real(...args))
    }
  }
  return { clock, uninstall }
}

function timeOf(time: unknown, caller: string): number {
  const isTime = typeof time === 'number' || typeof time === 'string' || host.types.isDate(time)
  const ms = isTime ? new Date(time as number).getTime() : Number.NaN
  need(!Number.isNaN(ms), caller, "a Date, milliseconds, or a text such as '2030-01-01T00:00:00Z'", time)
  return ms
}

function durationOf(ms: number, caller: string): number {
  need(Number.isFinite(ms) && ms >= 0, caller, 'a number of milliseconds, from 0 up', ms)
  return ms
}

/** See `fakeClock`. `realm` is the global object whose timers are faked, such as the window of a page. */
export function scopedClock(options: unknown = {}, realm = globalThis): FakeClock {
  need(isPlain(options), 'fakeClock', 'options such as { now: 0 }', options)
  checkOptionNames(options, ['now'], 'fakeClock')
  const config = options.now === undefined ? {} : { now: timeOf(options.now, 'fakeClock({ now })') }
  const { clock, uninstall } = installClock(
    config,
    'move it with clock.tick(ms) or await clock.tickAsync(ms)',
    realm,
  )
  const stopServing = serveTestingLibrary(clock, realm)
  let isRestored = false
  const restore = (): void => {
    isRestored = true
    stopServing()
    uninstall()
  }
  const running = (): Clock => {
    if (!isRestored) return clock
    throw misuse(
      'this clock has been restored: make a new one with fakeClock(), in the test or in beforeEach',
    )
  }
  cleanUp(restore)
  return {
    tick: (ms) => void running().tick(durationOf(ms, 'tick')),
    async tickAsync(ms) {
      // If the caller forgets `await`, the timers must still not run during the next test.
      const release = activeTask()?.hold()
      try {
        await running().tickAsync(durationOf(ms, 'tickAsync'))
      } finally {
        release?.()
      }
    },
    runAll: () => void running().runAll(),
    setSystemTime: (time) => running().setSystemTime(timeOf(time, 'setSystemTime')),
    restore,
  }
}
