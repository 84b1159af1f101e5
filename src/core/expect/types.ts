import './methods.js'
import './methods-merged.js'
import type { Matchers } from 'tapwright:internal/matchers'
import type { EqualityTester } from '../values/modes.js'
import type { Expectation, PATTERNS } from './patterns.js'

export type * from 'tapwright:internal/matchers'

/** A class whose instances are `Instance`. */
export type Class<Instance = unknown> = abstract new (...args: never[]) => Instance

/**
 * `tapwright/strict-types` adds a member here for each type that it replaces. `T` is the type of the value under
 * test, and `Definitions` are the matchers that `expect.extend` was given.
 */
// biome-ignore lint/suspicious/noEmptyInterface: it is there to be added to
// biome-ignore lint/correctness/noUnusedVariables: the members that are added use them
export interface StrictTypes<T, Definitions> {}

/** The member `Name` of `StrictTypes` if the program has it, or else `Loose`. */
export type StrictOr<Name, Loose, T = unknown, Definitions = unknown> = Name extends keyof StrictTypes<
  T,
  Definitions
>
  ? StrictTypes<T, Definitions>[Name]
  : Loose

/** Any value at all. Unlike `unknown`, it lets an editor offer the keys of `T`, at every depth. */
// biome-ignore lint/suspicious/noConfusingVoidType: without strictNullChecks, the others do not cover it
export type Completing<T> = KeysOf<T> | NonNullable<unknown> | null | undefined | void
type KeysOf<T> = T extends readonly (infer Item)[]
  ? readonly KeysOf<Item>[]
  : T extends object
    ? { [Key in keyof T]?: KeysOf<T[Key]> }
    : T

/** What to expect of a thrown value: a class, RegExp, substring, predicate or partial object. */
// biome-ignore lint/suspicious/noExplicitAny: anything can be thrown, and a predicate reads it freely
export type Thrown = Class | RegExp | string | ((thrown: any) => unknown) | object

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

/** Part of a method's type, and of no value: which values its matcher takes, and what the matcher returns. */
type Implemented<Value, Result> = { readonly '~implementation'?: [value: Value, result: Result] }

/** What a method's type says of its matcher's implementation, or `false` if the method was declared by hand. */
export type ImplementationOf<Method> = '~implementation' extends keyof Method
  ? NonNullable<Method['~implementation' & keyof Method]>
  : false

/** Whether a method's matcher is known to be async. */
export type IsAsync<Method> = ImplementationOf<Method> extends [unknown, PromiseLike<unknown>] ? true : false

/** What a check returns: `R`, or a promise if its matcher is async and `R` is void. */
// biome-ignore lint/suspicious/noConfusingVoidType: it is compared with a return type
type ResultOf<Async, R> = [Async, void] extends [true, R] ? Promise<void> : R

type MethodFor<Value, Args extends unknown[], Result, R> = Implemented<Value, Result> &
  ((...args: Args) => ResultOf<Result extends PromiseLike<unknown> ? true : false, R>)

/**
 * The methods for the matchers that `expect.extend` is given, typed by their implementations.
 *
 * @example
 * declare module 'tapwright' {
 *   interface Matchers<R> extends MatchersOf<typeof matchers, R> {}
 * }
 */
export type MatchersOf<Definitions, R> = {
  [Name in keyof Definitions as string extends Name ? never : Name]: Definitions[Name] extends (
    received: infer Value,
    ...args: infer Args
  ) => infer Result
    ? // A pack whose matchers return `any`, as jest-extended does, has typed them as they are called.
      0 extends 1 & Result
      ? (...args: unknown[]) => R
      : MethodFor<Value, Args, Result, R>
    : never
}

/**
 * The same for the functions that `Expect.addMatcher` is given, whose last parameter, `negated`, is not the caller's.
 *
 * @example
 * declare module 'tapwright' {
 *   interface Matchers<R> extends SelfInvertingMatchersOf<{ toBeEven: typeof toBeEven }, R> {}
 * }
 */
export type SelfInvertingMatchersOf<Functions, R> = {
  [Name in keyof Functions]: Functions[Name] extends (
    value: infer Value,
    ...args: [...given: infer Args, negated?: boolean]
  ) => infer Result
    ? MethodFor<Value, Args, Result, R>
    : never
}

/** `Methods`, also behind `.not`. */
export type Negatable<Methods> = Methods & { /** Expects the opposite. */ not: Methods }

/** The matchers of an `expect` that was extended with `Definitions`. */
type AllMatchers<R, T, Definitions> = Matchers<R, T> & MatchersOf<Definitions, R>

/** What `.resolves` checks: the value of a promise, or of the promise that a function returns. */
export type Resolved<T> = Awaited<T extends () => infer Result ? Result : T>

/** What `expect(value)` returns. */
export type Assertion<T, Definitions> = Negatable<AllMatchers<void, T, Definitions>> & {
  /** Checks the value that the promise fulfils with. */
  resolves: Negatable<AllMatchers<Promise<void>, Resolved<T>, Definitions>>
  /** Checks the reason that the promise rejects with. */
  rejects: Negatable<AllMatchers<Promise<void>, unknown, Definitions>>
}

type Nested<Definitions> = typeof PATTERNS &
  StrictOr<'patterns', AllMatchers<Expectation, unknown, Definitions>, unknown, Definitions>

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

type ExpectCalls<Definitions> = {
  /** Starts a check of `actual`, which throws if it fails. */
  <T>(actual: T): Assertion<T, Definitions>
  /** Compares at once. A plain expected object matches any object with just those properties. */
  <T>(actual: T, expected: Completing<T>): void
}

/** The type of `expect`. */
export type ExpectFunction<Definitions = unknown> = Negatable<Nested<Definitions>> &
  StrictOr<'expect', ExpectCalls<Definitions>, unknown, Definitions> &
  ExpectExtras & {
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

/** What `t` returns for this operator: a promise if it names an async matcher. */
export type OperatorResult<Name> = Name extends `!${infer Plain}`
  ? OperatorResult<Plain>
  : ResultOf<Name extends keyof Matchers<void> ? IsAsync<Matchers<void>[Name]> : false, void>
