import { need, unknownKey } from '../../core/matchers.js'
import { isObject } from '../../core/values.js'
import { ask } from './answer.js'
import type { Language } from './language.js'
import { parseProgram, toReader } from './parse.js'
import { toQuery } from './query.js'
import { type Rule, toRule } from './rule.js'
import type { Parser } from './tree.js'

/** The options of `analyse`. */
export interface AnalyseOptions {
  /** JavaScript unless given. For Haskell, `await loadLanguage('haskell')` first. */
  language?: Language | undefined
  /** For a language that has no parser here. */
  parser?: Parser | undefined
}

/** The verdict on one rule. */
export interface RuleResult {
  rule: Rule
  /** Whether `actual` is what the rule expected. Never true if the rule's binding is not declared. */
  passed: boolean
  /** Whether the source has what the inspection looks for. */
  actual: boolean
}

/**
 * Answers each rule about `source`. Throws for a rule that it cannot read, and for source that does not parse.
 * @example
 * const [{ passed }] = analyse('while (busy) wait()', [{ inspection: 'UsesLoop', expected: true }])
 */
export function analyse(source: string, rules: readonly Rule[], options: AnalyseOptions = {}): RuleResult[] {
  need(Array.isArray(rules), 'analyse', 'a list of rules', rules)
  need(hasOnly(options, ['language', 'parser']), 'analyse', 'the options { language } or { parser }', options)
  const program = parseProgram(source, toReader(options.language, options.parser))
  return rules.map((rule: Rule) => {
    need(isRule(rule), 'analyse', 'each rule as { inspection, binding?, args?: { name }, expected }', rule)
    const written = toRule(rule.inspection, rule.binding)
    need(!(written.args && rule.args?.name), 'analyse', 'one target, in inspection or in args', rule)
    const { holds } = ask(program, toQuery({ args: rule.args, ...written }, program.language))
    const actual = holds === written.expected
    return { rule, passed: holds !== undefined && actual === rule.expected, actual }
  })
}

function hasOnly(value: unknown, keys: string[]): boolean {
  return isObject(value) && unknownKey(value, keys) === undefined
}

/** A misspelt key would widen the question unnoticed. */
function isRule(value: unknown): boolean {
  const { inspection, binding = '*', args = {}, expected } = Object(value)
  const texts = [inspection, binding, args?.name ?? '*']
  return (
    hasOnly(value, ['inspection', 'binding', 'args', 'expected']) &&
    hasOnly(args, ['name']) &&
    texts.every((text) => typeof text === 'string') &&
    typeof expected === 'boolean'
  )
}
