// Puts counters into source code, where V8 has them, and gives the counts in V8's form. Istanbul's instrumenter
// counts statements where c8 counts lines, so with it one threshold would mean another thing on each runtime.
// Every line keeps its number, and types stay for the runtime to compile.
import { type Options, Parser } from 'acorn'
import { loadPeer } from '../../../support/peer.js'
import type { FunctionProfile } from './formats.js'

/** A stretch of source with a counter. */
export interface CodeBlock {
  start: number
  end: number
  count: number
  parent?: CodeBlock
  /** Set for a function, and for the script as a whole. It is empty if there is no name. */
  name?: string
}

// biome-ignore lint/suspicious/noExplicitAny: the nodes of TypeScript and JSX have no types
type Syntax = Record<string, any>

const PARSING: Options = {
  ecmaVersion: 'latest',
  locations: true,
  allowReturnOutsideFunction: true,
  allowAwaitOutsideFunction: true,
  allowImportExportEverywhere: true,
}
const FUNCTION = /^(?:FunctionDeclaration|(?:Arrow)?FunctionExpression)$/
const LOOP = /^(?:For|ForIn|ForOf|While|DoWhile)Statement$/
/** The statements that simply go on to the next one, unless they wait. */
const STRAIGHT = /^(?:ExpressionStatement|EmptyStatement|TS.*|.*Declaration)$/

/** The source with counters. `counter` gives the expression that counts the block of an index. */
export function instrument(
  source: string,
  file: string,
  counter: (block: number) => string,
): { code: string; blocks: CodeBlock[] } {
  const script: CodeBlock = { start: 0, end: source.length, count: 1, name: '' }
  const blocks = [script]
  const insertions: [position: number, text: string][] = []
  let waits = 0

  /** Adds a block, whose counter goes in at `position`, between `before` and `after`. */
  function count(block: Omit<CodeBlock, 'count'>, position: number, before = ';', after = ';'): CodeBlock {
    insertions.push([position, before + counter(blocks.length) + after])
    blocks.push({ ...block, count: 0 })
    return blocks.at(-1) as CodeBlock
  }

  /** Counts a statement or an expression that runs only at times. */
  function branch(node: Syntax, parent: CodeBlock, range: Partial<CodeBlock> = {}): void {
    const block = { start: node.start, end: node.end, parent, ...range }
    if (node.type === 'BlockStatement') {
      const directive = node.body.findLast((statement: Syntax) => statement.directive !== undefined)
      // V8 leaves the last brace of a function to the function as a whole.
      const end = range.name === undefined ? node.end : node.end - 1
      statements(node.body, count(block, directive?.end ?? node.start + 1), end)
    } else {
      const [open, between, close] = /(?:Statement|Declaration)$/.test(node.type) ? '{;}' : '(,)'
      visit(node, count(block, node.start, open, between))
      insertions.push([node.end, close as string])
    }
  }

  /** After a statement that may leave the list, the rest is a block of its own. */
  function statements(list: Syntax[], parent: CodeBlock, end: number): void {
    let block = parent
    for (const node of list) {
      const waitsBefore = waits
      visit(node, block)
      const mayLeave = !STRAIGHT.test(node.type) || waits > waitsBefore
      if (mayLeave && node !== list.at(-1)) block = count({ start: node.end, end, parent: block }, node.end)
    }
  }

  function visit(node: Syntax, block: CodeBlock, owner: Syntax = {}): void {
    const { type } = node
    const branches = new Map<Syntax | null, Partial<CodeBlock>>()
    if (type === 'AwaitExpression' || type === 'YieldExpression') waits++
    else if (type === 'LogicalExpression') branches.set(node.right, {})
    else if (type === 'ConditionalExpression') branches.set(node.consequent, {}).set(node.alternate, {})
    else if (type === 'IfStatement')
      branches.set(node.consequent, {}).set(node.alternate, { start: node.consequent.end })
    else if (type === 'TryStatement') branches.set(node.finalizer, {})
    else if (type === 'CatchClause') branches.set(node.body, { start: node.start })
    else if (LOOP.test(type)) branches.set(node.body, {})
    else if (FUNCTION.test(type)) {
      const isMethod =
        owner.value === node && (owner.method || /^(?:get|set|method|constructor)$/.test(owner.kind))
      // For V8 a method starts at its name, or at a `get` or an `async` before that.
      const method = owner.static || owner.decorators?.length ? owner.key : owner
      const { start } = isMethod ? method : node
      branches.set(node.body, { start, end: node.end, name: nameOf(node, owner, source) })
    }

    const waitsBefore = waits
    if (type === 'SwitchCase') {
      if (node.test) visit(node.test, block)
      const { start, end, consequent } = node
      statements(consequent, count({ start, end, parent: block }, consequent[0]?.start ?? end), end)
    } else if (type !== 'ClassBody' && Array.isArray(node.body)) statements(node.body, block, node.end)
    else {
      for (const child of Object.values(node).flat()) {
        if (typeof child?.type !== 'string') continue
        if (branches.has(child)) branch(child, block, branches.get(child))
        else visit(child, block, node)
      }
    }
    if (FUNCTION.test(type)) waits = waitsBefore
  }

  visit(parse(source, file), script)
  let done = 0
  const parts = insertions
    .sort(([left], [right]) => left - right)
    .map(([position, text]) => {
      const before = source.slice(done, position)
      done = position
      return before + text
    })
  return { code: parts.join('') + source.slice(done), blocks }
}

/** The counts as V8 gives them: a block only where it differs from the one around it. */
export function functionsOf(blocks: CodeBlock[]): FunctionProfile[] {
  const functions: FunctionProfile[] = []
  const owners = new Map<CodeBlock | undefined, FunctionProfile | undefined>()
  for (const block of blocks) {
    const { start, end, count, parent, name } = block
    const range = { startOffset: start, endOffset: end, count }
    let owner = owners.get(parent)
    if (name !== undefined) {
      // V8 does not know of the functions inside one that never ran.
      const isKnown = !parent || count > 0 || owner?.isBlockCoverage
      owner = isKnown ? { functionName: name, ranges: [range], isBlockCoverage: count > 0 } : undefined
      if (owner) functions.push(owner)
    } else if (count !== parent?.count) owner?.ranges.push(range)
    owners.set(block, owner)
  }
  return functions
}

/** The name that a function has, or gets from where it stands. c8 counts only the functions that have one. */
function nameOf(node: Syntax, owner: Syntax, source: string): string {
  if (owner.type === 'ExportDefaultDeclaration') return node.id?.name ?? 'default'
  const isAssigned = /^(?:Assignment|VariableDeclarator|Property|MethodDefinition)/.test(owner.type)
  const target = node.id ?? (isAssigned ? (owner.key ?? owner.id ?? owner.left) : undefined)
  return target
    ? String(target.name ?? target.value ?? source.slice(target.start, target.end)).replace(/\s/g, '')
    : ''
}

function parse(source: string, file: string): Syntax {
  const isTyped = /\.[cm]?tsx?$/.test(file)
  try {
    if (!isTyped) return Parser.parse(source, PARSING)
  } catch {
    // Bun also takes JSX and decorators in JavaScript.
  }
  type Plugin = typeof import('@sveltejs/acorn-typescript', { with: { 'resolution-mode': 'import' }})
  const { tsPlugin } = loadPeer<Plugin>('@sveltejs/acorn-typescript', 'coverage of TypeScript and JSX on Bun')
  return Parser.extend(tsPlugin({ jsx: !file.endsWith('ts') })).parse(source, {
    ...PARSING,
    sourceType: 'module',
  })
}
