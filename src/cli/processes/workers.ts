// The command's side of the processes that run one file after another. worker-main.ts is the other side.
import type { FileEnd } from '../../compat/jest/worker/worker.js'
import { LineBuffer } from '../../hosts/lines.js'
import { builtFile } from '../../hosts/node/paths.js'
import type { Suite } from '../suite/suite.js'
import { Child, type Exit } from './child.js'
import type { ProcessGroups } from './groups.js'
import { JOBS_DESCRIPTOR, type Launch, type WorkerJob } from './launch.js'

/** The last parts of a file's command are its program, its settings and its path. The rest start a worker too. */
const OWN_ARGUMENTS = 3
/** With fewer workers ended than this, too little time is lost to do anything about it. */
const MANY = 5

/** One process that takes files. */
class WorkerProcess extends Child {
  private onReport = (_end: FileEnd): void => {}
  private isStopped = false

  constructor(
    private readonly owner: Workers,
    ...[command, env, suite, groups, scratch]: ConstructorParameters<typeof Child>
  ) {
    super(command, env, suite, groups, scratch, [JOBS_DESCRIPTOR])
    const lines = new LineBuffer((line) => this.onReport(JSON.parse(line)))
    // A process that is killed leaves a broken pipe.
    this.pipe(JOBS_DESCRIPTOR)
      ?.on('data', (bytes) => lines.push(bytes))
      .on('error', () => {})
  }

  /** Runs a file. `onEnd` gets what would have been the exit of the file's own process. */
  run({ command }: Launch, variables: WorkerJob['variables'], onEnd: (exit: Exit) => void): void {
    let report: FileEnd | undefined
    this.onReport = (end) => {
      report = end
      // What it has left open is only gone with the process.
      if (end.endsWorker || this.isStopped) return this.dismiss()
      this.owner.takeBack(this)
      onEnd({ code: end.code, signal: null })
    }
    this.onExit = (exit) => {
      this.owner.noteEnd(report?.endsWorker ?? 'exited or was killed')
      onEnd(report ? { code: report.code, signal: null } : exit)
    }
    const job: WorkerJob = { args: command.slice(-OWN_ARGUMENTS), variables }
    this.pipe(JOBS_DESCRIPTOR)?.write(`${JSON.stringify(job)}\n`)
  }

  override stop(signal: NodeJS.Signals): void {
    this.isStopped = true
    super.stop(signal)
  }

  /** Tells it that no file follows. */
  dismiss(): void {
    this.pipe(JOBS_DESCRIPTOR)?.end()
  }
}

/** The workers of a run. */
export class Workers {
  /** Each worker with the flags and the variables that it was started with. */
  private readonly kinds = new WeakMap<WorkerProcess, string>()
  /** The workers without a file. */
  private readonly idle = new Set<WorkerProcess>()
  private readonly exits: Promise<unknown>[] = []
  /** How often each thing has ended a worker. */
  private readonly reasons = new Map<string, number>()
  /** How many files have come, and how many of those ran in a worker. */
  private offered = 0
  private files = 0
  private endedInARow = 0

  /** `scratch` is the start of the paths of their spools. */
  constructor(
    private readonly suite: Suite,
    private readonly groups: ProcessGroups,
    private readonly scratch: string,
  ) {}

  /** A worker for a file: one that is idle and fits, or else a new one, unless a plain process will do better. */
  take({ command, env }: Launch): WorkerProcess | undefined {
    this.offered++
    const start = [...command.slice(0, -OWN_ARGUMENTS), builtFile('cli/processes/worker-main.js')]
    const kind = JSON.stringify([start, env])
    let worker = [...this.idle].find((one) => this.kinds.get(one) === kind && one.isRunning)
    if (!worker) {
      for (const unfit of this.idle) this.dismiss(unfit)
      if (!this.isWorthStarting()) return undefined
      worker = new WorkerProcess(this, start, env, this.suite, this.groups, `${this.scratch}${this.files}`)
      this.kinds.set(worker, kind)
    }
    this.idle.delete(worker)
    this.files++
    return worker
  }

  takeBack(worker: WorkerProcess): void {
    this.endedInARow = 0
    worker.onExit = () => this.idle.delete(worker)
    this.idle.add(worker)
  }

  noteEnd(reason: string): void {
    this.endedInARow++
    this.reasons.set(reason, (this.reasons.get(reason) ?? 0) + 1)
  }

  /** Resolves when all have ended, and so have written any profiles. */
  async close(): Promise<void> {
    for (const worker of this.idle) this.dismiss(worker)
    await Promise.all(this.exits)
    const counts = [...this.reasons].sort(([, a], [, b]) => b - a)
    const ended = counts.reduce((sum, [, count]) => sum + count, 0)
    if (ended < MANY || ended <= this.files / 2) return
    const [reason, count] = counts[0] as [string, number]
    this.suite.report.warn(
      `${ended} of ${this.files} files that ran in a worker ended it, which slows the run: ${count} ${reason}`,
    )
  }

  /** A worker takes longer to start than a plain process. So a file must be left for it, and be likely to get it. */
  private isWorthStarting(): boolean {
    const { notStarted, configs } = this.suite
    return notStarted >= configs.jobs && (this.endedInARow < MANY || this.offered % MANY === 0)
  }

  private dismiss(worker: WorkerProcess): void {
    this.idle.delete(worker)
    this.exits.push(new Promise((resolve) => Object.assign(worker, { onExit: resolve })))
    worker.dismiss()
  }
}
