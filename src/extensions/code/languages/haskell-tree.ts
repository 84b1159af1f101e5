// From the tree of tree-sitter's Haskell grammar to the language-neutral one.
import { addTo, type CodeNode, type NodeKind } from '../tree.js'

/** A named node of the grammar. `field` is its role in its parent. */
export interface HaskellSyntax {
  type: string
  field: string | null
  text: string
  line: number
  children: HaskellSyntax[]
}

/** Syntax that becomes one node around its converted parts. */
const KEYWORDS: Record<string, [kind: NodeKind, spelling?: string]> = {
  conditional: ['if', 'if'],
  multi_way_if: ['if', 'if'],
  guards: ['guards', '|'],
  case: ['switch', 'case'],
  lambda_case: ['lambda', 'case'],
  lambda: ['lambda'],
  alternative: ['scope'],
  let_in: ['scope', 'let'],
  let: ['other', 'let'],
  list_comprehension: ['comprehension'],
  // Mulang counts a `do` block as a comprehension too.
  do: ['comprehension', 'do'],
}
const TYPES: Record<string, string> = { data_type: 'data', newtype: 'newtype', type_synomym: 'type' }
/** The functions and operators whose use an inspection looks for. */
const MEANINGS: [kind: NodeKind, names: RegExp][] = [
  ['composition', /^\.$/],
  ['math', /^(?:[-+*/^]|\*\*|\^\^|div|mod|quot|rem|subtract|negate)$/],
  ['logic', /^(?:&&|\|\||not)$/],
  ['print', /^(?:print|putStr|putStrLn)$/],
  ['raise', /^(?:error|throw|throwIO)$/],
]
const NAMES = new Set([
  'variable',
  'constructor',
  'operator',
  'constructor_operator',
  'prefix_id',
  'infix_id',
  'qualified',
])
/** The patterns that match any value without taking it apart. */
const TRANSPARENT = new Set(['patterns', 'parens', 'strict', 'irrefutable', 'signature'])

/** Converts a whole source. Its header and imports are left out. */
export function convertModule(module: HaskellSyntax): CodeNode {
  return { kind: 'other', children: declarations(part(module, 'declarations')) }
}

function part(node: HaskellSyntax | undefined, field: string): HaskellSyntax | undefined {
  return node?.children.find((child) => child.field === field)
}

function at({ line }: HaskellSyntax, fields: CodeNode, children: CodeNode[] = []): CodeNode {
  return { ...fields, line, children }
}

/** The last name in `List.sort`, `(+)` or a name in backticks, and the whole of a qualified one. */
function naming(node: HaskellSyntax): { name: string; spelling?: string } {
  const inner = node.children.at(-1)
  if (node.type === 'qualified' && inner) return { name: inner.text, spelling: node.text }
  return inner ? naming(inner) : { name: node.text }
}

function convert(node: HaskellSyntax): CodeNode {
  if (NAMES.has(node.type)) return reference(node)
  if (node.type === 'apply') return application(node)
  if (/^(?:infix|left_section|right_section)$/.test(node.type)) return operations(node)
  if (node.type === 'negation') {
    // The sign of a literal calculates nothing.
    const isSign = node.children[0]?.type === 'literal'
    return at(node, isSign ? { kind: 'other' } : { kind: 'math', spelling: '-' }, parts(node))
  }
  const [kind, spelling] = KEYWORDS[node.type] ?? ['other']
  return at(node, { kind, spelling }, parts(node))
}

function parts(node: HaskellSyntax): CodeNode[] {
  return node.children.flatMap((child) => {
    if (child.field === 'type') return []
    if (child.field === 'pattern' || child.field === 'patterns') return pattern(child, 'parameter')
    if (child.type !== 'local_binds') return convert(child)
    const isWhere = !node.type.startsWith('let')
    return at(child, { kind: 'other', spelling: isWhere ? 'where' : undefined }, declarations(child))
  })
}

function reference(node: HaskellSyntax): CodeNode {
  const names = naming(node)
  const kind = MEANINGS.find(([, known]) => known.test(names.name))?.[0]
  // A qualified name, such as `List.sort` in a `sort` of one's own, belongs to another module.
  const member = names.spelling !== undefined
  return at(node, { kind: 'reference', member, ...names }, kind && [at(node, { kind, name: names.name })])
}

function call(callee: CodeNode, args: CodeNode[]): CodeNode {
  const { name, spelling, line } = callee
  return {
    kind: 'call',
    ...(callee.kind === 'reference' && { name, spelling }),
    line,
    children: [callee, ...args],
  }
}

/** The grammar nests `f a b` as `(f a) b`. */
function application(node: HaskellSyntax): CodeNode {
  const args: HaskellSyntax[] = []
  let callee = node
  for (; callee.type === 'apply'; callee = callee.children[0] as HaskellSyntax) {
    args.push(...callee.children.slice(1))
  }
  return call(convert(callee), args.reverse().map(convert))
}

/**
 * Each operator of a chain such as `f . g $ x` is a call, and so is each function that `.` or `$` applies. The
 * grammar knows no precedence, so operators and operands stand side by side.
 */
