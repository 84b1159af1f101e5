import type { Language } from './language.js'
import { Region } from './region.js'
import { addTo, COMPUTATIONS, type CodeNode, DECLARATIONS } from './tree.js'

/** The names that the top level, a function or a part of one declares. */
interface Scope {
  outer: Scope | undefined
  names: Map<string, CodeNode[]>
  /** The function whose scope this is. */
  owner?: CodeNode | undefined
}

const NOTHING: readonly CodeNode[] = []
const BLOCKS: readonly string[] = ['scope', 'comprehension']

/** A parsed source, which knows what each name in it refers to. */
export class Program {
  readonly whole: Region
  private readonly scopes = new Map<CodeNode, Scope>()
  private readonly members = new Map<string, CodeNode[]>()
  private readonly arguments = new Set<CodeNode>()
  private readonly regions = new WeakMap<readonly CodeNode[], Region>()
  private readonly bindings = new Map<string, Region>()

  /** `language` is unset for a user's own parser. */
  constructor(
    private readonly root: CodeNode,
    readonly source: string,
    readonly language: Language | undefined,
  ) {
    this.whole = new Region([root])
    const top: Scope = { outer: undefined, names: new Map() }
    for (const node of this.whole.nodes) {
      const { kind, name, alias, children = [] } = node
      const scope = this.scopes.get(node) ?? top
      if (kind === 'method' || kind === 'attribute') addTo(this.members, name, node)
      else if (kind === 'parameter' || DECLARATIONS.includes(kind)) addTo(scope.names, name, node)
      const owner = isFunction(node) ? node : undefined
      const inner = owner || BLOCKS.includes(kind) ? { outer: scope, names: new Map(), owner } : scope
      addTo(inner.names, alias, node)
      for (const child of children) this.scopes.set(child, inner)
      if (kind === 'call' || kind === 'new')
        for (const argument of children.slice(1).filter(isFunction)) this.arguments.add(argument)
    }
  }

  /** Whether the source has nothing but comments. */
  get isEmpty(): boolean {
    return this.whole.nodes.length === 1 && this.root.kind === 'other'
  }

  /** The declarations that a path such as `['Stack', 'push']` names: the outermost ones of that name. */
  find(path: readonly string[]): Region {
    const name = path.at(-1)
    if (name === undefined) return this.whole
    const key = JSON.stringify(path)
    const known = this.bindings.get(key)
    if (known) return known
    const outer = this.find(path.slice(0, -1))
    const isInside = (node: CodeNode): boolean => outer === this.whole || !outer.roots.has(node)
    const named = outer
      .named(name)
      .filter((node) => node.name === name && DECLARATIONS.includes(node.kind) && isInside(node))
    const depths = named.map((node) => this.depthOf(node))
    const least = depths.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY)
    const found = new Region(named.filter((_, index) => depths[index] === least))
    this.bindings.set(key, found)
    return found
  }

  /** The declarations that the references in a region may mean, as one region for each name. */
  referredBy({ nodes }: Region): Region[] {
    const meanings = new Set(nodes.map((node) => this.resolve(node)))
    meanings.delete(NOTHING)
    return [...meanings].map((declarations) => {
      const region = this.regions.get(declarations) ?? new Region(declarations)
      this.regions.set(declarations, region)
      return region
    })
  }

  /** What a reference may mean. Without types, a member may be any member of its name. */
  resolve(node: CodeNode): readonly CodeNode[] {
    const { kind, name, member } = node
    if (kind !== 'reference' || name === undefined) return NOTHING
    if (member) return this.members.get(name) ?? NOTHING
    for (let scope = this.scopes.get(node); scope; scope = scope.outer) {
      const found = scope.names.get(name)
      if (found) return found
    }
    return NOTHING
  }

  /** The functions that a node is in, from the inside out. A lambda that was given a name counts as that declaration. */
  functionsAround(node: CodeNode): CodeNode[] {
    const functions: CodeNode[] = []
    for (let scope = this.scopes.get(node); scope; scope = scope.outer) {
      const { owner } = scope
      if (!owner) continue
      const last = functions.at(-1)
      if (last?.kind === 'lambda' && owner.kind !== 'lambda' && owner.children?.[0] === last) functions.pop()
      functions.push(owner)
    }
    return functions
  }

  /** Whether a function is written as the argument of a call. */
  isArgument(node: CodeNode): boolean {
    return this.arguments.has(node)
  }

  /** A member counts as deeper than a function beside its object. */
  private depthOf(node: CodeNode): number {
    let depth = node.kind === 'attribute' || node.kind === 'method' ? 0.5 : 0
    for (let scope = this.scopes.get(node); scope?.outer; scope = scope.outer) depth++
    return depth
  }
}

function isFunction({ kind }: CodeNode): boolean {
  return kind === 'lambda' || COMPUTATIONS.includes(kind)
}
