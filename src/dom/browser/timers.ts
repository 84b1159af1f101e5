import { withSession } from '../../host/start.js'
import { clearTimeout, MAX_DELAY, setTimeout } from '../../run/clock.js'

type Callback = (...args: unknown[]) => unknown

const FRAME = 16

/** The timers of all pages. They hold the event loop while the queue is busy, and only then. */
const pending = new Set<NodeJS.Timeout>()
let busy = false

function hold(isBusy: boolean): void {
  busy = isBusy
  for (const timer of pending) timer[busy ? 'ref' : 'unref']()
}

withSession((session) => {
  session.onActivity.add(hold)
  hold(session.run.busy)
})

/** The timers of one window. As in a browser, their ids are numbers. */
export class Timers {
  private readonly byId = new Map<number, NodeJS.Timeout>()
  private lastId = 0
  private stopped = false

  /** `call` runs a callback, or a text of code, and deals with its errors. */
  constructor(private readonly call: (callback: unknown, args: unknown[]) => void) {}

  /** The functions to put on the window. */
  get functions(): Record<string, Callback> {
    const clear = (id: unknown): void => this.clear(Number(id))
    return {
      setTimeout: (callback, delay, ...args) => this.start(() => this.call(callback, args), delay, false),
      setInterval: (callback, delay, ...args) => this.start(() => this.call(callback, args), delay, true),
      requestAnimationFrame: (callback) =>
        this.start(() => this.call(callback, [performance.now()]), FRAME, false),
      clearTimeout: clear,
      clearInterval: clear,
      cancelAnimationFrame: clear,
    }
  }

  /** Cancels all timers, and those that are started later. */
  stop(): void {
    this.stopped = true
    for (const id of this.byId.keys()) this.clear(id)
  }

  private start(action: () => void, delay: unknown, repeats: boolean): number {
    const id = ++this.lastId
    if (this.stopped) return id
    const wait = Number(delay)
    const timer = setTimeout(
      () => {
        if (repeats) timer.refresh()
        else this.clear(id)
        action()
      },
      wait > 0 && wait <= MAX_DELAY ? wait : 0,
    )
    if (!busy) timer.unref()
    pending.add(timer)
    this.byId.set(id, timer)
    return id
  }

  private clear(id: number): void {
    const timer = this.byId.get(id)
    if (!timer) return
    clearTimeout(timer)
    pending.delete(timer)
    this.byId.delete(id)
  }
}
