// The timers and handles of a file, with a ref or without. Node lists only those that keep the process alive.
import { createHook } from 'node:async_hooks'

/** A timer or a handle, with the private fields that tell whether it is still to fire. */
interface Resource {
  ref(): unknown
  unref(): unknown
  hasRef(): boolean
  close(): void
  fd?: number
  _destroyed?: boolean
  _idleStart: number
  _idleTimeout: number
  _onTimeout?: unknown
}

// These are taken now, because a file may leave fakes in their places.
const { clearImmediate, clearTimeout, setTimeout }: typeof import('node:timers') = require('node:timers')
const RealWeakRef = WeakRef
const { getActiveResourcesInfo } = process
/** Node's HTTP server and its `fetch` each keep a clock that would stop for good without its timer. */
const CLOCK_OF_NODE = /\b(?:utcCache|fastNow)\b/

/** Follows what a file starts, and ends it afterwards. */
export class Leftovers {
  /** Weak, because a test may check that something is collected. Node holds on to all that is still active. */
  private started: { type: string; resource: WeakRef<Resource> }[] = []
  /** What was started since `mark`. */
  private recent: { type: string; resource: Resource }[] | undefined

  /** What is started while `isForTool()` holds may stay. */
  constructor(isForTool: () => boolean) {
    const init = (_id: number, type: string, _trigger: number, object: object): void => {
      // The first three are over before the event loop next turns.
      if (type === 'PROMISE' || type === 'TickObject' || type === 'Microtask' || isForTool()) return
      const resource = object as Resource
      this.recent?.push({ type, resource })
      if ('hasRef' in resource || type === 'FILEHANDLE')
        this.started[this.started.length] = { type, resource: new RealWeakRef(resource) }
    }
    createHook({ init, trackPromises: false } as { init: typeof init }).enable()
  }

  /** Gives a function that says whether anything has been started since, which kept the event loop alive. */
  mark(): () => boolean {
    const recent: NonNullable<Leftovers['recent']> = []
    this.recent = recent
    return () => {
      this.recent = undefined
      return recent.some(({ type, resource }) => type !== 'Timeout' || resource.hasRef())
    }
  }

  /** Takes the ref from all timers, if none is due within `grace` ms. Says whether any had one. */
  releaseLateTimers(grace: number): boolean {
    const timers = this.live('Timeout').filter((timer) => !timer._destroyed)
    const probe = setTimeout(() => {}, grace) as unknown as Resource
    probe.close()
    const isDue = (timer: Resource): boolean =>
      timer._idleStart + timer._idleTimeout <= probe._idleStart + grace
    const held = timers.some(isDue) ? [] : timers.filter((timer) => timer.hasRef())
    for (const timer of held) timer.unref()
    return held.length > 0
  }

  /** Ends the timers and the message channels, as the end of a process would. */
  stop(): void {
    for (const timer of this.live('Timeout'))
      if (!timer._destroyed && (timer.hasRef() || !CLOCK_OF_NODE.test(`${timer._onTimeout}`)))
        clearTimeout(timer as never)
    for (const immediate of this.live('Immediate')) clearImmediate(immediate as never)
    for (const port of this.live('MESSAGEPORT')) port.close()
  }

  /** The kind of something that keeps the process alive, and that `stop` does not end. */
  running(): string | undefined {
    return getActiveResourcesInfo().find((kind) => !/^(?:Timeout|Immediate|MessagePort|CloseReq)$/.test(kind))
  }

  /** The kind of a handle that is still open, if there is one. It forgets them all. */
  takeOpenHandle(): string | undefined {
    const open = this.started.splice(0).find(({ type, resource: weak }) => {
      const resource = weak.deref()
      if (!resource || type === 'Timeout' || type === 'Immediate') return false
      if (type === 'FILEHANDLE') return Number(resource.fd) >= 0
      // Only an open handle takes a ref.
      resource.ref()
      return resource.hasRef()
    })
    return open?.type
  }

  private live(wanted: string): Resource[] {
    return this.started.flatMap(({ type, resource }) => (type === wanted && resource.deref()) || [])
  }
}
