// The command's end of the thread in which Jest or Vitest measures coverage.
import { once } from 'node:events'
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads'
import type { MeterCall, MeterSetup } from '../../../../compat/jest/coverage/formats.js'
import type { Reply, ThreadData } from '../../../../compat/jest/coverage/thread.js'
import { builtFile } from '../../../../hosts/node/paths.js'

function unpack({ value, error, stdout, stderr }: Reply): unknown {
  if (stdout) process.stdout.write(stdout)
  if (stderr) process.stderr.write(stderr)
  if (error) throw Object.assign(new Error(error.message), error)
  return value
}

/** Calls the meter, one call at a time. */
export class MeterThread {
  /** The global for the counters, once the tool has started. */
  readonly started: Promise<unknown>
  private readonly channel = new MessageChannel()
  private readonly signal = new Int32Array(new SharedArrayBuffer(8))
  private readonly worker: Worker
  private last: Promise<unknown>

  constructor(setup: MeterSetup) {
    const workerData: ThreadData = { setup, port: this.channel.port2, signal: this.signal }
    this.worker = new Worker(builtFile('compat/jest/coverage/thread.js'), {
      workerData,
      transferList: [workerData.port],
    })
    // The thread replies with such an error as it ends.
    this.worker.on('error', () => {}).unref()
    this.last = this.started = this.nextReply()
  }

  call(call: MeterCall): Promise<unknown> {
    const send = (): Promise<unknown> => {
      this.send(call)
      return this.nextReply()
    }
    this.last = this.last.then(send, send)
    return this.last
  }

  /** Blocks until the reply has come, for tests that run in the command's own process. */
  callNow(call: MeterCall): unknown {
    this.send(call)
    Atomics.wait(this.signal, 0, 0)
    return unpack(receiveMessageOnPort(this.channel.port1)?.message)
  }

  stop(): Promise<unknown> {
    return this.worker.terminate()
  }

  private send(call: MeterCall): void {
    Atomics.store(this.signal, 0, 0)
    if (Atomics.load(this.signal, 1) === 1) throw new Error('the thread that measures coverage has ended')
    this.channel.port1.postMessage(call)
  }

  private async nextReply(): Promise<unknown> {
    const [reply] = await once(this.channel.port1, 'message')
    return unpack(reply)
  }
}
