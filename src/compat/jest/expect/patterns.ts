// `expect.any` and the other patterns. Those that hold values compare them by the library's rules.
import {
  asking,
  compareElements,
  compareProperties,
  type Expectation,
  need,
  PATTERNS,
  pattern,
} from '../../../core/matchers.js'
import { compare, differ, isObject, isThenable, ownKeys } from '../../../core/values.js'
import { behaviourOf } from '../differences.js'
import type { Flavour } from '../flavour.js'
import { MODES } from './equality.js'

/** The patterns of one library, by name. */
export function patternsOf(flavour: Flavour): Record<string, (...args: never[]) => Expectation> {
  const { equal } = MODES[flavour]
  return {
    ...PATTERNS,
    any: (type: ObjectConstructor) =>
      type === Object ? asking('any', type, (actual) => typeof actual === 'object') : PATTERNS.any(type),
    objectContaining(properties: unknown) {
      need(isObject(properties), 'objectContaining', 'an object', properties)
      return pattern('objectContaining', properties, (actual, self) => {
        const mayHave = behaviourOf(flavour).objectContainingNeedsObject
          ? isObject(actual) && !Array.isArray(actual)
          : Boolean(actual)
        if (!mayHave) return differ(actual, self)
        return compareProperties(actual, self, ownKeys(properties, 'object', equal), {
          properties,
          mode: equal,
        })
      })
    },
    arrayContaining(items: unknown) {
      need(Array.isArray(items), 'arrayContaining', 'an array', items)
      return pattern('arrayContaining', items, (actual, self) =>
        items.length === 0 ? undefined : compareElements(actual, self, items, equal),
      )
    },
    arrayOf: (item: unknown) =>
      asking(
        'arrayOf',
        item,
        (actual) => Array.isArray(actual) && actual.every((own) => !compare(own, item, equal)),
      ),
    schemaMatching(schema: unknown) {
      const standard = Object(schema)['~standard']
      need(typeof standard?.validate === 'function', 'schemaMatching', 'a Standard Schema', schema)
      return asking('schemaMatching', undefined, (actual) => {
        const result = standard.validate(actual)
        need(!isThenable(result), 'schemaMatching', 'a schema that is not async', result)
        return !Object(result).issues?.length
      })
    },
  }
}
