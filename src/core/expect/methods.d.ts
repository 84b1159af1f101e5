// The interface that users and packs add their matchers to, through any entry point and in any order.
//
// When the compiler adds to an interface through a re-export, it works on a copy, and of two copies one is lost
// (error TS2428). It makes no copy of an interface that it has already merged, and it merges ambient modules before
// all else. So this one is declared here and in methods-merged.d.ts, and entry points pass it on by `export *`.
declare module 'tapwright:internal/matchers' {
  type Class = import('./types.js').Class
  type Completing<T> = import('./types.js').Completing<T>
  type Thrown = import('./types.js').Thrown

  /**
   * Every matcher, with the arguments that follow the value. It returns `R`, and `T` is the type of the value. Add
   * your own here, once, to type them in all four styles:
   *
   * ```ts
   * declare module 'tapwright' {
   *   interface Matchers<R> extends MatchersOf<typeof matchers, R> {}
   * }
   * ```
   */
  export interface Matchers<R, T = unknown> {
    /** The same value, by `Object.is`. */
    toBe(expected: unknown): R
    /** The opposite of `toBe`. */
    toNotBe(expected: unknown): R
    /** Equal at every depth. */
    toEqual(expected: Completing<T>): R
    /** The opposite of `toEqual`. */
    toNotEqual(expected: Completing<T>): R
    /** Like `toEqual`, but the sign of zero, realms, null prototypes and arrays' properties count. */
    toStrictEqual(expected: Completing<T>): R
    /** Has at least the properties of `expected`, at every depth. */
    toMatchObject(expected: Completing<T> & object): R
    /** The function throws, or the promise that it returns rejects. */
    toThrow(expected?: Thrown): R
    /** Another name for `toThrow`. */
    toThrowError(expected?: Thrown): R
    /** The opposite of `toThrow`. */
    toNotThrow(expected?: Thrown): R
    /** Has this `length`, or else this `size`. Either may be a method. */
    toHaveLength(length: number): R
    /** Has a property at `path`, such as `'a.b[0]'`, equal to `value` if that is given. */
    toHaveProperty(path: string | readonly PropertyKey[], value?: unknown): R
    /** The string has this part, or the iterable this very item. */
    toContain(item: unknown): R
    /** The iterable has an item equal to this one. */
    toContainEqual(item: unknown): R
    /** The string matches this RegExp, or has this part. */
    toMatch(expected: RegExp | string): R
    /** Agrees to `digits` decimal places, 2 unless given. */
    toBeCloseTo(expected: number, digits?: number): R
    /** An instance of this class. */
    toBeInstanceOf(type: Class): R
    /** `> limit`. */
    toBeGreaterThan(limit: number | bigint): R
    /** `>= limit`. */
    toBeGreaterThanOrEqual(limit: number | bigint): R
    /** `< limit`. */
    toBeLessThan(limit: number | bigint): R
    /** `<= limit`. */
    toBeLessThanOrEqual(limit: number | bigint): R
    /** Counts as true in a condition. */
    toBeTruthy(): R
    /** Counts as false in a condition. */
    toBeFalsy(): R
    /** Is `null`. */
    toBeNull(): R
    /** Is `undefined`. */
    toBeUndefined(): R
    /** Is not `undefined`. */
    toBeDefined(): R
    /** Is `NaN`. */
    toBeNaN(): R
  }

  // biome-ignore lint/complexity/noUselessEmptyExport: without it, an ambient module exports all that it declares
  export {}
}
