// Parses JavaScript, and edits it so that its source map stays true.
import { type AnyNode, type Pattern, type Program, parse } from 'acorn'
import MagicString from 'magic-string'
import { toJson } from '../disk.js'
import type { MappedCode } from './code.js'

// The package's own types do not compile as CommonJS.
const remapping: (
  maps: unknown[],
  load: () => null,
  withoutSources: true,
) => object = require('@jridgewell/remapping')

/** The tree of an ES module. */
export function parseModule(code: string): Program {
  return parse(code, { ecmaVersion: 'latest', sourceType: 'module', preserveParens: true })
}

/** The tree of an ES module, or else of a script. It throws the error of the attempt that got further. */
export function parseProgram(code: string): Program {
  const options = { ecmaVersion: 'latest', allowReturnOutsideFunction: true, preserveParens: true } as const
  try {
    return parse(code, { ...options, sourceType: 'module' })
  } catch (asModule) {
    try {
      return parse(code, { ...options, sourceType: 'script' })
    } catch (asScript) {
      throw Object(asScript).pos > Object(asModule).pos ? asScript : asModule
    }
  }
}

/** Calls `visit` with each child of a node, and the key that it is under. */
export function forEachChild(node: AnyNode, visit: (child: AnyNode, key: string) => void): void {
  for (const key of Object.keys(node)) {
    const value = (node as unknown as Record<string, AnyNode | (AnyNode | null)[] | null>)[key]
    if (Array.isArray(value)) for (const child of value) child && visit(child, key)
    else if (typeof value?.type === 'string') visit(value, key)
  }
}

/** Calls `visit` with a node and with all below it, each with its parent. If it returns false, it skips the children. */
export function walk(
  node: AnyNode,
  visit: (node: AnyNode, parent: AnyNode | undefined) => unknown,
  parent?: AnyNode,
): void {
  if (visit(node, parent) !== false) forEachChild(node, (child) => walk(child, visit, node))
}

/** Whether a node is a function of any kind. */
export function isFunction(node: AnyNode): node is AnyNode & import('acorn').Function {
  return (
    node.type === 'FunctionDeclaration' ||
    node.type === 'FunctionExpression' ||
    node.type === 'ArrowFunctionExpression'
  )
}

/** The identifiers that a pattern binds. */
export function boundBy(pattern: Pattern | null | undefined): import('acorn').Identifier[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern]
    case 'ObjectPattern':
      return pattern.properties.flatMap((one) => boundBy(one.type === 'Property' ? one.value : one))
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundBy)
    case 'RestElement':
      return boundBy(pattern.argument)
    case 'AssignmentPattern':
      return boundBy(pattern.left)
    default:
      return []
  }
}

/** The names that a statement declares. */
export function declaredBy(statement: AnyNode | null | undefined): string[] {
  if (statement?.type === 'VariableDeclaration')
    return statement.declarations.flatMap(({ id }) => boundBy(id)).map(({ name }) => name)
  const isNamed = statement?.type === 'FunctionDeclaration' || statement?.type === 'ClassDeclaration'
  return isNamed && statement.id ? [statement.id.name] : []
}

/** The name in an import or an export, or of a property. It may be written as a string. */
export function nameIn(node: AnyNode): string | undefined {
  return node.type === 'Identifier' ? node.name : node.type === 'Literal' ? String(node.value) : undefined
}

/** Lets `change` edit the code. With `isMapped` false, the result has no map. */
export function editCode(
  input: MappedCode,
  change: (text: MagicString) => void,
  isMapped = true,
): MappedCode {
  const text = new MagicString(input.code)
  change(text)
  if (!text.hasChanged()) return input
  const code = text.toString()
  if (!isMapped) return { code }
  const map = text.generateMap({ hires: 'boundary', source: 'source' })
  return { code, map: toJson(input.map ? remapping([map, input.map], () => null, true) : map) }
}
