import { clearTimeout, currentRun, MAX_DELAY, setTimeout, type Task, withRun } from '../../../../core/run.js'
import { extendBody, sleep, waitForPromises } from '../../helpers/wait.js'
import type { Visit } from '../visit.js'

type Callback = (...args: unknown[]) => unknown

interface Timer {
  handle: ReturnType<typeof setTimeout>
  cancel(): void
  visit: Visit
  /** The task whose code started it. */
  task: Task | undefined
  /** When it is to run, or `NEVER` once it has run or is cancelled. An interval is thus waited for only once. */
  due: number
  /** Whether a test's own code started it, and not the page under test. */
  isOwn: boolean
}

const FRAME = 16
/** How long a closing page waits for the timeouts of its tests' own code. */
const OWN_WAIT = 5000
/** How far a chain of timers is followed, since it may never end. */
const ROUNDS = 10
const NEVER = Number.POSITIVE_INFINITY
// Taken now, because a test may fake the clock.
const now = performance.now.bind(performance)

/** The timers of all pages. They hold the event loop while the queue is busy, and only then. */
const pending = new Set<Timer>()
/** The tasks that will wait for their timers before they end. */
const extended = new WeakSet<Task>()
let busy = false
/** The callback that a timer is running. */
let running: unknown

function hold(isBusy: boolean): void {
  busy = isBusy
  for (const { handle } of pending) handle[busy ? 'ref' : 'unref']()
}

withRun((run) => {
  run.onActivity(hold)
  hold(run.busy)
})

function isImminent({ due }: Timer): boolean {
  return due <= now() + FRAME
}

/** Waits for the timers that `matters` picks, and for those that follow. Without any, it returns nothing. */
function settle(matters: (timer: Timer) => boolean, rounds = ROUNDS): Promise<void> | undefined {
  const awaited = rounds > 0 ? [...pending].filter(matters) : []
  if (awaited.length === 0) return undefined
  const wait = async (): Promise<void> => {
    while (awaited.some(({ due }) => due !== NEVER)) await sleep(1)
    await settle(matters, rounds - 1)
  }
  return wait()
}

/** Lets the timers of a page that are about to run do so, or their errors would be lost when it closes. */
export function settlePage(visit: Visit): Promise<void> | undefined {
  const end = now() + OWN_WAIT
  return settle((timer) => timer.visit === visit && (isImminent(timer) || (timer.isOwn && timer.due <= end)))
}

/** Cancels the timers of a page and its frames. */
export function cancelTimers(visit: Visit): void {
  for (const timer of pending) if (timer.visit === visit) timer.cancel()
}

/** Resolves when a page has no request and no timeout left. An interval is waited for once. */
export async function whenIdle(visit: Visit): Promise<void> {
  const isBusy = (): boolean =>
    visit.requests.size > 0 || [...pending].some((timer) => timer.visit === visit && timer.due !== NEVER)
  // A page reads a reply over some turns of the event loop, and may then ask for more.
  for (let quiet = 0; quiet < 3 && !visit.closed; quiet = isBusy() ? 0 : quiet + 1) await waitForPromises()
}

function settleBeforeEnd(task: Task): void {
  if (task.ended || extended.has(task)) return
  extended.add(task)
  extendBody(task, async () => {
    await settle((timer) => timer.task === task && isImminent(timer))
    // An `afterEach` hook may start more.
    extended.delete(task)
  })
}

/** The timers of one window. As in a browser, their ids are numbers. */
export class Timers {
  private readonly byId = new Map<number, Timer>()
  private lastId = 0
  private stopped = false

  /** `call` runs a callback, or a text of code, and deals with its errors. */
  constructor(
    private readonly visit: Visit,
    private readonly call: (callback: unknown, args: unknown[]) => void,
  ) {}

  /** The functions to put on the window. */
  get functions(): Record<string, Callback> {
    const clear = (id: unknown): void => this.clear(Number(id))
    return {
      setTimeout: (callback, delay, ...args) => this.start(callback, () => args, delay, false),
      setInterval: (callback, delay, ...args) => this.start(callback, () => args, delay, true),
      requestAnimationFrame: (callback) => this.start(callback, () => [performance.now()], FRAME, false),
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

  private start(callback: unknown, args: () => unknown[], delay: unknown, repeats: boolean): number {
    const id = ++this.lastId
    if (this.stopped) return id
    const asked = Number(delay)
    const wait = asked > 0 && asked <= MAX_DELAY ? asked : 0
    const handle = setTimeout(() => {
      timer.due = NEVER
      if (repeats) handle.refresh()
      else this.clear(id)
      running = callback
      this.call(callback, args())
      running = undefined
    }, wait)
    if (!busy) handle.unref()

    const { visit } = this
    const task = currentRun()?.origin
    // A timeout that starts itself again is not the test's own. Functions are compared by their source, because
    // such a timeout may make a new function each time.
    const isOwn =
      !repeats && !!task && !!visit.owner.isTestCode?.(task) && String(callback) !== String(running)
    const timer: Timer = { handle, cancel: () => this.clear(id), visit, task, due: now() + wait, isOwn }
    pending.add(timer)
    this.byId.set(id, timer)
    if (task) settleBeforeEnd(task)
    return id
  }

  private clear(id: number): void {
    const timer = this.byId.get(id)
    if (!timer) return
    clearTimeout(timer.handle)
    timer.due = NEVER
    pending.delete(timer)
    this.byId.delete(id)
  }
}
