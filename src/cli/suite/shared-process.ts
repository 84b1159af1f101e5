import { resolve } from 'node:path'
import { clearTimeout, now, setTimeout } from '../../core/run.js'
import { type FileState, type GroupState, type Printer, type RunState, runState } from '../../core/session.js'
import { sweepSnapshots } from '../../features/snapshots/register.js'
import { IDLE_ADVICE, openHandles, STILL_ALIVE } from '../../hosts/node/ending/idle.js'
import { loadLate } from '../../hosts/node/real.js'
import type { Session } from '../../hosts/node/session.js'
import { isCi } from '../../hosts/node/settings.js'
import { currentSession, takeOverProcess } from '../../hosts/node/start.js'
import { sharedRun } from '../../loader/registry/state.js'
import { kindOf, mayBeHelper } from '../files/kinds.js'
import { importFrom, loadTestFile, specifierOf } from '../files/load.js'
import { adviceOn, bringsTsx, needsLoader, startLoader } from '../files/typescript.js'
import { timedOut, timerDelay } from '../processes/timeout.js'
import { RUN_HEADING } from '../reporters/report.js'
import type { Shard } from '../settings/options.js'
import { mayPreload, type Suite } from './suite.js'

const NO_TESTS_HERE =
  'With --isolation none only tests that are declared with Tapwright count. ' +
  'A file that prints its own TAP needs --isolation process.'

const NODE_ARGS_TOO_LATE =
  'a plugin changed nodeArgs, which is too late with --isolation none: set them in the config'

const inProjects = (): typeof import('../../compat/jest/running/run-file.js') =>
  loadLate(() => require('../../compat/jest/running/run-file.js'))
const tapInput = (): typeof import('../tap/input.js') => loadLate(() => require('../tap/input.js'))

/**
 * `--isolation none`: each file is a group on the one queue of this process, and the core prints into
 * the suite's report. The core also guards the process and ends it, as it does for a single file.
 */
export class SharedProcess {
  private readonly session: Session
  private readonly run: RunState
  /** The files from which no point has come so far. */
  private readonly silent = new Set<FileState>()
  private current: GroupState | undefined
  private mayHaveHooks = mayPreload(process.execArgv)

  constructor(private readonly suite: Suite) {
    const settings = { title: RUN_HEADING, forbidOnly: isCi(), inSuite: true }
    const printer = this.printer()
    this.run = runState(
      (file) => takeOverProcess(Object.assign(file, { title: RUN_HEADING }), { settings, printer }).run,
    )
    this.session = currentSession() as Session
    suite.takeOutput = (chunk) => this.session.log(chunk)
  }

  async runSuite(paths: string[], shard: Shard | undefined): Promise<void> {
    const { suite, run } = this
    try {
      const flags = `${suite.configs.nodeArgs}`
      const files = await suite.prepare(paths, shard)
      if (`${suite.configs.nodeArgs}` !== flags) suite.report.fail(NODE_ARGS_TOO_LATE)
      // Only now are the settings final.
      Object.assign(this.session.settings, suite.testSettings)
      if (suite.projects) run.forceExit()
      // A signal handler would keep Ctrl-C from ending a test that spins.
      if (!suite.plugins.hasTeardown) suite.releaseSignals()
      suite.stop.addEventListener('abort', () => void this.stop())
      if (suite.stop.aborted) return await this.stop()
      Object.assign(sharedRun, {
        files: files.map((file) => resolve(suite.cwd, file)),
        imports: suite.configs.import.map((module) => specifierOf(module, suite.cwd)),
      })
      if (files.length > 0 && (await this.preload())) await this.runFiles(files)
    } catch (error) {
      suite.report.failThrown('the command failed', error)
    }
    if (suite.stop.aborted) return
    // As the last `afterAll` hook, it waits for tests that are declared late, but not for what a plugin holds open.
    run.declareFinalHook(run.root, { body: () => suite.plugins.tearDown(), site: undefined, limit: 0 })
    run.wake()
    this.syncFailures()
    if (!suite.configs.forceExit) this.limitIdleness()
  }

  private printer(): Printer {
    const { suite } = this
    const { report, output } = suite
    return {
      heading: (text) => report.heading(text),
      log: (line, heading) => {
        report.log(line, heading)
        // In case a crash or a loop follows.
        output.flush()
      },
      point: (point) => {
        // A file can fail as it loads, before the walk has come to it.
        for (const { file } of [this.run.walker.group, this.run.group]) this.silent.delete(file)
        report.point(point)
      },
      end: () => {
        if (suite.notStarted === 0 && !suite.stop.aborted)
          for (const { title } of this.silent) report.fail(`${title} declared no test`, NO_TESTS_HERE)
        suite.plugins.tearDownAtOnce()
        suite.conclude()
        this.syncFailures()
      },
    }
  }

