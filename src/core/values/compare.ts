import { isArguments, otherClass, sameClass } from './classes.js'
import { CONTENTS, unreadable } from './contents.js'
import { ABSENT, type Difference, differ, isPattern, matchPattern, type Pair, within } from './difference.js'
import { hasKey, hasProperties, isExtensible, isIndex, ownKeys, withGetters } from './keys.js'
import { isObject, isPlain, type Kind, kindOf, tagOf } from './kinds.js'
import { DEFAULT, type Engine, type Mode } from './modes.js'
import { noteHiddenState, privateViews } from './private-state.js'
import { SymbolCheck } from './symbol-check.js'

type Bag = Record<PropertyKey, unknown>

/** Most values are shallow, so cycles are only looked for once one gets this deep. */
const WATCH_DEPTH = 16
/** So many objects suggest shared parts, which would be walked over and over. */
const MANY_VISITS = 1_000_000
/** Below this depth the comparison goes on from an empty call stack. */
const POSTPONE_DEPTH = 100
/** Candidates for a pair in a Set or a Map need their answer at once, and cannot be postponed. */
const MAX_DEPTH = 1000
/** A Set or a Map takes as much of the call stack as this many plain levels. */
const PAIRING_DEPTH = 5

const { getPrototypeOf, keys } = Object
const { isArray } = Array
const LITERAL = Object.prototype

/** The first difference between two values, or nothing when they are equal. */
export function compare(actual: unknown, expected: unknown, mode: Mode = DEFAULT): Difference | undefined {
  const quick = new Comparison(mode)
  const difference = quick.run(actual, expected)
  // A quick run may have passed over a symbol key, or gone round a cycle on its way to the difference.
  if (!quick.symbols.missedAny() && !(difference && quick.seen)) return difference
  return new Comparison(mode, new Map()).run(actual, expected) ?? difference
}

/** Compares two parts of the values `outer`. A cycle that leads back to those makes no difference. */
export function compareWithin(
  outer: Pair[],
  actual: unknown,
  expected: unknown,
  mode: Mode,
): Difference | undefined {
  const seen = new Map(outer.map((pair) => [pair.actual as object, new Set([pair.expected as object])]))
  return new Comparison(mode, seen).run(actual, expected)
}

class Comparison {
  readonly symbols = new SymbolCheck()
  private postponed: [actual: object, expected: object, levels: number][] | undefined
  private levelsAbove = 0
  private visits = 0
  private watchDepth = WATCH_DEPTH
  /** The pairs first seen while a candidate is on trial, to forget if it does not fit. */
  private assumed: [Set<object>, object][] | undefined

  constructor(
    private readonly mode: Mode,
    /** The pairs under way or done, which count as equal when they come up again. */
    public seen?: Map<object, Set<object>>,
  ) {}

  run(actual: unknown, expected: unknown): Difference | undefined {
    const difference = this.values(actual, expected, 0)
    if (difference || !this.postponed) return difference
    for (const [left, right, levels] of this.postponed) {
      this.levelsAbove = levels
      const deep = this.values(left, right, 0)
      if (deep) return within(deep, { text: `(${levels} levels down)` }, actual, expected)
    }
    return undefined
  }

  private values(actual: unknown, expected: unknown, depth: number): Difference | undefined {
    if (actual === expected) {
      const signs = actual === 0 && this.mode.signedZero && !Object.is(actual, expected)
      return signs ? differ(actual, expected) : undefined
    }
    if (this.mode.testers || this.mode.bothSides) {
      const isEqual = this.askTesters(actual, expected)
      if (isEqual !== undefined) return isEqual ? undefined : differ(actual, expected)
    }
    if (!isObject(actual) || !isObject(expected)) return this.leaves(actual, expected)
    if (++this.visits === MANY_VISITS) this.watchDepth = 3
    if ((depth >= this.watchDepth || this.seen) && this.isSettled(actual, expected, depth)) return undefined

    if (this.mode.objects) {
      if (!isPattern(expected))
        return this.mode.objects(actual, expected, this.engine(depth + 1), depth + this.levelsAbove === 0)
    } else if (isArray(expected)) {
      const plain = isArray(actual) && actual.constructor === Array && expected.constructor === Array
      if (plain && this.mode.prototypes !== 'identical') return this.arrays(actual, expected, depth + 1)
    } else if (isLiteral(expected) && isLiteral(actual) && !this.mode.subset && !expected.asymmetricMatch) {
      return this.literals(actual, expected, depth + 1)
    }
    return isPattern(expected) ? matchPattern(expected, actual) : this.objects(actual, expected, depth + 1)
  }

