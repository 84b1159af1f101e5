import { isObject } from '../values/kinds.js'
import { MISMATCH, type Mismatch } from '../values/mismatch.js'

const MISUSE = Symbol.for('tapwright.misuse')

/** An error for a wrong call. It is never taken for a mismatch, so `.not` cannot turn it green. */
export function misuse(message: string): TypeError {
  return Object.defineProperty(new TypeError(message), MISUSE, { value: true })
}

/** Whether `thrown` came from `misuse`. */
export function isMisuse(thrown: unknown): boolean {
  return isObject(thrown) && Object.hasOwn(thrown, MISUSE)
}

/** What a failed `expect` throws. Other runners make their diff from `actual` and `expected`. */
export class AssertionError extends Error {
  constructor(mismatch: Mismatch) {
    super(mismatch.message, mismatch.thrown && { cause: mismatch.thrown.value })
    Object.defineProperty(this, MISMATCH, { value: mismatch })
    const { operator, compared } = mismatch
    if (compared) Object.assign(this, { operator, actual: compared.actual, expected: compared.expected })
  }

  static {
    // Spelt out, because a bundler may rename the class.
    for (const holder of [AssertionError, AssertionError.prototype]) {
      Object.defineProperty(holder, 'name', { value: 'AssertionError', writable: true, configurable: true })
    }
  }
}
