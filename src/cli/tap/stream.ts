import { escapeControls, stripColours } from '../../core/values.js'
import { LineBuffer } from '../../hosts/lines.js'
import type { Report } from '../reporters/report.js'
import { DocumentReader } from './document.js'

const VERSION = /^\ufeff?TAP version \d+$/i
const OWN_VERSION = 'TAP version 13'
const LOOKS_LIKE_TAP = /^(?:(?: {4})*(?:not )?ok(?: |$)|\d+\.\.\d+(?:\s|$)|#|bail out!)/i
/** Lines that it would be unsafe to take for plain output. */
const DECISIVE = /^(?:(?: {4})*not ok \d|\d+\.\.\d+(?:\s|$)|bail out!)/i
/** tap-parser stops reading for good at one of these. */
const FALSE_LINE_END = /[\r\u2028\u2029]/g
/** The lines that tap-parser does not know again with spaces after them. */
const PADDED = /^(TAP version \d+|\d+\.\.\d+| {2}---| {2}\.\.\.)[ \t]+$/
const MAX_HELD = 1000

/** Reads what a program printed: any output before its TAP, and then one document or several. */
export class TapStream {
  private readonly lines = new LineBuffer((line) => this.line(line))
  private document: DocumentReader | undefined
  /** Lines that are plain output if a version line follows, and else the start of TAP without one. */
  private held: string[] = []
  private problem: string | undefined

  constructor(
    private readonly report: Report,
    private readonly title: string,
  ) {}

  /** Whether the document has a plan, with all the points that it announces. */
  get isComplete(): boolean {
    return this.document?.isComplete === true
  }

  /** Whether any TAP has come. */
  get hasDocument(): boolean {
    return this.document !== undefined
  }

  push(chunk: string | Uint8Array): void {
    this.lines.push(chunk)
  }

  /** Ends the stream, and says what is wrong with it, if anything is, in words that follow a file's name. */
  end(): string | undefined {
    this.lines.flush()
    if (this.held.some((line) => /^(?:ok \d|not ok(?: |$))/.test(line))) this.open()
    this.release()
    const last = this.document ? this.document.end() : 'printed no TAP'
    return this.problem ?? last
  }

  private line(raw: string): void {
    const tidy = raw.startsWith('| ') ? raw : stripColours(raw).replace(PADDED, '$1')
    const line = tidy.replace(FALSE_LINE_END, escapeControls)
    if (VERSION.test(line)) {
      this.release()
      const problem = this.document?.end()
      this.problem ??= problem
      this.open().push(line.replace('\ufeff', ''))
    } else if (this.document) {
      this.document.push(line)
    } else if (DECISIVE.test(line) || this.held.length >= MAX_HELD) {
      this.beginUnversioned(line)
    } else if (line.endsWith(OWN_VERSION) && !LOOKS_LIKE_TAP.test(line)) {
      // Output with no line end came just before the document.
      this.held.push(line.slice(0, -OWN_VERSION.length))
      this.line(OWN_VERSION)
    } else if (this.held.length > 0 || LOOKS_LIKE_TAP.test(line)) {
      this.held.push(line)
    } else {
      this.report.log(line, this.title)
    }
  }

  private beginUnversioned(line: string): void {
    if (DECISIVE.test(line) || this.held.some((held) => /^(?:not )?ok(?: |$)/.test(held))) {
      this.open().push(line)
    } else {
      this.release()
      this.line(line)
    }
  }

  /** Starts a document with the lines that were held. */
  private open(): DocumentReader {
    this.document = new DocumentReader(this.report, this.title)
    for (const line of this.held.splice(0)) this.document.push(line)
    return this.document
  }

  /** Passes the held lines on as plain output. */
  private release(): void {
    for (const line of this.held.splice(0)) this.report.log(line, this.title)
  }
}
