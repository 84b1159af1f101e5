// The page's own timers. Each runs for the test that started it, and the end of a test or a file can wait for it.

import { shared } from '../../core/host.js'
import { nextTurn, promised } from '../../core/run.js'
import { sourceOf } from '../../core/values.js'
import { context, type Owner } from './context.js'
import { watchOperations } from './operations.js'
import { intercept, real } from './real.js'

/** A timeout or an animation frame that has not run, an interval that has not run once, or an operation. */
export interface PendingTimer {
  owner: Owner
  /** When it is to run, on the real clock. */
  due: number
  /** Whether a listener started it, or a timer that a listener started. */
  fromListener: boolean
  /** How many timers in a row have each started the next one, up to this one. */
  depth: number
  /** Whether the timer that started it had the same code, so that the chain may never end. */
  repeats: boolean
  callback?: unknown
  /** For an operation of the browser, such as `crypto.subtle.digest`, its name. It may end at any moment. */
  operation?: string
}

const FRAME = 16
/** A chain of timers is followed for this many steps. */
const MAX_DEPTH = 10
const POLL = 10

const state = shared('browser timers', () => ({
  watching: false,
  /** Timeouts and intervals are filed under their ids, and frames, which count apart, under the negative. */
  pending: new Map<number, PendingTimer>(),
  operations: new Set<PendingTimer>(),
  running: undefined as PendingTimer | undefined,
}))

/** Starts to watch the timers and the operations that the page starts from now on. */
export function watchTimers(): void {
  if (state.watching) return
  state.watching = true
  watch('setTimeout', 'clearTimeout', 1)
  watch('setInterval', 'clearInterval', 1)
  watch('requestAnimationFrame', 'cancelAnimationFrame', -1)
  watchOperations((operation) => {
    const owner = context.getStore() ?? null
    const started = { owner, due: real.now(), fromListener: false, depth: 1, repeats: false, operation }
    state.operations.add(started)
    return () => state.operations.delete(started)
  })
}

function watch(start: string, stop: string, sign: number): void {
  intercept(globalThis, start, (proceed, [callback, ...rest]) => {
    if (typeof callback !== 'function') return proceed(callback, ...rest)
    const timer = describeTimer(callback, sign < 0 ? FRAME : Number(rest[0]) || 0)
    const call = (...args: unknown[]): void => {
      state.pending.delete(sign * id)
      state.running = timer
      try {
        callback.apply(globalThis, args)
      } finally {
        state.running = undefined
      }
    }
    const id = proceed(context.bind(call, timer.owner), ...rest) as number
    state.pending.set(sign * id, timer)
    return id
  })
  intercept(globalThis, stop, (proceed, [id]) => {
    state.pending.delete(sign * Number(id))
    return proceed(id)
  })
}

function describeTimer(callback: unknown, delay: number): PendingTimer {
  const { running } = state
  const event = globalThis.event?.type
  return {
    owner: context.getStore() ?? null,
    due: real.now() + delay,
    fromListener: running?.fromListener ?? (event !== undefined && !/load(?:ed)?$|^message$/i.test(event)),
    depth: (running?.depth ?? 0) + 1,
    repeats: running !== undefined && sourceOf(running.callback) === sourceOf(callback),
    callback,
  }
}

/** The timers that have yet to run, and the operations that have yet to end. */
export function pendingTimers(): PendingTimer[] {
  return [...state.pending.values(), ...state.operations]
}

/** Whether a timer is due by the next frame. */
export function isImminent({ due, depth }: PendingTimer): boolean {
  return depth <= MAX_DEPTH && due <= real.now() + FRAME
}

/** Resolves after `delay` milliseconds of real time. */
export function pause(delay: number): Promise<void> {
  return promised((resolve) => real.setTimeout(resolve, delay))
}

/**
 * Waits until no pending timer is `wanted`, or until the time `deadline`. It takes two turns of the event loop at
 * least, in which the browser reports the rejections that nothing has handled.
 */
export async function waitForTimers(
  wanted: (timer: PendingTimer) => boolean,
  deadline: number,
): Promise<void> {
  for (;;) {
    await nextTurn()
    await nextTurn()
    const [due] = pendingTimers()
      .filter(wanted)
      .map((timer) => timer.due)
    if (due === undefined || real.now() > deadline) return
    // In short steps, because the timer may be cancelled meanwhile.
    await pause(Math.min(POLL, due - real.now()))
  }
}
