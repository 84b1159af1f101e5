import { now } from '../../core/run.js'
import { logLine } from '../../core/session.js'
import { escapeControls } from '../../core/values.js'
import { terminalColumns } from '../../extensions/box/terminal.js'
import { keepEnd, widthOf } from '../../extensions/box/width.js'
import type { FileResult, ReportedPoint, Reporter, RunResult } from '../../features/config.js'
import { isTerminal, type Output, palette } from '../../hosts/node/output/output.js'
import { failureLines, fullName } from './failure.js'
import { colours, duration, tally } from './style.js'
import { slowestWith, summaryBox, type Timing } from './summary.js'

const ERASE_LINE = '\r\u001b[K'
const REDRAW_AFTER = 80
// biome-ignore lint/suspicious/noControlCharactersInRegex: these start and end a terminal's link
const LINK = /(\u001b\]8;;[!-~]*\u0007)/
const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏'

/** Shows the run to a person: a line for each file as it ends, then the failures in full, then a summary. */
export class SpecReporter implements Reporter {
  private readonly paint = colours()
  private readonly coloured = palette() !== undefined
  private readonly isLive = isTerminal() && process.env.TERM !== 'dumb'
  private readonly failures: ReportedPoint[] = []
  /** The names of the failures of the file that is being read. */
  private failedNames: string[] = []
  /** The lines of the last failure's message, which TAP repeats as output for the sake of other reporters. */
  private echo: string[] = []
  private slowTests: Timing[] = []
  private logSource: string | undefined
  private progress = { total: 0, finished: 0, running: [] as string[], points: 0 }
  private drawnAt: number | undefined
  private ended = false

  constructor(private readonly output: Output) {
    if (!this.isLive) return
    const { stderr } = process
    stderr.write = new Proxy(stderr.write, {
      apply: (write, self, args) => {
        this.eraseProgress()
        return Reflect.apply(write, self, args)
      },
    })
  }

  onRunStart({ files }: { files: string[] }): void {
    this.progress.total = files.length
  }

  onProgress(progress: { finished: number; running: string[] }): void {
    Object.assign(this.progress, progress)
    this.drawProgress()
  }

  onPoint(point: ReportedPoint): void {
    this.progress.points++
    this.slowTests = slowestWith(this.slowTests, point)
    this.echo = point.diagnostic?.message.split('\n') ?? []
    if (point.diagnostic) {
      this.failures.push(point)
      if (point.file !== undefined) this.failedNames.push(fullName(point))
    }
    this.drawProgress()
  }

  onLog({ file, line }: { file: string | undefined; line: string }): void {
    if (this.echo.shift() === line) return
    this.echo = []
    // A plugin may print links, as coverage does in its table.
    const parts = file === undefined && this.coloured ? line.split(LINK) : [line]
    const text = parts
      .map((part, index) => (index % 2 === 1 ? part : logLine(part, this.coloured).slice('| '.length)))
      .join('')
    if (file !== undefined && file !== this.logSource)
      this.print([this.paint.dim(`┌ ${escapeControls(file)}`)])
    this.logSource = file
    this.print([file === undefined ? text : `${this.paint.dim('│')} ${text}`])
  }

  onFileResult(result: FileResult): void {
    const { paint } = this
    const mark = result.failed > 0 ? paint.red('✖') : result.passed > 0 ? paint.green('✔') : paint.yellow('-')
    const time = result.durationMs > 0 ? `  ${paint.dim(duration(result.durationMs))}` : ''
    const line = `${mark} ${escapeControls(result.file)}  ${tally(result, paint).join(', ')}${time}`
    this.print([line, ...this.failedNames.map((name) => `    ${paint.red(name)}`)])
    this.failedNames = []
  }

  onRunResult(run: RunResult): void {
    this.ended = true
    for (const point of this.failures) {
      if (point.diagnostic)
        this.print(['', ...failureLines(point, point.diagnostic, terminalColumns(), this.paint)])
    }
    this.print(['', summaryBox(run, this.slowTests, terminalColumns(), this.paint)])
    this.output.flush()
  }

  beforeStderr(): void {
    this.eraseProgress()
  }

  private eraseProgress(): void {
    if (this.drawnAt !== undefined) this.output.write(ERASE_LINE)
    this.drawnAt = undefined
    this.output.flush()
  }

  private print(lines: string[]): void {
    if (this.drawnAt !== undefined) this.eraseProgress()
    this.output.write(`${lines.join('\n')}\n`)
  }

  private drawProgress(): void {
    if (!this.isLive || this.ended) return
    const time = now()
    if (this.drawnAt !== undefined && time - this.drawnAt < REDRAW_AFTER) return
    this.drawnAt = time
    const { total, finished, running, points } = this.progress
    const spinner = SPINNER[Math.floor(time / REDRAW_AFTER) % SPINNER.length]
    const failed = this.failures.length > 0 ? `, ${this.failures.length} failed` : ''
    // Only the row that the cursor is on can be erased, so the progress line must not wrap.
    const room = terminalColumns() - 1
    const counts = keepEnd(`${spinner} ${finished}/${total} files, ${points} run${failed}  `, room)
    const name = keepEnd(escapeControls(running[0] ?? ''), room - widthOf(counts))
    this.output.write(ERASE_LINE + counts + this.paint.dim(name))
  }
}
