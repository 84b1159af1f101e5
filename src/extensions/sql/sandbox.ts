import { Worker } from 'node:worker_threads'
import { clearTimeout, MAX_DELAY, promised, setTimeout } from '../../core/run.js'
import { builtFile } from '../../hosts/node/paths.js'
import { withWasmAdvice } from '../../support/wasm.js'
import { findEngine } from './engine.js'
import type { SideResult, Sides, WorkerData, WorkerReply } from './protocol.js'

interface Request {
  sides: Sides
  timeout: number
  settle(outcome: SideResult): void
}

const counter = (): Int32Array => new Int32Array(new SharedArrayBuffer(4))

/** Runs cases on a worker, in order. A case that runs out of time costs the worker, but no other case. */
export class Sandbox {
  private readonly enginePath = findEngine()
  /** Sent and not yet answered. The first is the one that runs. */
  private readonly requests: Request[] = []
  private thread: (WorkerData & { worker: Worker; answers: number; ready: boolean }) | undefined
  private timer: ReturnType<typeof setTimeout> | undefined
  private awaited = false

  constructor() {
    this.start()
  }

  /** Has a case run. That alone does not keep the process alive. */
  submit(sides: Sides, timeout: number): Promise<SideResult> {
    return promised((settle) => {
      this.requests.push({ sides, timeout, settle })
      if (this.thread) this.thread.worker.postMessage(sides)
      else this.start()
      if (this.requests.length === 1) this.startClock()
    })
  }

  /** Keeps the process alive until `outcome` is there. The queue is serial, so no two of these overlap. */
  async waitFor(outcome: Promise<SideResult>): Promise<SideResult> {
    this.keepAlive(true)
    const value = await outcome
    this.keepAlive(false)
    return value
  }

  private keepAlive(awaited: boolean): void {
    this.awaited = awaited
    this.thread?.worker[awaited ? 'ref' : 'unref']()
  }

  private start(): void {
    const workerData = { enginePath: this.enginePath, casesDone: counter(), scriptsBegun: counter() }
    // The modules that this process preloads are meant for its tests.
    const worker = new Worker(builtFile('extensions/sql/worker.js'), { workerData, execArgv: [] })
    const thread = { ...workerData, worker, answers: 0, ready: false }
    this.thread = thread
    worker.on('message', (reply: WorkerReply) => {
      if (this.thread !== thread) return
      if (reply === 'ready') {
        thread.ready = true
      } else {
        thread.answers++
        this.requests.shift()?.settle(reply)
      }
      this.startClock()
    })
    const lost = (cause: string): void => {
      if (this.thread === thread) this.replace(`SQLite stopped: ${withWasmAdvice(cause)}`)
    }
    worker.on('error', (error) => lost(error?.message ?? error)).on('exit', () => lost('its thread ended'))
    this.keepAlive(this.awaited)
    for (const { sides } of this.requests) worker.postMessage(sides)
  }

  /** Loading sql.js is on no case's clock, and neither is waiting for an earlier case. */
  private startClock(): void {
    clearTimeout(this.timer)
    const { thread } = this
    const [running] = this.requests
    if (!thread?.ready || !running || running.timeout === 0 || running.timeout > MAX_DELAY) return
    const giveUp = (): void => {
      // The answer came in time, but this thread was too busy to read it.
      if (Atomics.load(thread.casesDone, 0) > thread.answers) return
      const script = running.sides.flat()[Atomics.load(thread.scriptsBegun, 0) - 1]
      this.replace(`${script?.name ?? 'the case'} timed out after ${running.timeout} ms`)
    }
    this.timer = setTimeout(giveUp, running.timeout).unref()
  }

  /** Fails the running case, and hands the others to a new worker. */
  private replace(error: string): void {
    clearTimeout(this.timer)
    void this.thread?.worker.terminate()
    this.thread = undefined
    this.requests.shift()?.settle({ error })
    if (this.requests.length > 0) this.start()
  }
}
