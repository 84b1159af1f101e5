/** The kinds of node that the built-in inspections know. */
export type NodeKind =
  | 'function'
  | 'procedure'
  | 'method'
  | 'class'
  | 'variable'
  | 'attribute'
  | 'parameter'
  | 'lambda'
  | 'reference'
  | 'call'
  | 'assignment'
  | 'return'
  | 'new'
  | 'raise'
  | 'try'
  | 'if'
  | 'switch'
  | 'while'
  | 'for'
  | 'foreach'
  | 'logic'
  | 'math'
  | 'print'
  | 'predicate'
  | 'fact'
  | 'rule'
  | 'type'
  | 'signature'
  | 'scope'
  | 'guards'
  | 'composition'
  | 'comprehension'
  | 'pattern'
  | 'wildcard'
  | 'forall'
  | 'findall'
  | 'cut'
  | 'unification'
  | 'other'

/** A node of the language-neutral tree on which inspections run. */
export interface CodeNode {
  /** A parser may add kinds of its own, for inspections of its own. */
  kind: NodeKind | (string & {})
  /** What is declared, referred to, called, assigned, instantiated or raised. */
  name?: string | undefined
  /** A second name by which a declaration's own body knows it. */
  alias?: string | undefined
  /** The keyword, operator or dotted name as the source has it, such as `while`, `+` or `Math.max`. */
  spelling?: string | undefined
  /** Set on a reference to a method or an attribute of some object. */
  member?: boolean | undefined
  /** How many parameters a declaration has. On a reference, it picks among predicates of one name. */
  arity?: number | undefined
  line?: number | undefined
  children?: readonly CodeNode[] | undefined
}

/** All that a language needs. */
export interface Parser {
  /** Gives the root of the tree, and throws if the source does not parse. */
  parse(source: string): CodeNode
}

/** The kinds that take parameters. */
export const COMPUTATIONS: readonly string[] = ['function', 'procedure', 'method', 'predicate']
/** The kinds that declare their name. */
export const DECLARATIONS: readonly string[] = [...COMPUTATIONS, 'class', 'variable', 'attribute', 'type']

/** @internal Adds an item to the list for `name`, if there is a name. */
export function addTo<Item>(lists: Map<string, Item[]>, name: string | undefined, item: Item): void {
  if (name === undefined) return
  const known = lists.get(name)
  if (known) known.push(item)
  else lists.set(name, [item])
}
