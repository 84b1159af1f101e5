import { host } from '../host.js'
import { ABSENT, type Difference, differ, within } from './difference.js'
import { isObject, type Kind, tagOf, textFormOf } from './kinds.js'
import type { Engine } from './modes.js'
import { unpaired } from './pairing.js'
import { print } from './print.js'

type Contents<T> = (actual: T, expected: T, engine: Engine) => Difference | undefined
type KeyObject = { equals(other: unknown): boolean }
type Bytes = ArrayBufferLike | ArrayBufferView

/** The bytes of a buffer, or those that a view shows. */
export function bytesOf(value: Bytes): Uint8Array {
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value)
}

const typedArrays: Contents<Uint8Array> = (actual, expected, engine) => {
  if (tagOf(actual) !== tagOf(expected)) return differ(actual, expected)
  if (host.sameBytes(bytesOf(actual), bytesOf(expected))) return undefined
  // Other bytes may still be equal numbers: 0 and -0, or two NaNs.
  for (let index = 0; index < Math.max(actual.length, expected.length); index++) {
    const difference = engine.compare(actual[index] ?? ABSENT, expected[index] ?? ABSENT)
    if (difference) return within(difference, index, actual, expected)
  }
  return undefined
}

const sets: Contents<Set<unknown>> = (actual, expected, engine) => {
  // A primitive that both hold is settled. An object may be the only fit for another's pattern.
  const open = (set: Set<unknown>, other: Set<unknown>): unknown[] =>
    [...set].filter((member) => isObject(member) || !other.has(member))
  const { extra, missing } = unpaired(open(actual, expected), open(expected, actual), engine.fits)
  if (missing.length + extra.length === 0) return undefined
  return differ(actual, expected, () =>
    missing.length > 0
      ? `the Set has no match for the expected member ${print(missing[0])}`
      : `the Set has the unexpected member ${print(extra[0])}`,
  )
}

const maps: Contents<Map<unknown, unknown>> = (actual, expected, engine) => {
  const at = (key: unknown, left: unknown, right: unknown): Difference | undefined =>
    within(engine.compare(left, right), { entry: key }, actual, expected)
  for (const [key, value] of expected) {
    const difference = !isObject(key) && actual.has(key) && at(key, actual.get(key), value)
    if (difference) return difference
  }
  const open = (map: Map<unknown, unknown>, other: Map<unknown, unknown>): [unknown, unknown][] =>
    [...map].filter(([key]) => isObject(key) || !other.has(key))
  const { extra, missing } = unpaired(open(actual, expected), open(expected, actual), engine.fits)
  const [wanted] = missing
  if (!wanted) return extra[0] && at(extra[0][0], extra[0][1], ABSENT)
  const rival = extra.find(([key]) => engine.fits(key, wanted[0]))
  return at(wanted[0], rival ? rival[1] : ABSENT, wanted[1]) ?? differ(actual, expected)
}

const errors: Contents<Error> = (actual, expected, engine) => {
  const read = (error: Error, key: string): unknown => (key in error ? Reflect.get(error, key) : ABSENT)
  for (const key of engine.mode.thorough ? ['name', 'message', 'cause', 'errors'] : ['name', 'message']) {
    const difference = engine.compare(read(actual, key), read(expected, key))
    if (difference) return within(difference, key, actual, expected)
  }
  return undefined
}

const texts: Contents<object> = (actual, expected, engine) => {
  const read = (value: object): string => textFormOf(value) ?? String(value)
  return engine.compare(read(actual), read(expected))
}

/** Compares by what `read` gives, and reports the two objects, which print better. */
function by<T>(read: (value: T) => unknown): Contents<T> {
  return (actual, expected) =>
    Object.is(read(actual), read(expected)) ? undefined : differ(actual, expected)
}

/** How the contents of each kind of object are compared. The engine handles the two plain kinds. */
export const CONTENTS: Record<Exclude<Kind, 'object' | 'array'>, Contents<never>> = {
  'typed array': typedArrays,
  buffer: (actual: Bytes, expected: Bytes, engine) =>
    tagOf(actual) === tagOf(expected)
      ? typedArrays(bytesOf(actual), bytesOf(expected), engine)
      : differ(actual, expected),
  set: sets,
  map: maps,
  error: errors,
  date: by((date: Date) => date.getTime()),
  regexp: (actual: RegExp, expected: RegExp, engine) =>
    actual.source === expected.source && actual.flags === expected.flags
      ? within(
          engine.mode.thorough ? engine.compare(actual.lastIndex, expected.lastIndex) : undefined,
          'lastIndex',
          actual,
          expected,
        )
      : differ(actual, expected),
  boxed: by((box: object) => box.valueOf()),
  text: texts,
  entries: (actual: Iterable<unknown>, expected: Iterable<unknown>, engine) =>
    engine.compare([...actual], [...expected]),
  key: (actual: KeyObject, expected: KeyObject) =>
    actual.equals(expected) ? undefined : differ(actual, expected, () => 'the keys differ'),
  opaque: (actual: object, expected: object, { mode }) =>
    mode.thorough || tagOf(actual) !== tagOf(expected) ? unreadable(actual, expected) : undefined,
}

/** The difference between two objects that only identity can tell apart. */
export function unreadable(actual: object, expected: object): Difference {
  return differ(
    actual,
    expected,
    () => `expected the very same ${print(expected)}, since its contents cannot be read`,
  )
}
