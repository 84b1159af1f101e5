// The raw counts of a run: has each runtime write them, gathers them, and keeps or removes them.

import { randomUUID } from 'node:crypto'
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { join, resolve } from 'node:path'
import type { PluginContext } from '../../../features/config.js'
import { builtFile } from '../../../hosts/node/paths.js'
import { withSlashes } from '../../../support/files.js'
import { profileThisProcess } from '../profiler.js'
import { type BunOrder, ORDER_VARIABLE, profileBun } from './bun.js'
import { convertDenoProfiles, profileDeno } from './deno.js'
import type { ProcessProfile } from './formats.js'
import { type CoverageSettings, RAW, reportersOf } from './options.js'
import { headOf } from './overwrites.js'

/** What the processes of a run have written. */
export interface Collection {
  /** A folder of profiles for each runtime. */
  folders: string[]
  isEmpty: boolean
  /** For each file that ran but has no counts, the reason. */
  unmeasured: Record<string, string>
}

const RUNTIMES = ['node', 'deno', 'bun'] as const
/** The folder of one run, with the id of its process. */
const RUN_FOLDER = /^\.tapwright-run-(\d+)-\w{6}$/

/** The profiles of one run. They have a new folder, so that those of another run never count. */
export class Profiles {
  private readonly run: string
  /** The folders in which the profiles stay after the run. */
  private readonly keptIn = new Set<string>()
  private readonly rawReport: string | undefined
  private readonly finish: (() => unknown) | undefined

  /** Starts measuring. */
  constructor(settings: CoverageSettings, reports: string, context: PluginContext) {
    const { tempDirectory, clean = !tempDirectory } = settings
    const home = tempDirectory ? resolve(context.cwd, tempDirectory) : join(reports, '.profiles')
    const isOurs = mkdirSync(home, { recursive: true }) !== undefined || !tempDirectory
    removeEndedRuns(home)
    if (settings.clean !== false) removeProfiles(home)
    if (!clean) this.keptIn.add(home)
    if (reportersOf(settings).some(([name]) => name === RAW)) this.rawReport = join(reports, RAW)

    this.run = mkdtempSync(join(home, `.tapwright-run-${process.pid}-`))
    for (const runtime of RUNTIMES) mkdirSync(join(this.run, runtime))
    process.once('exit', () => {
      rmSync(this.run, { recursive: true, force: true })
      if (isOurs) removeIfEmpty(home)
    })
    this.finish = startProfiling(this.run, context)
  }

  /** Ends measuring, and leaves the profiles of each runtime in the form that c8 reads. */
  async collect(): Promise<Collection> {
    await this.finish?.()
    const folders = RUNTIMES.map((runtime) => join(this.run, runtime))
    const unmeasured = convertDenoProfiles(join(this.run, 'deno'))
    const files = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    this.keep(files.filter(isProfile))
    const profiles = files.map(dropDependencies).filter((profile) => profile !== undefined)
    return { folders, isEmpty: profiles.length === 0, unmeasured: Object.assign(unmeasured, ...profiles) }
  }

  private keep(files: string[]): void {
    if (this.rawReport) {
      mkdirSync(this.rawReport, { recursive: true })
      removeProfiles(this.rawReport)
      this.keptIn.add(this.rawReport)
    }
    for (const folder of this.keptIn)
      for (const file of files) copyFileSync(file, join(folder, `coverage-${randomUUID()}.json`))
  }
}

/**
 * Has every process that starts from now on write a profile, whichever runtime a `runner` gives it. If the tests
 * run in this process, the function that it returns writes that one's.
 */
function startProfiling(run: string, context: PluginContext): (() => unknown) | undefined {
  const { env } = process
  const order: BunOrder = { folder: join(run, 'bun'), root: context.cwd, command: process.pid }
  // Bun takes a backslash in its options for an escape.
  const preload = withSlashes(builtFile('cli/plugins/coverage/bun-preload.js'))
  env.NODE_V8_COVERAGE = join(run, 'node')
  env.DENO_COVERAGE_DIR = join(run, 'deno')
  env.BUN_OPTIONS = `"--preload=${preload}" ${env.BUN_OPTIONS ?? ''}`.trim()
  env[ORDER_VARIABLE] = JSON.stringify(order)
  if (context.configs.isolation !== 'none') return undefined
  if (context.runtime === 'node') return profileThisProcess(env.NODE_V8_COVERAGE)
  if (context.runtime === 'deno') return profileDeno(env.DENO_COVERAGE_DIR)
  return profileBun(
    order,
    (file) => context.files?.some((test) => resolve(context.cwd, test) === file) === true,
  )
}

/**
 * Takes the installed modules out of a profile, since c8 would convert each only to leave it out. It gives the
 * profile's unmeasured files, or nothing if this is no profile.
 */
function dropDependencies(file: string): Record<string, string> | undefined {
  try {
    const profile: ProcessProfile = JSON.parse(readFileSync(file, 'utf8'))
    profile.result = profile.result.filter(({ url }) => !/^node:|[\\/]node_modules[\\/]/.test(url))
    writeFileSync(file, JSON.stringify(profile))
    return profile.unmeasured ?? {}
  } catch {
    // A process that was killed leaves half a profile. c8 passes over it, and the file has failed anyway.
    return undefined
  }
}

function isProfile(file: string): boolean {
  return /^\{"result":\[\{"scriptId":/.test(headOf(file) ?? '')
}

/** Removes the profiles of earlier runs, and nothing else that the folder may have. */
function removeProfiles(folder: string): void {
  for (const name of readdirSync(folder))
    if (/^coverage-.*\.json$/.test(name) && isProfile(join(folder, name))) rmSync(join(folder, name))
}

/** A run that is killed leaves its folder behind. So does a loader's thread that writes after the last moment. */
function removeEndedRuns(home: string): void {
  for (const name of readdirSync(home)) {
    const pid = RUN_FOLDER.exec(name)?.[1]
    if (pid && !isRunning(Number(pid))) rmSync(join(home, name), { recursive: true, force: true })
  }
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0)
    return true
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH'
  }
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder)
  } catch {
    // It has profiles that are kept, or those of a run beside this one.
  }
}
