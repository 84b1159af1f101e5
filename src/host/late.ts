// The code that a passing run never needs, and so does not load. Loading it may fail, as when a test
// has mocked the whole file system, and that must not cost a verdict.
import { loadLate } from '../lazy.js'
import type { Failure, Site } from '../run/results.js'
import type { Diagnostic } from '../tap/yaml.js'
import { escapeLines } from '../values/escape.js'
import { printThrown } from '../values/print.js'

/** The code that reads stacks. */
export function frames(): typeof import('./frames.js') {
  return loadLate(() => require('./frames.js'))
}

/** What to print for a failure. Never throws. */
export function diagnosticOf(name: string, failure: Failure): Diagnostic {
  try {
    const { diagnose }: typeof import('../tap/diagnose.js') = loadLate(() => require('../tap/diagnose.js'))
    return diagnose(name, failure, frames().readFrames)
  } catch {
    const message =
      escapeLines((failure.message ?? printThrown(failure.thrown?.value)).slice(0, 1000)) || 'failed'
    return { message, operator: 'run', expected: '', actual: message }
  }
}

/** The module whose top level is running in this stack, unless that is the program's main file. */
export function moduleBeingLoaded(stack: Site): string | undefined {
  try {
    return frames().loadingModule(stack)
  } catch {
    return undefined
  }
}
