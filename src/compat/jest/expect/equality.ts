// The rules by which Jest and Vitest compare two objects, as modes of the equality engine.

import { host, shared } from '../../../core/host.js'
import { need } from '../../../core/matchers.js'
import { atFileEnd } from '../../../core/run.js'
import {
  ABSENT,
  builtinName,
  CONTENTS,
  compare,
  DEFAULT,
  type Difference,
  differ,
  type Engine,
  type EqualityTester,
  hasKey,
  isError,
  isIndex,
  isPattern,
  isPlain,
  kindOf,
  type Mode,
  otherClass,
  ownKeys,
  privateViews,
  tagOf,
  unreadable,
  within,
} from '../../../core/values.js'
import { type Behaviour, behaviourOf } from '../differences.js'
import type { Flavour } from '../flavour.js'

type Bag = Record<PropertyKey, unknown>

/** The kinds of comparison. `calls` is `equal`, except that the number of a call's arguments counts. */
type Purpose = 'equal' | 'strict' | 'subset' | 'calls'

/** One comparison of two objects. */
interface Sides {
  actual: Bag
  expected: Bag
  engine: Engine
  behaviour: Behaviour
  purpose: Purpose
}

/** Immutable.js marks its collections with these keys. What else they hold is only a cache. */
const IMMUTABLE = '@@__IMMUTABLE_ITERABLE__@@'
const IMMUTABLE_RECORD = '@@__IMMUTABLE_RECORD__@@'
const IMMUTABLE_ORDERED = '@@__IMMUTABLE_ORDERED__@@'
const IMMUTABLE_INDEXED = '@@__IMMUTABLE_INDEXED__@@'

/** The kinds of object that are equal if their contents are, whatever properties they have been given. */
const WITHOUT_PROPERTIES = ['date', 'boxed', 'text', 'set', 'map', 'buffer', 'key'] as const

const testers = shared('equality testers', (): EqualityTester[] => [])

const keysOf = (value: object): PropertyKey[] => ownKeys(value, 'object', DEFAULT)
const isIterable = (value: Bag): boolean => typeof value[Symbol.iterator] === 'function'

function at({ actual, expected, engine }: Sides, key: PropertyKey): Difference | undefined {
  return placed(engine.compare(actual[key], expected[key]), key, actual, expected)
}

/** Like `within`, but shows an array's index as a number. */
function placed(
  found: Difference | undefined,
  key: PropertyKey,
  actual: Bag,
  expected: Bag,
): Difference | undefined {
  const isItem = found && Array.isArray(expected) && typeof key === 'string' && isIndex(key)
  return within(found, isItem ? Number(key) : key, actual, expected)
}

/** Whether both have one constructor, or the same built-in one from two realms. */
function sameConstructor({ actual, expected }: Sides): boolean {
  if (actual.constructor === expected.constructor) return true
  const [left, right] = [actual, expected].map((side) => builtinName(Object.getPrototypeOf(side)))
  return Boolean(actual.constructor && expected.constructor) && left !== undefined && left === right
}

/** Compares own properties. Unless the comparison is strict, one that is `undefined` counts as missing. */
function properties(sides: Sides): Difference | undefined {
  const { actual, expected, purpose } = sides
  const { patternsMatchAbsentKeys } = sides.behaviour
  const mayLack = (value: unknown): boolean =>
    purpose !== 'strict' && (value === undefined || (patternsMatchAbsentKeys && isPattern(value)))
  const has = (holder: Bag, key: PropertyKey): boolean =>
    Object.prototype.propertyIsEnumerable.call(holder, key) &&
    (patternsMatchAbsentKeys || purpose === 'strict' || holder[key] !== undefined)
  for (const key of keysOf(expected)) {
    if (!has(actual, key) && !mayLack(expected[key]))
      return placed(differ(ABSENT, expected[key]), key, actual, expected)
    // A missing key may name something that is inherited, such as `constructor`.
    const difference = Object.hasOwn(actual, key) || expected[key] !== undefined ? at(sides, key) : undefined
    if (difference) return difference
  }
  const extra = keysOf(actual).find(
    (key) => !hasKey(expected, key) && (!mayLack(actual[key]) || (isPattern(actual[key]) && at(sides, key))),
  )
  return extra === undefined ? undefined : placed(differ(actual[extra], ABSENT), extra, actual, expected)
}

