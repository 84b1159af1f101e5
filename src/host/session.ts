import { process } from '../real.js'
import { reportUnmatched } from '../run/endings.js'
import type { Result, Sink } from '../run/results.js'
import { Run } from '../run/run.js'
import type { FileState } from '../run/tree.js'
import { type Printer, TapDocument } from '../tap/document.js'
import { LineBuffer } from './capture.js'
import { mayHaveChildren } from './children.js'
import { diagnosticOf } from './late.js'
import { isTerminal, Output, palette } from './output.js'
import type { Settings } from './settings.js'

const { exit } = process

/** The run of this process, joined to its stdout. */
export class Session implements Sink {
  readonly run: Run
  /** Told whenever the queue starts work or has none left. */
  readonly onActivity = new Set<(busy: boolean) => void>()
  finished = false
  private readonly output: Output
  private readonly printer: Printer
  private readonly logs = new LineBuffer((line) => this.printer.log(line, this.logHeading))
  private logHeading = ''

  constructor(
    readonly settings: Settings,
    file: FileState,
    printer?: Printer,
  ) {
    // Where the process may be interrupted or killed, every result goes out as it comes.
    this.output = new Output(!isTerminal() && !settings.inSuite, () => this.exit())
    this.printer = printer ?? new TapDocument((text) => this.output.write(text), palette())
    this.run = new Run(this, settings, Object.assign(file, { title: settings.title }))
    this.output.flush()
    if (settings.problem) this.run.fail('wrong arguments', { message: settings.problem })
  }

  /** The code that the process must end with. */
  get exitCode(): number {
    return this.run.failures > 0 || this.output.closed ? 1 : 0
  }

  heading(text: string): void {
    if (this.finished) return
    this.logs.flush()
    this.printer.heading(text)
  }

  result({ heading, name, failure, skip }: Result): void {
    if (this.finished) return
    const diagnostic = failure && diagnosticOf(name, failure)
    this.logs.flush()
    // A child that shares stdout may have left a line open, which would swallow the `not ok`.
    if (diagnostic && this.printer instanceof TapDocument && mayHaveChildren()) this.output.write('\n')
    this.printer.point({ heading, name, skip, diagnostic })
    if (diagnostic) this.output.flush()
  }

  note(text: string): void {
    this.logs.flush()
    this.log(`${text}\n`)
  }

  activity(busy: boolean): void {
    for (const listener of this.onActivity) listener(busy)
  }

  /** Takes what the program wrote to stdout. It goes out at once, in case a crash or a loop follows. */
  log(chunk: string | Uint8Array): void {
    if (!this.finished) this.logHeading = this.run.heading
    this.logs.push(chunk)
    this.output.flush()
  }

  /** Ends the document. */
  finish(): void {
    if (this.finished) return
    if (!this.settings.inSuite) reportUnmatched(this.run)
    this.logs.flush()
    this.finished = true
    this.printer.end(this.settings.title)
    this.output.flush()
  }

  /** Ends the document and the process. */
  exit(): void {
    this.finish()
    exit.call(process, this.exitCode)
  }
}
