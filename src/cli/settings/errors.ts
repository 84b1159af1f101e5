// The code that describes errors is large, and a passing run does not load it.

import type { Diagnostic } from '../../core/session.js'
import { loadLate } from '../../hosts/node/real.js'

/** A failure of the command's own. `details` follows the message, where reporters show a stack. */
export function commandFailure(message: string, details = ''): Diagnostic {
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

/** How Node and Bun say that the package is not there. From a process that never loaded it, text is all there is. */
const NOT_INSTALLED = /Cannot find (?:module|package) ['"]tapwright['"/]/
const INSTALL_ADVICE =
  'Tapwright is not installed in this project, and a global install cannot be imported. ' +
  'Run: npm install --save-dev tapwright'

/** An error's text, followed by what to do if it says that the package itself is missing. */
export function withInstallAdvice(text: string): string {
  return NOT_INSTALLED.test(text) ? `${text}\n${INSTALL_ADVICE}` : text
}

/** The same for a failing point. */
export function explainMissingInstall(diagnostic: Diagnostic): Diagnostic {
  const { message, stack, aside } = diagnostic
  if (!NOT_INSTALLED.test(`${message}${stack}${aside}`)) return diagnostic
  return { ...diagnostic, aside: aside ? `${aside}\n${INSTALL_ADVICE}` : INSTALL_ADVICE }
}
