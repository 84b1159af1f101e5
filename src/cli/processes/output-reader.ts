import { NO_TESTS, type Point } from '../../core/session.js'
import { LineBuffer } from '../../hosts/lines.js'
import type { Report } from '../reporters/report.js'
import type { TapStream } from '../tap/stream.js'
import { MessageReader } from './messages.js'
import type { TestProcess } from './test-process.js'

const VERSION = /^\ufeff?TAP version \d+\s*$/im
/** TAP without a version line shows itself by a numbered first point and a plan. */
const FIRST_POINT = /^(?:not )?ok 1\b/m
const PLAN = /^1\.\.\d+\s*$/m
const OWN_START = 'TAP version 13\n'
const OWN_LINE = /^(?:$|TAP version 13$|(?:not )?ok \d|1\.\.\d+$|# |\| | {2})/

/**
 * Reads the results of one test process. A file that uses Tapwright sends them as messages, and its stdout is
 * plain output. For any other file, stdout is TAP. Stdout is left unread until it is clear which this is.
 */
export class OutputReader {
  /** Set for a file that uses Tapwright. */
  own: MessageReader | undefined
  /** Set for a file that prints TAP by other means. One that does both has both. */
  foreign: TapStream | undefined

  constructor(
    private readonly process: TestProcess,
    private readonly report: Report,
  ) {}

  /** Whether the process has sent messages, or printed anything that reads as TAP. */
  get hasResults(): boolean {
    return this.own !== undefined || this.foreign?.hasDocument === true
  }

  /** Reads some more, and says whether there was any. */
  read(): boolean {
    const { process } = this
    const hasEnded = process.exit !== undefined
    // Looked at before the messages, which a process creates before it echoes any TAP.
    const isTap = !this.own && !this.foreign && !hasEnded && this.hasPrintedTap()
    if (!this.own && process.messages.exists()) this.own = this.openMessages()
    if (this.own) return (hasEnded || !process.echoesTap) && this.own.read()
    if (!this.foreign && !isTap && !hasEnded) return false
    const bytes = process.stdout.read()
    this.openTap().push(bytes)
    return bytes.length > 0
  }

  /** Reads the last of the output, and says what is wrong with the whole, in words that follow a file's name. */
  end(): string | undefined {
    const { own, process } = this
    if (!own) return this.openTap().end()
    this.logStdout(Number.POSITIVE_INFINITY, (line) => !process.echoesTap || !OWN_LINE.test(line))
    const broken = this.foreign?.end()
    if (own.isEmpty && !this.foreign)
      this.report.point({ heading: process.file, name: NO_TESTS, skip: '', isPlaceholder: true })
    return own.problem ?? broken
  }

  private hasPrintedTap(): boolean {
    const start = this.process.stdout.peek().toString()
    return VERSION.test(start) || (FIRST_POINT.test(start) && PLAN.test(start))
  }

  private openMessages(): MessageReader {
    const { messages, stdout, echoesTap } = this.process
    return new MessageReader(
      messages,
      this.report,
      ({ type, offset }) => {
        if (type === 'forwarded') stdout.skipTo(offset)
        else this.readEarlyOutput(echoesTap ? stdout.peek().lastIndexOf(OWN_START) : offset)
      },
      (point) => this.withProcess(point),
    )
  }

  /** A failure of the whole process needs the file's name, and its stderr may say more. */
  private withProcess(point: Point): Point {
    const { process } = this
    const { name, diagnostic, aboutProcess } = point
    if (!diagnostic || !aboutProcess) return point
    process.forwardErrors()
    // After a crash, stderr only repeats the error that the point has.
    const aside = (diagnostic.operator !== 'throws' && process.errorExcerpt) || undefined
    return { ...point, name: `${process.file}: ${name}`, diagnostic: { ...diagnostic, aside } }
  }

  /** What came before the first declaration is plain output, unless it holds a whole document of its own. */
  private readEarlyOutput(length: number): void {
    const { stdout } = this.process
    if (length <= 0) return
    if (this.foreign || VERSION.test(stdout.peek().subarray(0, length).toString())) {
      for (const bytes of stdout.readUpTo(length)) this.openTap().push(bytes)
    } else {
      this.logStdout(length, () => true)
    }
  }

  private logStdout(end: number, isOutput: (line: string) => boolean): void {
    const lines = new LineBuffer((line) => isOutput(line) && this.report.log(line))
    for (const bytes of this.process.stdout.readUpTo(end)) lines.push(bytes)
    lines.flush()
  }

  private openTap(): TapStream {
    const { TapStream }: typeof import('../tap/stream.js') = require('../tap/stream.js')
    this.foreign ??= new TapStream(this.report, this.process.file)
    return this.foreign
  }
}
