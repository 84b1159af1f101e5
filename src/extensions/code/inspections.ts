import { shared } from '../../core/host.js'
import { misuse, need } from '../../core/matchers.js'
import { print } from '../../core/values.js'
import type { Program } from './program.js'
import { Region } from './region.js'
import type { Target } from './target.js'
import { COMPUTATIONS, type CodeNode, DECLARATIONS } from './tree.js'

/**
 * An inspection of your own. It gets every node that the binding covers, and says whether they
 * have what it looks for. `matches` tells whether a node is what the rule's `target` asks for.
 */
export type Inspection = (
  nodes: readonly CodeNode[],
  rule: { target: string; matches(node: CodeNode): boolean },
) => boolean

/** @internal What a built-in inspection is asked. */
export interface Question {
  program: Program
  target: Target
  /** The declarations that the binding names. */
  own: ReadonlySet<CodeNode>
  /** Whether the binding is `Intransitive:`. */
  alone: boolean
}

/** @internal A built-in inspection, which holds if it finds a node. */
export interface BuiltIn {
  /** The words for a learner: `use` and `a loop`. */
  verb: string
  noun: string
  /** The words before an exact name, as in `declares the class Stack`. Without them it takes no target. */
  named?: string
  /** Set if it looks for its target in the source's text, and not for a node. */
  readsText?: boolean
  /** For an exact target, it is only asked about the nodes that have that name or spelling. */
  finds(node: CodeNode, question: Question): boolean
}

const added = shared('inspections', () => new Map<string, Inspection>())

/**
 * Adds an inspection that rules can name, in place of any other of that name.
 * @example
 * addInspection('UsesAwait', (nodes) => nodes.some((node) => node.spelling === 'await'))
 */
export function addInspection(name: string, inspection: Inspection): void {
  const isName = typeof name === 'string' && /^\w+$/.test(name) && name !== 'Not' && name !== 'Except'
  need(isName, 'addInspection', 'a name such as UsesAwait', name)
  need(typeof inspection === 'function', 'addInspection', 'a function', inspection)
  added.set(name, inspection)
}

function uses(noun: string, ...kinds: string[]): BuiltIn {
  return { verb: 'use', noun, finds: ({ kind }) => kinds.includes(kind) }
}

function does(verb: string, noun: string, kind: string): BuiltIn {
  return { verb, noun, named: '', finds: (node, { target }) => node.kind === kind && target.matches(node) }
}

/** A binding is not among what it declares, unless it is asked for by name: that could never fail. */
function declares(noun: string, named: string, kinds: readonly string[]): BuiltIn {
  const finds: BuiltIn['finds'] = (node, { target, own }) =>
    kinds.includes(node.kind) &&
    target.matches({ name: node.name }) &&
    (target.exact !== undefined || !own.has(node))
  return { verb: 'declare', noun, named, finds }
}

/** For a part of a declaration, or one sort of it. The binding itself counts, since it may lack that. */
function declaresPart(noun: string, named: string, kind: string, spelling?: string): BuiltIn {
  const finds: BuiltIn['finds'] = (node, { target }) =>
    node.kind === kind &&
    (spelling === undefined || node.spelling === spelling) &&
    target.matches({ name: node.name })
  return { verb: 'declare', noun, named, finds }
}

function declaresComputation(quality: string, holds: BuiltIn['finds']): BuiltIn {
  const finds: BuiltIn['finds'] = (node, question) =>
    isComputation(node, question.program) &&
    question.target.matches({ name: node.name }) &&
    holds(node, question)
  return { verb: 'declare', noun: quality, named: `${quality}, named `, finds }
}

/** In Haskell a function may be written without its parameters, as in `size = succ . size . tail`. */
function isComputation({ kind }: CodeNode, { language }: Program): boolean {
  return COMPUTATIONS.includes(kind) || (kind === 'variable' && language === 'haskell')
}

/** Without types, `this.items.push()` in a `push` is taken for the array's own, and `this.left.size()` is not. */
function isDelegation({ member, name = '', spelling }: CodeNode): boolean {
  const isBuiltIn = [Array, Map, Set, String].some(
    ({ prototype }) => typeof Object.getOwnPropertyDescriptor(prototype, name)?.value === 'function',
  )
  return member === true && isBuiltIn && spelling !== `this.${name}`
}

/** Handing itself to another function counts, as in `children.map(size)`. In Haskell, so does any other mention. */
function callsItself(node: CodeNode, { program }: Question): boolean {
  const isItself = (part: CodeNode): boolean =>
    program.resolve(part).includes(node) && (part.arity ?? node.arity) === node.arity && !isDelegation(part)
  const { nodes } = new Region([node])
  if (program.language === 'haskell') return nodes.some(isItself)
  return nodes.some(({ kind, children }) => kind === 'call' && children?.some(isItself))
}

