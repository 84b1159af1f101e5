// `toThrow` as in Jest and Vitest. A function is always a class, and a promise that the call returns is no throw.
import {
  judgeThrow,
  type Matcher,
  messageOf,
  need,
  outcomeOf,
  whyThrownDiffers,
} from '../../../core/matchers.js'
import {
  compare,
  explain,
  isError,
  isInstance,
  isObject,
  isPattern,
  isRegExp,
  print,
} from '../../../core/values.js'
import type { Flavour } from '../flavour.js'
import { MODES } from './equality.js'

/** What Jest compares of an error: its message, and in turn that of its cause. */
function outline(error: unknown, seen: unknown[] = []): unknown {
  if (!isObject(error) || (seen.length > 0 && !isError(error))) return error
  const hasCause = Boolean(error.cause) && !seen.includes(error)
  return { message: error.message, cause: hasCause ? outline(error.cause, [...seen, error]) : undefined }
}

function thrownRuleOf(flavour: Flavour): typeof whyThrownDiffers {
  const { equal } = MODES[flavour]
  const unequal = (actual: unknown, expected: unknown): string | undefined => {
    const difference = compare(actual, expected, equal)
    return difference && ` (${explain(difference)})`
  }
  return (thrown, expected) => {
    if (typeof expected === 'function') return isInstance(thrown, expected) ? undefined : ''
    if (expected === '' && flavour === 'vitest') return unequal(messageOf(thrown), '')
    if (expected === undefined || typeof expected === 'string' || isRegExp(expected))
      return whyThrownDiffers(thrown, expected)
    if (flavour === 'vitest' || isPattern(expected)) return unequal(thrown, expected)
    need(isObject(expected), 'toThrow', 'a text, a RegExp, a class or an error to expect', expected)
    if (isError(thrown) && isError(expected) && !isInstance(thrown, expected.constructor)) return ''
    return unequal(outline(isObject(thrown) ? thrown : { message: String(thrown) }), outline(expected))
  }
}

/** The matcher for one library. */
export function throwingOf(flavour: Flavour): Matcher {
  const rule = thrownRuleOf(flavour)
  return {
    arity: [0, 1],
    run(actual, args, negated) {
      need(typeof actual === 'function', 'toThrow', 'a function to call', actual)
      return judgeThrow(outcomeOf(actual as () => unknown), args, negated, rule)
    },
    judgeOutcome(outcome, args, negated) {
      if (flavour === 'vitest' || negated || !outcome.threw || isError(outcome.value))
        return judgeThrow(outcome, args, negated, rule)
      const message = `expected an error, but the promise rejected with ${print(outcome.value)}: check that with .rejects.toEqual`
      return { operator: 'fails', message }
    },
  }
}
