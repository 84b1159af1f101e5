// Runs Istanbul's reporters, which come with c8.
import { createRequire } from 'node:module'
import { hasColours } from '../../../extensions/box/terminal.js'
import type { PluginContext } from '../../../features/config.js'
import { findPeer } from '../../../support/peer.js'
import { nearest, UsageError } from '../../settings/usage.js'
import type { CoverageMap } from './formats.js'
import { addLinks } from './links.js'
import { type CoverageSettings, type Measurement, RAW, reportersOf } from './options.js'

const KNOWN = [
  ...['text', 'text-summary', 'text-lcov', 'lcov', 'lcovonly', 'html', 'html-spa', 'json', 'json-summary'],
  ...['cobertura', 'clover', 'teamcity', 'none', RAW],
]
const COLUMNS = 100

/** Throws unless each reporter exists. Istanbul itself would only find out after the last test. */
export function checkReporters(settings: CoverageSettings): void {
  const [wrong] =
    reportersOf(settings).find(([name, options]) => !KNOWN.includes(name) && !canBeLoaded(name, options)) ??
    []
  if (wrong === undefined) return
  throw new UsageError(
    `coverage has no reporter "${wrong}". Did you mean "${nearest(wrong, KNOWN)}"? The reporters are ${KNOWN.join(', ')}`,
  )
}

/** Istanbul also takes a package, or the absolute path of a module, that exports a reporter. */
function canBeLoaded(name: string, options: object): boolean {
  const c8 = findPeer('c8')
  try {
    return (
      c8 !== undefined &&
      typeof createRequire(c8)('istanbul-reports').create(name, options).execute === 'function'
    )
  } catch {
    return false
  }
}

/** Prints and writes the reports. */
export function writeReports(
  coverageMap: CoverageMap,
  { settings, c8, reports }: Measurement,
  { configs, cwd }: PluginContext,
): void {
  const { watermarks, skipFull, skipEmpty, hyperlinks = true } = settings
  const load = createRequire(c8)
  const context = load('istanbul-lib-report').createContext({ dir: reports, watermarks, coverageMap })
  const maxCols = process.stdout.columns || COLUMNS
  const showsLinks = configs.reporter === 'spec' && hasColours()
  for (const [name, options] of reportersOf(settings)) {
    if (name === RAW) continue
    const defaults = { skipFull, skipEmpty: name === 'text' && skipEmpty, maxCols }
    const reporter = load('istanbul-reports').create(name, { ...defaults, ...options })
    if (name === 'text' && !options.file && hyperlinks && showsLinks) addLinks(reporter, hyperlinks, cwd)
    reporter.execute(context)
  }
}
