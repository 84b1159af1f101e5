import type { Writable } from 'node:stream'
import { kept } from '../../../core/host.js'
import { beforeNextTurn } from '../../../core/run.js'
import { isObject } from '../../../core/values.js'
import { IS_NODE } from '../ending/intercept.js'
import { Buffer, process } from '../real.js'

type Callable = (...args: unknown[]) => unknown

type Receiver = (chunk: string | Uint8Array) => void

// Node's own modules hold on to the functions that they find in `fs`, so those are only ever replaced once.
const capture = kept('stdout', () => ({ receive: undefined as Receiver | undefined }))

/** Sends what the program writes to stdout to `receive` from now on, through the stream or the descriptor. */
export function captureStdout(receive: Receiver): void {
  const isCaptured = capture.receive !== undefined
  capture.receive = receive
  if (isCaptured) return
  const take = (data: unknown, encoding?: unknown): number => {
    const bytes = toBytes(data, encoding)
    capture.receive?.(bytes)
    return bytes.length
  }
  whenStdoutExists((stdout) => captureStream(stdout, take))
  captureDescriptor(take)
}

type Take = (data: unknown, encoding?: unknown) => number

function toBytes(data: unknown, encoding: unknown): Uint8Array {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
  return Buffer.from(
    String(data),
    typeof encoding === 'string' && Buffer.isEncoding(encoding) ? encoding : 'utf8',
  )
}

/** Making `process.stdout` costs a tenth of a short run, so a program that never logs is spared it. */
function whenStdoutExists(use: (stdout: Writable) => void): void {
  const property = Object.getOwnPropertyDescriptor(process, 'stdout')
  if (!property?.get || !property.configurable || hasLoaded('stream')) {
    use(process.stdout)
    return
  }
  Object.defineProperty(process, 'stdout', {
    ...property,
    get() {
      Object.defineProperty(process, 'stdout', property)
      use(process.stdout)
      return process.stdout
    },
  })
}

/** Whether one of Node's own modules may have been loaded. Where Node does not say, it may. */
export function hasLoaded(name: string): boolean {
  const list: unknown = IS_NODE && Reflect.get(process, 'moduleLoadList')
  return !Array.isArray(list) || list.includes(`NativeModule ${name}`)
}

function captureStream(stdout: Writable, take: Take): void {
  // Below `write`, so that a `write` bound earlier is caught and a test can still stub it.
  stdout._write = (chunk, encoding, done) => {
    take(chunk, encoding)
    done()
  }
  stdout._writev = (chunks, done) => {
    for (const { chunk, encoding } of chunks) take(chunk, encoding)
    done()
  }
  // Ending the stream must not shut the pipe that the results go through.
  stdout._final = (done) => done()
  if (IS_NODE) return
  // Bun and Deno write past the stream's machinery, and their consoles past the stream.
  stdout.write = (chunk: unknown, ...rest: unknown[]): boolean => {
    take(chunk, rest[0])
    const done = rest.at(-1)
    if (typeof done === 'function') beforeNextTurn(() => done())
    return true
  }
  const { Console }: typeof import('node:console') = require('node:console')
  const routed = new Console({ stdout, stderr: process.stderr })
  for (const name of ['log', 'info', 'debug', 'dir', 'table'] as const)
    console[name] = routed[name].bind(routed)
}

/** Loggers such as pino write to descriptor 1 themselves, and a stream on it closes it when it ends. */
function captureDescriptor(take: Take): void {
  const fs: Record<string, Callable> = require('node:fs')
  const part = (data: unknown, offset: unknown, length: unknown): number => {
    if (typeof data === 'string') return take(data, length)
    const range = isObject(offset) ? offset : { offset, length }
    const rest = toBytes(data, undefined).subarray(Number(range.offset) || 0)
    return take(typeof range.length === 'number' ? rest.subarray(0, range.length) : rest)
  }
  const whole = (data: unknown, encoding: unknown): undefined => void take(data, encoding)
  const each = (buffers: unknown): number =>
    (buffers as unknown[]).reduce((sum: number, data) => sum + take(data), 0)
  const writers: Record<string, Callable> = {
    write: part,
    writev: each,
    writeFile: whole,
    close: () => undefined,
  }
  for (const [name, write] of Object.entries(writers)) {
    divert(fs, `${name}Sync`, write)
    divert(fs, name, (...args) => {
      const count = write(...args)
      beforeNextTurn(() => (args.at(-1) as Callable | undefined)?.(null, count, args[0]))
    })
  }
  // Otherwise `import { writeSync } from 'node:fs'` would keep the original.
  require('node:module').syncBuiltinESMExports?.()
}

function divert(fs: Record<string, Callable>, name: string, instead: Callable): void {
  const original = fs[name] as Callable
  fs[name] = new Proxy(original, {
    apply: (target, self, args) =>
      args[0] === 1 || args[0] === '/dev/stdout'
        ? instead(...args.slice(1))
        : Reflect.apply(target, self, args),
  })
}
