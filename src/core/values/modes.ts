import type { Difference } from './difference.js'

/** Says whether two values are equal, or gives `undefined` to leave that to the next tester or the engine. */
// biome-ignore lint/suspicious/noExplicitAny: a tester is where the values' types get tested
export type EqualityTester = (left: any, right: any, testers?: EqualityTester[]) => boolean | undefined

/** What the comparison of contents needs from the engine, one level further down. */
export interface Engine {
  mode: Mode
  compare(actual: unknown, expected: unknown): Difference | undefined
  /** Compares two candidates for a pair, and leaves no trace if they differ. */
  fits(actual: unknown, expected: unknown): boolean
}

/** The settings of the equality engine. */
export interface Mode {
  /** Whether two values that are not both objects, and not identical, still count as equal. */
  alike(actual: unknown, expected: unknown): boolean
  /** Whether 0 differs from -0. */
  signedZero: boolean
  /**
   * `classes` overlooks the realm of built-ins and a null prototype. `shape` also lets a plain
   * expected object stand for an instance of any class.
   */
  prototypes: 'identical' | 'classes' | 'shape' | 'ignored'
  /** Whether the non-index properties of arrays count. */
  arrayProperties: boolean
  /** Whether the actual object may have properties that the expected one does not name. */
  subset: boolean
  /**
   * Whether to look past string keys: at symbol keys, an error's cause, private state and `lastIndex`.
   * Without this, objects whose contents cannot be read go by their keys and not by identity.
   */
  thorough: boolean
  /** Whether a pattern in the actual value counts too. */
  bothSides?: boolean
  /** Asked first about each two values that are not identical. */
  testers?: EqualityTester[]
  /**
   * Another library's rule for two objects, in place of the engine's own. The engine still walks the values,
   * follows cycles and applies patterns. `isTop` says that these are the two whole values.
   */
  objects?(actual: object, expected: object, engine: Engine, isTop: boolean): Difference | undefined
  /** The mode that `toStrictEqual` has where this is the mode of `toEqual`, if that is not the usual one. */
  strict?: Mode
}

/** What a pattern such as `objectContaining` asks of an object. It is `asked` in that step of a difference's way. */
export interface Asked {
  properties: object
  mode: Mode
}

/** JavaScript's `==`, which is false where a value refuses to be converted. */
export function coerces(actual: unknown, expected: unknown): boolean {
  try {
    // biome-ignore lint/suspicious/noDoubleEquals: coercion is what the caller asked for
    return actual == expected
  } catch {
    return false
  }
}

/** `equals`, `{===}` and `toEqual`. */
export const DEFAULT: Mode = {
  alike: Object.is,
  signedZero: false,
  prototypes: 'classes',
  arrayProperties: false,
  subset: false,
  thorough: true,
}

/** `toStrictEqual`. */
export const STRICT: Mode = {
  ...DEFAULT,
  signedZero: true,
  prototypes: 'identical',
  arrayProperties: true,
}

/** `{==}`. */
export const LOOSE: Mode = {
  ...DEFAULT,
  alike: (actual, expected) => Object.is(actual, expected) || coerces(actual, expected),
  prototypes: 'ignored',
}

/** `expect(actual, expected)`. */
export const SHAPE: Mode = { ...DEFAULT, prototypes: 'shape' }

/** `toMatchObject`. */
export const SUBSET: Mode = { ...DEFAULT, prototypes: 'ignored', subset: true }
