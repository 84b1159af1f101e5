import type { Mismatch } from '../values/mismatch.js'

/** A place in the user's code. Its `stack` only becomes text when read, which a pass never does. */
export interface Site {
  stack?: unknown
}

/** Why a point failed: a mismatch, a bare `thrown` value, or just a `message`. */
export interface Failure extends Partial<Mismatch> {
  site?: Site | undefined
}

/** One verdict. It passes unless it has a failure. */
export interface Result {
  heading: string
  name: string
  failure?: Failure | undefined
  /** Why it did not run. It may be empty. */
  skip?: string | undefined
}

/** Where a run sends what happens. */
export interface Sink {
  /** A heading that the user asked for. */
  heading(text: string): void
  result(result: Result): void
  /** A test's note. */
  note(text: string): void
  /** The queue has started work, or has none left. */
  activity(busy: boolean): void
}

/** The line that called `callee`. One frame is all that a failure needs, and all that is cheap. */
export function siteOf(callee: (...args: never[]) => unknown, frames = 1): Site {
  const site: Site = {}
  const limit = Error.stackTraceLimit
  try {
    Error.stackTraceLimit = frames
    Error.captureStackTrace(site, callee)
    Error.stackTraceLimit = limit
  } catch {
    // `Error` is frozen, so the frames come at their full price.
    Error.captureStackTrace?.(site, callee)
  }
  return site
}

/** The whole stack at this moment. */
export function wholeStack(): Site {
  return siteOf(wholeStack, 100)
}
