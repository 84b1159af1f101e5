// The thread in which Jest or Vitest measures. There its compilers load once for the run, and meet no mock.
import { type MessagePort, workerData } from 'node:worker_threads'
import type { Meter, MeterCall, MeterSetup } from './formats.js'

/** What the thread is given. It sets `signal` to 1 when a reply is in `port`. */
export interface ThreadData {
  setup: MeterSetup
  port: MessagePort
  signal: Int32Array
}

/** What has come of a call, and what the tool has printed meanwhile. The first reply is that of the start. */
export interface Reply {
  value?: unknown
  error?: { message: string; stack?: string }
  stdout: string
  stderr: string
}

const { setup, port, signal }: ThreadData = workerData
const printed = { stdout: '', stderr: '' }

for (const name of ['stdout', 'stderr'] as const)
  process[name].write = (chunk: string | Uint8Array) => {
    printed[name] += Buffer.from(chunk).toString()
    return true
  }

function reply(outcome: Pick<Reply, 'value' | 'error'>): void {
  port.postMessage({ ...outcome, ...printed })
  Object.assign(printed, { stdout: '', stderr: '' })
  Atomics.store(signal, 0, 1)
  Atomics.notify(signal, 0)
}

const fail = (error: unknown): void =>
  reply({ error: { message: Object(error).message ?? String(error), stack: Object(error).stack } })

function start(): Promise<Meter> {
  const ofJest = (): typeof import('./jest-meter.js') => require('./jest-meter.js')
  const ofVitest = (): typeof import('./vitest-meter.js') => require('./vitest-meter.js')
  return setup.flavour === 'jest' ? ofJest().startJest(setup) : ofVitest().startVitest(setup)
}

process.on('exit', () => {
  fail(`${setup.flavour} has stopped measuring`)
  // No later call may wait for a reply.
  Atomics.store(signal, 1, 1)
})

start().then((meter) => {
  port.on('message', ([method, ...args]: MeterCall) => {
    Reflect.apply(meter[method], meter, args).then((value: unknown) => reply({ value }), fail)
  })
  reply({ value: meter.variable })
}, fail)
