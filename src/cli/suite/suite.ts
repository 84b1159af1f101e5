import { resolve } from 'node:path'
import { now } from '../../core/run.js'
import { filterFlags, type RunSettings } from '../../core/session.js'
import { countOf } from '../../core/values.js'
import type { PluginContext, Reporter, ResolvedConfig } from '../../features/config.js'
import { LineBuffer } from '../../hosts/lines.js'
import { isTerminal, Output, TextOutput } from '../../hosts/node/output/output.js'
import { discover } from '../files/discover.js'
import { checkUsage, PluginCaller } from '../plugins/caller.js'
import type { Projects } from '../projects/projects.js'
import type { JunitFile } from '../reporters/junit.js'
import { Report, RUN_HEADING } from '../reporters/report.js'
import { tapReporter } from '../reporters/tap.js'
import { settingsForTests } from '../settings/config.js'
import type { CommandLineOptions, Shard } from '../settings/options.js'
import { Tracker } from '../watch/tracker.js'

/** The signals that end a run in an orderly way. */
export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
const SAME_SIGNAL_WITHIN = 500

// Taken now, because a plugin or a test may stub them.
const { exit, kill } = process

/** One run of the command: what both isolations share, from the plugins' set-up to the exit code. */
export class Suite {
  readonly cwd = process.cwd()
  readonly report: Report
  readonly plugins: PluginCaller
  readonly output: Output
  /** Chooses the files for `--changed` and `--watch`, and records what each one uses. */
  readonly tracker: Tracker
  /** The files that have not been started. */
  notStarted = 0
  /** Takes what plugins write to stdout. */
  takeOutput = (chunk: string | Uint8Array): void => this.logs.push(chunk)
  private readonly context: PluginContext
  private readonly stopper = new AbortController()
  private readonly logs = new LineBuffer((line) => this.report.log(line))
  private signal: NodeJS.Signals | undefined
  private signalledAt = 0
  private reporterFailed = false
  /** Whether it is no fault if no test runs, since the files that have them were left out. */
  private mayBeEmpty = false
  private junit: JunitFile | undefined

  constructor(
    readonly configs: ResolvedConfig,
    private readonly commandLine: CommandLineOptions = {},
    /** Set under `--jest` and `--vitest`. */
    readonly projects?: Projects,
    /** Whether a flag or the config names the isolation. */
    private readonly isIsolationChosen = true,
  ) {
    const runtime = 'bun' in process.versions ? 'bun' : 'deno' in process.versions ? 'deno' : 'node'
    this.context = { configs, runtime, cwd: this.cwd }
    // These come before any output, because they may refuse the run.
    checkUsage(this.context)
    this.openJunit()
    this.tracker = new Tracker(this.cwd, configs, commandLine, projects)
    // A reporter of the user's may mean the workflow commands that it prints.
    const Stdout = typeof configs.reporter === 'string' ? TextOutput : Output
    this.output = new Stdout(!isTerminal(), () => this.stopper.abort())
    this.report = new Report(this.createReporter())
    this.report.add({
      onPoint: (point) => this.junit?.onPoint(point),
      onFileResult: (result) => this.junit?.onFileResult(result),
    })
    if (process.env.GITHUB_ACTIONS === 'true') {
      const {
        annotations,
      }: typeof import('../reporters/annotations.js') = require('../reporters/annotations.js')
      this.report.add(annotations(this.cwd, (text) => this.report.errorOutput(text)))
    }
    this.plugins = new PluginCaller(this.context, this.report)
  }

  /** Aborted at Ctrl-C, and when the reader of the results has gone. */
  get stop(): AbortSignal {
    return this.stopper.signal
  }

  /** The settings that the core applies to each file. */
  get testSettings(): RunSettings {
    return { ...settingsForTests({ ...this.configs, ...this.commandLine }), ...this.projects?.testSettings }
  }

  /**
   * Whether a process may run one file after another. A module that is loaded ahead would only run for the first, and
   * a plugin that starts or watches processes expects one for each file.
   */
  get reusesProcesses(): boolean {
    const { configs, context, projects } = this
    const hasPreloads = configs.import.length > 0 || mayPreload(configs.nodeArgs)
    const hasWatchers = configs.plugins.some(
      ({ runner, ipc, onTestProcess }) => runner || ipc || onTestProcess,
    )
    return !!projects && !this.isIsolationChosen && context.runtime === 'node' && !hasPreloads && !hasWatchers
  }

  get exitCode(): number {
    return this.report.total.failed > 0 || this.reporterFailed || this.output.closed ? 1 : 0
  }