  /** The core decides `--bail` and the exit code, so it must know of the failures that are not its own. */
  private syncFailures(): void {
    if (this.suite.exitCode !== 0) this.run.noteOutsideFailure()
  }

  /** Loads the `--import` modules, and says whether all went well. Their hooks apply to every file. */
  private async preload(): Promise<boolean> {
    const { configs, cwd, report } = this.suite
    this.mayHaveHooks ||= configs.import.length + configs.plugins.length > 0
    for (const module of configs.import) {
      try {
        this.enableTypeScript(module)
        await importFrom(cwd, specifierOf(module, cwd))
      } catch (error) {
        report.failThrown(`--import ${module} cannot be loaded`, error)
        return false
      }
    }
    return true
  }

  /** Turns the loader on if this module needs it. It stays on for the files that follow. */
  private enableTypeScript(module: string): void {
    const { configs, cwd } = this.suite
    if (bringsTsx(configs) || !needsLoader([module], cwd)) return
    this.mayHaveHooks = true
    startLoader(module)
  }

  private async runFiles(files: string[]): Promise<void> {
    const { suite } = this
    for (const [index, file] of files.entries()) {
      if (suite.stop.aborted) return
      this.syncFailures()
      suite.notStarted--
      suite.report.progress(index, [file])
      if (kindOf(file) === 'tap') await tapInput().readTapInput(file, suite)
      else if (this.run.bailed) suite.report.skipFile(file)
      else await this.runFile(file)
    }
  }

  private async runFile(title: string): Promise<void> {
    const { run, suite } = this
    const { report, configs } = suite
    const file: FileState = { title, path: resolve(suite.cwd, title), timeout: run.root.file.timeout }
    const start = now()
    const timeOut = (): void => {
      report.fail(`${title} ${timedOut(configs.timeout)}`)
      this.abandon('the file timed out')
    }
    let overdue = false
    const timer = setTimeout(() => {
      overdue = true
      timeOut()
    }, timerDelay(configs.timeout)).unref()
    report.startFile(title)
    if (suite.projects) await inProjects().runProjectFile(suite.projects.fileOf(title, 1), true)
    else {
      if (!mayBeHelper(title)) this.silent.add(file)
      await run.declareGroup({ name: '', file, site: undefined, limit: 0, body: () => this.load(title) })
    }
    clearTimeout(timer)
    // Code that never waits gives the timer no turn.
    if (!overdue && now() - start > timerDelay(configs.timeout)) timeOut()
    report.endFile(now() - start, run.selection.hasMatch)
  }

  private async load(title: string): Promise<void> {
    const { group } = this.run
    this.current = group
    try {
      this.enableTypeScript(title)
      await loadTestFile(resolve(this.suite.cwd, title), this.mayHaveHooks)
      const hasTests = group.countTests() > 0 || !this.silent.has(group.file)
      if (hasTests && this.run.settings.updateSnapshots) sweepSnapshots()
    } catch (error) {
      const advice = kindOf(title) === 'typescript' && adviceOn(error)
      this.silent.delete(group.file)
      if (advice) this.run.note(advice)
      throw error
    }
  }

  /** Gives up on the running test, and skips the rest of its file. */
  private abandon(reason: string): void {
    const { walker } = this.run
    for (const group of walker.group.chain.slice(1)) group.skipRest(reason)
    if (this.current) this.silent.delete(this.current.file)
    walker.task?.giveUp(reason)
    this.current?.opening?.stopWaiting()
    this.syncFailures()
  }

  /** Ctrl-C has come, or the reader has gone. */
  private async stop(): Promise<never> {
    this.abandon('the run was interrupted')
    await this.suite.plugins.tearDown()
    this.session.finish()
    return this.suite.exit()
  }

  /** With all files done, what keeps the process alive has as long as one file has. */
  private limitIdleness(): void {
    const { suite } = this
    const { timeout } = suite.configs
    setTimeout(() => {
      suite.report.fail(`the run ${timedOut(timeout)}`, `${STILL_ALIVE}: ${openHandles()}. ${IDLE_ADVICE}`)
      void suite.plugins.tearDown().then(() => this.session.exit())
    }, timerDelay(timeout)).unref()
  }
}
