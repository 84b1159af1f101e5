import type { Difference, Pair } from './difference.js'
import { isObject } from './kinds.js'
import type { Mode } from './modes.js'

/** Two values to show side by side, and how they were found to differ, if that is known. */
export interface Compared extends Pair {
  difference?: Difference
  mode?: Mode
  /** Set when the two are values printed as text, as a snapshot is, and not data for a reporter to diff. */
  isPrinted?: boolean
  /** Set when the two only repeat the message, so that an account of their differences would add nothing. */
  repeatsMessage?: boolean
}

/** What a matcher was called with. Behind `.not`, nothing was looked for, so `args` is empty. */
export interface Subject {
  actual: unknown
  args: unknown[]
}

/** Why a check failed. */
export interface Mismatch {
  message: string
  operator: string
  compared?: Compared
  /** The value that failed and the matcher's arguments, of which a message may show only the start. */
  subject?: Subject
  /** Set when a person wrote the message, so that the values do not stand in for it. */
  ownWords?: boolean
  /** What the code under test threw, where that is the cause. */
  thrown?: { value: unknown }
}

/** The key under which an error carries its mismatch, in any copy of the package. */
export const MISMATCH: unique symbol = Symbol.for('tapwright.mismatch')

/** The mismatch behind an error that `expect` threw. */
export function mismatchOf(thrown: unknown): Mismatch | undefined {
  try {
    return isObject(thrown) && Object.hasOwn(thrown, MISMATCH) ? (thrown[MISMATCH] as Mismatch) : undefined
  } catch {
    // Anything can be thrown, even a revoked Proxy.
    return undefined
  }
}