function operations(node: HaskellSyntax): CodeNode {
  const chain = [...node.children]
  while (chain.at(-1)?.type === 'infix') chain.push(...(chain.pop() as HaskellSyntax).children)
  const first = node.type === 'right_section' ? 0 : 1
  const items = chain.map((item, index) => {
    const isOperator = index % 2 === first
    const isApplied = chain[index - 1]?.text === '.' || /^(?:\.|\$!?)$/.test(chain[index + 1]?.text ?? '')
    return isOperator || (isApplied && NAMES.has(item.type)) ? call(convert(item), []) : convert(item)
  })
  // In `(x -)` the grammar has no node for the operator.
  if (chain.length === 1)
    items.push(call(reference({ ...node, type: 'operator', text: '-', children: [] }), []))
  return at(node, { kind: 'other' }, items)
}

/** The names that a pattern binds, as nodes of the given kind, and a `pattern` node for each test that it makes. */
function pattern(node: HaskellSyntax, kind: 'parameter' | 'variable'): CodeNode[] {
  if (node.field === 'type' || node.type === 'field_name') return []
  if (node.field === 'expression') return [convert(node)]
  if (node.type === 'variable') return [at(node, { kind, name: node.text })]
  if (NAMES.has(node.type)) return [at(node, { kind: 'pattern', spelling: naming(node).name })]
  if (node.type === 'wildcard' && node.text === '_')
    return [at(node, { kind: 'pattern' }), at(node, { kind: 'wildcard', spelling: '_' })]
  const inner = node.children.flatMap((child) => pattern(child, kind))
  return TRANSPARENT.has(node.type) ? inner : [at(node, { kind: 'pattern' }), ...inner]
}

/** One equation of a function or a variable. */
interface Equation {
  node: HaskellSyntax
  name: string
  parameters: HaskellSyntax[]
}

/** Reads `f a b`, `a <+> b` or `(f . g) x`. A pattern such as `(a, b)` names no one thing. */
function leftSide(node: HaskellSyntax): Omit<Equation, 'node'> | undefined {
  const [head] = node.children
  const parameters = part(node, 'patterns')?.children ?? []
  if (!head || head.field === 'pattern') return undefined
  if (head.field === 'name') return { name: naming(head).name, parameters }
  if (head.type === 'infix') {
    const [left, operator, right] = head.children as [HaskellSyntax, HaskellSyntax, HaskellSyntax]
    return { name: naming(operator).name, parameters: [left, right] }
  }
  const inner = leftSide(head)
  return inner && { name: inner.name, parameters: [...inner.parameters, ...parameters] }
}

/** The declarations of a block. All equations of a name, and its signature, make one. */
function declarations(block: HaskellSyntax | undefined): CodeNode[] {
  const equations = new Map<string, Equation[]>()
  const signatures = new Map<string, CodeNode[]>()
  const others: CodeNode[][] = []
  for (const node of block?.children ?? []) {
    const left = node.type === 'function' || node.type === 'bind' ? leftSide(node) : undefined
    if (left) addTo(equations, left.name, { node, ...left })
    else if (node.type !== 'signature') others.push(otherDeclaration(node))
    else {
      for (const { name } of (part(node, 'names')?.children ?? node.children.slice(0, 1)).map(naming))
        addTo(signatures, name, at(node, { kind: 'signature', name, spelling: '::' }))
    }
  }
  const defined = [...equations].map(([name, all]) => definition(all, signatures.get(name) ?? []))
  const undefinedSignatures = [...signatures].flatMap(([name, nodes]) => (equations.has(name) ? [] : nodes))
  return [...defined, ...undefinedSignatures, ...others.flat()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0))
}

/** As in Mulang, a name without parameters is a variable, unless its value is a lambda. */
function definition(equations: Equation[], signatures: CodeNode[]): CodeNode {
  const [{ node, name, parameters }] = equations as [Equation]
  const value = part(part(node, 'match'), 'expression')
  const arity =
    parameters.length || (value?.type === 'lambda' ? part(value, 'patterns')?.children.length : undefined)
  const clauses = equations.map(({ node, parameters }) =>
    at(node, { kind: 'scope' }, [
      ...parameters.flatMap((parameter) => pattern(parameter, 'parameter')),
      at(node, { kind: arity ? 'return' : 'other' }, rightSide(node)),
    ]),
  )
  return at(node, { kind: arity ? 'function' : 'variable', name, arity }, [...signatures, ...clauses])
}

function rightSide(node: HaskellSyntax): CodeNode[] {
  return parts({
    ...node,
    children: node.children.filter(({ field }) => field === 'match' || field === 'binds'),
  })
}

function otherDeclaration(node: HaskellSyntax): CodeNode[] {
  const name = part(node, 'name')?.text
  const spelling = TYPES[node.type]
  if (spelling) return [at(node, { kind: 'type', name, spelling }, fieldsOf(node))]
  const members = (): CodeNode[] => declarations(part(node, 'declarations'))
  if (node.type === 'class') return [at(node, { kind: 'class', name, spelling: 'class' }, members())]
  if (node.type === 'instance') return [at(node, { kind: 'other', spelling: 'instance' }, members())]
  const left = part(node, 'pattern')
  if (node.type !== 'bind' || !left) return []
  // Each name of a pattern depends on the whole value, so they share its node.
  const value = at(node, { kind: 'scope' }, rightSide(node))
  const found = pattern(left, 'variable')
  return [...found.map((item) => (item.kind === 'variable' ? { ...item, children: [value] } : item)), value]
}

function fieldsOf(node: HaskellSyntax): CodeNode[] {
  if (node.type === 'field_name') return [at(node, { kind: 'attribute', name: node.text })]
  return node.children.flatMap(fieldsOf)
}
