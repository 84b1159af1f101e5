import { type ChildProcess, spawn } from 'node:child_process'
import { type FSWatcher, readdirSync, watch as watchFolder } from 'node:fs'
import { basename, extname, join, relative, sep } from 'node:path'
import { escapeControls } from '../core/values/escape.js'
import { warn } from '../hosts/node/output.js'
import { builtFile } from '../hosts/node/paths.js'
import { CODE, hasTestName } from './kinds.js'
import { CHANGED_VARIABLE, SIGNALS } from './suite.js'

/** Editors save in several steps. */
const SETTLE = 100
/** The scripts of an HTML coverage report, which each run writes, wherever that is kept. */
const REPORT_SCRIPT = /^(?:prettify|sorter|block-navigation)\.js$/
const IGNORED_FOLDER = /^(?:node_modules|coverage|\..*)$/
/** Files that tests read, but may also write. A change to one counts only between runs, or the runs would never end. */
const DATA = /\.(?:json|ya?ml|html|css|sql|csv)$/

/** Runs the command with `args`, and again after each change. Each run is a new process, with a fresh config. */
export function watch(args: string[]): void {
  new Watcher(args).start()
}

class Watcher {
  private readonly cwd = process.cwd()
  private readonly folders = new Map<string, FSWatcher>()
  private readonly changed = new Set<string>()
  private round: ChildProcess | undefined
  private timer: NodeJS.Timeout | undefined
  private stoppedBy: NodeJS.Signals | undefined

  constructor(private readonly args: string[]) {}

  start(): void {
    for (const signal of SIGNALS) process.on(signal, () => this.stop(signal))
    this.follow(this.cwd)
    this.runRound()
  }

  /** Watches a folder and those in it. A recursive watcher would take in all of `node_modules`. */
  private follow(folder: string): string[] {
    try {
      const entries = readdirSync(folder, { withFileTypes: true })
      this.folders.get(folder)?.close()
      const watcher = watchFolder(folder, (event, name) => name && this.notice(join(folder, name), event))
      this.folders.set(
        folder,
        watcher.on('error', () => watcher.close()),
      )
      return entries.flatMap((entry) => {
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
    // If it is a new folder, the files in it are new too.
    for (const file of event === 'rename' ? this.follow(path) : [path]) {
      if (this.round && REPORT_SCRIPT.test(basename(file))) continue
      const isSource = CODE.includes(extname(file).slice(1)) || hasTestName(file)
      if (!isSource && (this.round || !DATA.test(file))) continue
      this.changed.add(relative(this.cwd, file).replaceAll(sep, '/'))
      clearTimeout(this.timer)
      this.timer = setTimeout(() => this.round || this.runRound(), SETTLE)
    }
  }

  private runRound(): void {
    const changed = [...this.changed]
    this.changed.clear()
    clearTimeout(this.timer)
    if (changed.length > 0) warn(`${escapeControls(changed[0] as string)} changed`)
    // A long list means that everything runs, and would not fit in the environment.
    const env = { ...process.env, [CHANGED_VARIABLE]: JSON.stringify(changed.length > 100 ? [] : changed) }
    const args = [...process.execArgv, builtFile('cli/main.js'), ...this.args]
    this.round = spawn(process.execPath, args, { env, stdio: ['ignore', 'inherit', 'inherit'] })
    // The last changes that the run made are still on their way.
    this.round.on('close', () => setTimeout(() => this.endRound(), SETTLE))
  }

  private endRound(): void {
    this.round = undefined
    if (this.stoppedBy) this.stop(this.stoppedBy)
    else if (this.changed.size > 0) this.runRound()
    else warn('waiting for changes (Ctrl-C to stop)')
  }

  private stop(signal: NodeJS.Signals): void {
    this.stoppedBy = signal
    if (this.round) this.round.kill(signal)
    else process.removeAllListeners(signal).kill(process.pid, signal)
  }
}
