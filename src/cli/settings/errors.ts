// The code that describes errors is large, and a passing run does not load it.

import type { Diagnostic } from '../../core/session.js'
import { loadLate } from '../../hosts/node/real.js'

/** A failure of the command's own. `details` follows the message, where reporters show a stack. */
export function inOwnWords(message: string, details = ''): Diagnostic {
  const { inWords }: typeof import('../../core/failures.js') = loadLate(() =>
    require('../../core/failures.js'),
  )
  const stack = details === '' ? undefined : `${message}\n${details}`
  return { ...inWords(message, 'run', stack), stack }
}

/** An error with the user's own frames, for stderr. */
export function describeError(error: unknown): string {
  const { printError }: typeof import('../../core/failures.js') = loadLate(() =>
    require('../../core/failures.js'),
  )
  return printError(error, 2000, 5)
}
