import { loadLate } from '../real.js'

/** The code that works out who ended the process. A test may have broken loading, and then there is none. */
export function blame(): typeof import('./blame.js') | undefined {
  try {
    const loaded: typeof import('./blame.js') = loadLate(() => require('./blame.js'))
    return loaded
  } catch {
    return undefined
  }
}
