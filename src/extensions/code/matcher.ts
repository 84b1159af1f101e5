import { Expect } from '../../core/expect/custom.js'
import { need } from '../../core/expect/matcher.js'
import type { MatcherResult } from '../../core/expect/types.js'
import { parseProgram } from './analyse.js'
import { ask, toQuery } from './query.js'
import { toRule } from './rule.js'
import { complaint } from './wording.js'

declare module '../../core/expect/types.js' {
  interface Matchers<R> {
    /** This JavaScript source passes `[Not:]Name[:target]`, as a whole or in the declaration `binding`. */
    toPassInspection(inspection: string, binding?: string): R
  }
}

const NAME = 'toPassInspection'

function toPassInspection(
  source: unknown,
  inspection: unknown,
  binding: unknown,
  negated = false,
): MatcherResult {
  need(typeof inspection === 'string', NAME, 'an inspection such as Not:UsesLoop', inspection)
  need(binding === undefined || typeof binding === 'string', NAME, 'the binding as text', binding)
  const rule = toRule(inspection, binding)
  const query = toQuery(rule)
  const message = complaint(query, ask(parseProgram(source), query), rule.expected !== negated)
  return { pass: message === undefined, message }
}

Expect.addMatcher(NAME, toPassInspection, { optional: 1 })
