import { host } from '../host.js'
import type { Site } from '../sites.js'
import { compare } from '../values/compare.js'
import { explain } from '../values/explain.js'
import type { Mismatch } from '../values/mismatch.js'
import { DEFAULT, type Mode } from '../values/modes.js'
import { print } from '../values/print.js'
import { misuse } from './errors.js'

/** The result of a check: nothing when it passes. */
export type Verdict = Mismatch | undefined

/** How a call or a promise ended. */
export interface Outcome {
  threw: boolean
  value: unknown
}

/** How a matcher was called, beyond its arguments. */
export interface MatcherCall {
  /** Where the call is written, if the matcher has `wantsSite`. */
  site?: Site | undefined
  /** Set behind `.resolves` or `.rejects`. */
  settling?: 'resolves' | 'rejects' | undefined
  /** Set when the call comes from `tapwright/jest`, to the library whose conventions apply. */
  flavour?: 'jest' | 'vitest' | undefined
  /** The rules of `toEqual` for this call, where they are not the usual ones. */
  mode?: Mode | undefined
}

/** The rules by which a matcher compares values in this call, as `toEqual` would. */
export function equalityModeOf(call: MatcherCall | undefined): Mode {
  return call?.mode ?? DEFAULT
}

/** A check in the one form that every style of assertion calls. */
export interface Matcher {
  /** The fewest and the most arguments after the value. */
  arity: readonly [min: number, max: number]
  /** In `t`, a last string at this index of the arguments or later names the point. */
  messageFrom?: number
  /** Added to the error for a wrong number of arguments. */
  arityHint?: string
  /** Whether a pass only says what the value is not, as with `toBeDefined`. That holds for any promise. */
  isNegative?: boolean
  /** Whether a user has added it. It then also takes the place of another library's rule for its name. */
  isCustom?: boolean
  /** Whether the matcher needs the place of its call, as an inline snapshot does. Taking that costs time. */
  wantsSite?: boolean
  run(actual: unknown, args: unknown[], negated: boolean, call?: MatcherCall): Verdict | Promise<Verdict>
  /** For matchers about throwing: judges a call that has already been made. */
  judgeOutcome?(outcome: Outcome, args: unknown[], negated: boolean, call?: MatcherCall): Verdict
}

/** Throws unless `args` are as many as the matcher takes. */
export function checkArity(name: string, matcher: Matcher, args: unknown[]): void {
  const { arity } = matcher
  if (args.length >= arity[0] && args.length <= arity[1]) return
  const count = arity[0] === arity[1] ? `${arity[0]}` : arity.join(' to ')
  const takes = `${name} takes ${count} argument${count === '1' ? '' : 's'} after the value`
  throw misuse(`${takes}, but got ${args.length}.${matcher.arityHint ?? ''}`)
}

/** Throws unless `holds`, for a value that a matcher can say nothing about. */
export function need(holds: boolean, name: string, what: string, value: unknown): asserts holds {
  if (holds) return
  const hint = host.types.isPromise(value) ? '. Is an await missing?' : ''
  throw misuse(`${name} needs ${what}, but got ${print(value)}${hint}`)
}

/** The first key of `given` that is not among the `known` ones, if there is one. */
export function unknownKey(given: object, known: readonly string[]): string | undefined {
  return Object.keys(given).find((key) => !known.includes(key))
}

/** Throws unless `given` has only the options that `caller` knows. `noun` is what an option is called there. */
export function checkOptionNames(
  given: object,
  known: readonly string[],
  caller: string,
  noun = 'option',
): void {
  const unknown = unknownKey(given, known)
  if (unknown === undefined) return
  const list = known.join(known.length === 2 && noun === 'option' ? ' and ' : ', ')
  throw misuse(`${caller} has no ${noun} "${unknown}": the ${noun}s are ${list}`)
}

/** A matcher from a yes-or-no question, and the words that follow "expected 3 to". */
export function rule(
  operator: string,
  arity: Matcher['arity'],
  holds: (actual: unknown, ...args: unknown[]) => boolean,
  phrase: (...args: unknown[]) => string,
): Matcher {
  return {
    arity,
    run(actual, args, negated) {
      if (holds(actual, ...args) !== negated) return undefined
      const message = `expected ${print(actual)} ${negated ? 'not ' : ''}to ${phrase(...args)}`
      return { operator, message, subject: { actual, args: negated ? [] : args } }
    },
  }
}

/** Compares in depth, and explains the first difference. */
export function checkEqual(actual: unknown, expected: unknown, mode: Mode, negated = false): Verdict {
  const difference = compare(actual, expected, mode)
  if (negated) {
    if (difference) return undefined
    const message = `expected ${print(actual)} not to ${mode.subset ? 'match' : 'equal'} ${print(expected)}`
    return { operator: 'not deepEqual', message }
  }
  return (
    difference && {
      operator: 'deepEqual',
      message: explain(difference),
      compared: { actual, expected, difference, mode },
    }
  )
}

/** A matcher for deep equality in `mode`. */
export function equality(mode: Mode): Matcher {
  return { arity: [1, 1], run: (actual, args, negated) => checkEqual(actual, args[0], mode, negated) }
}

/** The opposite of `matcher`. */
export function inverse(matcher: Matcher): Matcher {
  const { run, judgeOutcome } = matcher
  return {
    ...matcher,
    isNegative: !matcher.isNegative,
    run: (actual, args, negated, call) => run(actual, args, !negated, call),
    judgeOutcome:
      judgeOutcome && ((outcome, args, negated, call) => judgeOutcome(outcome, args, !negated, call)),
  }
}
