import type { Place } from '../host.js'
import { headingText, logLine, pointName, skipDirective } from './text.js'
import { type Diagnostic, yamlLines } from './yaml.js'

/** A result, ready to print. It fails if it has a diagnostic. */
export interface Point {
  heading: string
  name: string
  skip?: string | undefined
  diagnostic?: Diagnostic | undefined
  /** Where it failed, which the diagnostic has as text. */
  place?: Place | undefined
  durationMs?: number | undefined
  /** Set for a failure of the whole process, such as an early exit, which belongs to no test. */
  aboutProcess?: boolean | undefined
  /** Set for the skipped point that stands in for the tests of a file that has none. */
  isPlaceholder?: boolean | undefined
}

/** Where a host sends a run's results: a TAP document, or the thread or the command that has one. */
export interface Printer {
  /** Starts a heading, even if it is the one in force. */
  heading(text: string): void
  point(point: Point): void
  /** One line of the user's output, without its line end. */
  log(line: string, heading: string): void
  /**
   * Nothing more will come. `title` heads a document that has had no heading yet, and `hasMatch` says whether
   * any test got through the filters.
   */
  end(title: string, hasMatch: boolean): void
  /** Writes out all that waits. */
  flush?(): void
  /** Hears whenever the queue gets work, or has none left. */
  onActivity?(busy: boolean): void
  /** Hears that the tests are done, and which handles keep the process alive. */
  onIdle?(handles: string): void
}

/** The colours of a terminal. */
export type Palette = Record<'bold' | 'dim' | 'green' | 'red' | 'yellow', (text: string) => string>

/** The name of the one skipped point in a document that would have none. */
export const NO_TESTS = 'no tests were declared'
/** The name of the point that keeps the number of failures off a multiple of 256. */
export const EXTRA_FAILURE = 'the number of failures is a multiple of 256'

/** Writes one TAP 13 document, numbered and counted. */
export class TapDocument implements Printer {
  private count = 0
  private failures = 0
  private current: string | undefined

  constructor(
    private readonly write: (text: string) => void,
    private readonly palette?: Palette,
    /** Gives text to put in front of a failing point. */
    private readonly beforeFailure?: () => string,
  ) {
    write(`${this.paint('dim', 'TAP version 13')}\n`)
  }

  heading(text: string): void {
    this.write(`${this.paint('bold', `# ${headingText(text)}`)}\n`)
    this.current = text
  }

  point({ heading, name, skip, diagnostic }: Point): void {
    if (heading !== this.current) this.heading(heading)
    const title = `${this.count + 1} ${pointName(name, !diagnostic && skip !== undefined)}`
    let text = `${this.paint('green', 'ok')} ${title}`
    if (diagnostic) text = (this.beforeFailure?.() ?? '') + this.failure(title, diagnostic)
    else if (skip !== undefined) text = this.paint('yellow', `ok ${title} ${skipDirective(skip)}`)
    // Counted only now, so that an error above leaves no gap in the numbers.
    this.count++
    if (diagnostic) this.failures++
    this.write(`${text}\n`)
  }

  log(line: string, heading: string): void {
    if (heading !== this.current) this.heading(heading)
    this.write(`${logLine(line, this.palette !== undefined)}\n`)
  }

  end(title: string): void {
    const heading = this.current ?? title
    if (this.count === 0) this.point({ heading, name: NO_TESTS, skip: '' })
    if (this.failures > 0 && this.failures % 256 === 0) {
      const message = `Some reporters exit with the number of failures, and ${this.failures} would read as 0. This point adds one.`
      this.point({
        heading,
        name: EXTRA_FAILURE,
        diagnostic: { message, operator: 'run', expected: '', actual: message },
      })
    }
    const { count, failures } = this
    const verdict = failures > 0 ? this.paint('red', `# fail  ${failures}`) : this.paint('green', '# ok')
    this.write(`1..${count}\n# tests ${count}\n# pass  ${count - failures}\n${verdict}\n`)
  }

  private failure(title: string, diagnostic: Diagnostic): string {
    const block = yamlLines(diagnostic)
    const diffAt = block.indexOf('  diff: |')
    const painted = block.map((line, index) => {
      if (diffAt === -1 || index <= diffAt || !/^ {4}[-+]/.test(line)) return line
      return this.paint(line[4] === '-' ? 'red' : 'green', line)
    })
    const after = [diagnostic.recap, diagnostic.aside].filter(Boolean).join('\n')
    const logs = after === '' ? [] : after.split('\n').map((line) => logLine(line, false))
    return [this.paint('red', `not ok ${title}`), ...painted, ...logs].join('\n')
  }

  private paint(colour: keyof Palette, text: string): string {
    return this.palette ? this.palette[colour](text) : text
  }
}
