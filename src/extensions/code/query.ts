import { misuse } from '../../core/matchers.js'
import { type BuiltIn, findInspection, type Inspection, unknownInspection } from './inspections.js'
import type { Language } from './language.js'
import { type Binding, type Rule, readBinding } from './rule.js'
import { checkTarget, readTarget, type Target, textTarget } from './target.js'

/** A rule in today's terms, with its inspection found and its parts read. */
export interface Query {
  name: string
  inspection: BuiltIn | Inspection
  binding: Binding
  target: Target
  /** The path of what the rule is about, which must be declared for even `Not:` to pass. */
  subject: string[]
}

const RENAMED: Record<string, string> = {
  HasUsage: 'Uses',
  HasLambdaExpression: 'UsesLambda',
  HasArithmetic: 'UsesMath',
  HasFor: 'UsesForLoop',
}
/** The older names that ask whether their binding is declared. */
const ASKS_FOR_BINDING: Record<string, string> = {
  HasBinding: 'Declares',
  HasVariable: 'DeclaresVariable',
  HasPredicate: 'DeclaresPredicate',
  HasTypeDeclaration: 'DeclaresTypeAlias',
}
/** The older names that ask how their binding is declared. */
const ASKS_ABOUT_BINDING: Record<string, string> = {
  HasDirectRecursion: 'DeclaresRecursively',
  HasArity: 'DeclaresComputationWithArity',
  HasTypeSignature: 'DeclaresTypeSignature',
  HasFact: 'DeclaresFact',
  HasRule: 'DeclaresRule',
}

/** Reads a rule, and throws if it could mean nothing. `language` is unset for a user's own parser. */
export function toQuery(rule: Rule, language: Language | undefined): Query {
  const written = readBinding(rule.binding?.normalize())
  const { name, binding, text } = modernise(rule.inspection, written, rule.args?.name?.normalize())
  const inspection = findInspection(name)
  if (!inspection) throw unknownInspection(rule.inspection)
  const isBuiltIn = typeof inspection !== 'function'
  const target = isBuiltIn && inspection.readsText ? textTarget(text, name) : readTarget(text, language)
  if (isBuiltIn && !inspection.readsText) {
    if (inspection.named === undefined && target.text !== '*')
      throw misuse(`${rule.inspection} takes no target: leave out ":${target.text}"`)
    checkTarget(target, name, language)
  }
  const isAboutTarget = name !== rule.inspection && rule.inspection in ASKS_ABOUT_BINDING
  const subject = isAboutTarget && target.exact !== undefined ? [...binding.path, target.exact] : binding.path
  return { name, inspection, binding, target, subject }
}

/** Turns one of Mulang's older names into today's. For some, the binding becomes the target. */
function modernise(
  name: string,
  binding: Binding,
  text: string | undefined,
): { name: string; binding: Binding; text: string | undefined } {
  if (!name.startsWith('Has') || findInspection(name)) return { name, binding, text }
  const newer = ASKS_FOR_BINDING[name] ?? ASKS_ABOUT_BINDING[name]
  if (newer === undefined) return { name: RENAMED[name] ?? name.replace('Has', 'Uses'), binding, text }
  const outer = { binding: { path: binding.path.slice(0, -1), transitive: false }, text: binding.path.at(-1) }
  if (name !== 'HasArity') return { name: newer, ...(text === undefined ? outer : { binding, text }) }
  if (!/^\d+$/.test(text ?? '')) throw misuse('HasArity needs the number of parameters: write HasArity:2')
  return { name: newer + text, ...outer }
}
