import { resolve } from 'node:path'
import type { PluginContext, RunnerPlugin } from '../../features/config.js'
import { resolvePeer } from '../../support/peer.js'
import { checkKeys } from '../settings/usage.js'
import { CHECK_USAGE, type CheckedPlugin } from './caller.js'
import { readConfigFile } from './coverage/config-file.js'
import { checkFigures, figuresOf } from './coverage/figures.js'
import { type CoverageOptions, type CoverageSettings, OPTIONS } from './coverage/options.js'
import { checkOverwrites } from './coverage/overwrites.js'
import { Profiles } from './coverage/profiles.js'
import { checkReporters, writeReports } from './coverage/reporters.js'
import { checkThresholds } from './coverage/thresholds.js'

/** The plugin's name, by which `--coverage` knows that the config has one. */
export const COVERAGE = 'coverage'

const DEFAULT_DIRECTORY = 'coverage'

/**
 * A plugin that measures coverage with c8, which must be installed. A missed threshold is a failing point.
 * @example export default defineConfig({ plugins: [coverage({ include: 'src/**', checkCoverage: 90 })] })
 */
export function coverage(given: CoverageOptions = {}): RunnerPlugin {
  checkKeys(given, OPTIONS, 'coverage(options)')
  return measureCoverage(given)
}

/** @internal The same plugin, with the further settings that the configs of Jest and Vitest can have. */
export function measureCoverage(given: CoverageSettings): RunnerPlugin {
  const own = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined))
  let read: { named: string | false | undefined; settings: CoverageSettings } | undefined
  let measuring: { settings: CoverageSettings; c8: string; profiles: Profiles } | undefined

  /** The settings of this run, or nothing if it is not to be measured. */
  function settingsFor({ configs, cwd }: PluginContext): CoverageSettings | undefined {
    if (given.requireFlag && !configs.coverage) return undefined
    const named = configs.coverageConfig ?? given.config
    // The file is read once, unless an earlier plugin's `setup` names another.
    if (!read || read.named !== named)
      read = { named, settings: { ...(named === false ? {} : readConfigFile(named, cwd)), ...own } }
    if (read.settings.requireFlag && !configs.coverage) return undefined
    checkReporters(read.settings)
    return read.settings
  }

  const plugin: CheckedPlugin = {
    name: COVERAGE,
    [CHECK_USAGE](context) {
      const settings = settingsFor(context)
      if (settings) checkOverwrites(settings, reportsFolder(settings, context), context.cwd)
    },
    setup(context) {
      const settings = settingsFor(context)
      if (!settings) return
      const c8 = resolvePeer('c8', 'coverage')
      measuring = {
        settings,
        c8,
        profiles: new Profiles(settings, reportsFolder(settings, context), context),
      }
    },
    async teardown(context) {
      if (!measuring) return
      const { settings, c8, profiles } = measuring
      const reports = reportsFolder(settings, context)
      const figures = await figuresOf(await profiles.collect(), { settings, c8, reports }, context)
      // A plugin or a test may have written a file since the first check.
      checkOverwrites(settings, reports, context.cwd)
      writeReports(figures.map, { settings, c8, reports }, context)
      checkFigures(figures, context)
      checkThresholds(figures.map, settings, context.cwd)
    },
  }
  return plugin
}

function reportsFolder({ reportsDirectory }: CoverageSettings, { cwd }: PluginContext): string {
  return resolve(cwd, reportsDirectory ?? DEFAULT_DIRECTORY)
}
