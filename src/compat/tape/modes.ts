import { coerces, type Mode, STRICT } from '../../core/values.js'

/** tape's `deepEqual`. */
export const TAPE_STRICT: Mode = { ...STRICT, thorough: false }

/** tape's `deepLooseEqual`, which never converts an object. */
export const TAPE_LOOSE: Mode = {
  ...TAPE_STRICT,
  alike: (actual, expected) =>
    Object(actual) !== actual && Object(expected) !== expected && coerces(actual, expected),
  signedZero: false,
  prototypes: 'ignored',
}
