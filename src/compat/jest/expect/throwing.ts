// `toThrow` as in Jest and Vitest. A function is always a class, and a promise that the call returns is no throw.
import { judgeThrow, type Matcher, need, outcomeOf, whyThrownDiffers } from '../../../core/matchers.js'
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
import { behaviourOf } from '../differences.js'
import type { Flavour } from '../flavour.js'
import { MODES } from './equality.js'

/** The message of an error, and in turn those of its causes. */
function messagesOf(error: unknown, seen: unknown[] = []): unknown {
  const { cause } = Object(error)
  const hasCause = isError(cause) && !seen.includes(cause)
  return { message: textOf(error), ...(hasCause && { cause: messagesOf(cause, [...seen, error]) }) }
}

/** All the own properties of an error and of its causes, apart from the stack. */
function fieldsOf(error: unknown, seen: unknown[] = []): unknown {
  if (!isObject(error) || seen.includes(error)) return isObject(error) ? undefined : error
  const names = Object.getOwnPropertyNames(error).filter((name) => name !== 'stack')
  return Object.fromEntries(
    names.map((name) => [name, name === 'cause' ? fieldsOf(error.cause, [...seen, error]) : error[name]]),
  )
}

/** What a text or a RegExp is looked for in. The properties of a value with no message are not searched. */
function textOf(thrown: unknown): string {
  if (typeof Object(thrown).message === 'string') return Object(thrown).message
  const { threw, value } = outcomeOf(() => String(thrown))
  return threw ? '' : (value as string)
}

function thrownRuleOf(flavour: Flavour): typeof whyThrownDiffers {
  const { equal, strict } = MODES[flavour]
  const unequal = (actual: unknown, expected: unknown, mode = equal): string | undefined => {
    const difference = compare(actual, expected, mode)
    return difference && ` (${explain(difference)})`
  }
  return (thrown, expected) => {
    const { emptyTextIsExact, thrownErrorsEqualBy: by } = behaviourOf(flavour)
    // Both tools read the message whatever is expected, which shows in the coverage of a getter.
    const text = textOf(thrown)
    if (typeof expected === 'function')
      return Object(thrown) === thrown && isInstance(thrown, expected) ? undefined : ''
    if (expected === undefined) return undefined
    if (expected === '' && emptyTextIsExact) return unequal(text, '')
    if (typeof expected === 'string' || isRegExp(expected)) return whyThrownDiffers(text, expected)
    if (by === 'equality' || isPattern(expected)) return unequal(thrown, expected)
    need(
      typeof Object(expected).message === 'string',
      'toThrow',
      'a text, a RegExp, a class or an error to expect',
      expected,
    )
    if (by === 'message') return unequal(text, textOf(expected))
    if (by === 'causes') return unequal(messagesOf(thrown), messagesOf(expected))
    if (isError(thrown) && isError(expected) && !isInstance(thrown, expected.constructor)) return ''
    const hasCause = Object(thrown).cause || Object(expected).cause
    return hasCause
      ? unequal(fieldsOf(thrown), fieldsOf(expected), strict)
      : unequal(Object(thrown).message, textOf(expected))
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
    judgeOutcome({ threw, value }, args, negated, call) {
      if (!behaviourOf(flavour).settledErrorsAreThrown)
        return judgeThrow({ threw: threw && call?.settling !== 'resolves', value }, args, negated, rule)
      if (negated || !threw || isError(value)) return judgeThrow({ threw, value }, args, negated, rule)
      const message = `expected an error, but the promise rejected with ${print(value)}: check that with .rejects.toEqual`
      return { operator: 'fails', message }
    },
  }
}
