import { compare } from '../values/compare.js'
import { differ } from '../values/difference.js'
import { explain } from '../values/explain.js'
import { STRICT } from '../values/modes.js'
import { print } from '../values/print.js'
import type { Matcher } from './matcher.js'

/** A matcher for a shallow kind of sameness, such as `===`. */
export function identity(same: (actual: unknown, expected: unknown) => boolean): Matcher {
  return {
    arity: [1, 1],
    run(actual, [expected], negated) {
      if (same(actual, expected) !== negated) return undefined
      if (negated)
        return { operator: 'not equal', message: `expected ${print(actual)} not to be ${print(expected)}` }
      const difference = compare(actual, expected, STRICT)
      if (difference) {
        const message = explain(typeof actual === 'object' ? differ(actual, expected) : difference)
        return { operator: 'equal', message, compared: { actual, expected, difference } }
      }
      const message = Number.isNaN(actual)
        ? 'NaN is never == or === to NaN: use toBeNaN or {===}'
        : `expected the very same object, got another that matches ${print(expected)}: use toEqual or {===} to compare contents`
      return { operator: 'same', message }
    },
  }
}
