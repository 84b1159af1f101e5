import { MAX_DELAY } from '../../core/run.js'

/** The delay of the timer for a time limit, where 0 means that there is none. */
export function timerDelay(limit: number): number {
  return limit > 0 ? Math.min(limit, MAX_DELAY) : MAX_DELAY
}

/** What to say of a file that ran out of time, in words that follow its name. */
export function timedOut(limit: number): string {
  return `timed out after ${limit} ms`
}
