// The reporters of coverage: which exist, and the one that is ours.
import { copyFileSync, mkdirSync, readdirSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { findPeer } from '../../../support/peer.js'
import { nearest, UsageError } from '../../settings/usage.js'

/** The reporter that keeps V8's profiles as they are. */
export const RAW = 'v8'

const KNOWN = [
  ...['text', 'text-summary', 'text-lcov', 'lcov', 'lcovonly', 'html', 'html-spa', 'json', 'json-summary'],
  ...['cobertura', 'clover', 'teamcity', 'none', RAW],
]

/** Throws unless each name is a reporter. Istanbul itself would only find out after the last test. */
export function checkReporters(names: string[]): void {
  const wrong = names.find((name) => !KNOWN.includes(name) && !isInstalledReporter(name))
  if (wrong === undefined) return
  throw new UsageError(
    `coverage has no reporter "${wrong}". Did you mean "${nearest(wrong, KNOWN)}"? The reporters are ${KNOWN.join(', ')}`,
  )
}

/** Istanbul also takes a package, or the absolute path of a module, that exports a reporter. */
function isInstalledReporter(name: string): boolean {
  const c8 = findPeer('c8')
  try {
    return (
      c8 !== undefined && typeof createRequire(c8)('istanbul-reports').create(name).execute === 'function'
    )
  } catch {
    return false
  }
}

/** Copies the profiles in `from` to `to`, in place of those of the last run. */
export function keepProfiles(from: string, to: string): void {
  mkdirSync(to, { recursive: true })
  for (const name of readdirSync(to)) if (/^coverage-.*\.json$/.test(name)) rmSync(join(to, name))
  for (const name of readdirSync(from)) copyFileSync(join(from, name), join(to, name))
}
