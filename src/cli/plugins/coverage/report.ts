// Turns the profiles of a run into reports, with c8.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { PluginContext } from '../../../features/config.js'
import { CODE } from '../../files/kinds.js'
import { listOf } from '../../settings/usage.js'
import { hasNoCode } from './empty.js'
import { globOfPath, globsOf } from './globs.js'
import type { CoverageMetric, CoverageOptions } from './options.js'
import { keepProfiles, RAW } from './reporters.js'

/** Istanbul's percentages for a file, or for all files. */
export type CoverageSummary = Record<CoverageMetric, { pct: number }> & { isEmpty(): boolean }

/** As much of Istanbul's coverage map as is used here. */
export interface CoverageMap {
  files(): string[]
  fileCoverageFor(file: string): { toSummary(): CoverageSummary }
  getCoverageSummary(): CoverageSummary
}

/** As much of c8's `Report` as is used here. */
interface C8Report {
  run(): Promise<void>
  getCoverageMapFromAllCoverageFiles(): Promise<CoverageMap>
}

/** A run that is being measured. */
export interface Measurement {
  options: CoverageOptions
  /** The path of the package c8. */
  c8: string
  /** The folder for the reports. */
  reports: string
  /** The folder to which each process writes its profile. */
  profiles: string
}

const DEFAULT_REPORTERS = ['text', 'lcov']
const DEFAULT_EXCLUDE = ['{test,tests}/**', '**/__tests__/**', '**/*.config.*']
const NEVER_SOURCE = ['**/*.{test,spec}.*', '**/*.d.{ts,mts,cts}', '**/tapwright.config.*']

/** Writes the reports, and gives the figures in them. */
export async function writeReports(measurement: Measurement, context: PluginContext): Promise<CoverageMap> {
  const { options, c8, reports, profiles } = measurement
  if (listOf(options.reporter).includes(RAW)) keepProfiles(profiles, join(reports, RAW))
  dropDependencies(profiles)
  const report: C8Report = require(c8).Report(c8Options(measurement, context))
  const map = await report.getCoverageMapFromAllCoverageFiles()
  if (options.skipEmpty) markEmptyFiles(map)
  await report.run()
  return map
}

function c8Options({ options, reports, profiles }: Measurement, { cwd, files = [] }: PluginContext): object {
  const globs = (written: string | string[] | undefined): string[] =>
    listOf(written).flatMap((glob) => globsOf(glob, cwd))
  const ownFiles = [...files, reports].map((path) => globOfPath(path, cwd))
  return {
    reporter: listOf(options.reporter ?? DEFAULT_REPORTERS).filter((name) => name !== RAW),
    reporterOptions: { text: { skipEmpty: options.skipEmpty } },
    reportsDirectory: reports,
    tempDirectory: profiles,
    include: globs(options.include),
    exclude: [...globs(options.exclude ?? DEFAULT_EXCLUDE), ...NEVER_SOURCE, ...ownFiles],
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

/** c8 counts every line, blank or not, so Istanbul takes no file for empty unless it is told. The totals stay. */
function markEmptyFiles(map: CoverageMap): void {
  for (const file of map.files().filter(hasNoCode)) {
    const coverage = map.fileCoverageFor(file)
    const summary = Object.assign(coverage.toSummary(), { isEmpty: () => true })
    coverage.toSummary = () => summary
  }
}
