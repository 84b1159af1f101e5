// The part of each run that serves `--changed` and `--watch`. It chooses the files, and records what they use.
import { writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import type { ProjectFile } from '../../compat/jest/project.js'
import type { Answerer } from '../../compat/jest/running/questions.js'
import type { FileResult, ResolvedConfig } from '../../features/config.js'
import { loadLate } from '../../hosts/node/real.js'
import { findConfig } from '../settings/config.js'
import type { Flags } from '../settings/flags.js'
import type { CommandLineOptions } from '../settings/options.js'
import { commandUses, withUsesOfCommand } from './command-uses.js'
import type { Changes } from './git.js'
import type { SharedInputs } from './imports.js'
import { canRecord, Logs, type Use } from './logs.js'
import { canKeepRecords, type FileRecord, readRecords, saveRecords } from './records.js'
import { Stamps } from './stamps.js'

export type { SharedInputs }

/** What is needed here of a suite for Jest or Vitest. */
interface Projects {
  sharedInputs: Omit<SharedInputs, 'cwd'>
  answer: Answerer | undefined
  pathOf(title: string): string
  fileOf(title: string, place: number): ProjectFile
}

/** The flags of Jest and Vitest that have no say in what a test file uses. */
const IDLE_FLAG =
  /^(?:update|ci$|bail|maxWorkers|runInBand|silent|verbose|reporters|testNamePattern)|coverage/i

/** The variable in which `--watch` gives a run its `WatchRequest`, as JSON. */
export const WATCH_VARIABLE = 'TAPWRIGHT_CHANGED'

/** What `--watch` asks of a run. With neither `changed` nor `failed`, the run chooses as it would without `--watch`. */
export interface WatchRequest {
  /** The absolute paths of the files that have changed. */
  changed?: string[] | undefined
  /** The titles of the files that run in any case. */
  failed?: string[] | undefined
  /** Set when all files are to run, even under `--changed`. */
  runsAll?: boolean | undefined
  /** The file into which the run writes its `WatchReply`. */
  reply: string | undefined
}

/** What a run tells `--watch` at its end. */
export interface WatchReply {
  /** The titles of the files that were chosen, and have not passed. */
  failed: string[]
  /** The files and folders that tests depend on, outside of packages. */
  dependencies: string[]
}

/** Follows one run. */
export class Tracker {
  private readonly request: WatchRequest | undefined =
    JSON.parse(process.env[WATCH_VARIABLE] || 'null') ?? undefined
  private readonly fromGit: Changes | undefined
  /** The files for which a transformer has been asked. */
  private readonly asked = new Set<string>()
  private logs: Logs | undefined
  private start:
    | { all: string[]; chosen: string[]; time: number; inputs: SharedInputs; settings: string }
    | undefined

  /** It throws a usage error if `--changed` cannot ask git. */
  constructor(
    private readonly cwd: string,
    private readonly configs: ResolvedConfig,
    private readonly commandLine: CommandLineOptions & Pick<Flags, 'forProjects'>,
    private readonly projects?: Projects,
  ) {
    delete process.env[WATCH_VARIABLE]
    const { failed, changed, runsAll } = this.request ?? {}
    if (!commandLine.changed || failed || changed || runsAll) return
    const { changesIn }: typeof import('./git.js') = require('./git.js')
    this.fromGit = changesIn(cwd, commandLine.changed)
  }

  /** The points that say what was left out. `--watch` names no files, and only explains a run that has none. */
  get skipped(): { name: string; skip: string }[] {
    const { all = [], chosen = [] } = this.start ?? {}
    const running = new Set(chosen)
    const isEmpty = chosen.length === 0 && all.length > 0
    const names = this.fromGit ? all.filter((file) => !running.has(file)) : isEmpty ? ['all files'] : []
    return names.map((name) => ({ name, skip: 'not affected by the changes' }))
  }

  private readonly pathOf = (title: string): string =>
    resolve(this.cwd, this.projects?.pathOf(title) ?? title)

  /** Only Babel knows its plugins. So each transformer is asked for the keys of the files, and watched meanwhile. */
  private readonly usesToCompile = (title: string, files: string[]): Use[] => {
    const loading = this.projects?.fileOf(title, 1).project.loading
    if (loading?.flavour !== 'jest') return []
    try {
      for (const file of files.filter((one) => !this.asked.has(one))) {
        const { transformer } = loading.transforms.find(({ pattern }) => new RegExp(pattern).test(file)) ?? {}
        if (transformer !== undefined)
          this.projects?.answer?.({ about: 'key', transformer, file, isModule: false })
        this.asked.add(file)
      }
    } catch {
      // The test will report what is wrong.
      return ['anything ']
    }
    return withUsesOfCommand(files.map((file) => `read ${file}`))
  }

  /** The files to run: under `--watch` and `--changed` those that a change may reach, and otherwise all. */
  choose(all: string[]): string[] {
    const { cwd, configs, projects, request } = this
    const config = findConfig(this.commandLine.config)
    const theirs = projects?.sharedInputs
    const inputs = {
      ...theirs,
      cwd,
      preloads: [...configs.import, ...(theirs?.preloads ?? [])],
      configs: [...(config ? [resolve(config)] : []), ...(theirs?.configs ?? [])],
    }
    // Node reads these by itself.
    const envFiles = configs.nodeArgs.flatMap((flag) => /^--env-file[^=]*=(.+)/.exec(flag)?.[1] ?? [])
    for (const file of [...inputs.configs, ...envFiles]) commandUses.add(`read ${resolve(cwd, file)}`)
    // Through its channel, a plugin may read files for a test.
    if (configs.plugins.some(({ ipc }) => ipc)) commandUses.add('anything ')
    const flags = Object.entries(this.commandLine.forProjects?.overrides ?? {}).filter(
      ([name]) => !IDLE_FLAG.test(name),
    )
    const settings = JSON.stringify([
      process.version,
      configs.nodeArgs,
      Boolean(configs.browser),
      inputs,
      flags,
    ])
    const changes = this.fromGit ?? (request?.changed && { changed: request.changed, tracked: undefined })
    const { pathOf, usesToCompile } = this
    const affected = changes && chooser().choose(all, { inputs, settings, changes, pathOf, usesToCompile })
    const failed = request?.failed
    const chosen =
      affected || failed ? all.filter((file) => affected?.has(file) || failed?.includes(file)) : all
    this.start = { all, chosen, time: Date.now(), inputs, settings }
    return chosen
  }

  /** The command for a test process, with the flag that records it if it can be. */
  recorded(command: string[]): string[] {
    const [program, ...args] = command
    if (program !== process.execPath || !canRecord(args) || !canKeepRecords(this.cwd)) return command
    this.logs ??= new Logs()
    return [program, this.logs.flag, ...args]
  }

  /** Stores what the run has shown. A file that passed under a filter keeps its old record, which has all its tests. */
  finish(results: FileResult[], isFiltered: boolean): void {
    // With `--isolation none`, a test may have left spies on `fs`.
    loadLate(() => this.store(results, isFiltered))
  }

  private store(results: FileResult[], isFiltered: boolean): void {
    if (!this.start) return
    const { cwd, request } = this
    const { all, chosen, time, inputs, settings } = this.start
    const records = readRecords(cwd)
    const logged = isFiltered ? undefined : this.logs?.read(cwd)
    const stamps = new Stamps(cwd, time)
    const passed = new Set<string>()
    let hasNews = false
    for (const result of results) {
      const { file } = result
      const path = this.pathOf(file)
      const uses = logged?.get(this.projects ? file : path)
      // A file that `--bail` kept from starting took no time.
      if (result.failed === 0 && result.durationMs > 0) passed.add(file)
      const hasFailedBefore = records.has(file) && !records.get(file)?.uses
      if (result.failed > 0) records.set(file, { path, settings, uses: undefined })
      else if (uses) records.set(file, { path, settings, uses: stamps.of(withUsesOfCommand(uses)) })
      else if (hasFailedBefore && passed.has(file) && !isFiltered) records.delete(file)
      else continue
      hasNews = true
    }
    if (hasNews) saveRecords(cwd, records)
    if (!request?.reply) return
    const recordOf = (file: string): FileRecord | undefined => records.get(file)
    const reply: WatchReply = {
      failed: chosen.filter((file) => !passed.has(file)),
      dependencies: chooser().dependenciesOf(all, inputs, recordOf, this.pathOf),
    }
    writeFileSync(request.reply, JSON.stringify(reply))
  }
}

const chooser = (): typeof import('./choose.js') => require('./choose.js')
