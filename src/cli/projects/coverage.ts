// Coverage as a config of Jest or Vitest asks for it.
import type { ConfiguredCoverage, Findings } from '../../compat/jest/config/suite.js'
import type { Flavour } from '../../compat/jest/flavour.js'
import type { RunnerPlugin } from '../../features/config.js'
import { findPeer } from '../../support/peer.js'
import { measureCoverage } from '../plugins/coverage.js'

const INSTALL = 'Run: npm install --save-dev c8'

/** The plugin, unless c8 is missing. The tests then still run, since neither library needs it. */
export function coverageFor(coverage: ConfiguredCoverage, rule: Flavour, findings: Findings): RunnerPlugin[] {
  const { include, exclude, reporters, folder, thresholds, skipFull, watermarks } = coverage
  if (!findPeer('c8')) {
    if (thresholds) findings.lacks('a threshold for coverage without c8', INSTALL)
    else findings.notes.add(`coverage is not measured, since that needs c8. ${INSTALL}`)
    return []
  }
  return [
    measureCoverage({
      config: false,
      include: include.length > 0 ? include : undefined,
      all: include.length > 0,
      exclude,
      reporter: reporters,
      reportsDirectory: folder,
      thresholds: thresholds && { rule, ...thresholds },
      skipFull,
      watermarks,
    }),
  ]
}
