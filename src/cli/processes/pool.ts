import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { nextTurn } from '../../core/run.js'
import { filterFlags } from '../../core/session.js'
import { kindOf } from '../files/kinds.js'
import type { Suite } from '../suite/suite.js'
import { saveDurations, slowestFirst } from './durations.js'
import { FileRun } from './file-run.js'
import { ProcessGroups } from './groups.js'
import type { Workers } from './workers.js'

/** How often the output of running files is looked at. */
const TICK = 50

/** What the pool needs of the run of one file, which is a `FileRun` unless the file runs in a browser. */
export type FileJob = Pick<
  FileRun,
  'file' | 'ended' | 'failed' | 'start' | 'interrupt' | 'poll' | 'read' | 'conclude'
>

/** Runs each file in a process of its own or in a worker, several at a time, and reports them in order. */
export class Pool {
  private readonly scratch = mkdtempSync(join(tmpdir(), 'tapwright-'))
  private readonly groups = new ProcessGroups()
  /** The files that need a process and have not started, in the order in which they should. */
  private readonly waiting: Set<string>
  private readonly unreported = new Map<string, FileJob>()
  /** Each running file with its place, which counts from 1. */
  private readonly running = new Map<FileJob, number>()
  private readonly workers: Workers | undefined
  private finished = 0
  private sawFailure = false
  private wake = (): void => {}

  constructor(
    private readonly files: string[],
    private readonly suite: Suite,
    private readonly jobFor = (file: string): FileJob => new FileRun(file, suite, this.workers),
  ) {
    const { jobs, bail } = suite.configs
    const programs = files.filter((file) => kindOf(file) !== 'tap')
    // One job gains nothing from another order, and what `--bail` leaves out must not depend on the last run.
    this.waiting = new Set(jobs === 1 || bail ? programs : slowestFirst(programs, suite.cwd))
    if (suite.reusesProcesses && programs.length > jobs) {
      const { Workers }: typeof import('./workers.js') = require('./workers.js')
      this.workers = new Workers(suite, this.groups, join(this.scratch, 'worker'))
    }
    process.once('exit', () => rmSync(this.scratch, { recursive: true, force: true, maxRetries: 3 }))
    suite.stop.addEventListener('abort', () => {
      for (const run of this.running.keys()) run.interrupt()
    })
  }

  async run(): Promise<void> {
    const { suite } = this
    const ticker = setInterval(() => this.tick(), TICK)
    try {
      for (const file of this.files) {
        this.fill()
        while (this.waiting.has(file) && this.mayStartFiles) await this.nextEvent()
        const run = this.unreported.get(file)
        if (run) await this.follow(run)
        else if (!suite.stop.aborted) await this.reportWithoutProcess(file)
      }
    } finally {
      clearInterval(ticker)
    }
    await this.workers?.close()
    // A file that was filtered or interrupted is quicker than it will be next time.
    if (!suite.stop.aborted && filterFlags(suite.testSettings).length === 0)
      saveDurations(
        suite.report.files.filter(({ durationMs }) => durationMs > 0),
        suite.cwd,
      )
  }

  /** Under `--bail`, no file starts after a failure, but those that are running may finish. */
  private get mayStartFiles(): boolean {
    const { configs, report, stop } = this.suite
    return !stop.aborted && !(configs.bail && (this.sawFailure || report.total.failed > 0))
  }

  /** Starts files until all places are taken. */
  private fill(): void {
    const { suite, waiting } = this
    while (this.running.size < suite.configs.jobs && waiting.size > 0 && this.mayStartFiles) {
      const file = this.nextToStart()
      waiting.delete(file)
      const scratch = join(this.scratch, `${waiting.size}`)
      const run = this.jobFor(file)
      this.unreported.set(file, run)
      const taken = new Set(this.running.values())
      let place = 1
      while (taken.has(place)) place++
      this.running.set(run, place)
      suite.notStarted--
      const onEnd = (): void => {
        this.retire(run)
        this.fill()
        this.wake()
      }
      run.start(this.groups, scratch, onEnd, place)
      if (run.ended) this.retire(run)
    }
  }

  /**
   * `--force-exit` can end another producer's file only once its output is being read. Such files could take all
   * the places for good, so one place then follows the order of the document.
   */
  private nextToStart(): string {
    const { files, waiting, unreported } = this
    const isUnfinished = (file: string): boolean => waiting.has(file) || unreported.get(file)?.ended === false
    const due = this.suite.configs.forceExit ? files.find(isUnfinished) : undefined
    return due !== undefined && waiting.has(due) ? due : (waiting.values().next().value as string)
  }

  private retire(run: FileJob): void {
    this.running.delete(run)
    this.finished++
    this.sawFailure ||= run.failed
  }

  /** Reads a file's output into the report as it comes, to its end. */
  private async follow(run: FileJob): Promise<void> {
    this.suite.report.startFile(run.file)
    for (;;) {
      // A turn of the loop after each chunk keeps the other files going.
      if (run.read()) await nextTurn()
      else if (run.ended) break
      else await this.nextEvent()
    }
    run.conclude()
    this.unreported.delete(run.file)
  }

  private nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve
    })
  }

  private async reportWithoutProcess(file: string): Promise<void> {
    const { suite } = this
    suite.notStarted--
    this.finished++
    if (kindOf(file) !== 'tap') return suite.report.skipFile(file)
    const { readTapInput }: typeof import('../tap/input.js') = require('../tap/input.js')
    await readTapInput(file, suite)
  }

  private tick(): void {
    for (const run of this.running.keys()) run.poll()
    this.suite.report.progress(
      this.finished,
      Array.from(this.running.keys(), ({ file }) => file),
    )
    this.wake()
  }
}
