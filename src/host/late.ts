// The code that a passing run never needs, and so does not load. Loading it may fail, as when a test
// has mocked the whole file system, and that must not cost a verdict.
import { loadLate } from '../real.js'
import type { Failure } from '../run/results.js'
import type { Diagnostic } from '../tap/yaml.js'
import { escapeLines } from '../values/escape.js'
import { printThrown } from '../values/print.js'

function frames(): typeof import('./frames.js') {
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

/** What `ask` learns from the code that reads stacks, or nothing if that fails. */
export function fromStack<Answer>(ask: (reader: typeof import('./frames.js')) => Answer): Answer | undefined {
  try {
    return ask(frames())
  } catch {
    return undefined
  }
}
