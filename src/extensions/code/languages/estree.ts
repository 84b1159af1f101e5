// From acorn's tree to the language-neutral one.
import type * as Js from 'acorn'
import type { CodeNode, NodeKind } from '../tree.js'

type Child = Js.AnyNode | null | undefined
type FunctionNode = Extract<Js.AnyNode, { params: unknown }>
/** What typescript.ts leaves of the types: a whole node, or a mark on a function or a name that had one. */
type Typed = { typeNode?: CodeNode; hasSignature?: boolean }

/** Syntax that becomes one node around its converted parts. */
const KEYWORDS: Partial<Record<Js.AnyNode['type'], [kind: NodeKind, spelling: string]>> = {
  IfStatement: ['if', 'if'],
  ConditionalExpression: ['if', '?'],
  SwitchStatement: ['switch', 'switch'],
  WhileStatement: ['while', 'while'],
  DoWhileStatement: ['while', 'while'],
  ForStatement: ['for', 'for'],
  ForInStatement: ['foreach', 'for'],
  ForOfStatement: ['foreach', 'for'],
  TryStatement: ['try', 'try'],
  BreakStatement: ['other', 'break'],
  ContinueStatement: ['other', 'continue'],
  AwaitExpression: ['other', 'await'],
  YieldExpression: ['other', 'yield'],
  ThisExpression: ['other', 'this'],
  Super: ['other', 'super'],
}
/** The keys under which a name is not a reference. */
const NOT_CODE = new Set(['label', 'specifiers', 'exported', 'attributes'])
const MATH = /^(?:[-+*/%]|\*\*)=?$|^(?:\+\+|--)$/
const LOGIC = /^(?:!|(?:&&|\|\|)=?)$/
const PRINT =
  /^(?:(?:window|globalThis|global|self)\.)?(?:console\.(?:log|info|warn|error|debug|table|dir)|process\.std(?:out|err)\.write)$/

/** Converts a node of acorn's and all that is in it. */
export function convert(node: Js.AnyNode): CodeNode {
  const { typeNode } = node as Typed
  if (typeNode) return at(node, typeNode)
  switch (node.type) {
    case 'Identifier':
      return at(node, { kind: 'reference', name: node.name })
    case 'MemberExpression': {
      const names = naming(node)
      // Here and not at the call, since `items.forEach(console.log)` prints too.
      const prints = PRINT.test(names.spelling ?? '') ? [at(node, { kind: 'print' })] : []
      return at(node, { kind: 'reference', member: true, ...names }, [...partsOfTarget(node), ...prints])
    }
    case 'CallExpression':
      return call(node, node.callee, node.arguments)
    case 'TaggedTemplateExpression':
      return call(node, node.tag, [node.quasi])
    case 'NewExpression':
      return at(node, { kind: 'other', spelling: 'new' }, [
        at(node, { kind: 'new', ...naming(node.callee) }, parts(node)),
      ])
    case 'ThrowStatement': {
      const thrown = 'callee' in node.argument ? node.argument.callee : node.argument
      return at(node, { kind: 'raise', name: naming(thrown).name, spelling: 'throw' }, parts(node))
    }
    case 'ReturnStatement':
      return at(node, { kind: node.argument ? 'return' : 'other', spelling: 'return' }, parts(node))
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return computation(node, node.id?.name)
    case 'ClassDeclaration':
    case 'ClassExpression':
      return classOf(node, node.id?.name)
    case 'VariableDeclaration':
      return at(node, { kind: 'other', spelling: node.kind }, node.declarations.flatMap(declarator))
    case 'Property':
    case 'MethodDefinition':
    case 'PropertyDefinition':
      return member(node)
    case 'CatchClause':
      return at(node, { kind: 'other', spelling: 'catch' }, [...parameters([node.param]), convert(node.body)])
    case 'AssignmentExpression':
      return assignment(node)
    case 'UpdateExpression':
      return at(node, { kind: 'assignment', ...naming(node.argument) }, [operation(node)])
    case 'UnaryExpression':
    case 'BinaryExpression':
    case 'LogicalExpression':
      return operation(node)
    case 'MetaProperty':
      return at(node, { kind: 'other' })
    default: {
      const [kind, spelling] = KEYWORDS[node.type] ?? ['other']
      return at(node, { kind, spelling }, parts(node))
    }
  }
}

