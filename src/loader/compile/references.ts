// Finds the places where a module uses some of its top-level names, and not an inner name that hides one.
import type { AnyNode, Identifier, Program } from 'acorn'
import { boundBy, declaredBy, forEachChild, isFunction, walk } from './syntax.js'

/** One use of a name. */
export interface Reference {
  identifier: Identifier
  parent: AnyNode
  /** Whether it is called, in brackets or not, or is the tag of a template. */
  isCalled: boolean
  /** Whether it is also the key of its property, as in `{ name }`. */
  isShorthand: boolean
}

/** The names that `var` declares in the body of a function. */
function varsIn(body: AnyNode): string[] {
  const names: string[] = []
  walk(body, (node) => {
    if (node.type === 'VariableDeclaration' && node.kind === 'var') names.push(...declaredBy(node))
    return (
      node === body || !(isFunction(node) || node.type.endsWith('Expression') || node.type === 'ClassBody')
    )
  })
  return names
}

/** The names that a node declares for the code inside it. */
function namesInside(node: AnyNode, parent: AnyNode): string[] {
  if (isFunction(node)) {
    const own = node.type === 'FunctionExpression' ? node.id : undefined
    return [own, ...node.params].flatMap(boundBy).map(({ name }) => name)
  }
  switch (node.type) {
    case 'BlockStatement':
    case 'StaticBlock':
      return [
        ...node.body.flatMap(declaredBy),
        ...(isFunction(parent) || node.type === 'StaticBlock' ? varsIn(node) : []),
      ]
    case 'SwitchCase':
      return parent.type === 'SwitchStatement'
        ? parent.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy))
        : []
    case 'ForStatement':
      return declaredBy(node.init)
    case 'ForInStatement':
    case 'ForOfStatement':
      return declaredBy(node.left)
    case 'CatchClause':
      return boundBy(node.param).map(({ name }) => name)
    case 'ClassExpression':
      return node.id ? [node.id.name] : []
    default:
      return []
  }
}

/** The uses of these names, which are declared at the top level. */
export function referencesTo(names: Set<string>, program: Program): Reference[] {
  const found: Reference[] = []
  const declarations = new Set<AnyNode>()
  const shorthands = new Set<number>()
  const called = new Set<AnyNode>()
  const visit = (node: AnyNode, parent: AnyNode, outer: Set<string>): void => {
    if (node.type === 'Identifier') {
      if (outer.has(node.name) && !declarations.has(node))
        found.push({
          identifier: node,
          parent,
          isCalled: called.has(node),
          isShorthand: shorthands.has(node.start),
        })
      return
    }
    if (['ImportDeclaration', 'ExportSpecifier', 'ExportAllDeclaration', 'MetaProperty'].includes(node.type))
      return
    if (node.type === 'VariableDeclarator') for (const one of boundBy(node.id)) declarations.add(one)
    if (node.type === 'CallExpression') called.add(node.callee)
    if (node.type === 'TaggedTemplateExpression') called.add(node.tag)
    if (node.type === 'ParenthesizedExpression' && called.has(node)) called.add(node.expression)
    if (node.type === 'Property' && node.shorthand) shorthands.add(node.start)
    const hiding = namesInside(node, parent).filter((name) => outer.has(name))
    const visible = hiding.length === 0 ? outer : new Set([...outer].filter((name) => !hiding.includes(name)))
    forEachChild(node, (child, key) => {
      const isLabel =
        key === 'label' || ((key === 'key' || key === 'property') && !Reflect.get(node, 'computed'))
      if (!isLabel) visit(child, node, visible)
    })
  }
  if (names.size > 0) for (const statement of program.body) visit(statement, program, names)
  return found
}

/** Which of the names that Vitest adds to an ES module it uses and does not declare. A test with `typeof` is no use. */
export function commonJsNamesIn(program: Program): string[] {
  const declared = program.body.flatMap((node) => {
    if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local.name)
    return declaredBy('declaration' in node ? node.declaration : node)
  })
  const free = ['require', '__filename', '__dirname'].filter((name) => !declared.includes(name))
  if (free.length === 0) return []
  const hoisted = varsIn(program)
  const uses = referencesTo(new Set(free), program).filter(({ parent }) => parent.type !== 'UnaryExpression')
  return free.filter((name) => !hoisted.includes(name) && uses.some((use) => use.identifier.name === name))
}
