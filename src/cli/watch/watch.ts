import type { ChildProcess } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { escapeControls } from '../../core/values.js'
import { ignoreEarlyEnd } from '../../hosts/node/ending/early-end.js'
import { warn } from '../../hosts/node/output/output.js'
import { pathFrom } from '../../hosts/node/paths.js'
import { dieOf, passSignal, startCommand } from '../processes/restart.js'
import { SIGNALS } from '../suite/suite.js'
import { isSource, MOST_RUNS, SourceChanges } from './changes.js'
import { Folders } from './folders.js'
import { Keyboard } from './keyboard.js'
import { WATCH_VARIABLE, type WatchReply, type WatchRequest } from './tracker.js'

/** Editors save in several steps. */
const SETTLE = 100
/** More paths than this would not fit in the environment. */
const MOST_PATHS = 100

/** Runs the command with `args`, and again after each change. Each run is a new process, with a fresh config. */
export function watch(args: string[]): void {
  new Watcher(args).start()
}

class Watcher {
  private readonly cwd = process.cwd()
  private readonly folders = new Folders((file) => this.notice(file))
  /** The files that have been written to since the last run began or ended. */
  private readonly written = new Set<string>()
  private readonly sources = new SourceChanges((file) =>
    warn(
      `${this.nameOf(file)} changed during ${MOST_RUNS} runs in a row, so the tests seem to write it. ` +
        'If it was you, save it once more.',
    ),
  )
  private readonly keyboard = new Keyboard({
    a: { help: 'run all', act: () => this.runFiltered(undefined) },
    f: { help: 'run the failed', act: () => this.runFailed() },
    t: { help: 'filter by name', act: () => this.askForFilter() },
    u: { help: 'update snapshots', act: () => this.updateSnapshots() },
    q: { help: 'quit', act: () => this.end() },
  })
  private readonly reply = replyFile()
  private round: ChildProcess | undefined
  private timer: NodeJS.Timeout | undefined
  private stoppedBy: NodeJS.Signals | undefined
  /** The files that run again until they pass. After a run that did not get far enough to say, all files do. */
  private failed: string[] | 'all' = []
  /** The text for `--grep` that has been typed. */
  private filter: string | undefined

  constructor(private readonly args: string[]) {}

  start(): void {
    ignoreEarlyEnd()
    for (const signal of SIGNALS) process.on(signal, () => this.stop(signal))
    this.sources.accept(this.folders.follow(this.cwd).filter(isSource))
    this.runRound({})
  }

  private notice(file: string): void {
    // Tests also write files. A change to one that is no source counts only between runs, or they would never end.
    if (this.round && !isSource(file)) return
    this.written.add(file)
    clearTimeout(this.timer)
    if (!this.round) this.timer = setTimeout(() => this.runAfterPause(), SETTLE)
  }

  private runAfterPause(): void {
    if (this.keyboard.isAsking) return
    const changed = this.folders.withoutTransient([...this.written])
    this.written.clear()
    this.sources.accept(changed.filter(isSource))
    if (changed.length > 0) this.runChanged(changed)
  }

  private runChanged(changed: string[]): void {
    warn(`${this.nameOf(changed[0] as string)} changed`)
    const { failed } = this
    const isPartial = failed !== 'all' && changed.length + failed.length <= MOST_PATHS
    this.runRound(isPartial ? { changed, failed } : { runsAll: true })
  }

  private runFiltered(filter: string | undefined): void {
    this.filter = filter
    this.sources.accept(this.takeWritten())
    this.runRound({ runsAll: true })
  }

  private runFailed(flags: string[] = []): void {
    const { failed } = this
    if (failed.length === 0) warn('no file has failed')
    else this.runRound(failed === 'all' || failed.length > MOST_PATHS ? { runsAll: true } : { failed }, flags)
  }

  private askForFilter(): void {
    this.keyboard.ask('Run the tests whose name contains: ', (text) => this.runFiltered(text || undefined))
  }

  private updateSnapshots(): void {
    if (this.failed.length > 0) this.runFailed(['--update-snapshots'])
    else this.runRound({ runsAll: true }, ['--update-snapshots'])
  }

  private runRound(wanted: Omit<WatchRequest, 'reply'>, flags: string[] = []): void {
    clearTimeout(this.timer)
    this.keyboard.pause()
    const startedAt = Date.now()
    const added = [...flags, ...(this.filter === undefined ? [] : [`--grep=${this.filter}`])]
    // The last flag wins, but all that follows `--` is a path.
    const at = this.args.includes('--') ? this.args.indexOf('--') : this.args.length
    const env = { [WATCH_VARIABLE]: JSON.stringify({ ...wanted, reply: this.reply }) }
    this.round = startCommand(this.args.toSpliced(at, 0, ...added), {
      env,
      stdio: ['ignore', 'inherit', 'inherit'],
    })
    // The last changes that the run made are still on their way.
    this.round.on('close', () => setTimeout(() => this.endRound(startedAt), SETTLE))
  }

  private endRound(startedAt: number): void {
    this.round = undefined
    if (this.stoppedBy) {
      this.end(this.stoppedBy)
      return
    }
    const reply = this.takeReply()
    this.failed = reply?.failed ?? 'all'
    const edited = this.sources.sift(this.takeWritten())
    if (reply) {
      const { added, missed } = this.folders.followDependencies(reply.dependencies, startedAt)
      this.sources.accept(added.filter(isSource))
      edited.push(...missed.filter(isSource))
    }
    if (edited.length > 0) this.runChanged(edited)
    else this.rest()
  }

  private rest(): void {
    const filter = this.filter === undefined ? '' : `, with the filter "${escapeControls(this.filter)}"`
    this.keyboard.listen()
    warn(`waiting for changes${filter} (${this.keyboard.help ?? 'Ctrl-C to stop'})`)
  }

  private takeWritten(): string[] {
    const files = this.folders.withoutTransient([...this.written])
    this.written.clear()
    return files.filter(isSource)
  }

  private takeReply(): WatchReply | undefined {
    try {
      const text = readFileSync(this.reply as string, 'utf8')
      rmSync(this.reply as string)
      return JSON.parse(text)
    } catch {
      return undefined
    }
  }

  private stop(signal: NodeJS.Signals): void {
    this.stoppedBy = signal
    if (this.round) passSignal(this.round, signal)
    else this.end(signal)
  }

  private end(signal?: NodeJS.Signals): void {
    this.keyboard.pause()
    if (this.reply) rmSync(dirname(this.reply), { recursive: true, force: true })
    if (signal) dieOf(signal)
    else process.exit(0)
  }

  private nameOf(file: string): string {
    return escapeControls(pathFrom(this.cwd, file))
  }
}

function replyFile(): string | undefined {
  try {
    return join(mkdtempSync(join(tmpdir(), 'tapwright-')), 'reply.json')
  } catch (error) {
    warn(`each change runs every file: ${(error as Error).message}`)
    return undefined
  }
}