/** Compares only the properties that the expected object names, which the actual one may inherit from its class. */
function namedProperties(sides: Sides): Difference | undefined {
  const { actual, expected } = sides
  for (const key of keysOf(expected)) {
    const isThere = key in Object.prototype && isPlain(actual) ? Object.hasOwn(actual, key) : key in actual
    const difference = isThere ? at(sides, key) : within(differ(ABSENT, expected[key]), key, actual, expected)
    if (difference) return difference
  }
  return undefined
}

/** The fields of an error are its name, its properties, and a cause that is expected. */
function errors(sides: Sides): Difference | undefined {
  const { errorsEqualBy } = sides.behaviour
  if (errorsEqualBy === 'message') return at(sides, 'message')
  if (errorsEqualBy === 'class' && !sameConstructor(sides)) return otherClass(sides.actual, sides.expected)
  const { cause, errors } = sides.expected
  const keys = ['name', 'message', cause !== undefined && 'cause', errors !== undefined && 'errors']
  for (const key of keys) {
    const difference = key && at(sides, key)
    if (difference) return difference
  }
  return sides.purpose === 'subset' ? namedProperties(sides) : properties(sides)
}

/** Compares the items in step, and stops at the first difference, since a sequence may be endless. */
function inOrder(
  actual: Iterable<unknown>,
  expected: Iterable<unknown>,
  engine: Engine,
): Difference | undefined {
  const iterators = [actual, expected].map((side) => side[Symbol.iterator]())
  for (let index = 0; ; index++) {
    const [left, right] = iterators
      .map((iterator) => iterator.next())
      .map(({ done, value }) => (done ? ABSENT : value))
    if (left === ABSENT && right === ABSENT) return undefined
    const difference = engine.compare(left, right)
    if (difference) return within(difference, { text: `(item ${index})` }, actual, expected)
  }
}

function iterables(sides: Sides): Difference | undefined {
  const { actual, expected, engine } = sides
  const [left, right] = [actual, expected] as unknown as [Iterable<unknown>, Iterable<unknown>]
  const isUnordered = expected[IMMUTABLE] && !expected[IMMUTABLE_ORDERED] && !expected[IMMUTABLE_INDEXED]
  const difference = isUnordered
    ? engine.compare(new Set(left), new Set(right))
    : inOrder(left, right, engine)
  const isAllItems = expected[IMMUTABLE] || expected[IMMUTABLE_RECORD] || kindOf(expected) === 'entries'
  return difference ?? (isAllItems ? undefined : properties(sides))
}

/**
 * Jest sees nothing of a promise, a WeakMap or `#private` fields, and would call any two equal. Where that is the
 * whole check, it would check nothing, so the engine's own rule decides.
 */
function hiddenContents({ actual, expected }: Sides): Difference | undefined {
  if (keysOf(expected).length > 0) return undefined
  if (kindOf(expected) === 'opaque') return unreadable(actual, expected)
  const hasViews = actual.constructor === expected.constructor && privateViews(expected)?.length
  return hasViews ? compare(actual, expected) : undefined
}

