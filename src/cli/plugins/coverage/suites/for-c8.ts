// A config's settings for coverage as those of our own plugin, for a project where c8 has to stand in for the tool.

import { isAbsolute, resolve } from 'node:path'
import { escapePath } from 'tinyglobby'
import { filesInRoots } from '../../../../compat/jest/config/jest-files.js'
import { rootFillersOf } from '../../../../compat/jest/config/jest-project.js'
import { JEST_DEFAULTS } from '../../../../compat/jest/config/jest-stand-ins.js'
import {
  type ConfiguredProject,
  type Findings,
  isOff,
  type RawConfig,
} from '../../../../compat/jest/config/suite.js'
import type { ConfiguredCoverage } from '../../../../compat/jest/coverage/formats.js'
import type { Flavour } from '../../../../compat/jest/flavour.js'
import { matchesAny } from '../../../../compat/jest/project.js'
import { withSlashes } from '../../../../support/files.js'
import { listOf } from '../../../../support/lists.js'
import { type CoverageSettings, METRICS } from '../options.js'

const HARMLESS = `enabled provider clean cleanOnRerun reportOnFailure processingConcurrency excludeAfterRemap all extension
  ignoreEmptyLines experimentalAstAwareRemapping htmlDir reporter reportsDirectory`

const globOf = (file: string): string => escapePath(withSlashes(file))

/** The globs for the files to measure, where one with `!` before it leaves files out. */
function filesOf(globs: string[], left: string[]): CoverageSettings {
  const include = globs.filter((glob) => !glob.startsWith('!'))
  const exclude = [...globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)), ...left]
  return include.length > 0 ? { include, exclude, all: true } : { exclude }
}

function ofJest({ config: top }: ConfiguredCoverage, projects: ConfiguredProject[]): CoverageSettings {
  const globs = projects.flatMap(({ config }) =>
    listOf<string>(top.collectCoverageFrom ?? config.collectCoverageFrom).map((glob) =>
      rootFillersOf(config.rootDir).glob(glob.replace(/^(!(?!\())?(?:<rootDir>\/?)?/, '$1<rootDir>/')),
    ),
  )
  const ignored = projects.flatMap(({ config, settings, globalSetup, globalTeardown }) => {
    const patterns = config.coveragePathIgnorePatterns.map(rootFillersOf(config.rootDir).pattern)
    const matched = filesInRoots([config.rootDir], []).filter((file) => matchesAny(patterns, file))
    return [
      ...matched,
      ...settings.earlySetupFiles,
      ...settings.setupFiles,
      ...globalSetup,
      ...globalTeardown,
    ]
  })
  const { global = {}, ...paths } = top.coverageThreshold ?? {}
  return {
    ...filesOf(globs, [...ignored.map(globOf), '**/__mocks__/**']),
    thresholds: isOff(top.coverageThreshold) ? undefined : { rule: 'jest', global, paths },
  }
}

function ofVitest(
  { config, root }: ConfiguredCoverage,
  projects: ConfiguredProject[],
  findings: Findings,
): CoverageSettings {
  const {
    include,
    exclude,
    thresholds,
    skipFull,
    watermarks,
    lines,
    statements,
    functions,
    branches,
    ...unread
  } = config
  const {
    perFile,
    autoUpdate,
    100: isFull,
    ...limits
  }: RawConfig = { lines, statements, functions, branches, ...thresholds }
  findings.judge(unread, HARMLESS, 'test.coverage.')
  if (autoUpdate)
    findings.notes.add('coverage.thresholds.autoUpdate is not applied: the config stays as it is')
  const limitsOf = (from: RawConfig, isAll = from[100]): RawConfig =>
    Object.fromEntries([...METRICS.map((name) => [name, isAll ? 100 : from[name]]), ['perFile', perFile]])
  const globs = Object.keys(limits).filter((key) => !METRICS.some((metric) => metric === key))
  const paths = Object.fromEntries(globs.map((glob) => [glob, limitsOf(limits[glob])]))
  const inRoot = (glob: string): string => {
    if (glob.startsWith('!')) return `!${inRoot(glob.slice(1))}`
    return isAbsolute(glob) ? glob : `${globOf(root)}/${glob.replace(/^\.\//, '')}`
  }
  const ownFiles = projects.flatMap(({ settings, globalSetup }) => [...settings.setupFiles, ...globalSetup])
  const left = [...listOf<string>(exclude).map(inRoot), ...[...ownFiles, ...findings.files].map(globOf)]
  return {
    ...filesOf(listOf<string>(include).map(inRoot), left),
    thresholds:
      isFull || !isOff(limits)
        ? { rule: 'vitest', root, global: limitsOf(limits, isFull), paths }
        : undefined,
    skipFull,
    watermarks,
  }
}

/** Which reports are written, and where. */
export function reportsOf(
  { config, root }: ConfiguredCoverage,
  flavour: Flavour,
): CoverageSettings & { reportsDirectory: string } {
  const [reporter, folder = 'coverage'] =
    flavour === 'jest'
      ? [config.coverageReporters ?? JEST_DEFAULTS.coverageReporters, config.coverageDirectory]
      : [config.reporter ?? ['text', 'html', 'clover', 'json'], config.reportsDirectory]
  return { reporter, reportsDirectory: resolve(root, rootFillersOf(root).path(folder)) }
}

/** All settings. Those that c8 cannot honour go to `findings`. */
export function settingsForC8(
  coverage: ConfiguredCoverage,
  flavour: Flavour,
  projects: ConfiguredProject[],
  findings: Findings,
): CoverageSettings {
  const read = flavour === 'jest' ? ofJest : ofVitest
  return { config: false, ...reportsOf(coverage, flavour), ...read(coverage, projects, findings) }
}
