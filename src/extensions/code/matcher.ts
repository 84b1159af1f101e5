import { Expect, type MatcherResult, need, unknownKey } from '../../core/matchers.js'
import { isObject } from '../../core/values.js'
import { ask } from './answer.js'
import type { Language } from './language.js'
import { parseProgram, toReader } from './parse.js'
import { toQuery } from './query.js'
import { toRule } from './rule.js'
import { failureMessage } from './wording.js'

declare module '../../core/expect/types.js' {
  interface Matchers<R> {
    /**
     * This source passes `[Not:]Name[:target]`, as a whole or in the declaration `binding`. It is JavaScript unless
     * a `language` is given.
     * @example
     * expect(source).toPassInspection('Not:UsesLoop', 'double')
     * expect(source).toPassInspection('UsesForall', { binding: 'happy', language: 'prolog' })
     */
    toPassInspection(
      inspection: string,
      bindingOrOptions?: string | { binding?: string | undefined; language?: Language | undefined },
    ): R
  }
}

const NAME = 'toPassInspection'

function toPassInspection(
  source: unknown,
  inspection: unknown,
  bindingOrOptions: unknown,
  negated = false,
): MatcherResult {
  need(typeof inspection === 'string', NAME, 'an inspection such as Not:UsesLoop', inspection)
  const options = isObject(bindingOrOptions) ? bindingOrOptions : { binding: bindingOrOptions }
  const isKnown = !Array.isArray(options) && unknownKey(options, ['binding', 'language']) === undefined
  need(isKnown, NAME, 'the options { binding, language }', options)
  const { binding, language } = options as Record<string, unknown>
  need(binding === undefined || typeof binding === 'string', NAME, 'the binding as text', binding)
  const rule = toRule(inspection, binding)
  const reader = toReader(language)
  const query = toQuery(rule, reader.language)
  const message = failureMessage(query, ask(parseProgram(source, reader), query), rule.expected !== negated)
  return { pass: message === undefined, message }
}

Expect.addMatcher(NAME, toPassInspection, { optional: 1 })
