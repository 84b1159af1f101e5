// The matchers as methods, for a value of type `T`. Each returns `R`.
import type { Matchers } from '../../core/matchers.js'
import type { Changed, WiderArguments } from './expected.js'
import type { BuiltInArguments, ComparingMatcher, IfTaken, ValueFor } from './matchers.js'

/** A matcher whose arguments depend on the value. */
export interface Comparing<Name extends keyof BuiltInArguments<T>, R, T> {
  (...args: BuiltInArguments<T>[Name]): R
  <const Given extends readonly unknown[]>(
    ...args: WiderArguments<Given, BuiltInArguments<T>[Name], BuiltInArguments<Changed<T>>[Name]>
  ): R
}

type Method<
  Name extends keyof Matchers<void>,
  R,
  T,
  Value = ValueFor<Name, Matchers<void>[Name]>,
  Accepted = Name extends ComparingMatcher ? Comparing<Name, R, T> : Matchers<R>[Name],
> = unknown extends Value ? Accepted : IfTaken<Name, Value, T, Accepted>

/** Every matcher. `Called` is the type of what the matchers about throwing call. */
export type StrictMatchers<R, T, Called = T> = BuiltIns<R, T, Called> & {
  [Name in Exclude<keyof Matchers<void>, keyof BuiltIns<R, T, Called>>]: Method<Name, R, T>
}

/** The `Methods` that `expect.extend` has added. */
export type StrictAdded<Methods, T> = {
  [Name in keyof Methods]: IfTaken<Name, ValueFor<Name, Methods[Name]>, T, Methods[Name]>
}

/** These are spelt out for speed: the compiler goes through all keys of a mapped type again for each `T`. */
interface BuiltIns<R, T, Called> {
  toBe: Method<'toBe', R, T>
  toNotBe: Method<'toNotBe', R, T>
  toEqual: Method<'toEqual', R, T>
  toNotEqual: Method<'toNotEqual', R, T>
  toStrictEqual: Method<'toStrictEqual', R, T>
  toMatchObject: Method<'toMatchObject', R, T>
  toThrow: Method<'toThrow', R, Called>
  toThrowError: Method<'toThrowError', R, Called>
  toNotThrow: Method<'toNotThrow', R, Called>
  toHaveLength: Method<'toHaveLength', R, T>
  toHaveProperty: Method<'toHaveProperty', R, T>
  toContain: Method<'toContain', R, T>
  toContainEqual: Method<'toContainEqual', R, T>
  toMatch: Method<'toMatch', R, T>
  toBeCloseTo: Method<'toBeCloseTo', R, T>
  toBeInstanceOf: Method<'toBeInstanceOf', R, T>
  toBeGreaterThan: Method<'toBeGreaterThan', R, T>
  toBeGreaterThanOrEqual: Method<'toBeGreaterThanOrEqual', R, T>
  toBeLessThan: Method<'toBeLessThan', R, T>
  toBeLessThanOrEqual: Method<'toBeLessThanOrEqual', R, T>
  toBeTruthy: Method<'toBeTruthy', R, T>
  toBeFalsy: Method<'toBeFalsy', R, T>
  toBeNull: Method<'toBeNull', R, T>
  toBeUndefined: Method<'toBeUndefined', R, T>
  toBeDefined: Method<'toBeDefined', R, T>
  toBeNaN: Method<'toBeNaN', R, T>
  toHaveBeenCalled: Method<'toHaveBeenCalled', R, T>
  toHaveBeenCalledOnce: Method<'toHaveBeenCalledOnce', R, T>
  toHaveBeenCalledTimes: Method<'toHaveBeenCalledTimes', R, T>
  toHaveBeenCalledWith: Method<'toHaveBeenCalledWith', R, T>
  toHaveBeenLastCalledWith: Method<'toHaveBeenLastCalledWith', R, T>
  toHaveBeenNthCalledWith: Method<'toHaveBeenNthCalledWith', R, T>
  toHaveReturned: Method<'toHaveReturned', R, T>
  toHaveReturnedTimes: Method<'toHaveReturnedTimes', R, T>
  toHaveReturnedWith: Method<'toHaveReturnedWith', R, T>
  toHaveLastReturnedWith: Method<'toHaveLastReturnedWith', R, T>
  toHaveNthReturnedWith: Method<'toHaveNthReturnedWith', R, T>
  toMatchSnapshot: Method<'toMatchSnapshot', R, T>
  toMatchInlineSnapshot: Method<'toMatchInlineSnapshot', R, T>
  toThrowErrorMatchingSnapshot: Method<'toThrowErrorMatchingSnapshot', R, Called>
  toThrowErrorMatchingInlineSnapshot: Method<'toThrowErrorMatchingInlineSnapshot', R, Called>
}
