// The five comparisons of `node:assert`, for a browser.
import {
  compare,
  type Difference,
  differ,
  type Engine,
  kindOf,
  type Mode,
  ownKeys,
  STRICT,
  tagOf,
  within,
} from '../../core/values.js'

/** Gives the first difference between two values, or nothing when they count as equal. */
export type Comparison = (actual: unknown, expected: unknown) => Difference | undefined

/** Unlike the library's loose mode, Node's never converts an object to compare it with a primitive. */
const LEGACY: Mode = {
  ...STRICT,
  alike: (actual, expected) =>
    Object(actual) !== actual && Object(expected) !== expected && isLooselyEqual(actual, expected),
  signedZero: false,
  prototypes: 'ignored',
  thorough: false,
}
const ANY_CLASS: Mode = { ...STRICT, prototypes: 'ignored' }
const PARTIAL: Mode = { ...ANY_CLASS, objects: compareParts }

function isLooselyEqual(actual: unknown, expected: unknown): boolean {
  // biome-ignore lint/suspicious/noDoubleEquals: coercion is what the caller asked for
  return actual == expected || Object.is(actual, expected)
}

/** Whether each expected item has a match of its own among the actual ones, and with `inOrder` after the last match. */
function hasItems(actual: unknown[], expected: unknown[], inOrder: boolean, { fits }: Engine): boolean {
  return expected.every((wanted) => {
    const index = actual.findIndex((item) => fits(item, wanted))
    if (inOrder) actual.splice(0, index + 1)
    else actual.splice(index, 1)
    return index !== -1
  })
}

function compareParts(actual: object, expected: object, engine: Engine): Difference | undefined {
  if (tagOf(actual) !== tagOf(expected)) return differ(actual, expected)
  const kind = kindOf(expected)
  const isList = kind === 'array' || kind === 'typed array'
  if (isList || kind === 'set' || kind === 'map') {
    const [items = [], wanted = []] = [actual, expected].map((all) => [...(all as Iterable<unknown>)])
    return hasItems(items, wanted, isList, engine) ? undefined : differ(actual, expected)
  }
  if (kind !== 'object' && kind !== 'error') return compare(actual, expected, ANY_CLASS)
  const ofError =
    kind === 'error' ? ['name', 'message', 'cause'].filter((key) => Reflect.get(expected, key)) : []
  for (const key of [...ofError, ...ownKeys(expected, kind, ANY_CLASS)]) {
    if (!(key in actual)) return differ(actual, expected)
    const difference = engine.compare(Reflect.get(actual, key), Reflect.get(expected, key))
    if (difference) return within(difference, key, actual, expected)
  }
  return undefined
}

const by =
  (isEqual: (actual: unknown, expected: unknown) => boolean): Comparison =>
  (actual, expected) =>
    isEqual(actual, expected) ? undefined : differ(actual, expected)

/** `assert.deepStrictEqual`. */
export const deepStrictEqual: Comparison = (actual, expected) => compare(actual, expected, STRICT)

/** Each comparison, with the names of its method and of the opposite one. */
export const COMPARISONS: [name: string, opposite: string | undefined, compare: Comparison][] = [
  ['equal', 'notEqual', by(isLooselyEqual)],
  ['strictEqual', 'notStrictEqual', by(Object.is)],
  ['deepEqual', 'notDeepEqual', (actual, expected) => compare(actual, expected, LEGACY)],
  ['deepStrictEqual', 'notDeepStrictEqual', deepStrictEqual],
  ['partialDeepStrictEqual', undefined, (actual, expected) => compare(actual, expected, PARTIAL)],
]
