import type { EqualityTester } from '../values/modes.js'
import type { Expectation, PATTERNS } from './patterns.js'

type Class = abstract new (...args: never[]) => unknown

/** What to expect of a thrown value: a class, RegExp, substring, predicate or partial object. */
// biome-ignore lint/suspicious/noExplicitAny: anything can be thrown, and a predicate reads it freely
export type Thrown = Class | RegExp | string | ((thrown: any) => unknown) | object

/**
 * Every matcher, with the arguments that follow the value. Add your own here, once, to type it in
 * all four styles:
 *
 * ```ts
 * declare module 'tapwright' {
 *   interface Matchers<R> {
 *     toBeEven(): R
 *   }
 * }
 * ```
 */
export interface Matchers<R> {
  /** The same value, by `Object.is`. */
  toBe(expected: unknown): R
  /** The opposite of `toBe`. */
  toNotBe(expected: unknown): R
  /** Equal at every depth. */
  toEqual(expected: unknown): R
  /** The opposite of `toEqual`. */
  toNotEqual(expected: unknown): R
  /** Like `toEqual`, but the sign of zero, realms, null prototypes and arrays' properties count. */
  toStrictEqual(expected: unknown): R
  /** Has at least the properties of `expected`, at every depth. */
  toMatchObject(expected: object): R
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

/** What a custom matcher returns. */
export interface MatcherResult {
  pass: boolean
  /** Shown when the assertion fails. */
  message?: string | (() => string)
  /** Given for a diff. */
  expected?: unknown
  /** The other side of the diff, if that is not the value itself. */
  actual?: unknown
}

/** womm's name for what a matcher returns. */
export type MatcherReport = MatcherResult

/** How `matcherHint` words a call. */
export interface HintOptions {
  isNot?: boolean | undefined
  promise?: string | undefined
  secondArgument?: string | undefined
  comment?: string | undefined
  isDirectExpectCall?: boolean | undefined
}

type Colour = 'RECEIVED_COLOR' | 'EXPECTED_COLOR' | 'INVERTED_COLOR' | 'DIM_COLOR' | 'BOLD_WEIGHT'
type Ensure = `ensure${'ActualIsNumber' | 'ExpectedIsNumber' | 'ExpectedIsNonNegativeInteger' | 'NoExpected'}`

/** Helpers for matchers, under Jest's names. None of them adds colour. */
export interface MatcherUtils
  extends Record<Colour, (text: unknown) => string>,
    Record<Ensure, (value: unknown, name: string, options?: HintOptions) => void> {
  stringify(value: unknown): string
  printReceived(value: unknown): string
  printExpected(value: unknown): string
  printWithType<Value>(name: string, value: Value, print: (value: Value) => string): string
  printDiffOrStringify(
    expected: unknown,
    received: unknown,
    expectedLabel: string,
    receivedLabel: string,
    expand?: boolean,
  ): string
  diff(expected: unknown, received: unknown): string
  matcherHint(name: string, received?: string, expected?: string, options?: HintOptions): string
  matcherErrorMessage(hint: string, generic: string, specific?: string): string
  getLabelPrinter(...labels: string[]): (label: string) => string
  pluralize(word: string, count: number): string
  highlightTrailingWhitespace(text: string): string
  ensureNumbers(actual: unknown, expected: unknown, name: string, options?: HintOptions): void
  iterableEquality: EqualityTester
  subsetEquality: EqualityTester
}

/** The `this` of a matcher given to `expect.extend`. */
export interface MatcherContext {
  /** Whether the matcher stands behind `.not`. Use it to word the message, not to invert `pass`. */
  isNot: boolean
  /** Whether the matcher stands behind `.resolves` or `.rejects`. */
  promise: '' | 'resolves' | 'rejects'
  /** Whether two values are equal, as for `toEqual` or else `toStrictEqual`. Either may hold patterns. */
  equals(left: unknown, right: unknown, testers?: EqualityTester[], strict?: boolean): boolean
  /** The testers that are in force, to pass on to `equals`. */
  customTesters: EqualityTester[]
  utils: MatcherUtils
  /** The names of the running test's groups and its own, joined by spaces. */
  currentTestName: string | undefined
  /** The path of the running test's file. */
  testPath: string | undefined
}

/** Matchers in Jest's form, by name. */
export type MatcherDefinitions = Record<
  string,
  // biome-ignore lint/suspicious/noExplicitAny: a matcher declares the types that it wants
  (this: MatcherContext, received: any, ...args: any[]) => MatcherResult | PromiseLike<MatcherResult>
>

/**
 * The methods that `definitions` add, returning `R`, or a promise for an async one if `R` is void. A pack whose
 * matchers return `any`, as in jest-extended, has typed them as they are called and not as they are written.
 */
type Added<Definitions, R> = {
  [Name in keyof Definitions as string extends Name ? never : Name]: Definitions[Name] extends (
    received: never,
    ...args: infer Args
  ) => infer Result
    ? 0 extends 1 & Result
      ? (...args: unknown[]) => R
      : (...args: Args) => [R, Result] extends [undefined, PromiseLike<unknown>] ? Promise<void> : R
    : never
}

type Negatable<Methods> = Methods & { /** Expects the opposite. */ not: Methods }
type Settling<Definitions> = Negatable<Matchers<Promise<void>> & Added<Definitions, Promise<void>>>
type Nested<Definitions> = typeof PATTERNS & Matchers<Expectation> & Added<Definitions, Expectation>

/** What `expect(value)` returns. */
export type Assertion<Definitions> = Negatable<Matchers<void> & Added<Definitions, undefined>> & {
  /** Checks the value that the promise fulfils with. */
  resolves: Settling<Definitions>
  /** Checks the reason that the promise rejects with. */
  rejects: Settling<Definitions>
}

/** The functions on `expect` that are no patterns. An extension adds its own to this interface. */
export interface ExpectExtras {
  /**
   * Fails the running test unless it has made exactly `count` assertions by its end.
   *
   * @example
   * expect.assertions(1)
   * await load('nobody').catch((error) => expect(error.code).toBe(404))
   */
  assertions(count: number): void
  /**
   * Fails the running test unless it has made an assertion by its end.
   *
   * @example
   * expect.hasAssertions()
   * for (const user of users) expect(user).toHaveProperty('id')
   */
  hasAssertions(): void
}

/** The type of `expect`. */
export type ExpectFunction<Definitions = unknown> = Negatable<Nested<Definitions>> &
  ExpectExtras & {
    /** Starts a check of `actual`, which throws if it fails. */
    (actual: unknown): Assertion<Definitions>
    /** Compares at once. A plain expected object matches any object with just those properties. */
    (actual: unknown, expected: unknown): void
    /**
     * Adds matchers in Jest's form to every style, and returns `expect` typed with them.
     *
     * @example
     * expect.extend({ toBeEven: (n: number) => ({ pass: n % 2 === 0, message: () => `${n} is odd` }) })
     */
    extend<More extends MatcherDefinitions>(definitions: More): ExpectFunction<Definitions & More>
    /** The same for the namespace of a module of matchers, as `import * as pack` gives it. */
    extend<Pack extends { default: object }>(pack: Pack): ExpectFunction<Definitions & Pack['default']>
  }

type Binary = '==' | '!=' | '!==' | Negated<'===' | '<' | '<=' | '>' | '>=' | '{==}' | '{===}'>
type Negated<Name extends string> = Name | `!${Name}`

/** An operator, or a matcher's name with or without `!`. */
export type Operator = Binary | Negated<'!' | 'throws' | keyof Matchers<void>>

/** The arguments that follow the value for this operator. */
export type OperatorArguments<Name> = Name extends Binary
  ? [reference: unknown]
  : Name extends '!' | '!!'
    ? []
    : Name extends Negated<'throws'>
      ? [expected?: Thrown]
      : Name extends keyof Matchers<void>
        ? Parameters<Matchers<void>[Name]>
        : Name extends `!${infer Plain}`
          ? OperatorArguments<Plain>
          : never
