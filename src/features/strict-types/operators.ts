// What each operator takes, in `t(...)` and in `.is(...)`.
import type { Matchers, Operator, OperatorArguments, OperatorResult } from '../../core/matchers.js'
import type { Changed, Expected, Identical, MayBe, Settled, WiderArguments } from './expected.js'
import type { BuiltInArguments, ComparingMatcher, IfTaken, ThrowMatcher, ValueFor } from './matchers.js'

type Methods = Matchers<void>

/** An operator without its `!`, and as the name of a matcher if one does the same. */
type Plain<Name> = Name extends '===' | '!==' | '!==='
  ? 'toBe'
  : Name extends '{===}' | '!{===}'
    ? 'toEqual'
    : Name extends 'throws' | '!throws'
      ? 'toThrow'
      : Name extends `!${infer Rest}`
        ? Rest
        : Name

/** The values that an operator takes. */
type ValueOf<Name, Key = Plain<Name>> = Key extends keyof Methods ? ValueFor<Key, Methods[Key]> : unknown

/** What a `T` can be ordered against. */
type Ordered<T> = T extends number | bigint
  ? number | bigint
  : T extends string
    ? string
    : T extends null | undefined
      ? never
      : unknown

/** The arguments that follow a value of type `T`. */
type ArgumentsOf<Name, T, Key = Plain<Name>> = Key extends '<' | '<=' | '>' | '>='
  ? [reference: Ordered<T>]
  : Key extends ComparingMatcher
    ? BuiltInArguments<T>[Key]
    : OperatorArguments<Name>

type Needed<Args> = Args extends [infer First, ...infer Rest] ? [First, ...Needed<Rest>] : []

/** `Args` and a message, which may take the place of optional arguments, or stay in fourth place as in cotest. */
type WithMessage<Name, Args extends unknown[]> =
  | [...args: Args, message?: string]
  | (Args extends Required<Args> ? never : [...args: Needed<Args>, message: string])
  | (Name extends '!' | '!!' ? [reference: unknown, message: string] : never)
  | (Name extends 'throws' | '!throws' ? [expected: null, message: string] : never)

/** The arguments of `t` after the value. The commonest operators come first, as a short cut. */
type CheckArguments<Name, T> = Settled<
  Name extends '===' | '!=='
    ? [reference: Identical<T>, message?: string]
    : Name extends '{===}'
      ? [reference: Expected<T>, message?: string]
      : Name extends 'skip'
        ? unknown[]
        : WithMessage<Name, Settled<ArgumentsOf<Name, T>>>
>

/** The type of `t`'s second parameter, for a value of type `T` where a `Value` is wanted. */
type CheckValue<Value, T> = true extends (unknown extends Value ? true : MayBe<Changed<T>, Expected<Value>>)
  ? T
  : Value

/** The calls of `t`. */
export interface StrictCheck {
  <Name extends Operator | 'skip', T>(
    operator: Name,
    value: CheckValue<ValueOf<Name>, T>,
    ...rest: CheckArguments<Name, T>
  ): OperatorResult<Name>
  <Name extends Operator | 'skip', T, const Given extends readonly unknown[]>(
    operator: Name,
    value: CheckValue<ValueOf<Name>, T>,
    ...rest: WiderArguments<
      Given,
      CheckArguments<Name, T>,
      CheckArguments<Name, Changed<T>>,
      Name extends '{===}' | '!{===}' ? T : never
    >
  ): OperatorResult<Name>
  /** Prints a skipped point. */
  (operator: 'skip'): void
}

/** `Name`, if that operator takes the result of an operation. Those about throwing judge the operation itself. */
type OperatorFor<Name, T> = IfTaken<Name, Plain<Name> extends ThrowMatcher ? unknown : ValueOf<Name>, T, Name>

/** The calls of `.is`, for a value of type `T`. */
export interface StrictIs<T, R> {
  <Name extends Operator>(operator: OperatorFor<Name, T>, ...args: Settled<ArgumentsOf<Name, T>>): R
  <Name extends Operator, const Given extends readonly unknown[]>(
    operator: OperatorFor<Name, T>,
    ...args: WiderArguments<Given, Settled<ArgumentsOf<Name, T>>, ArgumentsOf<Name, T>>
  ): R
}
