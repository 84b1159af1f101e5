// What each matcher takes: which values, and which arguments for a value of a given type.
import type { Class, ImplementationOf, Matchers } from '../../core/matchers.js'
import type { Changed, Expected, ExpectedSubset, Identical, MayBe, Settled } from './expected.js'

/** After `spyOn(api, 'load')`, the type of `api.load` is still that of a plain function. */
type Callable = ((...args: never[]) => unknown) | Class | { mock: object }
type Numeric = number | bigint

/** The matchers that call their value. Behind `assert`, they judge the operation in its place. */
export type ThrowMatcher =
  `to${'Throw' | 'ThrowError' | 'NotThrow' | `ThrowErrorMatching${'' | 'Inline'}Snapshot`}`

type SpyMatcher =
  | `toHaveBeenCalled${'' | 'Once' | 'Times' | 'With'}`
  | `toHaveBeen${'Last' | 'Nth'}CalledWith`
  | `toHaveReturned${'' | 'Times' | 'With'}`
  | `toHave${'Last' | 'Nth'}ReturnedWith`

/** The values that the built-in matchers take, for those that do not take all. */
interface BuiltInValues
  extends Record<ThrowMatcher | SpyMatcher, Callable>,
    Record<`toBe${'Greater' | 'Less'}Than${'' | 'OrEqual'}`, Numeric> {
  toBeCloseTo: number
  toMatch: string
  toMatchObject: object
  toContain: Iterable<unknown>
  toContainEqual: Iterable<unknown>
  toHaveLength: { length: unknown } | { size: unknown }
}

/** The arguments of the built-in matchers that depend on `T`, the type of the value. */
export interface BuiltInArguments<T> {
  toBe: [expected: Identical<T>]
  toNotBe: [expected: Identical<T>]
  toEqual: [expected: Expected<T>]
  toNotEqual: [expected: Expected<T>]
  toStrictEqual: [expected: Expected<T>]
  toMatchObject: [expected: unknown extends T ? object : ExpectedSubset<T>]
  toContain: [item: Identical<ItemOf<T>>]
  toContainEqual: [item: Expected<ItemOf<T>>]
  toHaveBeenCalledWith: ExpectedCall<T>
  toHaveBeenLastCalledWith: ExpectedCall<T>
  toHaveBeenNthCalledWith: [n: number, ...args: ExpectedCall<T>]
  toHaveReturnedWith: [value: Expected<ResultOf<T>>]
  toHaveLastReturnedWith: [value: Expected<ResultOf<T>>]
  toHaveNthReturnedWith: [n: number, value: Expected<ResultOf<T>>]
}

type ExpectedCall<T> = Settled<EachExpected<ArgumentsOf<T>>>
type EachExpected<Args> = { [Index in keyof Args]: Expected<Args[Index]> }

type ItemOf<T> = T extends null | undefined
  ? never
  : T extends Iterable<infer Item>
    ? [Item] extends [never]
      ? unknown
      : Item
    : unknown

/** Whether a function has overloads. The compiler tells only of the last few, so such a function is not checked. */
type IsOverloaded<Fn> = Fn extends { (...args: infer Previous): unknown; (...args: infer Last): unknown }
  ? // For an overload that is not there, TypeScript gives the last one again, or `unknown[]` before 5.3.
    [Previous, Last] extends [Last, Previous]
    ? false
    : unknown[] extends Previous
      ? false
      : true
  : false

/** What a spy may be called with. One that declares no parameter, as `spy(() => 1)`, stands for any function. */
type ArgumentsOf<T> = T extends null | undefined
  ? never
  : T extends ((...args: infer Args) => unknown) | (new (...args: infer Args) => unknown)
    ? true extends IsOverloaded<T> | (Args extends [] ? true : never)
      ? unknown[]
      : Args
    : unknown[]

type ResultOf<T> = T extends null | undefined
  ? never
  : [T, IsOverloaded<T>] extends [(...args: never[]) => infer Result, false]
    ? Result
    : unknown

/** Whether the method is one of ours that a user has neither replaced nor given another overload. */
type IsBuiltIn<Method> = [ImplementationOf<Method>, IsOverloaded<Method>] extends [false, false]
  ? true
  : false

/** The values that the matcher of this name and method takes. */
export type ValueFor<Name, Method> =
  ImplementationOf<Method> extends [infer Value, unknown]
    ? Value
    : [Name, IsBuiltIn<Method>] extends [keyof BuiltInValues, true]
      ? BuiltInValues[Name & keyof BuiltInValues]
      : unknown

/** The matchers whose arguments depend on the value. */
export type ComparingMatcher = {
  [Name in keyof BuiltInArguments<unknown>]: IsBuiltIn<Matchers<void>[Name]> extends true ? Name : never
}[keyof BuiltInArguments<unknown>]

/** Takes the place of a matcher that cannot judge this value. The compiler's error prints it. */
type WrongValue<Details> = { wrongValue: Details }

/** `Accepted` if a `T` may be a `Value`, which is what the matcher `Name` takes. */
export type IfTaken<Name, Value, T, Accepted> = [T] extends [Value]
  ? Accepted
  : true extends MayBe<Changed<T>, Expected<Value>>
    ? Accepted
    : WrongValue<{ matcher: Name; takes: Value; got: T }>
