// Parses TypeScript with a plugin for acorn, and takes the types out so that the rest reads as JavaScript.
import { Parser as Acorn, type Program } from 'acorn'
import { loadPeer } from '../../../support/peer.js'
import type { CodeNode, Parser } from '../tree.js'
import { convertStatements, parseEither } from './javascript.js'

// biome-ignore lint/suspicious/noExplicitAny: the plugin has no types for its nodes
type Syntax = Record<string, any>

/** Syntax around a value, with the key of that value. */
const WRAPPERS: Record<string, string> = {
  TSAsExpression: 'expression',
  TSSatisfiesExpression: 'expression',
  TSNonNullExpression: 'expression',
  TSTypeAssertion: 'expression',
  TSInstantiationExpression: 'expression',
  TSParameterProperty: 'parameter',
  TSModuleDeclaration: 'body',
}
const TYPES: Record<string, string> = {
  TSTypeAliasDeclaration: 'type',
  TSInterfaceDeclaration: 'interface',
  TSEnumDeclaration: 'enum',
}
/** The keys that hold a type, in which a name is no use of a value. */
const TYPE_KEYS = /^(?:typeAnnotation|returnType|(?:type|superType)(?:Parameters|Arguments)|implements)$/

/** Loads the parser for TypeScript. */
export function loadTypeScript(): Parser {
  type Plugin = typeof import('@sveltejs/acorn-typescript', { with: { 'resolution-mode': 'import' }})
  const acorn = Acorn.extend(loadPeer<Plugin>('@sveltejs/acorn-typescript', 'reading TypeScript').tsPlugin())
  return { parse: (source) => convertStatements(withoutTypes(parseEither(acorn, source)) as Program) }
}

/** Changes a node in place. What is left of the types is in `typeNode` and `hasSignature`, which estree.ts reads. */
function withoutTypes(node: Syntax): Syntax {
  const { type, loc } = node
  const typeNode = declaredType(node)
  if (typeNode) return { type: 'TypeNode', loc, typeNode }
  const inner = node[WRAPPERS[type] ?? '']
  if (inner) return withoutTypes(inner)
  if (/^TS(?:IndexSignature|ImportEqualsDeclaration|ModuleDeclaration)$/.test(type))
    return { type: 'EmptyStatement', loc }
  node.hasSignature = Boolean(node.returnType ?? node.typeAnnotation)
  if (node.params?.[0]?.name === 'this') node.params.shift()
  const clean = (value: Syntax | null): unknown =>
    typeof value?.type === 'string' ? withoutTypes(value) : value
  for (const [key, value] of Object.entries(node)) {
    node[key] = TYPE_KEYS.test(key) ? undefined : Array.isArray(value) ? value.map(clean) : clean(value)
  }
  return node
}

/** The node for a declaration that has no value: a type, an overload or an abstract method. */
function declaredType({ type, id, key, value }: Syntax): CodeNode | undefined {
  const spelling = TYPES[type]
  if (spelling) return { kind: 'type', name: id.name, spelling }
  const isSignature = type === 'TSDeclareFunction' || value?.type === 'TSDeclareMethod'
  return isSignature ? { kind: 'signature', name: (id ?? key)?.name } : undefined
}
