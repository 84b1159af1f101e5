import { existsSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { currentRun } from '../../core/run.js'
import type { RunSettings } from '../../core/session.js'
import type { Config, ResolvedConfig } from '../../features/config.js'
import { warn } from '../../hosts/node/output/output.js'
import { listOf } from '../../support/lists.js'
import { describeError } from './errors.js'
import { type CommandLineOptions, OPTIONS } from './options.js'
import { BOOLEAN, checkKeys, FUNCTION, isRecord, TEXT, UsageError } from './usage.js'

const NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((extension) => `tapwright.config.${extension}`)
const POKU_NAMES = ['poku.config.js', 'poku.config.cjs', '.pokurc.json', '.pokurc.jsonc']

const CONFIG = Object.fromEntries(OPTIONS.flatMap(({ key, check }) => (check ? [[key, check]] : [])))

const PLUGIN = {
  name: TEXT,
  setup: FUNCTION,
  teardown: FUNCTION,
  runner: FUNCTION,
  ipc: BOOLEAN,
  onTestProcess: FUNCTION,
}

const EVENTS = ['onRunStart', 'onFileStart', 'onPoint', 'onLog', 'onFileResult', 'onRunResult']

/** Throws unless this is a reporter. */
export function checkReporter(reporter: unknown): void {
  checkKeys(reporter, Object.fromEntries(EVENTS.map((event) => [event, FUNCTION])), 'a reporter')
}

/** Throws unless this is a config. */
export function checkConfig(config: unknown, owner: string): asserts config is Config {
  checkKeys(config, CONFIG, owner)
  const { plugins = [], reporter } = config as Config
  if (typeof reporter === 'object') checkReporter(reporter)
  for (const [index, plugin] of plugins.entries()) {
    const place = `plugins[${index}] in ${owner}`
    if (typeof plugin === 'function')
      throw new UsageError(`${place} is a function: call it to get the plugin`)
    checkKeys(plugin, PLUGIN, plugin?.name ? `the plugin "${plugin.name}"` : place)
    if (!plugin.name) throw new UsageError(`${place} needs a name`)
  }
}

/** The config file that was named, or the one in the working directory, if there is one. */
export function findConfig(named: string | undefined): string | undefined {
  if (named !== undefined) {
    if (existsSync(named) && statSync(named).isFile()) return named
    throw new UsageError(`--config ${named}: no such file`)
  }
  const found = NAMES.filter((name) => existsSync(name))
  if (found.length > 1) throw new UsageError(`found ${found.join(' and ')}: remove one, or pass --config`)
  return found[0]
}

/** Says that poku's config is not read, since a threshold or a plugin in it would otherwise be lost unseen. */
export function mentionPokuConfig(): void {
  const name = POKU_NAMES.find((one) => existsSync(one))
  if (name) warn(`${name} is not read: move its settings to tapwright.config.js`)
}

/** Runs a config file and checks what it exports. */
export async function loadConfig(file: string): Promise<Config> {
  const { importConfig }: typeof import('../files/typescript.js') = require('../files/typescript.js')
  const { divertStdout }: typeof import('../suite/stdout.js') = require('../suite/stdout.js')
  divertStdout()
  let loaded: Record<string, unknown>
  try {
    loaded = await importConfig(pathToFileURL(resolve(file)))
  } catch (error) {
    if (error instanceof UsageError) throw error
    throw new UsageError(`${file} cannot be loaded: ${describeError(error)}`)
  }
  // CommonJS that was compiled from an ES module has its own `default` inside.
  const config =
    isRecord(loaded.default) && loaded.default.__esModule ? loaded.default.default : loaded.default
  if (config === undefined) throw new UsageError(`${file} has no default export`)
  if (currentRun())
    throw new UsageError(`${file} declares a test or a hook: move that to a module for --import`)
  checkConfig(config, file)
  return config
}

/** The config under the flags, with the defaults filled in. */
export function resolveConfig(config: Config, flags: Config = {}): ResolvedConfig {
  const resolved: Record<string, unknown> = { ...config, ...flags }
  for (const { key, isList, fallback } of OPTIONS) {
    if (isList) resolved[key] = [config, flags].flatMap((source) => listOf(Reflect.get(source, key)))
    else if (fallback) resolved[key] ??= fallback()
  }
  return resolved as unknown as ResolvedConfig
}

/** What the process or the page that runs a test file is told of the options. */
export function settingsForTests(options: Config & CommandLineOptions): RunSettings {
  const told = OPTIONS.filter(({ reachesTests }) => reachesTests).map(({ key }) => [key, options[key]])
  // The core has a name for a `.only` on any level, and none for `false`.
  const only = options.only === true ? 'any' : options.only || undefined
  return { ...Object.fromEntries(told), only, timed: true }
}