/** What a callback returns is not what the function around it returns. An inner function with a name is a helper. */
function isOwnReturn(node: CodeNode, { program, own, alone }: Question): boolean {
  if (node.kind !== 'return') return false
  const [owner, outer] = program.functionsAround(node)
  if (!owner || own.has(owner)) return true
  if (program.isArgument(owner)) return false
  return !outer || !(alone || owner.kind === 'lambda')
}

const BUILT_IN: Record<string, BuiltIn> = {
  Declares: declares('something', '', DECLARATIONS),
  DeclaresFunction: declares('a function', 'the function ', ['function']),
  DeclaresProcedure: declares('a procedure', 'the procedure ', ['procedure']),
  DeclaresVariable: declares('a variable', 'the variable ', ['variable']),
  DeclaresClass: declares('a class', 'the class ', ['class']),
  DeclaresMethod: declares('a method', 'the method ', ['method']),
  DeclaresComputation: declares('a function or a procedure', 'the function or procedure ', COMPUTATIONS),
  DeclaresRecursively: declaresComputation('a recursive function', callsItself),
  DeclaresPredicate: declares('a predicate', 'the predicate ', ['predicate']),
  DeclaresFact: declaresPart('a fact', 'a fact for ', 'fact'),
  DeclaresRule: declaresPart('a rule', 'a rule for ', 'rule'),
  DeclaresTypeSignature: declaresPart('a type signature', 'a type signature for ', 'signature'),
  DeclaresTypeAlias: declaresPart('a type alias', 'the type alias ', 'type', 'type'),
  SourceContains: { verb: 'contain', noun: 'something', named: '', readsText: true, finds: () => false },
  Uses: {
    verb: 'use',
    noun: 'something',
    named: '',
    finds: (node, { target }) =>
      node.kind === 'reference'
        ? node.name !== undefined && target.matches(node)
        : target.exact !== undefined && node.spelling === target.exact,
  },
  Calls: does('call', 'a function', 'call'),
  Assigns: does('assign', 'a variable', 'assignment'),
  Instantiates: does('instantiate', 'a class', 'new'),
  Raises: does('throw', 'an error', 'raise'),
  Returns: { verb: 'return', noun: 'a value', finds: isOwnReturn },
  UsesIf: uses('an if', 'if'),
  UsesSwitch: uses('a switch', 'switch'),
  UsesWhile: uses('a while loop', 'while'),
  UsesForLoop: uses('a counting for loop', 'for'),
  UsesForeach: uses('a for loop over a collection', 'foreach'),
  UsesLoop: uses('a loop', 'while', 'for', 'foreach'),
  UsesLambda: uses('a lambda', 'lambda'),
  UsesLogic: uses('a logical operator', 'logic'),
  UsesMath: uses('arithmetic', 'math'),
  UsesPrint: { ...uses('something', 'print'), verb: 'print' },
  UsesExceptionHandling: uses('exception handling', 'try'),
  UsesGuards: uses('guards', 'guards'),
  UsesConditional: uses('an if or guards', 'if', 'guards'),
  UsesComposition: uses('composition', 'composition'),
  UsesComprehension: uses('a comprehension', 'comprehension'),
  UsesPatternMatching: uses('pattern matching', 'pattern'),
  UsesAnonymousVariable: uses('an anonymous variable', 'wildcard'),
  UsesForall: uses('forall', 'forall'),
  UsesFindall: uses('findall', 'findall'),
  UsesCut: uses('a cut', 'cut'),
  UsesUnificationOperator: uses('the unification operator', 'unification'),
  UsesNot: {
    verb: 'use',
    noun: 'a negation',
    finds: ({ kind, name, spelling }) =>
      kind === 'logic' && ['not', '\\+', '!'].includes(name ?? spelling ?? ''),
  },
}

/** @internal The inspection of this name, if there is one. */
export function findInspection(name: string): BuiltIn | Inspection | undefined {
  const known = added.get(name) ?? (Object.hasOwn(BUILT_IN, name) ? BUILT_IN[name] : undefined)
  const arity = /^DeclaresComputationWithArity(\d+)$/.exec(name)?.[1]
  if (known || arity === undefined) return known
  const quality = `a function with ${arity} ${arity === '1' ? 'parameter' : 'parameters'}`
  return declaresComputation(quality, (node) => node.arity === Number(arity))
}

/** @internal The error for a name that `findInspection` does not know. */
export function unknownInspection(name: string): Error {
  const known = [...Object.keys(BUILT_IN), 'DeclaresComputationWithArityN', ...added.keys()].sort()
  return misuse(`unknown inspection ${print(name, 60)}: write one of ${known.join(', ')}`)
}
