import { resolve } from 'node:path'
import { STILL_ALIVE } from '../host/idle.js'
import type { Session } from '../host/session.js'
import { isCi } from '../host/settings.js'
import { startSession } from '../host/start.js'
import { clearTimeout, setTimeout } from '../run/clock.js'
import type { Run } from '../run/run.js'
import type { FileState, Group } from '../run/tree.js'
import type { Printer } from '../tap/document.js'
import { kindOf } from './kinds.js'
import { importFrom, loadTestFile, specifierOf } from './load.js'
import { now, RUN_HEADING } from './report.js'
import type { Suite } from './suite.js'
import { IDLE_ADVICE, timedOut, timerDelay } from './timeout.js'
import { isBeyondStripping, needsTsxHere, TSX_ADVICE, tsxLoader } from './typescript.js'

const NO_TESTS_HERE =
  'With --isolation none only tests that are declared with Tapwright count. ' +
  'A file that prints its own TAP needs --isolation process.'

/** Runs all files in this process, one after another. The core ends the process, as it does for one file. */
export async function runTogether(files: string[], suite: Suite): Promise<void> {
  await new SharedProcess(suite).runAll(files)
}

/** `--isolation none`: each file is a group on the one queue, and the core prints into the suite's report. */
class SharedProcess {
  private readonly session: Session
  private readonly run: Run
  /** The files from which nothing has been heard so far. */
  private readonly silent = new Set<FileState>()
  private current: Group | undefined

  constructor(private readonly suite: Suite) {
    const settings = { ...suite.order, title: RUN_HEADING, forbidOnly: isCi(), inSuite: true }
    const printer = this.printer()
    this.session = startSession(settings, printer)
    this.run = this.session.run
    if (this.session.settings !== settings)
      throw new Error(
        'a config or a plugin has declared a test or a hook: move that into a module for --import',
      )
    this.syncFailures()
    suite.stop.addEventListener('abort', () => {
      this.abandon('the run was interrupted')
      void suite.plugins
        .tearDown()
        .then(() => this.session.finish())
        .then(() => suite.exit())
    })
  }

  async runAll(files: string[]): Promise<void> {
    const { suite, run } = this
    const { report } = suite
    if (await this.preload()) {
      for (const [index, file] of files.entries()) {
        if (suite.stop.aborted) return
        suite.notStarted--
        report.view.onProgress?.(index, [file])
        if (kindOf(file) === 'tap') await require('./tap/input.js').readTapInput(file, suite)
        else if (run.bailed) report.skipFile(file)
        else await this.runFile(file)
        this.syncFailures()
      }
    }
    // As the last `afterAll` hook, it waits for tests that are declared late, but not for what a plugin holds open.
    const body = (): Promise<void> => suite.plugins.tearDown()
    run.declareHook('afterAll', { body, site: undefined, limit: 0 })
    run.root.entered = true
    run.wake()
    this.limitIdleness()
  }

  private printer(): Printer {
    const { suite } = this
    const { report } = suite
    return {
      heading: (text) => report.heading(text),
      log: (line, heading) => {
        report.log(line, heading)
        // In case a crash or a loop follows.
        suite.output.flush()
      },
      point: (point) => {
        this.silent.delete(this.run.walker.group.file)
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
    this.run.failures ||= this.suite.exitCode
  }

  /** Loads the `--import` modules, and says whether all went well. Their hooks apply to every file. */
  private async preload(): Promise<boolean> {
    const { configs, cwd, report } = this.suite
    for (const module of configs.import) {
      try {
        await this.enableTypeScript(module)
        await importFrom(cwd, specifierOf(module, cwd))
      } catch (error) {
        report.failThrown(`--import ${module} cannot be loaded`, error)
        return false
      }
    }
    return true
  }

  private async enableTypeScript(module: string): Promise<void> {
    if (needsTsxHere(module)) await import(tsxLoader(module))
  }

  private async runFile(title: string): Promise<void> {
    const { run, suite } = this
    const { report, configs } = suite
    const file: FileState = { title, timeout: run.root.file.timeout }
    const start = now()
    const timer = setTimeout(() => {
      report.fail(`${title} ${timedOut(configs.timeout)}`)
      this.abandon('the file timed out')
    }, timerDelay(configs.timeout)).unref()
    report.startFile(title)
    this.silent.add(file)
    await run.declareGroup({ name: '', file, site: undefined, limit: 0, body: () => this.load(title) })
    clearTimeout(timer)
    report.endFile(now() - start, true)
  }

  private async load(title: string): Promise<void> {
    const { group } = this.run
    this.current = group
    try {
      await this.enableTypeScript(title)
      await loadTestFile(resolve(this.suite.cwd, title))
    } catch (error) {
      const { name, code, message } = Object(error)
      const lacksTsx = kindOf(title) === 'typescript' && !needsTsxHere(title)
      if (lacksTsx && isBeyondStripping(`${name} ${code} ${message}`)) this.run.sink.note(TSX_ADVICE)
      throw error
    }
  }

  /** Gives up on the running test, and skips the rest of its file. */
  private abandon(reason: string): void {
    const { walker } = this.run
    const skipAll = (group: Group): void => {
      group.skip ??= reason
      for (let item = group.first; item; item = item.next) if (item.kind === 'group') skipAll(item)
    }
    for (const group of walker.group.chain.slice(1)) skipAll(group)
    if (this.current) this.silent.delete(this.current.file)
    walker.task?.giveUp(reason)
    this.current?.opening?.stopWaiting()
    this.syncFailures()
  }

  /** With all files done, what keeps the process alive has as long as one file has. */
  private limitIdleness(): void {
    const { suite } = this
    const { timeout } = suite.configs
    setTimeout(() => {
      const handles = process.getActiveResourcesInfo().join(', ')
      suite.report.fail(`the run ${timedOut(timeout)}`, `${STILL_ALIVE}: ${handles}. ${IDLE_ADVICE}`)
      void suite.plugins.tearDown().then(() => this.session.exit())
    }, timerDelay(timeout)).unref()
  }
}