function at(node: Js.Node, fields: CodeNode, children: CodeNode[] = []): CodeNode {
  return { ...fields, line: node.loc?.start.line, children }
}

function convertAll(nodes: Child[]): CodeNode[] {
  return nodes.flatMap((node) => (node ? convert(node) : []))
}

/** Every node in `node`, whatever its type, so that syntax which is new to acorn hides nothing. */
function parts(node: Js.AnyNode): CodeNode[] {
  const values = Object.entries(node).flatMap(([key, value]) => (NOT_CODE.has(key) ? [] : value))
  return convertAll(values.filter((value) => typeof value?.type === 'string'))
}

/** The last name in an expression such as `Math.max`, and the whole of it. Text in brackets is no name. */
function naming(node: Js.AnyNode): Pick<CodeNode, 'name' | 'spelling'> {
  if (node.type === 'Identifier') return { name: node.name }
  if (node.type === 'PrivateIdentifier') return { name: `#${node.name}` }
  if (node.type === 'ChainExpression') return naming(node.expression)
  if (node.type !== 'MemberExpression' || node.computed) return {}
  const { name } = naming(node.property)
  const owner = node.object.type === 'ThisExpression' ? { name: 'this' } : naming(node.object)
  return { name, spelling: owner.name && `${owner.spelling ?? owner.name}.${name}` }
}

/** What is evaluated to reach the place that `node` names. */
function partsOfTarget(node: Js.AnyNode): CodeNode[] {
  return node.type === 'MemberExpression'
    ? convertAll([node.object, node.computed ? node.property : null])
    : []
}

function call(node: Js.AnyNode, callee: Js.AnyNode, args: Js.AnyNode[]): CodeNode {
  const names = naming(callee)
  const children = convertAll([callee, ...args])
  if (callee.type === 'MemberExpression' && (names.name === 'call' || names.name === 'apply'))
    children.push(at(node, { kind: 'call', ...naming(callee.object) }, children[0]?.children?.slice(0, 1)))
  return at(node, { kind: 'call', ...names }, children)
}

function operation(node: Extract<Js.AnyNode, { operator: unknown }>): CodeNode {
  const { operator } = node
  // The sign of a literal calculates nothing, and neither does joining text.
  const isSign = node.type === 'UnaryExpression' && (operator === '+' || node.argument.type === 'Literal')
  const isMath = MATH.test(operator) && !isSign && !isText(node)
  const kind = isMath ? 'math' : LOGIC.test(operator) ? 'logic' : 'other'
  // As in Mulang, `a += b` and `a++` also use `+`.
  const isUpdate = node.type === 'AssignmentExpression' || node.type === 'UpdateExpression'
  const implied = isUpdate ? [at(node, { kind: 'other', spelling: operator.slice(0, -1) })] : []
  return at(node, { kind, spelling: operator }, [...parts(node), ...implied])
}

function isText(node: Js.AnyNode): boolean {
  if (node.type === 'Literal') return typeof node.value === 'string'
  if (node.type !== 'BinaryExpression' && node.type !== 'AssignmentExpression')
    return node.type === 'TemplateLiteral'
  return node.operator.startsWith('+') && (isText(node.right) || isText(node.left))
}

function isFunction(node: Child): node is FunctionNode {
  return node?.type === 'FunctionExpression' || node?.type === 'ArrowFunctionExpression'
}

/** A function with a name is a declaration, and one that is written as an expression is a lambda too. */
function computation(node: FunctionNode, name: string | undefined, as?: 'method' | 'shorthand'): CodeNode {
  const body = convert(node.body)
  const inner = [
    ...parameters(node.params),
    node.expression ? at(node.body, { kind: 'return' }, [body]) : body,
  ]
  const spelling =
    node.type === 'ArrowFunctionExpression' ? '=>' : as === 'shorthand' ? undefined : 'function'
  if (name === undefined) return at(node, { kind: 'lambda', spelling }, inner)
  const kind = as ? 'method' : node.generator || inner.some(returns) ? 'function' : 'procedure'
  const isLambda = node.type !== 'FunctionDeclaration' && as !== 'shorthand'
  const alias = isLambda ? node.id?.name : undefined
  const children = isLambda ? [at(node, { kind: 'lambda' }, inner)] : inner
  return at(node, { kind, name, alias, spelling, arity: node.params.length }, [
    ...children,
    ...signatureOf(node, name),
  ])
}

