import { misuse } from '../../core/expect/errors.js'
import { need } from '../../core/expect/matcher.js'
import { type BuiltIn, findInspection, type Inspection, unknownInspection } from './inspections.js'
import type { Program } from './program.js'
import { type Binding, type Rule, readBinding } from './rule.js'
import { checkTarget, readTarget, type Target } from './target.js'
import { type CodeNode, DECLARATIONS } from './tree.js'

/** A rule in today's terms, with its inspection found and its parts read. */
export interface Query {
  name: string
  inspection: BuiltIn | Inspection
  binding: Binding
  target: Target
}

/** What a program says to a query. */
export interface Answer {
  /** Unset where the binding is not declared, which passes neither a rule nor its opposite. */
  holds: boolean | undefined
  /** The node that makes it hold, or else a declaration of the target that is not what was asked for. */
  evidence?: CodeNode | undefined
}

const RENAMED: Record<string, string> = {
  HasUsage: 'Uses',
  HasLambdaExpression: 'UsesLambda',
  HasArithmetic: 'UsesMath',
  HasFor: 'UsesForLoop',
}
/** The older names whose binding is their target. */
const ABOUT_BINDING: Record<string, string> = {
  HasBinding: 'Declares',
  HasVariable: 'DeclaresVariable',
  HasDirectRecursion: 'DeclaresRecursively',
  HasArity: 'DeclaresComputationWithArity',
}

/** Reads a rule, and throws if it could mean nothing. */
export function toQuery(rule: Rule): Query {
  const {
    name,
    binding,
    target: text,
  } = modernise(rule.inspection, readBinding(rule.binding?.normalize()), rule.args?.name?.normalize())
  const inspection = findInspection(name)
  if (!inspection) throw unknownInspection(rule.inspection)
  const target = readTarget(text)
  if (typeof inspection !== 'function') {
    if (inspection.named === undefined && target.text !== '*')
      throw misuse(`${rule.inspection} takes no target: leave out ":${target.text}"`)
    checkTarget(target, name)
  }
  return { name, inspection, binding, target }
}

function modernise(
  name: string,
  binding: Binding,
  target: string | undefined,
): { name: string; binding: Binding; target: string | undefined } {
  if (!name.startsWith('Has') || findInspection(name)) return { name, binding, target }
  const newer = ABOUT_BINDING[name]
  if (newer === undefined) return { name: RENAMED[name] ?? name.replace('Has', 'Uses'), binding, target }
  const outer = {
    binding: { path: binding.path.slice(0, -1), transitive: false },
    target: binding.path.at(-1),
  }
  if (name !== 'HasArity') return { name: newer, ...(target === undefined ? outer : { binding, target }) }
  if (!/^\d+$/.test(target ?? '')) throw misuse('HasArity needs the number of parameters: write HasArity:2')
  return { name: newer + target, ...outer }
}

/** Asks a program. */
export function ask(program: Program, { name, inspection, binding, target }: Query): Answer {
  const own = program.find(binding.path)
  if (binding.path.length > 0 && own.length === 0) return { holds: undefined }
  const nodes = binding.path.length > 0 ? program.within(own, binding.transitive) : program.nodes
  if (typeof inspection === 'function') {
    const holds: unknown = inspection(nodes, { target: target.text, matches: target.matches })
    need(typeof holds === 'boolean', `the inspection ${name}`, 'to return true or false', holds)
    return { holds }
  }
  const question = { program, target, own }
  const found = nodes.find((node) => inspection.finds(node, question))
  if (found || inspection.verb !== 'declare' || target.exact === undefined)
    return { holds: found !== undefined, evidence: found }
  const namesake = nodes.find((node) => node.name === target.exact && DECLARATIONS.includes(node.kind))
  return { holds: false, evidence: namesake }
}
