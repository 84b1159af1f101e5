import { relative, sep } from 'node:path'
import { verdict } from '../caller.js'
import { type CoverageOptions, METRICS } from './options.js'
import type { CoverageMap, CoverageSummary } from './report.js'

const FAILURE = 'coverage is below its threshold'

/** Throws a failing point that lists each threshold that the run has missed. */
export function checkThresholds(
  map: CoverageMap,
  { checkCoverage, perFile }: CoverageOptions,
  cwd: string,
): void {
  if (checkCoverage === undefined) return
  if (map.files().length === 0)
    throw verdict(FAILURE, 'no source file was measured: check include and exclude')
  const missedBy = (summary: CoverageSummary): string[] =>
    METRICS.flatMap((metric) => {
      const wanted = typeof checkCoverage === 'number' ? checkCoverage : (checkCoverage[metric] ?? 0)
      const { pct } = summary[metric]
      return pct >= wanted ? [] : `${metric}: ${pct}% covered, and ${wanted}% is required`
    })
  const missedIn = (file: string): string[] => {
    const summary = map.fileCoverageFor(file).toSummary()
    const name = relative(cwd, file).replaceAll(sep, '/')
    return summary.isEmpty() ? [] : missedBy(summary).map((text) => `${name}: ${text}`)
  }
  const isPerFile = perFile ?? (typeof checkCoverage === 'object' && checkCoverage.perFile)
  const missed = isPerFile ? map.files().sort().flatMap(missedIn) : missedBy(map.getCoverageSummary())
  if (missed.length > 0) throw verdict(FAILURE, missed.join('\n'))
}
