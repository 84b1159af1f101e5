import { STILL_ALIVE } from '../../host/idle.js'
import type { Point } from '../../tap/document.js'
import { escapeControls } from '../../values/escape.js'
import { now } from '../report.js'
import type { Suite } from '../suite.js'
import type { TapStream } from '../tap/stream.js'
import { IDLE_ADVICE, timedOut } from '../timeout.js'
import { hasTsx, isBeyondStripping, TSX_ADVICE } from '../typescript.js'
import { launchOf } from './command.js'
import type { ProcessGroups } from './groups.js'
import { type Ending, TestProcess } from './test-process.js'

const EARLY_END = 'the program ended before its first test'
/** The points in which the core reports how its process ended. In a suite they need the file's name. */
const ABOUT_THE_PROCESS = new RegExp(
  `^(?:${EARLY_END}|exit code \\S+|the run was cut short|a top-level await never settled)$`,
)
const A_TEST_RAN = new RegExp(`^\\s*(?:not )?ok (?!1 ${EARLY_END}$)`, 'm')

/** How long another producer's file may be silent after its last point, before it is ended or named. */
const FORCE_AFTER = 1000
const NAME_AFTER = 3000

/** One file of the suite: it is run at some time, and read into the report when its turn comes. */
export class Job {
  private process: TestProcess | undefined
  private startFailure: (() => void) | undefined
  /** Set while the file may have to be run again with tsx. Until then none of its output counts. */
  private onTrial = false
  private advice = ''
  private stream: TapStream | undefined
  private sawFailure = false
  private heardAt = 0
  private named = false

  constructor(
    readonly file: string,
    private readonly suite: Suite,
    private readonly groups: ProcessGroups,
    private readonly scratch: string,
    private readonly onEnd: (job: Job) => void,
  ) {}

  get ended(): boolean {
    return !this.process || this.process.ending !== undefined
  }

  /** Whether the file is known to have failed, which may be before its output is read. */
  get failed(): boolean {
    const { process } = this
    if (!process) return true
    return process.ending !== undefined && process.ending.code !== 0 && process.stoppedFor !== 'force-exit'
  }

  start(forceTsx = false): void {
    const { file, suite } = this
    const { report, plugins } = suite
    this.process = undefined
    try {
      const launch = launchOf(file, suite, forceTsx)
      const command = plugins.rewrite(launch.command, file, (name, error) => {
        this.startFailure = () => report.failThrown(name, error)
      })
      if (!command) return
      this.onTrial = launch.strips
      this.process = new TestProcess(file, { ...launch, command }, suite, this.groups, this.scratch, () =>
        this.settle(),
      )
    } catch (error) {
      this.startFailure = () => report.fail(`${file} cannot be run`, (error as Error).message)
    }
  }

  interrupt(): void {
    this.process?.stop('interrupt')
  }

  /** Passes on what has come on stderr. That does not wait for the file's turn. */
  poll(): void {
    if (this.onTrial && this.process) {
      const { stdout, stderr } = this.process.peek()
      this.onTrial = !A_TEST_RAN.test(stdout) && !stderr.includes(STILL_ALIVE)
    }
    if (!this.onTrial) this.process?.forwardErrors()
  }

  /** Reads some more of the file's output into the report, and says whether there was any. */
  read(): boolean {
    const { process } = this
    if (!process || this.onTrial) return false
    const stream = this.openStream()
    const bytes = process.stdout.read()
    if (bytes.length === 0) {
      if (!this.ended && stream.isComplete) this.watchSilence(process)
      return false
    }
    this.heardAt = now()
    stream.push(bytes)
    return true
  }

  /** Closes the file's part of the report, once it has ended and all its output is read. */
  conclude(): void {
    const { process, file } = this
    const { report } = this.suite
    if (!process) {
      this.startFailure?.()
      report.endFile(0)
      return
    }
    const stream = this.openStream()
    const broken = stream.end()
    const problem = this.problemOf(process, broken)
    if (problem) {
      const { openHandles, stoppedFor } = process
      const cause = openHandles ? `${STILL_ALIVE}: ${openHandles}` : this.named && 'its tests were done'
      const idle = stoppedFor === 'timeout' && cause ? `: ${cause}. ${IDLE_ADVICE}` : ''
      report.fail(`${file} ${problem}`, `${file} ${problem}${idle}${this.advice}`, process.errorExcerpt)
    }
    report.endFile(process.durationMs, stream.isOwn)
    process.discard()
  }

  private openStream(): TapStream {
    const { report } = this.suite
    // Loaded only now, so that the first files are running while tap-parser loads.
    const { TapStream }: typeof import('../tap/stream.js') = require('../tap/stream.js')
    this.stream ??= new TapStream(
      {
        heading: (text) => report.heading(text),
        log: (line, heading) => report.log(line, heading),
        point: (point) => report.point(point.diagnostic ? this.noteFailure(point) : point),
      },
      this.file,
    )
    return this.stream
  }

  private noteFailure(point: Point): Point {
    this.sawFailure = true
    const { name, diagnostic } = point
    if (!diagnostic || !ABOUT_THE_PROCESS.test(name)) return point
    this.process?.forwardErrors()
    // After a crash, stderr only repeats the error that the point has.
    const aside = (name === EARLY_END ? this.advice.trim() : this.process?.errorExcerpt) || undefined
    return { ...point, name: `${this.file}: ${name}`, diagnostic: { ...diagnostic, aside } }
  }

  /** The process has ended. If Node alone could not load its TypeScript, tsx gets a try. */
  private settle(): void {
    const process = this.process as TestProcess
    if (this.onTrial && this.failed && !process.stoppedFor && !this.suite.stop.aborted) {
      const { stdout, stderr } = process.peek()
      if (!A_TEST_RAN.test(stdout) && isBeyondStripping(stdout + stderr)) {
        if (hasTsx()) {
          process.discard()
          this.start(true)
          if (!this.ended) return
        }
        this.advice = `\n${TSX_ADVICE}`
      }
    }
    this.onTrial = false
    this.poll()
    this.onEnd(this)
  }

  /** Our own files end or name themselves. For another producer's, a complete plan is the only sign. */
  private watchSilence(process: TestProcess): void {
    const silence = now() - this.heardAt
    if (this.suite.configs.forceExit) {
      if (silence > FORCE_AFTER) process.stop('force-exit')
    } else if (silence > NAME_AFTER && !this.named) {
      this.named = true
      const name = escapeControls(this.file)
      this.suite.report.errorOutput(
        `tapwright: ${name}: the tests are done, but it is still running. ${IDLE_ADVICE}\n`,
      )
    }
  }

  /** What went wrong beyond the file's own failing points, in words that follow its name. */
  private problemOf({ ending, stoppedFor }: TestProcess, broken: string | undefined): string | undefined {
    const { code, signal, error } = ending as Ending
    if (error) return `cannot be started: ${error.message}`
    if (stoppedFor === 'timeout') return timedOut(this.suite.configs.timeout)
    if (stoppedFor === 'interrupt') return 'was interrupted'
    if (stoppedFor === 'force-exit') return broken
    if (signal) return `was killed by ${signal}`
    if (code === 0) return broken
    if (broken) return `exited with code ${code} and ${broken}`
    return this.sawFailure ? undefined : `exited with code ${code}`
  }
}
