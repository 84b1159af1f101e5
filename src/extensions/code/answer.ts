import { need } from '../../core/matchers.js'
import type { BuiltIn, Question } from './inspections.js'
import type { Program } from './program.js'
import type { Query } from './query.js'
import type { Region } from './region.js'
import { allReachable, searchFor } from './search.js'
import { type CodeNode, DECLARATIONS } from './tree.js'

/** What a program says to a query. */
export interface Answer {
  /** Unset where the rule is about something that is not declared, which passes neither a rule nor its opposite. */
  holds: boolean | undefined
  /** The node that makes it hold, or else a declaration of the target that is not what was asked for. */
  evidence?: CodeNode | undefined
}

const NO_NODES: ReadonlySet<CodeNode> = new Set()

/** Asks a program. */
export function ask(program: Program, query: Query): Answer {
  const { name, inspection, binding, target, subject } = query
  const region = program.find(binding.path)
  if (region.roots.size === 0) return { holds: undefined }
  if (typeof inspection === 'function') {
    const nodes =
      binding.transitive && region !== program.whole ? allReachable(program, region) : region.nodes
    const holds: unknown = inspection(nodes, { target: target.text, matches: target.matches })
    need(typeof holds === 'boolean', `the inspection ${name}`, 'to return true or false', holds)
    return { holds }
  }
  const found = inspection.readsText
    ? findText(program, target.text)
    : locate(program, query, name, inspection.finds)
  if (found) return { holds: true, evidence: found }
  if (program.find(subject).roots.size === 0) return { holds: undefined }
  if (inspection.verb !== 'declare' || target.exact === undefined) return { holds: false }
  const isNamesake = (node: CodeNode): boolean =>
    node.name === target.exact && DECLARATIONS.includes(node.kind)
  return { holds: false, evidence: locate(program, query, 'a namesake', isNamesake) }
}

function findText({ source }: Program, text: string): CodeNode | undefined {
  const index = source.indexOf(text)
  return index === -1 ? undefined : { kind: 'other', line: source.slice(0, index).split('\n').length }
}

/** The first node that `finds` takes among those that the binding covers. `name` stands for `finds` in a cache. */
function locate(program: Program, query: Query, name: string, finds: BuiltIn['finds']): CodeNode | undefined {
  const { binding, target } = query
  const pick = (question: Question) => (region: Region) =>
    region.named(target.exact).find((node) => finds(node, question))
  const shared = searchFor(
    program,
    `${name}:${target.text}`,
    pick({ program, target, own: NO_NODES, alone: false }),
  )
  const region = program.find(binding.path)
  if (region === program.whole) return shared.anywhere()

  const question = { program, target, own: region.roots, alone: !binding.transitive }
  const inside = pick(question)(region)
  if (inside || question.alone) return inside
  // An exact name is found through an index, so it costs little to see that it is nowhere.
  if (target.exact !== undefined && !shared.anywhere()) return undefined
  const beyond = shared.beyond(region)
  if (!beyond || finds(beyond, question)) return beyond
  // The shared search was led back to the binding, which does not count as a declaration of its own.
  return allReachable(program, region).find((node) => finds(node, question))
}
