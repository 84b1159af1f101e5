import { need } from '../../core/expect/matcher.js'
import { COMPUTATIONS, type CodeNode, DECLARATIONS } from './tree.js'

/** The names that a function, or the top level, declares. */
interface Scope {
  outer: Scope | undefined
  names: Map<string, CodeNode[]>
}

/** A parsed source, which knows what each name in it refers to. */
export class Program {
  /** Every node, in the order of the source. */
  readonly nodes: CodeNode[]
  private readonly scopes = new Map<CodeNode, Scope>()
  private readonly members = new Map<string, CodeNode[]>()

  constructor(private readonly root: CodeNode) {
    this.nodes = this.within([root])
    const top: Scope = { outer: undefined, names: new Map() }
    for (const node of this.nodes) {
      const { kind, name, alias } = node
      const scope = this.scopes.get(node) ?? top
      if (kind === 'method' || kind === 'attribute') add(this.members, name, node)
      else if (kind === 'parameter' || DECLARATIONS.includes(kind)) add(scope.names, name, node)
      const opensScope = kind === 'lambda' || COMPUTATIONS.includes(kind)
      const inner = opensScope ? { outer: scope, names: new Map() } : scope
      add(inner.names, alias, node)
      for (const child of node.children ?? []) this.scopes.set(child, inner)
    }
  }

  /** Whether the source has nothing but comments. */
  get isEmpty(): boolean {
    return this.nodes.length === 1 && this.root.kind === 'other'
  }

  /** The declarations that a path such as `['Stack', 'push']` names: the outermost ones of that name. */
  find(path: readonly string[]): CodeNode[] {
    let found: CodeNode[] = []
    let level: readonly CodeNode[] = [this.root]
    for (const name of path) {
      const named = this.within(level).filter(
        (node) => node.name === name && DECLARATIONS.includes(node.kind),
      )
      const depths = named.map((node) => this.depthOf(node))
      const least = depths.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY)
      found = named.filter((_, index) => depths[index] === least)
      level = found.flatMap((node) => node.children ?? [])
    }
    return found
  }

  /** These nodes and all inside them. With `transitive`, also every declaration that those refer to. */
  within(roots: readonly CodeNode[], transitive = false): CodeNode[] {
    const seen = new Set<CodeNode>()
    const starts = new Set(roots)
    for (const start of starts) {
      // No recursion, so no tree is too deep.
      const stack = [start]
      while (stack.length > 0) {
        const node = stack.pop() as CodeNode
        if (seen.has(node)) continue
        need(isNode(node), 'an inspection', "the parser's nodes as { kind, name, children }", node)
        seen.add(node)
        for (const child of node.children?.toReversed() ?? []) stack.push(child)
        if (transitive) for (const declaration of this.resolve(node)) starts.add(declaration)
      }
    }
    return [...seen]
  }

  /** What a reference may mean. Without types, a member may be any member of its name. */
  resolve(node: CodeNode): readonly CodeNode[] {
    const { kind, name, member } = node
    if (kind !== 'reference' || name === undefined) return []
    if (member) return this.members.get(name) ?? []
    for (let scope = this.scopes.get(node); scope; scope = scope.outer) {
      const found = scope.names.get(name)
      if (found) return found
    }
    return []
  }

  /** A member counts as deeper than a function beside its object. */
  private depthOf(node: CodeNode): number {
    let depth = node.kind === 'attribute' || node.kind === 'method' ? 0.5 : 0
    for (let scope = this.scopes.get(node); scope?.outer; scope = scope.outer) depth++
    return depth
  }
}

function isNode(value: unknown): boolean {
  const { kind, children = [] } = Object(value)
  return typeof kind === 'string' && Array.isArray(children)
}

function add(names: Map<string, CodeNode[]>, name: string | undefined, node: CodeNode): void {
  if (name === undefined) return
  const known = names.get(name)
  if (known) known.push(node)
  else names.set(name, [node])
}