  /** Runs the plugins' set-up, and gives the files to run: none, if that failed. */
  async prepare(paths: string[], shard: Shard | undefined): Promise<string[]> {
    const { configs, report, projects } = this
    if (configs.plugins.length > 0) {
      const { divertStdout }: typeof import('./stdout.js') = require('./stdout.js')
      divertStdout((chunk) => this.takeOutput(chunk))
    }
    const ready = await this.plugins.setUp(this.stop)
    this.logs.flush()
    if (!ready) return []
    // A plugin may have asked for the file, or for another one.
    this.openJunit()
    const found =
      projects?.discover() ?? discover(paths.length > 0 ? paths : configs.include, configs, this.cwd)
    Object.defineProperty(this.context, 'files', {
      value: projects ? found.files.map(projects.pathOf) : found.files,
    })
    const part = shard ? partOf(found.files, shard) : found.files
    const files = this.tracker.choose(part)
    Object.defineProperty(this.context, 'selected', { value: files })
    this.notStarted = files.length
    report.grep = configs.grep
    report.start(files)
    for (const problem of found.problems) report.fail(problem)
    this.reportOnConfig(found.files)
    this.mayBeEmpty = files.length < part.length
    for (const skipped of this.tracker.skipped) report.point({ heading: RUN_HEADING, ...skipped })
    if (shard && part.length === 0 && found.files.length > 0) {
      this.mayBeEmpty = true
      const skip = 'there are fewer files than shards'
      report.point({ heading: RUN_HEADING, name: `shard ${shard.index}/${shard.total}`, skip })
    }
    return files
  }

  /** Ends the report, with a failing point for whatever else keeps the run from being green. */
  conclude(): void {
    const { report } = this
    if (report.ended) return
    this.logs.flush()
    report.endFile(0)
    const filters = filterFlags(this.testSettings)
    const unrun = this.notStarted > 0 ? `${countOf(this.notStarted, 'file')} never ran` : undefined
    if (this.signal) report.fail(`the run was interrupted by ${this.signal}`, unrun)
    else if (unrun) report.fail('the run was cut short', unrun)
    else if (this.exitCode === 0 && !this.mayBeEmpty && !this.projects?.mayBeEmpty) {
      if (!report.hasTests) report.fail('no tests were found', 'the files ran, but none of them has a test')
      else if (filters.length > 0 && !report.hasMatch)
        report.fail(`no test matches ${filters.join(' with ')}`)
    }
    try {
      this.junit?.save()
    } catch (error) {
      report.fail((error as Error).message)
    }
    this.tracker.finish(report.files, filters.length > 0)
    report.end()
  }

  /** Ends the report and the process. After a signal it dies of that signal, so that a shell script stops too. */
  exit(): never {
    this.conclude()
    this.output.flush()
    const { signal } = this
    if (signal) process.once('exit', () => kill.call(process.removeAllListeners(signal), process.pid, signal))
    return exit.call(process, this.exitCode)
  }

  /** Turns Ctrl-C and its like into an orderly stop. */
  catchSignals(): void {
    for (const signal of SIGNALS) process.on(signal, this.onSignal)
  }

  /** Lets a signal end the process at once again. */
  releaseSignals(): void {
    for (const signal of SIGNALS) process.off(signal, this.onSignal)
  }

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    if (this.signal) {
      // A terminal and npx may each pass on the same Ctrl-C, so only a later one means "at once".
      if (now() - this.signalledAt > SAME_SIGNAL_WITHIN) this.exit()
      return
    }
    this.signal = signal
    this.signalledAt = now()
    this.stopper.abort()
  }

  /** Says what a config of Jest or Vitest asks for in vain. */
  private reportOnConfig(files: string[]): void {
    const { report, projects, configs } = this
    if (projects) {
      for (const note of projects.findings.notes) report.warn(note)
      for (const doubt of projects.findings.doubts)
        if (configs.strictChecks) report.fail(doubt)
        else report.warn(doubt)
      for (const [setting, instead] of projects.findings.lacking)
        report.fail(`${setting} is not supported`, `${setting} is not supported by Tapwright. ${instead}.`)
      if (files.length === 0 && projects.mayBeEmpty)
        report.point({ heading: RUN_HEADING, name: 'passWithNoTests', skip: 'found no test file' })
    } else if (configs.import.includes('tapwright/jest/register')) {
      const {
        takeAdviceOnUnread,
      }: typeof import('../../compat/jest/config/files.js') = require('../../compat/jest/config/files.js')
      const advice = takeAdviceOnUnread(this.cwd)
      if (advice && configs.strictChecks) report.fail(advice)
      else if (advice) report.warn(advice)
    }
  }

  private openJunit(): void {
    const path = this.configs.junit && resolve(this.cwd, this.configs.junit)
    if (path === this.junit?.path) return
    const { JunitFile }: typeof import('../reporters/junit.js') = require('../reporters/junit.js')
    this.junit = path ? new JunitFile(path) : undefined
  }

  private createReporter(): Reporter {
    const { reporter } = this.configs
    if (reporter === 'tap') return tapReporter(this.output, this.configs.isolation === 'none')
    if (reporter === 'spec') {
      const { SpecReporter }: typeof import('../reporters/spec.js') = require('../reporters/spec.js')
      return new SpecReporter(this.output)
    }
    const { customReporter }: typeof import('../reporters/custom.js') = require('../reporters/custom.js')
    return customReporter(reporter, this.output, () => {
      this.reporterFailed = true
    })
  }
}

/** Whether Node, with these flags and those of `NODE_OPTIONS`, may load a module before its program. */
export function mayPreload(flags: string[]): boolean {
  return /--(?:import|require|(?:experimental-)?loader)|(?:^| )-r /.test(
    [...flags, process.env.NODE_OPTIONS].join(' '),
  )
}

/** Deals the files out like cards, in an order that is the same on every machine. */
function partOf(files: string[], { index, total }: Shard): string[] {
  const mine = new Set(files.toSorted().filter((_, place) => place % total === index - 1))
  return files.filter((file) => mine.has(file))
}
