import { shared } from '../../core/host.js'
import {
  type FileState,
  type Point,
  type Printer,
  pointOf,
  type Result,
  RunState,
  reportUnmatched,
  type Sink,
} from '../../core/session.js'
import { LineBuffer } from '../lines.js'
import { process } from './real.js'
import type { Settings } from './settings.js'

const { exit } = process

/** Functions to call just before the document ends, which may still add results. */
export const beforeFinish = shared('before finish', (): (() => void)[] => [])

/** The run of this process, joined to where its results go. */
export class Session implements Sink {
  readonly run: RunState
  readonly printer: Printer
  private ended = false
  private readonly logs = new LineBuffer((line) => this.printer.log(line, this.logHeading))
  private logHeading = ''

  /** `open` gets the function to call when the reader of the results has gone. */
  constructor(
    readonly settings: Settings,
    file: FileState,
    open: (onClosed: () => void) => Printer,
  ) {
    this.run = new RunState(this, settings, file)
    this.printer = open(() => {
      this.run.noteOutsideFailure()
      // If the very first write fails, there is no session to end yet.
      if (this.printer) this.exit()
      else exit.call(process, 1)
    })
    this.printer.flush?.()
    if (this.printer.onActivity) this.run.onActivity(this.printer.onActivity)
    if (settings.problem) this.run.fail('wrong arguments', { message: settings.problem })
  }

  /** Whether the document has ended. */
  get finished(): boolean {
    return this.ended
  }

  /** The code that the process must end with. */
  get exitCode(): number {
    return this.run.failures > 0 ? 1 : 0
  }

  heading(text: string): void {
    if (this.ended) return
    this.logs.flush()
    this.printer.heading(text)
  }

  result(result: Result): void {
    if (!this.ended) this.print(pointOf(result))
  }

  /** Adds a result of another thread's run. */
  forward(point: Point): void {
    if (point.diagnostic) this.run.noteOutsideFailure()
    if (!this.ended) this.print(point)
  }

  private print(point: Point): void {
    this.logs.flush()
    this.printer.point(point)
    if (point.diagnostic) this.printer.flush?.()
  }

  note(text: string): void {
    this.logs.flush()
    this.log(`${text}\n`)
  }

  /** Takes what the program wrote to stdout. It goes out at once, in case a crash or a loop follows. */
  log(chunk: string | Uint8Array): void {
    if (!this.ended) this.logHeading = this.run.heading
    this.logs.push(chunk)
    this.printer.flush?.()
  }

  /** Ends the document. `judgeFilters` is off where the command does that, over all files. */
  finish(judgeFilters = !this.settings.inSuite): void {
    if (this.ended) return
    const { run } = this
    for (const fn of beforeFinish.splice(0)) fn()
    if (judgeFilters) reportUnmatched(run)
    run.endFile(run.root.file)
    this.logs.flush()
    this.ended = true
    this.printer.end(this.settings.title, run.selection.hasMatch)
    this.printer.flush?.()
    // load-core.ts puts this on the module where the cache is missing. A bundle may have no module.
    if (typeof module === 'object') Reflect.get(module, 'saveCodeCache')?.()
  }

  /** Fails the run without a word and ends no document, for a process whose output belongs to the command. */
  discard(): void {
    this.ended = true
    this.run.noteOutsideFailure()
  }

  /** Ends the document and the process. */
  exit(): void {
    this.finish()
    exit.call(process, this.exitCode)
  }
}
