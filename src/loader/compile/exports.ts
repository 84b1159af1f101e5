// The names that a module exports, read from its syntax tree.
import type { AnyNode, Program } from 'acorn'
import { declaredBy, nameIn, walk } from './syntax.js'

/** What a module exports, by `export` or by assigning to `exports`. */
export interface ModuleExports {
  isModule: boolean
  names: string[]
  /** The specifiers of the modules that it exports all of. */
  stars: string[]
}

const isName = (node: AnyNode, name: string): boolean => node.type === 'Identifier' && node.name === name
const keyOf = (node: AnyNode): string | undefined =>
  node.type === 'MemberExpression' && (!node.computed || node.property.type === 'Literal')
    ? nameIn(node.property)
    : undefined
const isModuleExports = (node: AnyNode): boolean =>
  node.type === 'MemberExpression' && isName(node.object, 'module') && keyOf(node) === 'exports'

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
  walk(program, (node) => {
    if (node.type === 'ExportDefaultDeclaration') names.push('default')
    if (node.type === 'ExportNamedDeclaration')
      names.push(...declaredBy(node.declaration), ...node.specifiers.map(({ exported }) => nameIn(exported)))
    if (node.type === 'ExportAllDeclaration')
      (node.exported ? names : stars).push(nameIn(node.exported ?? node.source))
    if (node.type !== 'AssignmentExpression' || node.left.type !== 'MemberExpression') return true
    const { left, right } = node
    if (isName(left.object, 'exports') || isModuleExports(left.object)) names.push(keyOf(left))
    if (!isModuleExports(left)) return true
    stars.push(requiredBy(right))
    for (const one of right.type === 'ObjectExpression' ? right.properties : []) {
      if (one.type === 'SpreadElement') stars.push(requiredBy(one.argument))
      else if (!one.computed) names.push(nameIn(one.key))
    }
    return true
  })
  const known = (list: (string | undefined)[]): string[] => [
    ...new Set(list.filter((name) => name !== undefined)),
  ]
  return { isModule: program.body.some(isModuleSyntax), names: known(names), stars: known(stars) }
}
