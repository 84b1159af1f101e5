import { need } from '../../core/matchers.js'
import { addTo, type CodeNode } from './tree.js'

/** Some nodes and all that is inside them. It is walked and indexed once, however many rules ask about it. */
export class Region {
  readonly roots: ReadonlySet<CodeNode>
  private walked: CodeNode[] | undefined
  private index: Map<string, CodeNode[]> | undefined

  constructor(roots: readonly CodeNode[]) {
    this.roots = new Set(roots)
  }

  /** Every node, in the order of the source. */
  get nodes(): readonly CodeNode[] {
    this.walked ??= walk(this.roots)
    return this.walked
  }

  /** The nodes that have this name or this spelling. Without a name, all nodes. */
  named(name: string | undefined): readonly CodeNode[] {
    if (name === undefined) return this.nodes
    if (!this.index) {
      this.index = new Map()
      for (const node of this.nodes) {
        addTo(this.index, node.name, node)
        if (node.spelling !== node.name) addTo(this.index, node.spelling, node)
      }
    }
    return this.index.get(name) ?? []
  }
}

/** It uses a stack and no recursion, so that no tree is too deep. */
function walk(roots: ReadonlySet<CodeNode>): CodeNode[] {
  const seen = new Set<CodeNode>()
  const stack = [...roots].reverse()
  while (stack.length > 0) {
    const node = stack.pop() as CodeNode
    if (seen.has(node)) continue
    const { kind, children = [] } = Object(node)
    const isNode = typeof kind === 'string' && Array.isArray(children)
    need(isNode, 'an inspection', "the parser's nodes as { kind, name, children }", node)
    seen.add(node)
    for (const child of children.toReversed()) stack.push(child)
  }
  return [...seen]
}
