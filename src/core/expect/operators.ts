import { DEFAULT, LOOSE } from '../values/modes.js'
import { print } from '../values/print.js'
import { misuse } from './errors.js'
import { identity } from './identity.js'
import { equality, inverse, type Matcher, rule } from './matcher.js'
import { matchers } from './registry.js'
import { throwing } from './throwing.js'

function ordering(sign: string, holds: (actual: number, reference: number) => boolean): Matcher {
  return rule(sign, [1, 1], holds as never, (reference) => `be ${sign} ${print(reference)}`)
}

// biome-ignore lint/suspicious/noDoubleEquals: this is the operator, which throws where JavaScript does
const loose = identity((actual, reference) => actual == reference)
const strict = identity((actual, reference) => actual === reference)

const NEGATABLE: Record<string, Matcher> = {
  '===': strict,
  '<': ordering('<', (actual, reference) => actual < reference),
  '<=': ordering('<=', (actual, reference) => actual <= reference),
  '>': ordering('>', (actual, reference) => actual > reference),
  '>=': ordering('>=', (actual, reference) => actual >= reference),
  '{==}': equality(LOOSE),
  '{===}': equality(DEFAULT),
  throws: { ...throwing, messageFrom: 0 },
}

const OPERATORS = new Map<unknown, Matcher>([
  ['==', loose],
  ['!=', inverse(loose)],
  ['!==', inverse(strict)],
  [
    '!',
    rule(
      '!',
      [0, 0],
      (actual) => !actual,
      () => 'be falsy',
    ),
  ],
  ['!!', { ...rule('!!', [0, 0], Boolean, () => 'be truthy'), isNegative: true }],
  ...Object.entries(NEGATABLE).flatMap(([sign, matcher]): [string, Matcher][] => [
    [sign, matcher],
    [`!${sign}`, inverse(matcher)],
  ]),
])

/** The check behind an operator, a matcher's name, or such a name behind `!`. */
export function findOperator(operator: unknown): Matcher | undefined {
  if (typeof operator !== 'string') return undefined
  const direct = OPERATORS.get(operator) ?? matchers.get(operator)
  if (direct || !operator.startsWith('!')) return direct
  const named = matchers.get(operator.slice(1))
  return named && inverse(named)
}

/** The error for an operator that `findOperator` does not know. */
export function unknownOperator(operator: unknown): TypeError {
  const signs = [...OPERATORS.keys()].join(' ')
  const names = [...matchers.keys()].join(' ')
  return misuse(
    `unknown operator ${print(operator)}. Use one of ${signs}\nor a matcher, with or without "!": ${names}`,
  )
}