  /** What a pattern on the actual side says about two values, or else the first tester that has an opinion. */
  private askTesters(actual: unknown, expected: unknown): boolean | undefined {
    if (actual === ABSENT || expected === ABSENT || isPattern(expected)) return undefined
    if (this.mode.bothSides && isPattern(actual)) return !matchPattern(actual, expected)
    for (const tester of this.mode.testers ?? []) {
      const answer = tester(actual, expected)
      if (answer !== undefined) return Boolean(answer)
    }
    return undefined
  }

  private leaves(actual: unknown, expected: unknown): Difference | undefined {
    if (actual === ABSENT || expected === ABSENT) return differ(actual, expected)
    if (isPattern(expected)) return matchPattern(expected, actual)
    return this.mode.alike(actual, expected) ? undefined : differ(actual, expected)
  }

  /** Whether this pair needs no look now, because it came up before or has been put off. */
  private isSettled(actual: object, expected: object, depth: number): boolean {
    if (depth >= POSTPONE_DEPTH && !this.assumed) {
      this.postponed ??= []
      this.postponed.push([actual, expected, this.levelsAbove + depth])
      return true
    }
    if (depth > MAX_DEPTH) {
      throw new RangeError(
        `cannot compare members of a Set or object keys of a Map more than ${MAX_DEPTH} levels deep (a Set or a Map counts as ${PAIRING_DEPTH})`,
      )
    }
    this.seen ??= new Map()
    const partners = this.seen.get(actual) ?? new Set()
    if (partners.has(expected)) return true
    this.seen.set(actual, partners.add(expected))
    this.assumed?.push([partners, expected])
    return false
  }

  private fits(actual: unknown, expected: unknown, depth: number): boolean {
    const outer = this.assumed
    const assumed = outer ?? []
    const mark = assumed.length
    this.assumed = assumed
    const difference = this.values(actual, expected, depth)
    if (difference) for (const [partners, partner] of assumed.splice(mark)) partners.delete(partner)
    this.assumed = outer
    return !difference
  }

