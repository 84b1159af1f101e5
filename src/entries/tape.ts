// `tapwright/tape`: tape's interface, on our queue.
import '../hosts/node/guard.js'
import { test as tape } from '../compat/tape/tape.js'
import type * as types from '../compat/tape/types.js'

/**
 * tape's `test`, on this library's queue, equality and TAP.
 *
 * @example
 * test('adds', async (t) => t.equal(1 + 1, 2))
 */
const test = tape

declare namespace test {
  /** The `t` of a test. */
  type Test = types.Test
  /** The body of a test. */
  type TestCase = types.TestCase
  /** The options of a test. */
  type TestOptions = types.TestOptions
}

export = test
