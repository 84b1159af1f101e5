// The code that describes errors is large, and a passing run does not load it.

import type { Diagnostic } from '../core/tap/yaml.js'
import { loadLate } from '../hosts/node/real.js'

/** A failure of the command's own. `details` follows the message, where reporters show a stack. */
export function inOwnWords(message: string, details = ''): Diagnostic {
  const { inWords }: typeof import('../core/tap/diagnose.js') = loadLate(() =>
    require('../core/tap/diagnose.js'),
  )
  const stack = details === '' ? undefined : `${message}\n${details}`
  return { ...inWords(message, 'run', stack), stack }
}

/** An error with the user's own frames, for stderr. */
export function describeError(error: unknown): string {
  const { printError }: typeof import('../core/tap/thrown.js') = loadLate(() =>
    require('../core/tap/thrown.js'),
  )
  return printError(error, 2000, 5)
}
