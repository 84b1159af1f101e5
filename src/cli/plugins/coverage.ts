import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { PluginContext, RunnerPlugin } from '../../config.js'
import { resolvePeer } from '../../extensions/files/peer.js'
import { CODE } from '../kinds.js'
import { BOOLEAN, checkKeys, isRecord, listOf, TEXT, TEXTS, type ValueCheck } from '../settings/usage.js'
import { verdict } from './caller.js'
import { profileThisProcess } from './profiler.js'

type Metric = 'lines' | 'statements' | 'functions' | 'branches'

/** The options of `coverage`. */
export interface CoverageOptions {
  /** Whether to measure only when `--coverage` is passed. */
  requireFlag?: boolean | undefined
  /** Istanbul's reporters, by name. The default is `['text', 'lcov']`. */
  reporter?: string | string[] | undefined
  /** The default is `coverage`. */
  reportsDirectory?: string | undefined
  /** Globs for the source files to report. The default is all. */
  include?: string | string[] | undefined
  /** Globs for the source files to leave out. The test files are always left out. */
  exclude?: string | string[] | undefined
  /** Whether files that no test loaded count too. */
  all?: boolean | undefined
  /** The lowest percentage that passes: one for all four metrics, or one for each. */
  checkCoverage?: number | Partial<Record<Metric, number>> | undefined
  /** Whether the text report leaves out the files that are fully covered. */
  skipFull?: boolean | undefined
  /** For each metric, the percentages at which reports turn yellow and green. */
  watermarks?: Partial<Record<Metric, [number, number]>> | undefined
}

type Summary = Record<Metric, { pct: number }>

/** As much of c8's `Report` as is used here. */
interface C8Report {
  run(): Promise<void>
  getCoverageMapFromAllCoverageFiles(): Promise<{ files(): string[]; getCoverageSummary(): Summary }>
}

/** The plugin's name, by which `--coverage` knows that the config has one. */
export const COVERAGE = 'coverage'

const METRICS: Metric[] = ['lines', 'statements', 'functions', 'branches']
const DEFAULT_DIRECTORY = 'coverage'
const DEFAULT_EXCLUDE = ['{test,tests}/**', '**/__tests__/**', '**/*.config.*']
const NEVER_SOURCE = ['**/*.{test,spec}.*', '**/*.d.{ts,mts,cts}', '**/tapwright.config.*']

const isPercentage = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value <= 100
const perMetric = (value: unknown, accepts: ValueCheck[1]): boolean =>
  isRecord(value) &&
  Object.entries(value).every(([key, item]) => METRICS.includes(key as Metric) && accepts(item))

const OPTIONS: Record<keyof CoverageOptions, ValueCheck> = {
  requireFlag: BOOLEAN,
  reporter: TEXTS,
  reportsDirectory: TEXT,
  include: TEXTS,
  exclude: TEXTS,
  all: BOOLEAN,
  checkCoverage: [
    `a percentage, or an object with one for any of ${METRICS.join(', ')}`,
    (value) => isPercentage(value) || perMetric(value, isPercentage),
  ],
  skipFull: BOOLEAN,
  watermarks: [
    `an object with [low, high] for any of ${METRICS.join(', ')}`,
    (value) =>
      perMetric(value, (pair) => Array.isArray(pair) && pair.length === 2 && pair.every(isPercentage)),
  ],
}

/** A plugin that measures coverage with c8, which must be installed. A missed threshold is a failing point. */
export function coverage(options: CoverageOptions = {}): RunnerPlugin {
  checkKeys(options, OPTIONS, 'coverage(options)')
  let measuring: { c8: string; folder: string; finish(): void } | undefined
  return {
    name: COVERAGE,
    setup({ configs, cwd }) {
      if (options.requireFlag && !configs.coverage) return
      const c8 = resolvePeer('c8', 'coverage')
      // One fixed folder, because a loader's thread writes its profile after the last chance to remove it.
      const folder = resolve(cwd, options.reportsDirectory ?? DEFAULT_DIRECTORY, '.profiles')
      const clear = (): void => rmSync(folder, { recursive: true, force: true })
      clear()
      mkdirSync(folder, { recursive: true })
      process.once('exit', clear)
      process.env.NODE_V8_COVERAGE = folder
      const finish = configs.isolation === 'none' ? profileThisProcess(folder) : () => {}
      measuring = { c8, folder, finish }
    },
    async teardown(context) {
      if (!measuring) return
      measuring.finish()
      dropDependencies(measuring.folder)
      const report: C8Report = require(measuring.c8).Report(reportOptions(options, context, measuring.folder))
      await report.run()
      const map = await report.getCoverageMapFromAllCoverageFiles()
      check(options.checkCoverage, map.files().length > 0 ? map.getCoverageSummary() : undefined)
    },
  }
}

function reportOptions(options: CoverageOptions, { cwd, files = [] }: PluginContext, folder: string): object {
  const reportsDirectory = options.reportsDirectory ?? DEFAULT_DIRECTORY
  const literally = (path: string): string => path.replace(/[*?[\](){}!+@|#]/g, '\\$&')
  const exclude = [...listOf(options.exclude ?? DEFAULT_EXCLUDE), ...NEVER_SOURCE, ...files.map(literally)]
  return {
    reporter: listOf(options.reporter ?? ['text', 'lcov']),
    reportsDirectory: resolve(cwd, reportsDirectory),
    tempDirectory: folder,
    include: listOf(options.include),
    exclude: [...exclude, `${literally(reportsDirectory.replace(/^\.\//, ''))}/**`],
    extension: CODE.map((extension) => `.${extension}`),
    all: options.all,
    src: cwd,
    skipFull: options.skipFull,
    watermarks: options.watermarks,
    // The globs are about what the user wrote, which for compiled code is where its source map leads.
    excludeAfterRemap: true,
    excludeNodeModules: true,
    omitRelative: true,
    resolve: '',
  }
}

/** With `excludeAfterRemap`, c8 would convert every installed module only to leave it out. */
function dropDependencies(folder: string): void {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    try {
      const profile: { result: { url: string }[] } = JSON.parse(readFileSync(path, 'utf8'))
      profile.result = profile.result.filter(({ url }) => !/^node:|[\\/]node_modules[\\/]/.test(url))
      writeFileSync(path, JSON.stringify(profile))
    } catch {
      // A process that was killed leaves half a profile. c8 passes over it, and the file has failed anyway.
    }
  }
}

function check(thresholds: CoverageOptions['checkCoverage'], summary: Summary | undefined): void {
  if (thresholds === undefined) return
  const name = 'coverage is below its threshold'
  if (!summary) throw verdict(name, 'no source file was measured: check include and exclude')
  const missed = METRICS.flatMap((metric) => {
    const wanted = typeof thresholds === 'number' ? thresholds : (thresholds[metric] ?? 0)
    const { pct } = summary[metric]
    return pct >= wanted ? [] : `${metric}: ${pct}% covered, and ${wanted}% is required`
  })
  if (missed.length > 0) throw verdict(name, missed.join('\n'))
}
