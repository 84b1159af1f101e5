import { process } from './real.js'

/** Whether these flags of Node open it to a debugger. */
export const opensInspector = (flags: (string | undefined)[]): boolean =>
  /(?:^|\s)"?--inspect(?:[-_](?:brk|wait))?(?:[=\s"]|$)/.test(flags.join(' '))

// Taken now, because a test may change the variables. A process whose port was taken still has the flag.
const STARTED_FOR_DEBUGGER =
  opensInspector([...process.execArgv, process.env.NODE_OPTIONS]) || 'VSCODE_INSPECTOR_OPTIONS' in process.env

/** Whether a debugger may pause this process. Editors also open the inspector from a preload, or by a signal. */
export function isDebugged(): boolean {
  if (STARTED_FOR_DEBUGGER) return true
  try {
    return Boolean(require('node:inspector').url())
  } catch {
    // This runtime has no inspector.
    return false
  }
}
