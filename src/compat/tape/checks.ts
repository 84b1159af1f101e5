import { checkEqual, identity, outcomeOf, type Verdict } from '../../core/matchers.js'
import { compare, isError, isObject, isRegExp, print, printThrown } from '../../core/values.js'
import { TAPE_LOOSE, TAPE_STRICT } from './modes.js'

/** One of tape's assertions. Its arguments are `arity` values, then a message and options. */
export interface TapeCheck {
  /** The method's name and its aliases. */
  names: string
  arity: 0 | 1 | 2
  /** The point's name when the caller gives none. */
  title(first: unknown, second: unknown): string
  judge(first: unknown, second: unknown): Verdict
  /** Whether a string in second place is the message. */
  optionalSecond?: boolean
  /** Whether a call with fewer than two values is an error. */
  needsBoth?: boolean
}

function unless(holds: boolean, operator: string, message: () => string): Verdict {
  return holds ? undefined : { operator, message: message() }
}

function single(names: string, words: string, holds: (value: unknown) => boolean): TapeCheck {
  const judge = (value: unknown): Verdict =>
    unless(holds(value), 'assert', () => `expected ${print(value)} to be ${words}`)
  return { names, arity: 1, title: () => `should be ${words}`, judge }
}

/** A comparison and its opposite. */
function pair(
  names: string,
  opposite: string,
  words: string,
  judge: (a: unknown, b: unknown, negated: boolean) => Verdict,
): TapeCheck[] {
  return [false, true].map((negated) => ({
    names: negated ? opposite : names,
    arity: 2,
    needsBoth: true,
    title: () => `should ${negated ? 'not ' : ''}be ${words}`,
    judge: (actual, expected) => judge(actual, expected, negated),
  }))
}

function shallow(same: (actual: unknown, expected: unknown) => boolean): Parameters<typeof pair>[3] {
  const { run } = identity(same)
  return (actual, expected, negated) => run(actual, [expected], negated) as Verdict
}

function matching(names: string, negated: boolean): TapeCheck {
  const not = negated ? 'not ' : ''
  return {
    names,
    arity: 2,
    title: (_, pattern) => `should ${not}match ${print(pattern)}`,
    judge(text, pattern) {
      if (typeof text !== 'string' || !isRegExp(pattern)) {
        return {
          operator: 'assert',
          message: `${names} needs a string and a RegExp, but got ${print(text)} and ${print(pattern)}`,
        }
      }
      return unless(
        pattern.test(text) !== negated,
        'assert',
        () => `expected ${print(text, 500)} ${not}to match ${pattern}`,
      )
    },
  }
}

function isWanted(thrown: unknown, expected: unknown): boolean {
  if (isRegExp(expected)) return expected.test(String(thrown))
  if (typeof expected === 'function') {
    if (expected.prototype !== undefined && thrown instanceof expected) return true
    return !Object.prototype.isPrototypeOf.call(Error, expected) && expected.call({}, thrown) === true
  }
  if (!isObject(expected)) return true
  const keys = [...Object.keys(expected), ...(isError(expected) ? ['name', 'message'] : [])]
  if (keys.length === 0) throw new TypeError('the object to validate an error against must not be empty')
  return keys.every((key) => {
    const [got, wanted] = [Object(thrown)[key], expected[key]]
    if (typeof got === 'string' && isRegExp(wanted) && wanted.test(got)) return true
    return key in Object(thrown) && !compare(got, wanted, TAPE_STRICT)
  })
}

function throws(fn: unknown, expected: unknown): Verdict {
  const { threw, value } = outcomeOf(fn as () => unknown)
  if (threw && isWanted(value, expected)) return undefined
  const wanted = `expected it to throw${expected === undefined ? '' : ` ${print(expected)}`}`
  if (!threw) return { operator: 'fails', message: `${wanted}, but it returned ${print(value)}` }
  return { operator: 'fails', message: `${wanted}, but it threw ${printThrown(value)}`, thrown: { value } }
}

function thrownVerdict(lead: string, value: unknown): Verdict {
  return { operator: 'throws', message: `${lead} ${printThrown(value)}`, thrown: { value } }
}

/** Every assertion of tape 5. */
export const CHECKS: TapeCheck[] = [
  { names: 'pass', arity: 0, title: () => '(unnamed assert)', judge: () => undefined },
  {
    names: 'fail',
    arity: 0,
    title: () => '(unnamed assert)',
    judge: () => ({ operator: 'assert', message: 't.fail() was called' }),
  },
  single('ok true assert', 'truthy', Boolean),
  single('notOk false notok', 'falsy', (value) => !value),
  {
    names: 'error ifError ifErr iferror',
    arity: 1,
    title: (error) => (error ? printThrown(error) : 'should be no error'),
    judge: (error) => (error ? thrownVerdict('expected no error, but got', error) : undefined),
  },
  ...pair(
    'equal equals isEqual strictEqual strictEquals is',
    'notEqual notEquals isNotEqual doesNotEqual isInequal notStrictEqual notStrictEquals isNot not',
    'strictly equal',
    shallow(Object.is),
  ),
  ...pair(
    'looseEqual looseEquals',
    'notLooseEqual notLooseEquals',
    'loosely equal',
    // biome-ignore lint/suspicious/noDoubleEquals: as in tape, this throws where JavaScript does
    shallow((a, b) => a == b),
  ),
  ...pair(
    'deepEqual deepEquals isEquivalent same',
    'notDeepEqual notDeepEquals notEquivalent notDeeply notSame isNotDeepEqual isNotDeeply isNotEquivalent isInequivalent',
    'deeply equivalent',
    (actual, expected, negated) => checkEqual(actual, expected, TAPE_STRICT, negated),
  ),
  ...pair('deepLooseEqual', 'notDeepLooseEqual', 'loosely deeply equivalent', (actual, expected, negated) =>
    checkEqual(actual, expected, TAPE_LOOSE, negated),
  ),
  matching('match', false),
  matching('doesNotMatch', true),
  { names: 'throws', arity: 2, optionalSecond: true, title: () => 'should throw', judge: throws },
  {
    names: 'doesNotThrow',
    arity: 2,
    optionalSecond: true,
    title: () => 'should not throw',
    judge(fn) {
      const { threw, value } = outcomeOf(fn as () => unknown)
      return threw ? thrownVerdict('expected it not to throw, but it threw', value) : undefined
    },
  },
]
