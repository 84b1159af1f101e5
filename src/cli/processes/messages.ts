import type { Point } from '../../core/session.js'
import { countOf } from '../../core/values.js'
import { LineBuffer } from '../../hosts/lines.js'
import type { Message } from '../../hosts/node/output/to-command.js'
import type { Report } from '../reporters/report.js'
import type { Spool } from './spool.js'

/** Reads the messages of a test process that uses Tapwright, and passes its results on. */
export class MessageReader {
  /** What the process said keeps it alive, once its tests were done. */
  openHandles: string | undefined
  /** Whether any of its tests got through the filters. */
  hasMatch = false
  private points = 0
  private ended = false
  private damaged = false
  private readonly lines = new LineBuffer((line) => this.take(line))

  /**
   * `onStdout` hears how much of stdout came before the first declaration, or has been forwarded. `amend` may
   * add to each point what only the command knows.
   */
  constructor(
    private readonly spool: Spool,
    private readonly report: Report,
    private readonly onStdout: (message: Extract<Message, { offset: number }>) => void,
    private readonly amend = (point: Point): Point => point,
  ) {}

  /** Reads some more, and says whether there was any. */
  read(): boolean {
    const bytes = this.spool.read()
    this.lines.push(bytes)
    return bytes.length > 0
  }

  /** Whether the process finished its run without a single point. */
  get isEmpty(): boolean {
    return this.ended && this.points === 0
  }

  /** What is wrong with the messages, if anything is, in words that follow a file's name. */
  get problem(): string | undefined {
    if (this.damaged) return 'sent results that cannot be read'
    return this.ended ? undefined : `ended without a plan, after ${countOf(this.points, 'point')}`
  }

  private take(line: string): void {
    const message = parse(line)
    switch (message?.type) {
      case 'start':
      case 'forwarded':
        this.onStdout(message)
        break
      case 'heading':
        this.report.heading(message.text)
        break
      case 'point':
        this.points++
        this.report.point(this.amend(message.point))
        break
      case 'log':
        this.report.log(message.line, message.heading)
        break
      case 'idle':
        this.openHandles = message.handles
        break
      case 'end':
        this.ended = true
        this.hasMatch = message.hasMatch
        break
      default:
        this.damaged = true
    }
  }
}

function parse(line: string): Message | undefined {
  try {
    return JSON.parse(line)
  } catch {
    return undefined
  }
}
