import type { Site } from '../sites.js'
import type { Mismatch } from '../values/mismatch.js'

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
  /** Set for a failure of the whole process, such as an early exit, which belongs to no test. */
  aboutProcess?: boolean | undefined
  /** The time since its test started, or since that test's last point. It needs the setting `timed`. */
  durationMs?: number | undefined
}

/** Where a run sends what happens. */
export interface Sink {
  /** A heading that the user asked for. */
  heading(text: string): void
  result(result: Result): void
  /** A line for the user to read, such as a test's note. */
  note(text: string): void
}
