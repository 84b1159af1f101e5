import { compare } from '../values/compare.js'
import { type Difference, differ, MATCH } from '../values/difference.js'
import { printDistance } from '../values/explain.js'
import { isError, isInstance, isObject, isRegExp, isThenable, kindOf } from '../values/kinds.js'
import { mismatchOf } from '../values/mismatch.js'
import { DEFAULT, type Mode, SHAPE } from '../values/modes.js'
import { print } from '../values/print.js'
import { compareElements, compareProperties } from './containing.js'
import { isMisuse, misuse } from './errors.js'
import { need } from './matcher.js'

/**
 * A rule that stands for a value, at any depth of an expected value.
 *
 * @example
 * const positive = new Expectation('positive', undefined, (actual) => actual > 0)
 * expect({ total: 3 }).toEqual({ total: positive })
 */
export class Expectation {
  /**
   * @param label Names the rule in a failure, as `lessThan` in `lessThan(10)`.
   * @param detail Printed after the label.
   * @param check Refuses a value by throwing, or by returning `false`.
   */
  constructor(
    private readonly label: string,
    private readonly detail: unknown,
    // biome-ignore lint/suspicious/noExplicitAny: the check is where the value's type gets tested
    private readonly check: (actual: any) => unknown,
  ) {
    need(typeof check === 'function', 'new Expectation(label, detail, check)', 'a function as check', check)
  }

  /** @internal */
  [MATCH](actual: unknown): Difference | undefined {
    let answer: unknown
    try {
      answer = this.check(actual)
    } catch (thrown) {
      if (isMisuse(thrown)) throw thrown
      return refusal(actual, this, thrown)
    }
    refusePromise(answer, this.label)
    return answer === false ? differ(actual, this) : undefined
  }

  /** Whether `actual` matches. Other libraries know a pattern by this method. */
  asymmetricMatch(actual: unknown): boolean {
    return this[MATCH](actual) === undefined
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toJSON()
  }

  /** @internal Other runners print a value through this. */
  toJSON(): string {
    return `${this.label}(${this.detail === undefined ? '' : print(this.detail)})`
  }
}

/** The difference for a pattern whose check threw. */
export function refusal(actual: unknown, expected: Expectation, thrown: unknown): Difference {
  const compared = mismatchOf(thrown)?.compared
  // An `expect` on the value itself knows the rest of the path.
  if (compared?.difference && compared.actual === actual) return compared.difference
  const why = isError(thrown) ? thrown.message : typeof thrown === 'string' ? thrown : print(thrown)
  return differ(actual, expected, () => `expected ${print(expected)}, got ${print(actual)}: ${why}`)
}

/** Throws if a nested check answered with a promise, which a comparison cannot wait for. */
export function refusePromise(answer: unknown, name: string): void {
  if (!isThenable(answer)) return
  answer.then(undefined, () => {})
  throw misuse(
    `${name} is async, so it cannot be nested in an expected value. Check that part on its own, with await.`,
  )
}

/** A pattern that finds its own difference. */
export function pattern(
  label: string,
  detail: unknown,
  match: (actual: unknown, self: Expectation) => Difference | undefined,
): Expectation {
  const self = new Expectation(label, detail, () => {})
  return Object.defineProperty(self, MATCH, { value: (actual: unknown) => match(actual, self) })
}

/** A pattern from a yes-or-no question. An error in the question is not a "no". */
export function asking(label: string, detail: unknown, holds: (actual: unknown) => boolean): Expectation {
  return pattern(label, detail, (actual, self) => (holds(actual) ? undefined : differ(actual, self)))
}

/** The opposite of a pattern. */
export function opposite(label: string, detail: unknown, inner: Expectation): Expectation {
  return asking(`not.${label}`, detail, (actual) => inner[MATCH](actual) !== undefined)
}

function having(label: string, properties: object, mode: Mode): Expectation {
  const isBag = isObject(properties) && ['object', 'array', 'error'].includes(kindOf(properties))
  need(isBag, label, 'an object whose contents are its properties', properties)
  const keys = [...(isError(properties) ? ['name', 'message'] : []), ...Reflect.ownKeys({ ...properties })]
  return pattern(label, properties, (actual, self) => {
    if (!isObject(actual) && typeof actual !== 'function') return differ(actual, self)
    return compareProperties(actual, self, keys, { properties, mode })
  })
}

