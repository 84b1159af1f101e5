// Under the `tapwright` command, a test process reports its results as data: lines of JSON in a file of their
// own. Nothing that the tests or their children write to stdout can then be mistaken for a result, or erase one.
import { kept, PROTOCOL, stringify } from '../../../core/host.js'
import type { Point, Printer } from '../../../core/session.js'
import { LineBuffer } from '../../lines.js'
import { Buffer, realFs } from '../real.js'
import type { Settings } from '../settings.js'
import { hasLoaded } from './capture.js'
import { Output, toStdout } from './output.js'

const CHUNK = 1 << 16
const TAIL = 256

/** The descriptors of the last run. In a worker another run follows, and closes them. */
const descriptors = kept('descriptors', (): number[] => [])

function open(path: string, flags: string): number {
  const descriptor = realFs.openSync(path, flags)
  descriptors.push(descriptor)
  return descriptor
}

/** What a test process tells the command. */
export type Message =
  /** The first declaration has come. The first `offset` bytes of stdout were written before it. */
  | { type: 'start'; offset: number }
  | { type: 'heading'; text: string }
  | { type: 'point'; point: Point }
  | { type: 'log'; line: string; heading: string }
  /** Stdout has been passed on as `log` messages up to `offset`. */
  | { type: 'forwarded'; offset: number }
  /** The tests are done, but these handles keep the process alive. */
  | { type: 'idle'; handles: string }
  /** The run is over. `hasMatch` says whether any test got through the filters. */
  | { type: 'end'; hasMatch: boolean }

/** The printer that reports to the command, if this process was started by one that it can talk to. */
export function toCommand(settings: Settings, onClosed: () => void): Printer | undefined {
  const { channel } = settings
  if (channel?.protocol !== PROTOCOL) return undefined
  let output: Output
  let stdout: StdoutFile | undefined
  try {
    for (const descriptor of descriptors.splice(0)) realFs.closeSync(descriptor)
    stdout = channel.stdout === undefined ? undefined : new StdoutFile(channel.stdout)
    // The command may kill the process, so each result is written as it comes.
    output = new Output(false, onClosed, open(channel.messages, 'ax'))
  } catch {
    // A plugin may run the file where the command's folder is out of reach. Its TAP is read then.
    return undefined
  }
  const send = (message: Message): void => output.write(`${stringify(message)}\n`)
  const forward = (heading: string): void => {
    const offset = stdout?.readNew((line) => send({ type: 'log', line, heading }))
    if (offset !== undefined) send({ type: 'forwarded', offset })
  }
  send({ type: 'start', offset: stdout?.offset ?? 0 })
  const tap = stdout ? undefined : toStdout(settings, onClosed)
  return {
    heading(text) {
      send({ type: 'heading', text })
      tap?.heading(text)
    },
    point(point) {
      forward(point.heading)
      send({ type: 'point', point })
      tap?.point(point)
    },
    log(line, heading) {
      forward(heading)
      send({ type: 'log', line, heading })
      tap?.log(line, heading)
    },
    end(title, hasMatch) {
      send({ type: 'end', hasMatch })
      tap?.end(title, hasMatch)
    },
    onIdle: (handles) => send({ type: 'idle', handles }),
  }
}

/** Reads back what child processes write to the shared stdout, so that it keeps its place among the results. */
class StdoutFile {
  offset: number
  private readonly fd: number
  /** The last bytes that were read. If they have changed, a shell's `> /dev/stdout` has emptied the file. */
  private tail: Buffer = Buffer.alloc(0)

  constructor(path: string) {
    this.fd = open(path, 'r')
    this.offset = this.size()
    this.noteTail()
  }

  /** Passes on the lines that have come since the last call, and returns the new offset if there were any. */
  readNew(onLine: (line: string) => void): number | undefined {
    if (!hasLoaded('child_process')) return undefined
    if (!this.read(this.offset - this.tail.length, this.tail.length).equals(this.tail)) this.offset = 0
    const size = this.size()
    if (size <= this.offset) return undefined
    const lines = new LineBuffer(onLine)
    for (; this.offset < size; this.offset = Math.min(size, this.offset + CHUNK))
      lines.push(this.read(this.offset, Math.min(CHUNK, size - this.offset)))
    lines.flush()
    this.noteTail()
    return this.offset
  }

  private size(): number {
    // As a BigInt for the reason that `isTerminal` gives.
    return Number(realFs.fstatSync(this.fd, { bigint: true }).size)
  }

  private noteTail(): void {
    const length = Math.min(this.offset, TAIL)
    if (length > 0) this.tail = this.read(this.offset - length, length)
  }

  private read(position: number, length: number): Buffer {
    const bytes = Buffer.alloc(length)
    return bytes.subarray(0, realFs.readSync(this.fd, bytes, 0, length, position))
  }
}
