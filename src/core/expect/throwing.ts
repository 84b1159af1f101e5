import { compare } from '../values/compare.js'
import { isPattern } from '../values/difference.js'
import { explain } from '../values/explain.js'
import { isError, isInstance, isObject, isRegExp, isThenable, sourceOf } from '../values/kinds.js'
import { SUBSET } from '../values/modes.js'
import { print, printThrown } from '../values/print.js'
import { misuse } from './errors.js'
import { expectHooks, markHandled } from './hooks.js'
import { type Matcher, need, type Outcome, type Verdict } from './matcher.js'
import { stringMatching } from './patterns.js'

type Callable = (...args: unknown[]) => unknown

/** Calls `fn` and says how that ended. `mayThrow` is false where a throw will fail the test anyway. */
export function outcomeOf(fn: () => unknown, mayThrow = true): Outcome {
  const forget = mayThrow ? expectHooks.record()?.mark() : undefined
  try {
    return { threw: false, value: fn() }
  } catch (value) {
    // The throw may have come between an `expect` and its matcher.
    forget?.(true)
    return { threw: true, value }
  }
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  const message = isObject(thrown) ? thrown.message : thrown
  return typeof message === 'string' ? message : print(thrown, 1000)
}

/** Calling a class as a predicate would throw, or worse, return a new and truthy object. */
function isClass(fn: Callable): boolean {
  if (!fn.prototype) return false
  return (
    /^class\b|\[native code\]/.test(sourceOf(fn)) || fn.prototype instanceof Error || /^[A-Z]/.test(fn.name)
  )
}

function accepts(predicate: Callable, thrown: unknown): boolean {
  const answer = predicate(thrown)
  if (isThenable(answer)) throw misuse('a predicate for an error must answer at once, but returned a promise')
  // A predicate may return an error that exists, such as the cause. A factory returns a new one each time.
  if (isObject(answer) && (isError(answer) || 'message' in answer) && answer !== predicate(thrown)) {
    throw misuse(
      `${printSource(predicate)} makes errors, and is no predicate: pass the error's class, a message, or an error that it has made`,
    )
  }
  return Boolean(answer)
}

/** What is wrong with `thrown`: nothing, an empty text if it is plain to see, or the details. */
export function whyThrownDiffers(thrown: unknown, expected: unknown): string | undefined {
  const unless = (holds: boolean): string | undefined => (holds ? undefined : '')
  if (expected === undefined) return undefined
  if (typeof expected === 'string') return unless(messageOf(thrown).includes(expected))
  if (isRegExp(expected)) return unless(messageOf(thrown).search(expected) !== -1)
  if (typeof expected === 'function') {
    const fn = expected as Callable
    return unless(isClass(fn) ? isInstance(thrown, fn) : accepts(fn, thrown))
  }
  if (isError(expected)) {
    return unless(isInstance(thrown, expected.constructor) && messageOf(thrown) === expected.message)
  }
  const difference = compare(thrown, isObject(expected) ? withTextPatterns(expected) : expected, SUBSET)
  return difference && ` (${explain(difference)})`
}

/** As in `node:assert`, `{ message: /text/ }` tests the property instead of expecting a RegExp. */
function withTextPatterns(expected: Record<PropertyKey, unknown>): unknown {
  const entries = Object.entries(expected)
  if (isPattern(expected) || !entries.some(([, value]) => isRegExp(value))) return expected
  const tested = entries.map(([key, value]) => [key, isRegExp(value) ? stringMatching(value) : value])
  return { ...expected, ...Object.fromEntries(tested) }
}

function describe(expected: unknown): string {
  if (expected === undefined) return ''
  if (typeof expected === 'string') return ` a message containing ${print(expected)}`
  if (isRegExp(expected)) return ` a message matching ${print(expected)}`
  if (typeof expected !== 'function') return ` ${print(expected)}`
  return isClass(expected as Callable)
    ? ` ${expected.name}`
    : ` something that satisfies ${printSource(expected)}`
}

/** A function as its author wrote it, on one short line. */
export function printSource(fn: unknown): string {
  const source = sourceOf(fn).replace(/\s+/g, ' ')
  return source.length > 60 ? `${source.slice(0, 59)}…` : source
}

/** Judges how a call ended. `compareThrown` is the rule for what was thrown. */
export function judgeThrow(
  { threw, value }: Outcome,
  args: unknown[],
  negated: boolean,
  compareThrown = whyThrownDiffers,
): Verdict {
  const [expected] = args
  if (args.length > 0 && expected === undefined && expectHooks.isStrict()) {
    throw misuse(
      'the expected error is undefined, which accepts any throw. Check its spelling and its import, or leave the argument out.',
    )
  }
  if (threw) markHandled(value)
  const details = threw ? compareThrown(value, expected) : ''
  if ((details === undefined) !== negated) return undefined
  const wanted = `expected it ${negated ? 'not ' : ''}to throw${describe(expected)}`
  if (!threw) return { operator: 'fails', message: `${wanted}, but it returned ${print(value)}` }
  const message = `${wanted}, but it threw ${printThrown(value)}${details ?? ''}`
  return { operator: 'fails', message, thrown: { value } }
}

/** `toThrow`, the `throws` operator and `.fails`. */
export const throwing: Matcher = {
  arity: [0, 1],
  judgeOutcome: (outcome, args, negated) => judgeThrow(outcome, args, negated),
  run(actual, args, negated) {
    need(typeof actual === 'function', 'a check for a throw', 'a function to call', actual)
    const outcome = outcomeOf(actual as () => unknown)
    const { threw, value } = outcome
    if (threw || !isThenable(value)) return judgeThrow(outcome, args, negated)
    // Returning a promise is no proof either way, so the verdict waits for it.
    return Promise.resolve(value).then(
      (result) => judgeThrow({ threw: false, value: result }, args, negated),
      (error) => judgeThrow({ threw: true, value: error }, args, negated),
    )
  },
}