function objects(sides: Sides, isTop: boolean): Difference | undefined {
  const { actual, expected, engine, behaviour, purpose } = sides
  const kind = kindOf(expected)
  const isCollection =
    kind !== 'array' && isIterable(actual) && isIterable(expected) && !Array.isArray(actual)
  if (purpose === 'subset' && !isCollection && (kind === 'object' || (kind === 'opaque' && !isTop)))
    return namedProperties(sides)

  const isBytes = kind === 'typed array' && behaviour.bytesIgnoreClass
  const classCounts =
    purpose === 'strict' ? kind !== 'array' || !behaviour.arraysIgnoreClass : isCollection && !isBytes
  if (classCounts && kind !== 'text' && !sameConstructor(sides)) return otherClass(actual, expected)
  if (kind === 'error' && isError(actual)) return errors(sides)
  const tag = tagOf(expected)
  if (tagOf(actual) !== tag) return differ(actual, expected)
  // A Map or a Set may be behind a Proxy, as those of reactive stores are.
  if (isCollection && (tag === 'Map' || tag === 'Set'))
    return CONTENTS[tag === 'Map' ? 'map' : 'set'](actual as never, expected as never, engine)
  if (kindOf(actual) !== kind) return differ(actual, expected)

  if (kind === 'regexp') return String(actual) === String(expected) ? undefined : differ(actual, expected)
  if (kind === 'typed array') {
    return CONTENTS[kind](actual as never, expected as never, engine)
  }
  if (kind === 'date' && !behaviour.invalidDatesAreEqual && Number.isNaN(Number(expected)))
    return differ(actual, expected)
  const plain = WITHOUT_PROPERTIES.find((one) => one === kind)
  if (plain) return CONTENTS[plain](actual as never, expected as never, engine)
  if (typeof actual.isEqualNode === 'function' && typeof expected.nodeType === 'number')
    return actual.isEqualNode(expected) ? undefined : differ(actual, expected)
  if (isCollection) return iterables(sides)
  if (host.types.isPromise(expected)) return unreadable(actual, expected)
  const lengthCounts = behaviour.lengthCounts || purpose === 'strict' || (purpose === 'calls' && isTop)
  return (
    properties(sides) ??
    (kind === 'array' && lengthCounts ? at(sides, 'length') : undefined) ??
    (isTop ? hiddenContents(sides) : undefined)
  )
}

/** The pairs that are being compared, outermost first. A pattern starts a comparison of its own. */
let path: Sides[] = []

/** In both tools, where one side leads back to an object around it, the other must lead back to its counterpart. */
function withSameCycles(sides: Sides, isTop: boolean): Difference | undefined {
  const { actual, expected, purpose } = sides
  if (purpose === 'subset') return objects(sides, isTop)
  const before = path
  if (isTop) path = []
  const outer = path.findLast((pair) => pair.actual === actual || pair.expected === expected)
  if (outer)
    return outer.actual === actual && outer.expected === expected ? undefined : differ(actual, expected)
  path.push(sides)
  try {
    return objects(sides, isTop)
  } finally {
    path.pop()
    path = before
  }
}

function modesOf(flavour: Flavour): Record<Purpose, Mode> {
  const mode = (purpose: Purpose, strict?: Mode): Mode => ({
    ...DEFAULT,
    signedZero: true,
    subset: purpose === 'subset',
    bothSides: true,
    testers,
    strict,
    objects: (actual, expected, engine, isTop) =>
      withSameCycles(
        {
          actual: actual as Bag,
          expected: expected as Bag,
          engine,
          behaviour: behaviourOf(flavour),
          purpose,
        },
        isTop,
      ),
  })
  const strict = mode('strict')
  return { strict, equal: mode('equal', strict), subset: mode('subset'), calls: mode('calls') }
}

/** The modes of each library. */
export const MODES = { jest: modesOf('jest'), vitest: modesOf('vitest') }

/** `expect.addEqualityTesters`. They last until the end of the file that adds them. */
export function addTesters(given: unknown, flavour: Flavour): void {
  const isList = Array.isArray(given) && given.every((tester) => typeof tester === 'function')
  need(isList, 'expect.addEqualityTesters', 'an array of functions', given)
  const { equal, strict } = MODES[flavour]
  const context = {
    equals: (left: unknown, right: unknown, others: EqualityTester[] = [], isStrict = false): boolean =>
      !compare(left, right, { ...(isStrict ? strict : equal), testers: others }),
  }
  for (const tester of given as EqualityTester[]) {
    const bound: EqualityTester = (left, right) => tester.call(context, left, right, testers)
    testers.push(bound)
    atFileEnd(() => void testers.splice(testers.indexOf(bound), 1))
  }
}
