/** Stands for the side of a difference that has no such property, item or entry. */
export const ABSENT: unique symbol = Symbol.for('tapwright.absent')

/** The method by which an expected value decides for itself what it matches. */
export const MATCH: unique symbol = Symbol.for('tapwright.match')

/** A property, an index, the key of a Map entry, or ready-made text such as `.toJSON()`. */
export type Key = PropertyKey | { entry: unknown } | { text: string }

/** Two values in the same place. */
export interface Pair {
  actual: unknown
  expected: unknown
}

/** The first place where two values differ. Nothing is printed yet: most are never shown. */
export interface Difference extends Pair {
  /** The containers around the place, innermost first, each with the key that leads inwards. */
  parents: (Pair & { key: Key })[]
  /** Says what differs, where the two values alone would not. */
  reason: (() => string) | undefined
}

/** An expected value that matches by a rule of its own: one of ours, or one in Jest's form. */
export type Pattern =
  { [MATCH](actual: unknown): Difference | undefined } | { asymmetricMatch(actual: unknown): unknown }

/** A difference between these two values themselves. */
export function differ(actual: unknown, expected: unknown, reason?: () => string): Difference {
  return { actual, expected, parents: [], reason }
}

/** Records that `difference`, if there is one, lies at `key` of these two containers. */
export function within(
  difference: Difference | undefined,
  key: Key,
  actual: unknown,
  expected: unknown,
): Difference | undefined {
  difference?.parents.push({ key, actual, expected })
  return difference
}

/** Whether `value` is a pattern, from any copy of the package or from another library. */
export function isPattern(value: unknown): value is Pattern {
  if (typeof value !== 'object' || value === null) return false
  return MATCH in value || ('asymmetricMatch' in value && typeof value.asymmetricMatch === 'function')
}

/** How `actual` fails to match `pattern`, if it does. */
export function matchPattern(pattern: Pattern, actual: unknown): Difference | undefined {
  if (MATCH in pattern) return pattern[MATCH](actual)
  const answer = pattern.asymmetricMatch(actual)
  if (typeof Object(answer).then === 'function')
    throw new TypeError('asymmetricMatch must answer at once, but returned a promise')
  return answer ? undefined : differ(actual, pattern)
}
