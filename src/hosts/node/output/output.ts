import { beforeNextTurn } from '../../../core/run.js'
import { type Palette, type Printer, TapDocument } from '../../../core/session.js'
import { mayHaveChildren } from '../ending/children.js'
import { Buffer, process, realFs } from '../real.js'
import { defuseWorkflowCommands } from './github.js'

const { writeSync, fstatSync } = realFs
const BATCH = 1 << 16

const consoles = new Map<number, import('node:tty').WriteStream | false>()

/**
 * A Windows console reads raw bytes in its own code page, which garbles anything but ASCII. A terminal stream
 * converts the text, and blocks until it is written. It is a stream of our own, since `process.stdout` is captured.
 */
function windowsConsole(fd: number): import('node:tty').WriteStream | false {
  const { isatty, WriteStream }: typeof import('node:tty') = require('node:tty')
  if (!consoles.has(fd)) consoles.set(fd, isatty(fd) && new WriteStream(fd))
  return consoles.get(fd) ?? false
}

/** Writes all of `text` before it returns, however slow the reader is. */
export function writeFully(fd: number, text: string): void {
  const terminal = process.platform === 'win32' && windowsConsole(fd)
  if (terminal) return void terminal.write(text)
  const bytes = Buffer.from(text)
  for (let offset = 0; offset < bytes.length; ) {
    try {
      offset += writeSync(fd, bytes, offset)
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1)
    }
  }
}

/** Says something on stderr, if there is one. */
export function warn(message: string): void {
  try {
    writeFully(2, defuseWorkflowCommands(`tapwright: ${message}\n`))
  } catch {}
}

/** Whether stdout is a terminal. Asking `tty` loads all of `net`, so that comes last. */
export function isTerminal(): boolean {
  try {
    // Node keeps the last plain `stat` result in a shared buffer, which its `realpath` reads again. After a
    // `stat` of a pipe it then stops following links. A BigInt result goes into another buffer.
    return fstatSync(1, { bigint: true }).isCharacterDevice() && require('node:tty').isatty(1)
  } catch {
    return false
  }
}

/** The colours for stdout: none in a pipe, whatever `CI` or `FORCE_COLOR` say. */
export function palette(): (Palette & ReturnType<typeof import('picocolors').createColors>) | undefined {
  const { NO_COLOR, TERM } = process.env
  return isTerminal() && !NO_COLOR && TERM !== 'dumb' ? require('picocolors').createColors(true) : undefined
}

/** A descriptor, written synchronously so that an exit loses nothing, and in batches for speed. */
export class Output {
  /** Set once the reader has gone. */
  closed = false
  private pending = ''
  private scheduled = false

  constructor(
    private readonly batched: boolean,
    private readonly onClosed: () => void,
    private readonly fd = 1,
  ) {}

  /** Adds text, which goes out before the event loop next turns. */
  write(text: string): void {
    this.pending += text
    if (!this.batched || this.pending.length > BATCH) {
      this.flush()
    } else if (!this.scheduled) {
      this.scheduled = true
      beforeNextTurn(() => {
        this.scheduled = false
        this.flush()
      })
    }
  }

  /** Writes out all that waits. */
  flush(): void {
    const text = this.pending
    this.pending = ''
    if (text === '' || this.closed) return
    try {
      writeFully(this.fd, text)
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException
      if (code !== 'EPIPE' && code !== 'ECONNRESET') warn(`cannot write the results: ${message}`)
      this.closed = true
      this.onClosed()
    }
  }
}

/** Stdout for our own TAP and spec output, which come in whole lines and hold no workflow command. */
export class TextOutput extends Output {
  override write(text: string): void {
    super.write(defuseWorkflowCommands(text))
  }
}

/** A TAP document for `output`, in a process whose children may write to the same stdout. */
export function tapDocumentFor(output: Output): TapDocument {
  // A child may have left a line open, which would swallow the `not ok` that follows it.
  const beforeFailure = (): string => (mayHaveChildren() ? '\n' : '')
  return new TapDocument((text) => output.write(text), palette(), beforeFailure)
}

/** The printer that writes TAP to stdout. */
export function toStdout({ inSuite }: { inSuite?: boolean | undefined }, onClosed: () => void): Printer {
  // Where the process may be interrupted or killed, every result goes out as it comes.
  const output = new TextOutput(!isTerminal() && !inSuite, onClosed)
  return Object.assign(tapDocumentFor(output), { flush: () => output.flush() })
}
