import { now } from '../../core/run.js'
import { describeFailure, LEFT_OUT, matchesGrep, type Point } from '../../core/session.js'
import { escapeControls } from '../../core/values.js'
import type { Counts, FileResult, Reporter } from '../../features/config.js'
import { defuseWorkflowCommands } from '../../hosts/node/output/github.js'
import { writeFully } from '../../hosts/node/output/output.js'
import { STDIN } from '../files/kinds.js'
import { commandFailure, explainMissingInstall } from '../settings/errors.js'

/** The heading of whatever belongs to no file. */
export const RUN_HEADING = 'tapwright'

/** The heading of a file. */
export const titleOf = (file: string): string => (file === STDIN ? 'stdin' : file)

const noCounts = (): Counts => ({ passed: 0, failed: 0, skipped: 0, durationMs: 0 })

/** The results of all files, in order. It owns the verdict, and tells the reporters what happens. */
export class Report {
  readonly total = noCounts()
  readonly files: FileResult[] = []
  /** Whether any file had a test, run or not. */
  hasTests = false
  /** Whether any test is known to have got through the filters. */
  hasMatch = false
  ended = false
  /** The text that `--grep` looks for. */
  grep: string | undefined
  private readonly reporters: Reporter[]
  private current: FileResult | undefined
  private lastHeading = RUN_HEADING
  private started = false
  private hasNameMatch = false

  /** `view` is the reporter that has stdout. */
  constructor(view: Reporter) {
    this.reporters = [view]
  }

  /** Whether the file that is being read has a failing point. */
  get fileHasFailed(): boolean {
    return Boolean(this.current?.failed)
  }

  /** Adds a reporter. It hears each event before the view, so that a user's reporter cannot alter it. */
  add(reporter: Reporter): void {
    this.reporters.unshift(reporter)
  }

  start(files: string[]): void {
    if (this.started) return
    this.started = true
    for (const reporter of this.reporters) reporter.onRunStart?.({ files })
  }

  startFile(file: string): void {
    this.current = { file: titleOf(file), ...noCounts() }
    this.lastHeading = this.current.file
    for (const reporter of this.reporters) reporter.onFileStart?.({ file: this.current.file })
  }

  /**
   * `hasMatch` comes from a file that applied the filters itself. Of any other file, only the names of the
   * points can tell whether `--grep` has a match.
   */
  endFile(durationMs: number, hasMatch = this.hasNameMatch): void {
    const result = this.current
    if (!result) return
    this.hasMatch ||= hasMatch
    this.hasNameMatch = false
    this.current = undefined
    this.lastHeading = RUN_HEADING
    this.files.push(Object.assign(result, { durationMs }))
    for (const reporter of this.reporters) reporter.onFileResult?.({ ...result })
  }

  /** Records a file that `--bail` kept from starting. */
  skipFile(file: string): void {
    this.startFile(file)
    this.point({ heading: titleOf(file), name: titleOf(file), skip: LEFT_OUT.bail })
    this.endFile(0)
  }

  heading(text: string): void {
    this.lastHeading = text
    for (const reporter of this.reporters) reporter.onHeading?.(text)
  }

  point({ heading, name, skip, diagnostic, place, durationMs, isPlaceholder }: Point): void {
    if (this.ended) return
    this.start([])
    const outcome = diagnostic ? 'failed' : skip === undefined ? 'passed' : 'skipped'
    this.total[outcome]++
    if (this.current) this.current[outcome]++
    this.hasTests ||= !isPlaceholder
    if (this.current && this.grep !== undefined)
      this.hasNameMatch ||= matchesGrep(
        `${heading === this.current.file ? '' : heading} > ${name}`,
        this.grep,
      )
    this.lastHeading = heading
    const point = {
      file: this.current?.file,
      heading,
      name,
      skip,
      diagnostic: diagnostic && explainMissingInstall(diagnostic),
      place,
      durationMs,
    }
    for (const reporter of this.reporters) reporter.onPoint?.(point)
  }

  /** Without a heading, the line belongs under the last one. */
  log(line: string, heading = this.lastHeading): void {
    for (const reporter of this.reporters) reporter.onLog?.({ file: this.current?.file, heading, line })
  }

  progress(finished: number, running: string[]): void {
    for (const reporter of this.reporters) reporter.onProgress?.({ finished, running })
  }

  /** Adds a failing point of the command's own. */
  fail(name: string, message = name, details = ''): void {
    this.point({ heading: this.ownHeading, name, diagnostic: commandFailure(message, details) })
  }

  /** Adds a failing point for an error. */
  failThrown(name: string, value: unknown): void {
    this.point({ heading: this.ownHeading, name, ...describeFailure(name, { thrown: { value } }) })
  }

  /** Says something of the command's own on stderr, in one line. */
  warn(message: string): void {
    this.errorOutput(defuseWorkflowCommands(`tapwright: ${escapeControls(message)}\n`))
  }

  /** Passes text on to stderr as it is. */
  errorOutput(text: string): void {
    for (const reporter of this.reporters) reporter.beforeStderr?.()
    try {
      writeFully(2, text)
    } catch {
      // A closed stderr is no reason to lose the results.
    }
  }

  end(): void {
    if (this.ended) return
    this.start([])
    this.endFile(0)
    this.ended = true
    const result = { ...this.total, durationMs: now(), files: this.files }
    for (const reporter of this.reporters) reporter.onRunResult?.(result)
  }

  private get ownHeading(): string {
    return this.current?.file ?? RUN_HEADING
  }
}
