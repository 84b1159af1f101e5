import { need, unknownKey } from '../../core/expect/matcher.js'
import { isObject } from '../../core/values/kinds.js'
import { cleanText, MAX_FILE_BYTES } from '../files/text.js'
import { javascript } from './javascript.js'
import { Program } from './program.js'
import { ask, toQuery } from './query.js'
import { type Rule, toRule } from './rule.js'
import type { CodeNode, Parser } from './tree.js'

/** The options of `analyse`. */
export interface AnalyseOptions {
  /** For a language other than JavaScript. */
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

/** Answers each rule about `source`. Throws for a rule that it cannot read, and for source that does not parse. */
export function analyse(source: string, rules: readonly Rule[], options: AnalyseOptions = {}): RuleResult[] {
  need(Array.isArray(rules), 'analyse', 'a list of rules', rules)
  need(hasOnly(options, ['parser']), 'analyse', 'the options { parser }', options)
  const program = parseProgram(source, options.parser)
  return rules.map((rule: Rule) => {
    need(isRule(rule), 'analyse', 'each rule as { inspection, binding?, args?: { name }, expected }', rule)
    const written = toRule(rule.inspection, rule.binding)
    need(!(written.args && rule.args?.name), 'analyse', 'one target, in inspection or in args', rule)
    const { holds } = ask(program, toQuery({ args: rule.args, ...written }))
    const actual = holds === written.expected
    return { rule, passed: holds !== undefined && actual === rule.expected, actual }
  })
}

/** @internal Parses a source. The error for one that does not parse is worded for its author. */
export function parseProgram(source: unknown, parser: Parser = javascript): Program {
  need(typeof source === 'string', 'an inspection', 'the source as text', source)
  need(typeof parser?.parse === 'function', 'an inspection', 'a parser with a parse(source) method', parser)
  if (source.length > MAX_FILE_BYTES)
    throw new RangeError(
      `the source has ${source.length} characters, and the limit is ${MAX_FILE_BYTES / 2 ** 20} MB`,
    )
  let root: CodeNode
  try {
    // An accent may be saved as one character or as two, and the rule may come from another editor.
    root = parser.parse(cleanText(source).normalize())
  } catch (error) {
    throw new SyntaxError(`the source does not parse: ${Object(error).message ?? error}`)
  }
  return new Program(root)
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
