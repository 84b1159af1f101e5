// The names that a module exports, read from its syntax tree.
import type { AnyNode, Program } from 'acorn'
import { declaredBy, nameIn, walk } from './syntax.js'

/** What a module exports, by `export` or by assigning to `exports`. */
export interface ModuleExports {
  isModule: boolean
  names: string[]
  /** The specifiers of the modules that it exports all of. */
  stars: string[]
  /** The names that it sets as in `exports.name = value`. Node finds those, and may miss any other. */
  assigned: string[]
  /** Whether it does nothing else with `exports` and `module`, so that it can have no further name. */
  isComplete: boolean
}

const isName = (node: AnyNode, name: string): boolean => node.type === 'Identifier' && node.name === name
const keyOf = (node: AnyNode): string | undefined =>
  node.type === 'MemberExpression' && (!node.computed || node.property.type === 'Literal')
    ? nameIn(node.property)
    : undefined
const isModuleExports = (node: AnyNode): boolean =>
  node.type === 'MemberExpression' && isName(node.object, 'module') && keyOf(node) === 'exports'
const isExports = (node: AnyNode): boolean => isName(node, 'exports') || isModuleExports(node)

/** The specifier, if the node is a call of `require`. */
export function requiredBy(node: AnyNode | null | undefined): string | undefined {
  const [first] = node?.type === 'CallExpression' && isName(node.callee, 'require') ? node.arguments : []
  return first?.type === 'Literal' ? nameIn(first) : undefined
}

/** Whether a statement is an `import` or an `export`. */
export const isModuleSyntax = ({ type }: AnyNode): boolean =>
  type === 'ImportDeclaration' || type.startsWith('Export')

/** The exports of a program. */
export function readExports(program: Program): ModuleExports {
  const names: (string | undefined)[] = []
  const stars: (string | undefined)[] = []
  const assigned: (string | undefined)[] = []
  /** The uses of `exports` and `module` that have been understood. */
  const understood = new Set<AnyNode>()
  let isComplete = true
  walk(program, (node, parent) => {
    if (node.type === 'ExportDefaultDeclaration') names.push('default')
    if (node.type === 'ExportNamedDeclaration')
      names.push(...declaredBy(node.declaration), ...node.specifiers.map(({ exported }) => nameIn(exported)))
    if (node.type === 'ExportAllDeclaration')
      (node.exported ? names : stars).push(nameIn(node.exported ?? node.source))
    if (understood.has(node)) return false
    if (node.type === 'MemberExpression' && isExports(node.object) && keyOf(node) !== undefined) {
      if (parent?.type === 'AssignmentExpression' && parent.left === node) assigned.push(keyOf(node))
      return false
    }
    if (isName(node, 'exports') || isName(node, 'module') || node.type === 'ThisExpression')
      isComplete = false
    if (node.type !== 'AssignmentExpression' || !isModuleExports(node.left)) return true
    const { left, right } = node
    stars.push(requiredBy(right))
    if (right.type !== 'ObjectExpression') return true
    for (const one of right.properties) {
      if (one.type === 'SpreadElement') stars.push(requiredBy(one.argument))
      else if (!one.computed) names.push(nameIn(one.key))
    }
    if (right.properties.every((one) => one.type === 'Property' && !one.computed)) understood.add(left)
    return true
  })
  const known = (list: (string | undefined)[]): string[] => [
    ...new Set(list.filter((name) => name !== undefined)),
  ]
  return {
    isModule: program.body.some(isModuleSyntax),
    names: known([...names, ...assigned]),
    stars: known(stars),
    assigned: known(assigned),
    isComplete,
  }
}
