import { join, resolve, sep } from 'node:path'
import { pathFrom } from '../../../hosts/node/paths.js'
import { glob } from '../../files/globs.js'
import { failingPointError } from '../caller.js'
import type { CoverageMap, CoverageSummary } from './formats.js'
import { type CoverageLimits, type CoverageSettings, METRICS, type PathThresholds } from './options.js'

/** The name of the failing point. */
export const BELOW_THRESHOLD = 'coverage is below its threshold'

/** Files that are held to the same limits. The global group has no name. */
interface FileGroup {
  name?: string
  files: string[]
  limits: CoverageLimits
}

/** Throws a failing point that lists each threshold that the run has missed. */
export function checkThresholds(map: CoverageMap, settings: CoverageSettings, cwd: string): void {
  const thresholds = settings.thresholds ?? fromCheckCoverage(settings)
  if (!thresholds) return
  const measured = map.files().sort()
  if (measured.length === 0)
    throw failingPointError(BELOW_THRESHOLD, 'no source file was measured: check include and exclude')
  const summaryOf = (file: string): CoverageSummary => map.fileCoverageFor(file).toSummary()
  const missed = groupsOf(thresholds, measured, cwd).flatMap(({ name, files, limits }) => {
    if (files.length === 0)
      return name !== undefined && thresholds.rule === 'jest' ? `${name}: no measured file matches it` : []
    if (!(settings.perFile ?? limits.perFile)) {
      const sum = files.map(summaryOf).reduce((total, summary) => total.merge(summary))
      return missedBy(sum, limits, name)
    }
    return files.flatMap((file) => {
      const summary = summaryOf(file)
      return summary.isEmpty() ? [] : missedBy(summary, limits, pathFrom(cwd, file))
    })
  })
  if (missed.length > 0) throw failingPointError(BELOW_THRESHOLD, missed.join('\n'))
}

function fromCheckCoverage({ checkCoverage }: CoverageSettings): PathThresholds | undefined {
  if (typeof checkCoverage !== 'number') return checkCoverage && { rule: 'vitest', global: checkCoverage }
  return { rule: 'vitest', global: Object.fromEntries(METRICS.map((metric) => [metric, checkCoverage])) }
}

function groupsOf(thresholds: PathThresholds, measured: string[], cwd: string): FileGroup[] {
  const { rule, global = {}, paths = {} } = thresholds
  const root = resolve(cwd, thresholds.root ?? '')
  const groups = Object.entries(paths).map(([name, limits]): FileGroup => {
    // For Jest a path is the start of a name, so `src/a` takes in `src/a.js` too, and `src/a/` does not.
    const start = join(resolve(root, name), /[\\/]$/.test(name) ? sep : '')
    const below = rule === 'jest' ? measured.filter((file) => file.startsWith(start)) : []
    if (below.length > 0) return { name, files: below, limits }
    const matches = new Set(glob([name], root).map((file) => file.replaceAll('/', sep)))
    const files = measured.filter((file) => matches.has(file))
    return { name, files, limits: rule === 'jest' ? { ...limits, perFile: true } : limits }
  })
  const taken = new Set(rule === 'jest' ? groups.flatMap(({ files }) => files) : [])
  const left = measured.filter((file) => !taken.has(file))
  return [{ files: left.length > 0 ? left : measured, limits: global }, ...groups]
}

function missedBy(summary: CoverageSummary, limits: CoverageLimits, name: string | undefined): string[] {
  return METRICS.flatMap((metric) => {
    const wanted = limits[metric] ?? 0
    const { pct, total, covered } = summary[metric]
    const place = name === undefined ? metric : `${name}: ${metric}`
    if (wanted >= 0) return pct >= wanted ? [] : `${place}: ${pct}% covered, and ${wanted}% is required`
    const uncovered = total - covered
    return uncovered <= -wanted
      ? []
      : `${place}: ${uncovered} not covered, and the most allowed is ${-wanted}`
  })
}
