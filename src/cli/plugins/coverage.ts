import { mkdirSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { PluginContext, RunnerPlugin } from '../../features/config.js'
import { resolvePeer } from '../../support/peer.js'
import { checkKeys, listOf } from '../settings/usage.js'
import { CHECK_USAGE, type CheckedPlugin } from './caller.js'
import { readConfigFile } from './coverage/config-file.js'
import { type CoverageOptions, OPTIONS } from './coverage/options.js'
import { type Measurement, writeReports } from './coverage/report.js'
import { checkReporters } from './coverage/reporters.js'
import { checkThresholds } from './coverage/thresholds.js'
import { profileThisProcess } from './profiler.js'

/** The plugin's name, by which `--coverage` knows that the config has one. */
export const COVERAGE = 'coverage'

const DEFAULT_DIRECTORY = 'coverage'

/**
 * A plugin that measures coverage with c8, which must be installed. A missed threshold is a failing point.
 * @example export default defineConfig({ plugins: [coverage({ include: 'src/**', checkCoverage: 90 })] })
 */
export function coverage(given: CoverageOptions = {}): RunnerPlugin {
  checkKeys(given, OPTIONS, 'coverage(options)')
  const own = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined))
  let read: { named: string | false | undefined; options: CoverageOptions } | undefined
  let measuring: (Measurement & { finish(): void }) | undefined

  /** The options of this run, or nothing if it is not to be measured. */
  function optionsFor({ configs, cwd }: PluginContext): CoverageOptions | undefined {
    if (given.requireFlag && !configs.coverage) return undefined
    const named = configs.coverageConfig ?? given.config
    // The file is read once, unless an earlier plugin's `setup` names another.
    if (!read || read.named !== named)
      read = { named, options: { ...(named === false ? {} : readConfigFile(named, cwd)), ...own } }
    if (read.options.requireFlag && !configs.coverage) return undefined
    checkReporters(listOf(read.options.reporter))
    return read.options
  }

  const plugin: CheckedPlugin = {
    name: COVERAGE,
    [CHECK_USAGE]: optionsFor,
    setup(context) {
      const options = optionsFor(context)
      if (!options) return
      const c8 = resolvePeer('c8', 'coverage')
      const reports = resolve(context.cwd, options.reportsDirectory ?? DEFAULT_DIRECTORY)
      // A loader's thread may write its profile after the last chance to remove it. With a fixed folder, the
      // next run removes it.
      const profiles = join(reports, '.profiles')
      const clear = (): void => rmSync(profiles, { recursive: true, force: true })
      clear()
      mkdirSync(profiles, { recursive: true })
      process.once('exit', clear)
      process.env.NODE_V8_COVERAGE = profiles
      const finish = context.configs.isolation === 'none' ? profileThisProcess(profiles) : () => {}
      measuring = { options, c8, reports, profiles, finish }
    },
    async teardown(context) {
      if (!measuring) return
      measuring.finish()
      checkThresholds(await writeReports(measuring, context), measuring.options, context.cwd)
    },
  }
  return plugin
}