  /** The common case of two object literals. */
  private literals(actual: Bag, expected: Bag, depth: number): Difference | undefined {
    const names = keys(expected)
    // An `arguments` object has this prototype too. It is known by a symbol key that is not enumerable.
    const exact = this.seen !== undefined || names.length === 0 || names[0] === '0'
    if (this.symbols.mayHave(actual, expected, exact)) return this.objects(actual, expected, depth)
    // `for...in` reads values fastest, and serves as long as the keys come in the same order.
    let index = 0
    for (const key in actual) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: in a `for...in`, V8 makes just this form free
      if (key !== names[index] || !Object.prototype.hasOwnProperty.call(actual, key))
        return this.properties(actual, expected, keys(actual), names, depth, index)
      index++
      const left = actual[key]
      const right = expected[key]
      if (left === right && left) continue
      const difference = this.values(left, right, depth)
      if (difference) return within(difference, key, actual, expected)
    }
    return index === names.length
      ? undefined
      : this.properties(actual, expected, keys(actual), names, depth, index)
  }

  private objects(actual: Bag, expected: Bag, depth: number): Difference | undefined {
    const { mode } = this
    const kind = kindOf(expected)
    if (mode.subset && kind === 'object' && !privateViews(expected)) {
      return this.namedProperties(actual, expected, depth)
    }
    const actualKind = kindOf(actual)
    const anyClass =
      mode.prototypes === 'shape' && isPlain(expected) && (actualKind === 'object' || actualKind === 'error')
    if (!anyClass) {
      if (!sameClass(actual, expected, mode)) return otherClass(actual, expected)
      if (kind !== actualKind || isArguments(actual) !== isArguments(expected))
        return differ(actual, expected)
      const difference =
        this.contents(kind, actual, expected, depth) ?? this.privateState(kind, actual, expected, depth)
      if (difference || !hasProperties(kind, mode)) return difference
    }
    const names = ownKeys(expected, kind, mode)
    const seen = anyClass ? withGetters(actual, names) : actual
    return this.properties(seen, expected, ownKeys(seen, kind, mode), names, depth)
  }

  private contents(kind: Kind, actual: Bag, expected: Bag, depth: number): Difference | undefined {
    if (kind === 'array') return this.arrays(actual as never, expected as never, depth)
    // tape tells objects apart by their tag, which elsewhere counts as a symbol key.
    if (kind === 'object')
      return this.mode.thorough || tagOf(actual) === tagOf(expected) ? undefined : differ(actual, expected)
    return CONTENTS[kind](actual as never, expected as never, this.engine(depth))
  }

  private engine(depth: number): Engine {
    return {
      mode: this.mode,
      compare: (left, right) => this.values(left, right, depth),
      fits: (left, right) => this.fits(left, right, depth + PAIRING_DEPTH - 1),
    }
  }

  private privateState(kind: Kind, actual: Bag, expected: Bag, depth: number): Difference | undefined {
    if (!this.mode.thorough || !isExtensible(kind)) return undefined
    const views = privateViews(expected) ?? privateViews(actual)
    if (views?.length === 0) {
      if (kind === 'object' && keys(expected).length === 0) return unreadable(actual, expected)
      noteHiddenState(expected)
    }
    for (const [text, read] of views ?? []) {
      const difference = this.values(read(actual), read(expected), depth)
      if (difference) return within(difference, { text }, actual, expected)
    }
    return undefined
  }

  private arrays(actual: unknown[], expected: unknown[], depth: number): Difference | undefined {
    const common = Math.min(actual.length, expected.length)
    for (let index = 0; index < common; index++) {
      const left = actual[index]
      const right = expected[index]
      if (left === right && left) continue
      if (left === undefined && common > MANY_VISITS && !(index in actual))
        return this.sparseArrays(actual as never, expected as never, depth)
      const difference =
        left === undefined || right === undefined
          ? this.values(item(actual, index), item(expected, index), depth)
          : this.values(left, right, depth)
      if (difference) return within(difference, index, actual, expected)
    }
    if (actual.length !== expected.length) {
      return within(differ(item(actual, common), item(expected, common)), common, actual, expected)
    }
    if (!this.mode.arrayProperties) return undefined
    const extras = (array: unknown[]): PropertyKey[] => ownKeys(array, 'array', this.mode)
    return this.properties(actual as never, expected as never, extras(actual), extras(expected), depth)
  }

  /** Goes by the items that are there, since the holes may be billions. */
  private sparseArrays(actual: Bag, expected: Bag, depth: number): Difference | undefined {
    const items = (array: Bag): string[] =>
      keys(array).filter((key) => this.mode.arrayProperties || isIndex(key))
    const lengths = within(this.values(actual.length, expected.length, depth), 'length', actual, expected)
    return lengths ?? this.properties(actual, expected, items(actual), items(expected), depth)
  }

  private properties(
    actual: Bag,
    expected: Bag,
    actualKeys: PropertyKey[],
    expectedKeys: PropertyKey[],
    depth: number,
    start = 0,
  ): Difference | undefined {
    for (let index = start; index < expectedKeys.length; index++) {
      const key = expectedKeys[index] as PropertyKey
      // Keys mostly come in the same order, which saves looking them up.
      const left = actualKeys[index] === key || hasKey(actual, key) ? actual[key] : ABSENT
      const right = expected[key]
      if (left === right && left) continue
      const difference = this.values(left, right, depth)
      if (difference) return within(difference, key, actual, expected)
    }
    if (actualKeys.length === expectedKeys.length) return undefined
    const extra = actualKeys.find((key) => !hasKey(expected, key)) as PropertyKey
    return within(differ(actual[extra], ABSENT), extra, actual, expected)
  }

  /** Compares only the properties that `expected` names, inherited ones included. */
  private namedProperties(actual: Bag, expected: Bag, depth: number): Difference | undefined {
    for (const key of ownKeys(expected, 'object', this.mode)) {
      const difference = this.values(key in actual ? actual[key] : ABSENT, expected[key], depth)
      if (difference) return within(difference, key, actual, expected)
    }
    return undefined
  }
}

/** Reading `constructor` first shows the compiler the object's shape, which makes the second test free. */
function isLiteral(value: object): boolean {
  return value.constructor === Object && getPrototypeOf(value) === LITERAL
}

function item(array: unknown[], index: number): unknown {
  return index in array ? array[index] : ABSENT
}