function signatureOf(node: Js.Node, name: string | undefined): CodeNode[] {
  return (node as Typed).hasSignature ? [at(node, { kind: 'signature', name })] : []
}

function returns({ kind, arity, children = [] }: CodeNode): boolean {
  return kind === 'return' || (kind !== 'lambda' && arity === undefined && children.some(returns))
}

function classOf(node: Js.Class, name: string | undefined): CodeNode {
  return at(node, { kind: 'class', name, spelling: 'class' }, convertAll([node.superClass, node.body]))
}

/** The declaration that giving `value` a name makes, if the value is a function or a class. */
function declaredBy(value: Child, name: string | undefined, as?: 'method'): CodeNode | undefined {
  if (name === undefined) return undefined
  if (isFunction(value)) return computation(value, name, as)
  return value?.type === 'ClassExpression' ? classOf(value, name) : undefined
}

function member(
  node: Js.Property | Js.AssignmentProperty | Js.MethodDefinition | Js.PropertyDefinition,
): CodeNode {
  const { key, value, computed } = node
  const name = computed ? undefined : key.type === 'Literal' ? String(key.value) : naming(key).name
  const isShorthand =
    node.type === 'MethodDefinition' || (node.type === 'Property' && (node.method || node.kind !== 'init'))
  const declaration = isShorthand
    ? computation(value as FunctionNode, name ?? '[computed]', 'shorthand')
    : (declaredBy(value, name, 'method') ?? at(node, { kind: 'attribute', name }, convertAll([value])))
  return computed ? at(node, { kind: 'other' }, [convert(key), declaration]) : declaration
}

/** The places that a pattern fills, and the defaults and keys that it evaluates on the way. */
function unpack(
  pattern: Child,
  found = { targets: [] as Js.AnyNode[], evaluated: [] as CodeNode[] },
): typeof found {
  if (pattern?.type === 'ObjectPattern') for (const property of pattern.properties) unpack(property, found)
  else if (pattern?.type === 'ArrayPattern') for (const element of pattern.elements) unpack(element, found)
  else if (pattern?.type === 'RestElement') unpack(pattern.argument, found)
  else if (pattern?.type === 'Property') {
    const { key, computed } = pattern
    found.evaluated.push(
      computed ? convert(key) : at(key, { kind: 'reference', member: true, ...naming(key) }),
    )
    unpack(pattern.value, found)
  } else if (pattern?.type === 'AssignmentPattern') {
    found.evaluated.push(convert(pattern.right))
    unpack(pattern.left, found)
  } else if (pattern) found.targets.push(pattern)
  return found
}

function parameters(patterns: Child[]): CodeNode[] {
  return patterns.flatMap((pattern) => {
    const { targets, evaluated } = unpack(pattern)
    return [...targets.map((target) => at(target, { kind: 'parameter', ...naming(target) })), ...evaluated]
  })
}

function declarator({ id, init }: Js.VariableDeclarator): CodeNode[] {
  const declaration = declaredBy(init, naming(id).name)
  if (declaration)
    return [
      { ...declaration, children: [...(declaration.children ?? []), ...signatureOf(id, declaration.name)] },
    ]
  const { targets, evaluated } = unpack(id)
  // Each name of a pattern depends on the whole value, so they share its node.
  const value = at(id, { kind: 'other' }, [...evaluated, ...convertAll([init])])
  const variables = targets.map((target) => {
    const { name } = naming(target)
    return at(target, { kind: 'variable', name }, [
      init ? at(target, { kind: 'assignment', name }, [value]) : value,
      ...signatureOf(id, name),
    ])
  })
  return variables.length > 0 ? variables : [value]
}

function assignment(node: Js.AssignmentExpression): CodeNode {
  const { left, right, operator } = node
  if (operator !== '=') return at(node, { kind: 'assignment', ...naming(left) }, [operation(node)])
  const { targets, evaluated } = unpack(left)
  const value = declaredBy(right, naming(left).name, left.type === 'MemberExpression' ? 'method' : undefined)
  const places = targets.map((target) =>
    at(target, { kind: 'assignment', ...naming(target) }, partsOfTarget(target)),
  )
  return at(node, { kind: 'other', spelling: operator }, [...places, ...evaluated, value ?? convert(right)])
}
