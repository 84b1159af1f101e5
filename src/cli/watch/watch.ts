import type { ChildProcess } from 'node:child_process'
import { type FSWatcher, readdirSync, watch as watchFolder } from 'node:fs'
import { basename, join, relative, resolve, sep } from 'node:path'
import { escapeControls } from '../../core/values.js'
import { warn } from '../../hosts/node/output.js'
import { isCode } from '../files/imports.js'
import { hasTestName } from '../files/kinds.js'
import { dieOf, passSignal, startCommand } from '../processes/again.js'
import { findConfig } from '../settings/config.js'
import { parseFlags } from '../settings/flags.js'
import { CHANGED_VARIABLE, SIGNALS } from '../suite/suite.js'
import type { WatchNews } from './affected.js'
import { MOST_RUNS, SourceChanges } from './changes.js'

/** Editors save in several steps. */
const SETTLE = 100
const IGNORED_FOLDER = /^(?:node_modules|coverage|\..*)$/
/** Files that tests read, but may also write. A change to one counts only between runs, or the runs would never end. */
const DATA = /\.(?:json|ya?ml|html|css|sql|csv|snap)$/

/** Runs the command with `args`, and again after each change. Each run is a new process, with a fresh config. */
export function watch(args: string[]): void {
  const config = findConfig(parseFlags(args).config)
  new Watcher(args, config && resolve(config)).start()
}

class Watcher {
  private readonly cwd = process.cwd()
  private readonly folders = new Map<string, FSWatcher>()
  /** The files that have been written to since the last run began or ended. */
  private readonly written = new Set<string>()
  private readonly sources = new SourceChanges((file) =>
    warn(
      `${this.nameOf(file)} changed during ${MOST_RUNS} runs in a row, so the tests seem to write it. ` +
        'If it was you, save it once more.',
    ),
  )
  private round: ChildProcess | undefined
  private timer: NodeJS.Timeout | undefined
  private stoppedBy: NodeJS.Signals | undefined

  constructor(
    private readonly args: string[],
    private readonly config: string | undefined,
  ) {}

  start(): void {
    for (const signal of SIGNALS) process.on(signal, () => this.stop(signal))
    this.sources.accept(this.follow(this.cwd).filter(isSource))
    this.runRound([])
  }

  /** Watches a folder and those in it. A recursive watcher would take in all of `node_modules`. */
  private follow(folder: string): string[] {
    try {
      this.folders.get(folder)?.close()
      const watcher = watchFolder(folder, (event, name) => name && this.notice(join(folder, name), event))
      this.folders.set(
        folder,
        watcher.on('error', () => watcher.close()),
      )
      // Listed only now, or a file that came between the listing and the watcher would be missed.
      return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
        if (!entry.isDirectory()) return join(folder, entry.name)
        return IGNORED_FOLDER.test(entry.name) ? [] : this.follow(join(folder, entry.name))
      })
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException
      if (code !== 'ENOENT' && code !== 'ENOTDIR') warn(`cannot watch ${folder}: ${message}`)
      this.folders.get(folder)?.close()
      this.folders.delete(folder)
      return [folder]
    }
  }

  private notice(path: string, event: string): void {
    if (IGNORED_FOLDER.test(basename(path))) return
    // If it is a folder that has come or gone, so have the files in it.
    const files = event === 'rename' ? [...this.follow(path), ...this.sources.below(path + sep)] : [path]
    for (const file of files) {
      if (!isSource(file) && (this.round || !DATA.test(file))) continue
      this.written.add(file)
      clearTimeout(this.timer)
      if (!this.round) this.timer = setTimeout(() => this.runAfterPause(), SETTLE)
    }
  }

  private runAfterPause(): void {
    const changed = [...this.written]
    this.sources.accept(changed.filter(isSource))
    this.runRound(changed)
  }

  private runRound(changed: string[]): void {
    this.written.clear()
    if (changed[0] !== undefined) warn(`${this.nameOf(changed[0])} changed`)
    const news: WatchNews = { changed, config: this.config }
    // After a long list everything runs, because the list would not fit in the environment.
    const isPartial = changed.length > 0 && changed.length <= 100
    const env = { [CHANGED_VARIABLE]: isPartial ? JSON.stringify(news) : '' }
    this.round = startCommand(this.args, { env, stdio: ['ignore', 'inherit', 'inherit'] })
    // The last changes that the run made are still on their way.
    this.round.on('close', () => setTimeout(() => this.endRound(), SETTLE))
  }

  private endRound(): void {
    this.round = undefined
    const edited = this.sources.sift(this.written)
    this.written.clear()
    if (this.stoppedBy) dieOf(this.stoppedBy)
    else if (edited.length > 0) this.runRound(edited)
    else warn('waiting for changes (Ctrl-C to stop)')
  }

  private stop(signal: NodeJS.Signals): void {
    this.stoppedBy = signal
    if (this.round) passSignal(this.round, signal)
    else dieOf(signal)
  }

  private nameOf(file: string): string {
    return escapeControls(relative(this.cwd, file).replaceAll(sep, '/'))
  }
}

function isSource(file: string): boolean {
  return isCode(file) || hasTestName(file)
}
