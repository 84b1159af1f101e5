// How the patterns that ask for some of a value's properties or elements find their difference.
import { compare } from '../values/compare.js'
import { ABSENT, type Difference, differ } from '../values/difference.js'
import type { Asked, Mode } from '../values/modes.js'
import { print } from '../values/print.js'

/** The first of `keys` at which `actual` does not have what `pattern` asks for. */
export function compareProperties(
  actual: unknown,
  pattern: object,
  keys: PropertyKey[],
  asked: Asked,
): Difference | undefined {
  const holder = Object(actual)
  for (const key of keys) {
    const difference = compare(
      key in holder ? holder[key] : ABSENT,
      Reflect.get(asked.properties, key),
      asked.mode,
    )
    if (!difference) continue
    const step = { key, actual, expected: pattern, asked }
    difference.parents.push(step)
    return difference
  }
  return undefined
}

/** Says which of `items` have no equal in `actual`, if any have none. */
export function compareElements(
  actual: unknown,
  pattern: object,
  items: readonly unknown[],
  mode: Mode,
): Difference | undefined {
  if (!Array.isArray(actual)) return differ(actual, pattern)
  const isThere = (item: unknown): boolean => actual.some((own) => !compare(own, item, mode))
  if (items.every(isThere)) return undefined
  return differ(actual, pattern, () => {
    const missing = items.filter((item) => !isThere(item))
    return `expected ${print(pattern)}, got ${print(actual)}, which lacks ${print(missing)}`
  })
}
