import type { ChildProcess } from 'node:child_process'
import {
  type FSWatcher,
  fstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  watch as watchFolder,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join, sep } from 'node:path'
import { escapeControls } from '../../core/values.js'
import { warn } from '../../hosts/node/output/output.js'
import { pathFrom } from '../../hosts/node/paths.js'
import { isCode } from '../../loader/disk.js'
import { hasTestName } from '../files/kinds.js'
import { dieOf, passSignal, startCommand } from '../processes/restart.js'
import { CHANGED_VARIABLE, SIGNALS } from '../suite/suite.js'
import { MOST_RUNS, SourceChanges } from './changes.js'
import type { WatchNews } from './select.js'

/** Editors save in several steps. */
const SETTLE = 100
const IGNORED_FOLDER = /^(?:node_modules|coverage|\..*)$/
/** What editors, systems and other tools keep beside a project's files. */
const IGNORED_FILE =
  /(?:~|\.(?:sw[a-px]|tmp|log|tsbuildinfo)|___jb_\w+___)$|^(?:\.#|#.*#$|4913$|\.DS_Store$|\.eslintcache$)/

/** Runs the command with `args`, and again after each change. Each run is a new process, with a fresh config. */
export function watch(args: string[]): void {
  new Watcher(args).start()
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

  /** Each run lists here what its tests depend on. */
  private readonly reply = replyFile()
  private dependencies = new Set<string>()

  constructor(private readonly args: string[]) {}

  start(): void {
    for (const signal of SIGNALS) process.on(signal, () => this.stop(signal))
    if (this.reply) watchFolder(dirname(this.reply), () => this.followDependencies())
    this.sources.accept(this.follow(realpathSync(this.cwd)).filter(isSource))
    this.runRound([])
  }

  /** Watches a folder and those in it. A recursive watcher would take in all of `node_modules`. */
  private follow(folder: string): string[] {
    if (!this.open(folder, (path, event) => this.notice(path, event))) return [folder]
    try {
      // Listed only now, or a file that came between the listing and the watcher would be missed.
      return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
        const path = join(folder, entry.name)
        if (!entry.isDirectory() && !entry.isSymbolicLink()) return path
        if (IGNORED_FOLDER.test(entry.name)) return []
        if (entry.isDirectory()) return this.follow(path)
        // A link may lead back to a folder that is watched already.
        const target = isFolder(path) ? realpathSync(path) : undefined
        return target === undefined
          ? path
          : this.folders.has(target) || folder.startsWith(target + sep)
            ? []
            : this.follow(target)
      })
    } catch {
      return [folder]
    }
  }

  /** Starts the watcher of one folder, and says whether there is such a folder. */
  private open(folder: string, notice: (path: string, event: string) => void): boolean {
    this.folders.get(folder)?.close()
    this.folders.delete(folder)
    if (!isFolder(folder)) return false
    try {
      const watcher = watchFolder(folder, (event, name) => name && notice(join(folder, name), event))
      this.folders.set(
        folder,
        watcher.on('error', () => watcher.close()),
      )
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException
      if (code !== 'ENOENT') warn(`cannot watch ${folder}: ${message}`)
    }
    return this.folders.has(folder)
  }

  /** Watches the files that tests depend on outside the folders above, such as those of another package of the workspace. */
  private followDependencies(): void {
    try {
      this.dependencies = new Set(JSON.parse(readFileSync(this.reply as string, 'utf8')))
    } catch {
      // It is still being written.
      return
    }
    const outside = [...this.dependencies].filter((file) => !this.folders.has(dirname(file)))
    this.sources.accept(outside.filter(isSource))
    for (const folder of new Set(outside.map((file) => dirname(file))))
      this.open(folder, (path) => this.dependencies.has(path) && this.notice(path, 'change'))
  }

  private notice(path: string, event: string): void {
    const name = basename(path)
    const isIgnored = IGNORED_FILE.test(name) || (IGNORED_FOLDER.test(name) && !isFile(path))
    if (isIgnored && !this.dependencies.has(path)) return
    // If it is a folder that has come or gone, so have the files in it.
    const files = event === 'rename' ? [...this.follow(path), ...this.sources.below(path + sep)] : [path]
    for (const file of files) {
      // Tests also write files. A change to one that is no source counts only between runs, or they would never end.
      if (!isSource(file) && (this.round || isOutput(file))) continue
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
    // After a long list everything runs, because the list would not fit in the environment.
    const isPartial = changed.length > 0 && changed.length <= 100
    const news: WatchNews = { changed: isPartial ? changed : undefined, reply: this.reply }
    const env = { [CHANGED_VARIABLE]: JSON.stringify(news) }
    this.round = startCommand(this.args, { env, stdio: ['ignore', 'inherit', 'inherit'] })
    // The last changes that the run made are still on their way.
    this.round.on('close', () => setTimeout(() => this.endRound(), SETTLE))
  }

  private endRound(): void {
    this.round = undefined
    const edited = this.sources.sift(this.written)
    this.written.clear()
    if (this.stoppedBy) this.end(this.stoppedBy)
    else if (edited.length > 0) this.runRound(edited)
    else warn('waiting for changes (Ctrl-C to stop)')
  }

  private stop(signal: NodeJS.Signals): void {
    this.stoppedBy = signal
    if (this.round) passSignal(this.round, signal)
    else this.end(signal)
  }

  private end(signal: NodeJS.Signals): void {
    if (this.reply) rmSync(dirname(this.reply), { recursive: true, force: true })
    dieOf(signal)
  }

  private nameOf(file: string): string {
    return escapeControls(pathFrom(this.cwd, file))
  }
}

function isSource(file: string): boolean {
  return isCode(file) || hasTestName(file)
}

function replyFile(): string | undefined {
  try {
    return join(mkdtempSync(join(tmpdir(), 'tapwright-')), 'dependencies.json')
  } catch (error) {
    warn(`files outside this folder are not watched: ${(error as Error).message}`)
    return undefined
  }
}

function statOf(path: string): ReturnType<typeof fstatSync> | undefined {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

const isFile = (path: string): boolean => statOf(path)?.isFile() === true
const isFolder = (path: string): boolean => statOf(path)?.isDirectory() === true

/** Whether the output of the command itself goes into this file. */
function isOutput(file: string): boolean {
  const { dev, ino } = statOf(file) ?? {}
  return [1, 2]
    .map((descriptor) => fstatSync(descriptor))
    .some((stream) => stream.isFile() && stream.dev === dev && stream.ino === ino)
}
