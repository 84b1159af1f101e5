// Starts an engine's process within the limits, and tells its reports from what the solution prints.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'
import type { Socket } from 'node:net'
import { clearTimeout, MAX_DELAY, setImmediate, setTimeout } from '../../../core/run.js'
import { type EngineLaunch, type EngineReport, OUT_OF_MEMORY, OUT_OF_STACK } from './protocol.js'

const MAX_OUTPUT_MB = 1
/** For the whole process, which also holds the engine, and buffers that its own limit does not count. */
const MAX_PROCESS_MB = 1024
/** What engines need to find their own files. The rest of the environment may hold secrets. */
const KEPT_VARIABLES = /^(?:PATH|HOME|TMPDIR|TEMP|TMP|SYSTEMROOT|APPDATA|LD_LIBRARY_PATH|GHC_.*|HUGSDIR)$/i
/** What Node, GHC and Hugs say when their memory is full. */
const MEMORY_FULL = /out of memory|allocation failed|bad_alloc|heap overflow|heap exhausted|fails to reclaim/i

/** Hears what a process does. Nothing follows `ended`. */
export interface Listener {
  report(report: EngineReport): void
  /** `cause` is a sentence about the solution, and `output` is what was printed since the last report. */
  ended(cause: string, output: string): void
}

/** One process of an engine. */
export class EngineProcess {
  private readonly child: ChildProcessWithoutNullStreams
  private timer: ReturnType<typeof setTimeout> | undefined
  /** What has come since the last report. */
  private output = ''
  private stopped = false

  /** `lifetime` is the most milliseconds that all its work can take. */
  constructor(
    private readonly launch: EngineLaunch,
    private readonly token: string,
    lifetime: number,
    private readonly listener: Listener,
  ) {
    const kept = Object.entries(process.env).filter(([name]) => KEPT_VARIABLES.test(name))
    const env = {
      ...Object.fromEntries(kept),
      LC_ALL: process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8',
    }
    const [command, ...args] = withLimits([launch.command, ...launch.args], lifetime)
    this.child = spawn(command as string, args, { cwd: launch.cwd, env, windowsHide: true })
    process.on('exit', this.stop)
    this.child.stdin.on('error', () => {}).end(launch.input)
    for (const stream of [this.child.stdout, this.child.stderr])
      stream.setEncoding('utf8').on('data', (text: string) => this.read(text))
    this.child.on('error', ({ message }) => this.end(`the engine did not start: ${message}`))
    this.child.on('close', (code, signal) => this.end(causeOfEnd(code, signal, this.output)))
  }

  /** Ends the process unless a report comes within `limit` milliseconds. */
  expectReport(limit: number): void {
    clearTimeout(this.timer)
    if (limit > MAX_DELAY) return
    // The report may have come in time while this process was too busy to read it.
    const giveUp = (): void =>
      setImmediate(() => this.timer === timer && this.end(`the solution timed out after ${limit} ms`))
    const timer = setTimeout(giveUp, limit).unref()
    this.timer = timer
  }

  /** Whether it keeps the test's process alive. It must not while it runs cases that a filter has left out. */
  keepAlive(isAwaited: boolean): void {
    const { child } = this
    const pipes = [child.stdout, child.stderr].filter(({ destroyed }) => !destroyed) as Partial<Socket>[]
    for (const handle of [child, ...pipes]) handle[isAwaited ? 'ref' : 'unref']?.()
  }

  /** Ends the process, and tells the listener nothing more. */
  readonly stop = (): void => {
    if (this.stopped) return
    this.stopped = true
    clearTimeout(this.timer)
    process.off('exit', this.stop)
    this.child.kill('SIGKILL')
    // A process that the solution started may still hold the pipes.
    this.child.stdout.destroy()
    this.child.stderr.destroy()
    this.launch.cleanUp?.()
  }

  private read(text: string): void {
    this.output += text
    while (!this.stopped) {
      const start = this.output.indexOf(this.token)
      const end = start === -1 ? -1 : this.output.indexOf('\n', start)
      if ((end === -1 ? this.output.length : start) > MAX_OUTPUT_MB * 2 ** 20)
        this.end(`the solution printed more than the limit of ${MAX_OUTPUT_MB} MB`)
      if (end === -1 || this.stopped) return
      const report = toReport(this.output.slice(start + this.token.length, end))
      this.output = this.output.slice(end + 1)
      this.listener.report(report)
    }
  }

  private end(cause: string): void {
    if (this.stopped) return
    this.stop()
    this.listener.ended(cause, this.output)
  }
}

/** An engine that gives up says why only in its last words. */
function causeOfEnd(code: number | null, signal: string | null, output: string): string {
  const lastWords = output.slice(-5000)
  if (MEMORY_FULL.test(lastWords)) return OUT_OF_MEMORY
  if (/stack overflow/i.test(lastWords)) return OUT_OF_STACK
  if (signal === 'SIGSEGV')
    return 'the solution ran out of memory or stack, or crashed its engine in another way'
  return signal
    ? `the solution was ended by ${signal}`
    : `the solution ended the process, with exit code ${code}`
}

/**
 * Has the system limit the memory, and keep no core dump. The limit on processor time ends an endless loop even if
 * this process is killed first; it allows for an engine's threads. One stream keeps the output in order.
 */
function withLimits(command: string[], lifetime: number): string[] {
  if (process.platform === 'win32') return command
  const seconds = lifetime > MAX_DELAY ? 'unlimited' : Math.ceil((4 * lifetime) / 1000)
  const limits = `ulimit -c 0; ulimit -d ${MAX_PROCESS_MB * 1024}; ulimit -t ${seconds}`
  return ['/bin/sh', '-c', `{ ${limits}; } 2>/dev/null; exec "$@" 2>&1`, 'sh', ...command]
}

/** A text may come as a list of code points, which Haskell can write without a library. */
function toReport(json: string): EngineReport {
  try {
    const parts: (string | number[])[] = JSON.parse(json)
    return parts.map((part) =>
      typeof part === 'string' ? part : String.fromCodePoint(...part),
    ) as EngineReport
  } catch {
    return ['error', 'the solution wrote into the report of this case']
  }
}
