// Which expected values the compiler accepts for a value: all that might be equal to it when the test runs.
//
// Each check has two overloads. The first has the plain types at the top of this file, and decides nearly every call.
// Rare cases are left to `MayBe` in the second, since every condition in the first slows down every check.
import type { Expectation } from '../../core/matchers.js'

// biome-ignore lint/complexity/noBannedTypes: it stands for functions and classes alike
type AnyCallable = Function

/** A pattern whose matcher takes only a `Value`. */
export interface PatternFor<Value> extends Expectation {
  asymmetricMatch(actual: Value): boolean
}

/**
 * A pattern that takes any value, which the compiler checks for a property and not for a method. It is a class, so
 * that an editor does not offer its members as keys.
 */
declare class Pattern extends Expectation {
  asymmetricMatch: (actual: unknown) => boolean
}

/** What can be the very same value as a `T`. As for `===` in TypeScript, that includes `null` and `undefined`. */
export type Identical<T> = T | null | undefined

/** What can be equal to a `T`. It may be readonly, and have a pattern in any place. */
export type Expected<T> = Pattern | (T extends object ? ExpectedObject<T> : T)

// The compiler explains an error by one member of a union. If that were `T`, a pattern would get the blame for a mistake
// beside it. It prefers the mapped type to an interface, so only there `T` is kept, which saves comparing it in depth.
type ExpectedObject<T> = T extends readonly unknown[]
  ? number extends T['length']
    ? readonly Expected<T[number]>[]
    : ExpectedTuple<T>
  : T extends AnyCallable
    ? T
    : Exclude<T, Record<string, unknown>> | { [Key in keyof T]: Expected<T[Key]> }

/** Unlike a mapped tuple, this is only worked out as far as it is used, so a tuple may contain its own type. */
type ExpectedTuple<T extends readonly unknown[]> = readonly unknown[] & {
  readonly [Index in keyof T & `${number}`]?: Expected<T[Index]>
} & { length: T['length'] }

/** The same as `Expected`, but an object at any depth may leave out properties. */
export type ExpectedSubset<T> = Pattern | (T extends object ? SubsetOf<T> : T)

type SubsetOf<T> = T extends readonly unknown[]
  ? readonly ExpectedSubset<T[number]>[]
  : // `MayBe` needs a Map, a Set and a branded primitive as they are.
    Extract<T, { has: unknown } | string | number> | { [Key in keyof T]?: ExpectedSubset<T[Key]> }

/**
 * The parameters of a second overload, which takes arguments that may be `Wanted`, such as an `unknown` or a
 * `User | undefined` for a `User`. It refuses all others by their number. The compiler then reports only what the first
 * overload has against them, where it would otherwise list both under "No overload matches this call".
 */
export type WiderArguments<Given extends readonly unknown[], First extends unknown[], Wanted, Same = never> =
  // `Same` is a type that is accepted as it is. In a generic function, the compiler can decide nothing else.
  [Given[0], Same] extends [Same, Given[0]]
    ? Given
    : [Given] extends [Readonly<First>]
      ? OtherCount<Given>
      : true extends MayBe<Given, Wanted>
        ? Given
        : Given['length'] extends First['length']
          ? OtherCount<Given>
          : First

type OtherCount<Given> = Given extends readonly [] ? [never] : []

/** `Args`, in a form in which the compiler looks for nothing to infer, and of which it knows that it is a list. */
export type Settled<Args> = Args extends infer Same extends unknown[] ? Same : never

/** Includes `true` if a `Given` may turn out to be a `Wanted`. `Path` counts the levels, since a type can be endless. */
export type MayBe<Given, Wanted, Path extends unknown[] = []> = Given extends Wanted
  ? true
  : Given extends { asymmetricMatch(actual: infer Value): unknown }
    ? MayMatch<Value, Wanted, Path>
    : Wanted extends Pattern
      ? never
      : [Given, Wanted] extends [object, object]
        ? Path['length'] extends 6
          ? true
          : MayBeObject<Given, Wanted, [...Path, 1]>
        : Given extends object
          ? never
          : Holds<Wanted, Given> | Holds<Given, Written<Wanted>>

/** The same for a pattern, of any library, that takes a `Value`. */
type MayMatch<Value, Wanted, Path extends unknown[]> = Pattern extends Wanted
  ? MayBe<Exclude<Wanted, Pattern>, Expected<Value>, Path>
  : never

type Holds<Subtype, Type> = Subtype extends Type ? true : never

/** How a test writes a primitive: a branded one without its brand, and a member of an enum as its text. */
type Written<T> = T extends object ? Base<T> : T extends string ? `${T}` : never

type Base<T> = T extends string | number | bigint | boolean | symbol ? ReturnType<T['valueOf']> : never

type MayBeObject<Given, Wanted, Path extends unknown[]> = [Given, Wanted] extends [
  ReadonlyMap<infer GivenKey, infer GivenValue>,
  ReadonlyMap<infer Key, infer Value>,
]
  ? MayBe<[GivenKey, GivenValue], [Expected<Key>, Expected<Value>], Path>
  : [Given, Wanted] extends [ReadonlySet<infer GivenItem>, ReadonlySet<infer Item>]
    ? MayBe<GivenItem, Expected<Item>, Path>
    : Given extends readonly unknown[]
      ? MayBeList<Given, Wanted, Path>
      :
          | IsOpen<Given, Wanted>
          | (keyof Given extends keyof Wanted ? Holds<Doubtful<Given, Wanted, Path>, Wanted> : never)

/**
 * Whether the value may have more keys than its type names. It may for an interface, a class, `object` and a record,
 * but not for a literal, where a missing key is a mistake.
 */
type IsOpen<Given, Wanted> =
  Given extends Record<string, unknown> ? Holds<string, keyof Given> : Holds<Wanted, Given>

type MayBeList<
  Given extends readonly unknown[],
  Wanted,
  Path extends unknown[],
> = Wanted extends readonly unknown[]
  ? number extends Given['length']
    ? MayBe<Given[number], Wanted[number], Path>
    : Holds<Doubtful<Given, Wanted, Path>, Readonly<Wanted>>
  : never

/** `Given`, with `never` for each part that may be what is wanted there, so that only the other parts are compared. */
type Doubtful<Given, Wanted, Path extends unknown[]> = {
  [Key in keyof Given]-?: true extends MayBe<Given[Key], PartOf<Wanted, Key>, Path> ? never : Given[Key]
}

type PartOf<Wanted, Key> = Key extends keyof Wanted ? Wanted[Key] : Wanted[number & keyof Wanted]

/**
 * What a variable of type `T` may hold. After `let state: State = 'idle'`, the compiler takes it to be `'idle'` even
 * if a callback has changed it since. So `null` or a single literal says little about a value.
 */
export type Changed<T> = [T] extends [null | undefined] ? unknown : T | BaseOfOnlyLiteral<T, T>

type BaseOfOnlyLiteral<Member, T> = Member extends unknown
  ? [T] extends [Member]
    ? Base<Member>
    : never
  : never
