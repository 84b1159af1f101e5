// `expect.any` and the other patterns. Those that hold values compare them by the library's rules.
import { asking, type Expectation, need, PATTERNS, pattern } from '../../../core/matchers.js'
import { ABSENT, compare, differ, isObject, isThenable, ownKeys, within } from '../../../core/values.js'
import type { Flavour } from '../flavour.js'
import { MODES } from './equality.js'

/** The patterns of one library, by name. */
export function patternsOf(flavour: Flavour): Record<string, (...args: never[]) => Expectation> {
  const { equal } = MODES[flavour]
  const holds = (list: unknown[], item: unknown): boolean => list.some((own) => !compare(own, item, equal))
  return {
    ...PATTERNS,
    any: (type: ObjectConstructor) =>
      type === Object ? asking('any', type, (actual) => typeof actual === 'object') : PATTERNS.any(type),
    objectContaining(properties: unknown) {
      need(isObject(properties), 'objectContaining', 'an object', properties)
      return pattern('objectContaining', properties, (actual, self) => {
        const mayHave = flavour === 'jest' ? isObject(actual) && !Array.isArray(actual) : Boolean(actual)
        if (!mayHave) return differ(actual, self)
        const holder = Object(actual)
        for (const key of ownKeys(properties, 'object', equal)) {
          const difference = compare(key in holder ? holder[key] : ABSENT, properties[key], equal)
          if (difference) return within(difference, key, actual, self)
        }
        return undefined
      })
    },
    arrayContaining(items: unknown) {
      need(Array.isArray(items), 'arrayContaining', 'an array', items)
      return asking('arrayContaining', items, (actual) =>
        items.every((item) => Array.isArray(actual) && holds(actual, item)),
      )
    },
    arrayOf: (item: unknown) =>
      asking('arrayOf', item, (actual) => Array.isArray(actual) && actual.every((own) => holds([own], item))),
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
