// The types that `tapwright/strict-types` gives to `assert`, `t`, `expect` and the patterns.
import type {
  Class,
  Expectation,
  ImplementationOf,
  IsAsync,
  Matchers,
  MatchersOf,
  Negatable,
  Resolved,
  Thrown,
} from '../../core/matchers.js'
import type { Changed, ExpectedSubset, PatternFor, WiderArguments } from './expected.js'
import type { Comparing, StrictAdded, StrictMatchers } from './methods.js'
import type { StrictCheck, StrictIs } from './operators.js'

declare module '../../core/expect/types.js' {
  interface StrictTypes<T, Definitions> {
    assert: ChainFor<T>
    ok: (value: unknown, message?: string | Error) => asserts value
    strictEqual: <Value>(
      actual: unknown,
      expected: Value,
      message?: string | Error,
    ) => asserts actual is Value
    t: StrictCheck
    expect: StrictExpect<Definitions>
    patterns: Patterns<Definitions>
  }
}

/**
 * `'known'`, unless `T` is a type parameter or an array of one, as in a generic helper, where sound checks would be
 * refused. There the compiler leaves this open. A condition that distributes over it goes on with `unknown`.
 */
type Knowledge<T> = (T extends readonly unknown[] ? T[number] : T) | 0 extends unknown ? 'known' : unknown

type ChainFor<T, Answer = Knowledge<T>> = Answer extends unknown
  ? StrictChain<T, unknown extends Answer ? unknown : T>
  : never

type AssertionFor<T, Definitions, Answer = Knowledge<T>> = Answer extends unknown
  ? ExtendedAssertion<unknown extends Answer ? unknown : T, Definitions>
  : never

/** `T`, in a place that does not count when the compiler infers it. TypeScript 5.4 calls this `NoInfer`. */
type Uninferred<T> = [T][T extends unknown ? 0 : never]

/** What follows `assert(name, fn)`. Each check takes the value for a `T`, and resolves with a `Result`. */
type StrictChain<Result, T, IsNegated = false> = StrictMatchers<Promise<Result>, T, unknown> &
  OwnChecks<Result, T, IsNegated>

interface OwnChecks<Result, T, IsNegated> {
  /** The operation gives a value equal to `expected`, at every depth. */
  equals: Comparing<'toEqual', Promise<Result>, T>
  /** The operation neither throws nor rejects. */
  succeeds(): Promise<IsNegated extends true ? unknown : Result>
  /** The operation throws or rejects. Resolves with what it threw. */
  fails<Instance>(
    expected?: Class<Instance> | Thrown,
  ): Promise<IsNegated extends true ? unknown : Uninferred<Instance>>
  /** The operation's value passes an operator, as in `.is('<', 10)`. */
  is: StrictIs<T, Promise<Result>>
  /** Expects the opposite. */
  not: StrictChain<Result, T, IsNegated extends true ? false : true>
  /** Calls the operation again until the check passes, or the time limit ends. */
  eventually: StrictChain<Result, T, IsNegated>
}

type StrictAssertion<T> = StrictMatchers<void, T> & Modifiers<T>

interface Modifiers<T> {
  /** Expects the opposite. */
  not: StrictMatchers<void, T>
  /** Checks the value that the promise fulfils with. */
  resolves: Negatable<StrictMatchers<Promise<void>, Resolved<T>>>
  /** Checks the reason that the promise rejects with. */
  rejects: Negatable<StrictMatchers<Promise<void>, unknown>>
}

type AddedChecks<R, T, Definitions> = Negatable<StrictAdded<MatchersOf<Definitions, R>, T>>

type ExtendedAssertion<T, Definitions> = unknown extends Definitions
  ? StrictAssertion<T>
  : StrictAssertion<T> &
      AddedChecks<void, T, Definitions> & {
        resolves: AddedChecks<Promise<void>, Resolved<T>, Definitions>
        rejects: AddedChecks<Promise<void>, unknown, Definitions>
      }

type SecondArgument<T> = [expected: ExpectedSubset<Uninferred<T>>]

interface StrictExpect<Definitions> {
  /** Starts a check of `actual`, which throws if it fails. */
  <T>(actual: T): AssertionFor<T, Definitions>
  /** Compares at once. A plain expected object matches any object with just those properties. */
  <T>(actual: T, ...args: SecondArgument<T>): void
  <T, const Given extends readonly [unknown]>(
    actual: T,
    ...args: WiderArguments<Given, SecondArgument<T>, SecondArgument<Changed<T>>, Uninferred<T>>
  ): void
}

/** Takes the place of a pattern for an async matcher. The compiler's error prints it. */
type AsyncMatcherCannotBeNested<Name> = { asyncMatcher: Name }

type Patterns<Definitions, Methods = Matchers<Expectation> & MatchersOf<Definitions, Expectation>> = {
  [Name in keyof Methods]: IsAsync<Methods[Name]> extends true
    ? AsyncMatcherCannotBeNested<Name>
    : [ImplementationOf<Methods[Name]>, Methods[Name]] extends [
          [infer Value, unknown],
          (...args: infer Args) => unknown,
        ]
      ? (...args: Args) => PatternFor<Value>
      : Methods[Name]
}
