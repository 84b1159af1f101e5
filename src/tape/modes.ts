import { isObject } from '../values/kinds.js'
import { coerces, type Mode, STRICT } from '../values/modes.js'

/** tape's `deepEqual`. */
export const TAPE_STRICT: Mode = { ...STRICT, thorough: false }

/** tape's `deepLooseEqual`, which never converts an object. */
export const TAPE_LOOSE: Mode = {
  ...TAPE_STRICT,
  alike: (actual, expected) => !isObject(actual) && !isObject(expected) && coerces(actual, expected),
  signedZero: false,
  prototypes: 'ignored',
}
