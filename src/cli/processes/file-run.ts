import { now } from '../../core/run.js'
import { NO_TESTS } from '../../core/session.js'
import { IDLE_ADVICE, STILL_ALIVE } from '../../hosts/node/ending/idle.js'
import { mayBeHelper } from '../files/kinds.js'
import type { Suite } from '../suite/suite.js'
import type { Exit } from './child.js'
import type { ProcessGroups } from './groups.js'
import { launchInProject, launchOf } from './launch.js'
import { OutputReader } from './output-reader.js'
import { TestProcess } from './test-process.js'
import { timedOut } from './timeout.js'
import type { Workers } from './workers.js'

/** How long another producer's file may be silent after its last point, before it is ended or named. */
const FORCE_AFTER = 1000
const NAME_AFTER = 3000

/** The run of one file of the suite. It starts when a place is free, and is reported when its turn comes. */
export class FileRun {
  private started: { process: TestProcess; reader: OutputReader } | undefined
  private reportStartFailure: (() => void) | undefined
  private heardAt = 0
  private named = false

  constructor(
    readonly file: string,
    private readonly suite: Suite,
    private readonly workers?: Workers,
  ) {}

  get ended(): boolean {
    return !this.started || this.started.process.exit !== undefined
  }

  /** Whether the file is known to have failed, which may be before its output is read. */
  get failed(): boolean {
    if (!this.started) return true
    const { exit, stoppedFor } = this.started.process
    return exit !== undefined && exit.code !== 0 && stoppedFor !== 'force-exit'
  }

  /** Starts the file's process. `scratch` is the start of the paths of its spools, and `place` its number among those that run. */
  start(groups: ProcessGroups, scratch: string, onEnd: () => void, place: number): void {
    const { file, suite } = this
    const { report, plugins, projects } = suite
    try {
      const launch = projects
        ? launchInProject(projects.fileOf(file, place), suite, `${scratch}.json`)
        : launchOf(file, suite)
      const command = plugins.rewrite(launch.command, file, (name, error) => {
        this.reportStartFailure = () => report.failThrown(name, error)
      })
      if (!command) return
      const end = (): void => {
        this.poll()
        onEnd()
      }
      const process = new TestProcess(file, { ...launch, command }, suite, groups, scratch, end, this.workers)
      this.started = { process, reader: new OutputReader(process, report) }
    } catch (error) {
      this.reportStartFailure = () => report.fail(`${file} cannot be run`, (error as Error).message)
    }
  }

  interrupt(): void {
    this.started?.process.stop('interrupt')
  }

  /** Passes on what has come on stderr. That does not wait for the file's turn. */
  poll(): void {
    this.started?.process.forwardErrors()
  }

  /** Reads some more of the file's output into the report, and says whether there was any. */
  read(): boolean {
    if (!this.started) return false
    const { process, reader } = this.started
    if (reader.read()) {
      this.heardAt = now()
      return true
    }
    if (!this.ended && !reader.own && reader.foreign?.isComplete) this.watchSilence(process)
    return false
  }

  /** Closes the file's part of the report, once it has ended and all its output is read. */
  conclude(): void {
    const { file } = this
    const { report } = this.suite
    if (!this.started) {
      this.reportStartFailure?.()
      report.endFile(0)
      return
    }
    const { process, reader } = this.started
    const problem = this.problemOf(process, reader.end())
    if (problem && process.exit?.code === 0 && mayBeHelper(file) && !reader.hasResults) {
      report.point({ heading: file, name: NO_TESTS, skip: '', isPlaceholder: true })
    } else if (problem) {
      const handles = reader.own?.openHandles
      const cause = handles ? `${STILL_ALIVE}: ${handles}` : this.named && 'its tests were done'
      const idle = process.stoppedFor === 'timeout' && cause ? `: ${cause}. ${IDLE_ADVICE}` : ''
      report.fail(`${file} ${problem}`, `${file} ${problem}${idle}`, process.errorExcerpt)
    }
    report.endFile(process.durationMs, reader.own?.hasMatch)
    process.discard()
  }

  /** Our own files end or name themselves. For another producer's, a complete plan is the only sign. */
  private watchSilence(process: TestProcess): void {
    const silence = now() - this.heardAt
    if (this.suite.configs.forceExit) {
      if (silence > FORCE_AFTER) process.stop('force-exit')
    } else if (silence > NAME_AFTER && !this.named) {
      this.named = true
      this.suite.report.warn(`${this.file}: the tests are done, but it is still running. ${IDLE_ADVICE}`)
    }
  }

  /** What went wrong beyond the file's own failing points, in words that follow its name. */
  private problemOf({ exit, stoppedFor }: TestProcess, broken: string | undefined): string | undefined {
    const { code, signal, error } = exit as Exit
    if (error) return `cannot be started: ${error.message}`
    if (stoppedFor === 'timeout') return timedOut(this.suite.configs.timeout)
    if (stoppedFor === 'interrupt') return 'was interrupted'
    if (stoppedFor === 'force-exit') return broken
    if (signal) return `was killed by ${signal}`
    if (code === 0) return broken
    if (broken) return `exited with code ${code} and ${broken}`
    return this.suite.report.fileHasFailed ? undefined : `exited with code ${code}`
  }
}