/**
 * Matches any object that has these properties, whatever else it has.
 *
 * @example
 * expect({ id: 7, name: 'Ada' }, objectHaving({ id: 7 }))
 */
export function objectHaving(properties: object): Expectation {
  return having('objectHaving', properties, SHAPE)
}

const TYPES = ['bigint', 'boolean', 'function', 'number', 'object', 'string', 'symbol', 'undefined'] as const

/**
 * Matches a value whose `typeof` is `type`.
 *
 * @example
 * expect({ id: 7 }, { id: valueOfType('number') })
 */
export function valueOfType(type: (typeof TYPES)[number]): Expectation {
  need(TYPES.includes(type), 'valueOfType', `one of ${TYPES.join(', ')}`, type)
  return asking('valueOfType', type, (actual) => typeof actual === type)
}

/**
 * Matches a value that equals one of `choices`, which may be patterns too.
 *
 * @example
 * expect({ status: 204 }, { status: oneOf([200, 204]) })
 */
export function oneOf(choices: readonly unknown[]): Expectation {
  need(Array.isArray(choices), 'oneOf', 'an array of choices', choices)
  return asking('oneOf', choices, (actual) => choices.some((choice) => !compare(actual, choice)))
}

/** Matches a string in which `expected` finds a match. */
export function stringMatching(expected: string | RegExp): Expectation {
  need(typeof expected === 'string' || isRegExp(expected), 'stringMatching', 'a RegExp or a string', expected)
  return asking(
    'stringMatching',
    expected,
    (actual) => typeof actual === 'string' && actual.search(expected) !== -1,
  )
}

/** Whether two numbers differ by less than half a unit in the last of `digits` decimal places. */
export function isClose(actual: number, expected: number, digits = 2): boolean {
  return actual === expected || Math.abs(actual - expected) < 10 ** -digits / 2
}

/** The patterns that hang on `expect`, and negated on `expect.not`. */
export const PATTERNS = {
  /** Matches an instance of `type`, or a primitive of `Number`, `String` and the like. */
  any(
    type: (abstract new (...args: never[]) => unknown) | BigIntConstructor | SymbolConstructor,
  ): Expectation {
    need(typeof type === 'function', 'any', 'a class', type)
    return asking('any', type, (actual) =>
      (type as unknown) === Object ? isObject(actual) : isInstance(actual, type),
    )
  },
  /** Matches everything but `null` and `undefined`. */
  anything(): Expectation {
    return asking('anything', undefined, (actual) => actual !== null && actual !== undefined)
  },
  stringMatching,
  /** Matches a string that contains `part`. */
  stringContaining(part: string): Expectation {
    need(typeof part === 'string', 'stringContaining', 'a string', part)
    return asking('stringContaining', part, (actual) => typeof actual === 'string' && actual.includes(part))
  },
  /** Matches any object that has these properties, whatever else it has. */
  objectContaining(properties: object): Expectation {
    return having('objectContaining', properties, DEFAULT)
  },
  /** Matches an array that holds an equal of each of `items`, in any order. */
  arrayContaining(items: readonly unknown[]): Expectation {
    need(Array.isArray(items), 'arrayContaining', 'an array', items)
    return pattern('arrayContaining', items, (actual, self) => compareElements(actual, self, items, DEFAULT))
  },
  /** Matches a number that agrees with `expected` to `digits` decimal places (2 unless given). */
  closeTo(expected: number, digits?: number): Expectation {
    need(typeof expected === 'number', 'closeTo', 'a number', expected)
    const close = pattern('closeTo', expected, (actual, self) => {
      if (typeof actual !== 'number') return differ(actual, self)
      const reason = (): string =>
        `expected ${print(self)}, got ${print(actual)}: ${printDistance(actual, expected, digits)}`
      return isClose(actual, expected, digits) ? undefined : differ(actual, self, reason)
    })
    // A snapshot prints the digits.
    return Object.assign(close, { digits })
  },
}
