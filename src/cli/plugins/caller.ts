import type { ChildProcess } from 'node:child_process'
import { clearTimeout, setTimeout } from '../../core/run.js'
import type { PluginContext, RunnerPlugin } from '../../features/config.js'
import { timerDelay } from '../processes/timeout.js'
import type { Report } from '../reporters/report.js'
import { checkConfig, resolveConfig } from '../settings/config.js'
import { isRecord } from '../settings/usage.js'
import { recordInCommand } from '../watch/command-uses.js'

/** The key of a hook that only our own plugins have. It runs before any `setup`, and may throw a usage error. */
export const CHECK_USAGE: unique symbol = Symbol.for('tapwright.checkUsage')

/** A plugin that can refuse its settings before the run starts. */
export interface CheckedPlugin extends RunnerPlugin {
  [CHECK_USAGE]?: (context: PluginContext) => unknown
}

/** Throws if a plugin refuses its settings. Nothing may have been printed yet, since that is a usage error. */
export function checkUsage(context: PluginContext): void {
  for (const plugin of context.configs.plugins as CheckedPlugin[]) plugin[CHECK_USAGE]?.(context)
}

/** Calls the plugins of a run. Whatever one of them throws becomes a failing point with its name. */
export class PluginCaller {
  /** Whether each test process gets a channel. */
  readonly ipc: boolean
  /** Whether a plugin may want to read the output of a test process. */
  readonly watchesProcesses: boolean
  private readonly plugins: RunnerPlugin[]
  /** The plugins whose teardown is still due. */
  private readonly due: RunnerPlugin[]
  private readonly calls = new Set<Promise<unknown>>()

  constructor(
    private readonly context: PluginContext,
    private readonly report: Report,
  ) {
    this.plugins = [...context.configs.plugins]
    this.ipc = this.plugins.some((plugin) => plugin.ipc)
    this.watchesProcesses = this.plugins.some((plugin) => plugin.onTestProcess)
    this.due = this.plugins.filter((plugin) => plugin.teardown)
  }

  get hasTeardown(): boolean {
    return this.due.length > 0
  }

  /** Runs each `setup` until one fails or `stop` comes, and says whether all went well. */
  async setUp(stop: AbortSignal): Promise<boolean> {
    const { context } = this
    const waiting = this.plugins.filter((plugin) => plugin.setup)
    const { isolation } = context.configs
    let ready = true
    while (ready && waiting.length > 0) {
      const plugin = waiting.shift() as RunnerPlugin
      const setUp = async (): Promise<void> => {
        const start = (): unknown => plugin.setup?.(context)
        // What a plugin prepares may matter to any test. Coverage, which has that hook, only looks on.
        await (CHECK_USAGE in plugin ? start() : recordInCommand(start))
        // The plugins and the reporter are not checked again, since they may now have keys for their own state.
        checkConfig({ ...context.configs, plugins: [], reporter: undefined }, 'configs')
        if (context.configs.isolation !== isolation) throw new Error('a plugin cannot change the isolation')
        Object.assign(context.configs, resolveConfig(context.configs))
      }
      ready = (await this.call(plugin, 'setup', setUp, stop)) && !stop.aborted
    }
    // What was never set up has nothing to tear down.
    this.due.splice(0, Infinity, ...this.due.filter((plugin) => !waiting.includes(plugin)))
    return ready
  }

  /** Runs each `teardown` that is due, whatever the others do. */
  async tearDown(): Promise<void> {
    await Promise.all(this.calls)
    while (this.due.length > 0) {
      const plugin = this.due.shift() as RunnerPlugin
      await this.call(plugin, 'teardown', () => plugin.teardown?.(this.context))
    }
  }

  /** Starts the teardowns in a process that is already exiting. None gets past its first `await`. */
  tearDownAtOnce(): void {
    for (const plugin of this.due.splice(0)) {
      try {
        plugin.teardown?.(this.context)
      } catch (error) {
        this.fail(plugin, 'teardown', error)
      }
    }
  }

  /**
   * The command as the first `runner` rewrites it, or else as this runtime needs it. If a runner fails, `onError` gets
   * the point's name and the cause.
   */
  rewrite(
    command: string[],
    file: string,
    onError: (name: string, error: unknown) => void,
  ): string[] | undefined {
    const plugin = this.plugins.find(({ runner }) => runner)
    if (!plugin) return this.context.runtime === 'deno' ? forDeno(command, this.context.cwd) : command
    try {
      const result = plugin.runner?.([...command], file)
      if (Array.isArray(result) && result[0] && result.every((part) => typeof part === 'string'))
        return result
      throw new TypeError('runner(command, file) must return the command, as a list of strings')
    } catch (error) {
      onError(failureName(plugin, `runner for ${file}`), error)
      return undefined
    }
  }

  /** Shows a new test process to every plugin. */
  announce(child: ChildProcess, file: string): void {
    for (const plugin of this.plugins.filter(({ onTestProcess }) => onTestProcess)) {
      const call = this.call(plugin, `onTestProcess for ${file}`, () => plugin.onTestProcess?.(child, file))
      this.calls.add(call)
      void call.then(() => this.calls.delete(call))
    }
  }

  /** Runs a hook within the time limit, and says whether it went well. */
  private async call(
    plugin: RunnerPlugin,
    hook: string,
    body: () => unknown,
    stop?: AbortSignal,
  ): Promise<boolean> {
    const { timeout } = this.context.configs
    let giveUp = (_reason?: string): void => {}
    const abandoned = new Promise<void>((resolve, reject) => {
      giveUp = (reason) => (reason ? reject(new Error(reason)) : resolve())
    })
    const onDrained = (): void => {
      giveUp('its promise never settled')
      // A later hook may hang too, and Node emits `beforeExit` again only if the event loop had more to do.
      setTimeout(() => {}, 0)
    }
    const onStop = (): void => giveUp()
    const timer = setTimeout(() => giveUp(`it timed out after ${timeout} ms`), timerDelay(timeout)).unref()
    // On Bun this returns nothing, so it cannot be chained.
    process.setMaxListeners(process.getMaxListeners() + 1)
    process.once('beforeExit', onDrained)
    stop?.addEventListener('abort', onStop)
    try {
      await Promise.race([body(), abandoned])
      return true
    } catch (error) {
      this.fail(plugin, hook, error)
      return false
    } finally {
      clearTimeout(timer)
      process.off('beforeExit', onDrained).setMaxListeners(process.getMaxListeners() - 1)
      stop?.removeEventListener('abort', onStop)
    }
  }

  private fail(plugin: RunnerPlugin, hook: string, error: unknown): void {
    if (isRecord(error) && typeof error[POINT_NAME] === 'string')
      this.report.fail(error[POINT_NAME], String(error.message))
    else this.report.failThrown(failureName(plugin, hook), error)
  }
}

function forDeno(command: string[], cwd: string): string[] {
  const [program, ...args] = command
  const { argsForDeno }: typeof import('../settings/runtimes.js') = require('../settings/runtimes.js')
  return program === process.execPath ? [program, ...argsForDeno(args, cwd)] : command
}

const POINT_NAME = 'tapwrightPoint'

/** What one of our own plugins throws to add a failing point that is a finding, and no fault of the plugin. */
export function failingPointError(name: string, message: string): Error {
  return Object.assign(new Error(message), { [POINT_NAME]: name })
}

function failureName(plugin: RunnerPlugin, hook: string): string {
  return `the plugin "${plugin.name}" failed in ${hook}`
}
