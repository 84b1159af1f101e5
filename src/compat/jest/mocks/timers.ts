// The fake timers of `jest` and `vi`. They stay until `useRealTimers`, or else until the file ends.
import type { Clock, Config } from '@sinonjs/fake-timers'
import { host } from '../../../core/host.js'
import { checkOptionNames, misuse } from '../../../core/matchers.js'
import { activeTask, atFileEnd, currentRun } from '../../../core/run.js'
import { behaviourByFlag, behaviourOf } from '../differences.js'
import { dialect, type Flavour, unsupported } from '../flavour.js'
import type { FakeTimerOptions } from '../types.js'
import { fakeTime } from './state.js'
import { followTicks, releaseTicks, runTicks } from './ticks.js'

type Time = Date | number | string

const RealDate = Date
const OPTIONS =
  'now toFake toNotFake doNotFake advanceTimers shouldAdvanceTime advanceTimeDelta timerLimit loopLimit shouldClearNativeTimers ignoreMissingTimers legacyFakeTimers'

const msOf = (time: Time): number => new RealDate(time).getTime()

function uninstall(): void {
  fakeTime.uninstall?.()
  releaseTicks()
  Object.assign(fakeTime, { clock: undefined, uninstall: undefined, isDateOnly: false })
}

/** The options of either library, as those of the clock. */
function configOf(given: FakeTimerOptions | string, flavour: Flavour): Config {
  if (given === 'legacy' || Object(given).legacyFakeTimers)
    throw unsupported('legacyFakeTimers', 'call useFakeTimers() without it')
  const options: FakeTimerOptions = { ...dialect.fakeTimers, ...(typeof given === 'string' ? {} : given) }
  checkOptionNames(options, OPTIONS.split(' '), 'useFakeTimers')
  const { now, advanceTimers, toFake, doNotFake, toNotFake = doNotFake } = options
  const { fakesDateAlone, timerLimit, sparedTimers } = behaviourOf(flavour)
  const start = fakeTime.isDateOnly || fakesDateAlone ? fakeTime.clock?.now : undefined
  return {
    now: now === undefined ? (start ?? RealDate.now()) : msOf(now),
    loopLimit: options.timerLimit ?? options.loopLimit ?? timerLimit,
    shouldAdvanceTime: Boolean(advanceTimers ?? options.shouldAdvanceTime),
    advanceTimeDelta: typeof advanceTimers === 'number' ? advanceTimers : options.advanceTimeDelta,
    ignoreMissingTimers: true,
    ...(toFake
      ? { toFake }
      : { toNotFake: ['nextTick', 'queueMicrotask', ...sparedTimers, ...(toNotFake ?? [])] }),
  } as Config
}

/** The timer functions of one library. `owner` is the name that its users know the object by. */
export function timersOf(flavour: Flavour, owner: string): Record<string, (...args: never[]) => unknown> {
  function install(options: FakeTimerOptions | string = {}): void {
    const config = configOf(options, flavour)
    uninstall()
    const { installClock }: typeof import('../../../features/spies/clock.js') = host.load(() =>
      require('../../../features/spies/clock.js'),
    )
    const advice = `move it with ${owner}.advanceTimersByTime(ms), or call ${owner}.useRealTimers()`
    Object.assign(fakeTime, installClock(config, advice))
    if (behaviourByFlag()?.fakesTicks) followTicks({ ...dialect.fakeTimers, ...Object(options) }.doNotFake)
    atFileEnd(uninstall)
  }

  function setSystemTime(time: Time = RealDate.now()): void {
    if (fakeTime.clock) fakeTime.clock.setSystemTime(msOf(time))
    else if (behaviourByFlag()?.fakesDateAlone === false) complain('setSystemTime')
    else {
      install({ now: time, toFake: ['Date'] })
      fakeTime.isDateOnly = true
    }
  }

  function complain(name: string): void {
    const message = `${owner}.${name}() needs fake timers: call ${owner}.useFakeTimers() first`
    if (behaviourOf(flavour).refusesRealTimers) throw misuse(message)
    currentRun()?.note(message)
  }

  const moves: Record<string, (clock: Clock, ...args: never[]) => unknown> = {
    advanceTimersByTime: (clock, ms: number) => void clock.tick(ms),
    // This was its name until Jest 27.
    runTimersToTime: (clock, ms: number) => void clock.tick(ms),
    advanceTimersByTimeAsync: (clock, ms: number) => awaited(clock.tickAsync(ms)),
    advanceTimersToNextTimer(clock, steps: number = 1) {
      for (let step = 0; step < steps && clock.countTimers() > 0; step++) {
        clock.next()
        // Other timers may be due at the same moment.
        clock.tick(0)
      }
    },
    async advanceTimersToNextTimerAsync(clock, steps: number = 1) {
      for (let step = 0; step < steps; step++) await awaited(clock.nextAsync().then(() => clock.tickAsync(0)))
    },
    advanceTimersToNextFrame: (clock) => void clock.runToFrame(),
    runAllTimers: (clock) => void clock.runAll(),
    runAllTimersAsync: (clock) => awaited(clock.runAllAsync()),
    runOnlyPendingTimers: (clock) => void clock.runToLast(),
    runOnlyPendingTimersAsync: (clock) => awaited(clock.runToLastAsync()),
    runAllTicks: (clock) => void Object(clock).runMicrotasks(),
    // Jest takes the clock's own options, and Vitest a name and an interval.
    setTimerTickMode(clock, mode: unknown, delta?: number) {
      const named = { mode: mode === 'nextTimerAsync' ? 'nextAsync' : mode, delta }
      clock.setTickMode((typeof mode === 'string' ? named : mode) as never)
    },
    getTimerCount: (clock) => clock.countTimers(),
  }
  const withClock = ([name, move]: [string, (typeof moves)[string]]): [
    string,
    (...args: never[]) => unknown,
  ] => [
    name,
    (...args) => {
      // Testing Library also comes here for a clock that `fakeClock` has made.
      const clock: Clock | undefined = fakeTime.isDateOnly
        ? undefined
        : (fakeTime.clock ?? Object(setTimeout).clock)
      if (name !== 'getTimerCount') runTicks()
      if (clock) return move(clock, ...args)
      complain(name)
      return name === 'getTimerCount' ? 0 : undefined
    },
  ]

  return {
    ...Object.fromEntries(Object.entries(moves).map(withClock)),
    useFakeTimers: install,
    useRealTimers: uninstall,
    setSystemTime,
    clearAllTimers() {
      const { clock } = fakeTime
      const now = clock?.now
      clock?.reset()
      // Both tools also put the time back to its start.
      if (fakeTime.isDateOnly || !dialect.flavour) clock?.setSystemTime(now)
    },
    isFakeTimers: () => fakeTime.clock !== undefined && !fakeTime.isDateOnly,
    now: () => fakeTime.clock?.now ?? RealDate.now(),
    getMockedSystemTime: () => (fakeTime.clock ? new RealDate(fakeTime.clock.now) : null),
    getRealSystemTime: () => RealDate.now(),
  }
}

/** If the caller forgets `await`, the timers must still not run during the next test. */
async function awaited(moving: Promise<unknown>): Promise<void> {
  const release = activeTask()?.hold()
  await moving.finally(release)
}
