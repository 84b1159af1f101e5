// The code that describes errors is large, and a passing run does not load it.
import { loadLate } from '../real.js'
import type { Diagnostic } from '../tap/yaml.js'

/** A failure of the command's own. `details` follows the message, where reporters show a stack. */
export function inOwnWords(message: string, details = ''): Diagnostic {
  const { inWords }: typeof import('../tap/diagnose.js') = loadLate(() => require('../tap/diagnose.js'))
  const stack = details === '' ? undefined : `${message}\n${details}`
  return { ...inWords(message, 'run', stack), stack }
}

/** An error with the user's own frames, for stderr. */
export function describeError(error: unknown): string {
  const { printError }: typeof import('../tap/thrown.js') = loadLate(() => require('../tap/thrown.js'))
  const { readFrames }: typeof import('../host/frames.js') = loadLate(() => require('../host/frames.js'))
  return printError(error, readFrames, 2000, 5)
}
