// A passing run never describes a failure, and so does not load that code. Loading it may fail, as when a
// test has mocked the whole file system, and that must not cost a verdict.
import { host } from '../host.js'
import type { Failure, Result } from '../run/results.js'
import { escapeLines } from '../values/escape.js'
import { printThrown } from '../values/print.js'
import type { Point } from './document.js'

/** What to print for a failure, and where it happened. Never throws. */
export function describeFailure(name: string, failure: Failure): Pick<Point, 'diagnostic' | 'place'> {
  try {
    const { diagnose }: typeof import('./diagnose.js') = host.load(() => require('./diagnose.js'))
    return diagnose(name, failure)
  } catch {
    const message =
      escapeLines((failure.message ?? printThrown(failure.thrown?.value)).slice(0, 1000)) || 'failed'
    return { diagnostic: { message, operator: 'run', expected: '', actual: message } }
  }
}

/** A result as plain data, ready to print or to send to another process. Never throws. */
export function pointOf(result: Result): Point {
  if (!result.failure) return result
  const { failure, ...point } = result
  return { ...point, ...describeFailure(point.name, failure) }
}
