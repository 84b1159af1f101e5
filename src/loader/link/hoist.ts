// Finds the calls such as `jest.mock(...)` and `vi.hoisted(...)`, which must run before a module's imports.
import type { AnyNode, CallExpression, Program } from 'acorn'
import type MagicString from 'magic-string'
import { requiredBy } from '../compile/exports.js'
import { declaredBy, isFunction, nameIn, walk } from '../compile/syntax.js'

/** A program or a block. */
export type StatementList = AnyNode & { body: AnyNode[] }

/** What is to move. */
export interface Hoisting {
  /** The statements that are to come first in each program or block, in order. */
  firsts: Map<StatementList, AnyNode[]>
  /** Where a module is named as in `vi.mock(import('./a'))`, for the sake of its type. */
  typedPaths: { written: AnyNode; path: AnyNode }[]
  /** Whether the file calls a method that replaces a module, hoisted or not. */
  callsMocks: boolean
  /** The first of Vitest's hoisted calls that is not at the top level. */
  nested?: AnyNode | undefined
}

/** The methods after whose call an import may give another module. */
const REPLACING =
  `mock doMock setMock unstable_mockModule unmock doUnmock dontMock deepUnmock unstable_unmockModule
  enableAutomock autoMockOn`.split(/\s+/)

const LIBRARIES = ['vitest', '@jest/globals', 'tapwright/jest']
const MOCKERS = ['jest', 'vi', 'vitest']
const HOISTED = ['mock', 'unmock', 'deepUnmock', 'enableAutomock', 'disableAutomock', 'hoisted']
const TAKING_PATHS = ['mock', 'unmock', 'doMock', 'doUnmock']

const unwrapped = (node: AnyNode): AnyNode =>
  node.type === 'AwaitExpression'
    ? unwrapped(node.argument)
    : node.type === 'ParenthesizedExpression'
      ? unwrapped(node.expression)
      : node

function loadsLibrary(statement: AnyNode): boolean {
  if (statement.type === 'ImportDeclaration') return LIBRARIES.includes(nameIn(statement.source) as string)
  return (
    statement.type === 'VariableDeclaration' &&
    statement.declarations.every(({ init }) => LIBRARIES.includes(requiredBy(init) as string))
  )
}

/** Whether a value can be made at any time, since it reads no other. */
function isConstant(node: AnyNode | null | undefined): boolean {
  if (!node) return false
  if (node.type === 'ArrayExpression') return node.elements.every(isConstant)
  if (node.type === 'ObjectExpression')
    return node.properties.every((one) => one.type === 'Property' && !one.computed && isConstant(one.value))
  if (node.type === 'TemplateLiteral') return node.expressions.every(isConstant)
  if (node.type === 'UnaryExpression') return isConstant(node.argument)
  if (node.type === 'BinaryExpression') return isConstant(node.left) && isConstant(node.right)
  return node.type === 'Literal' || isFunction(node)
}

/** What the names at the top level stand for: `jest`, `vi`, a whole library, or something else. */
function mockersIn(program: Program): Map<string, string | undefined> {
  const names = new Map<string, string | undefined>(MOCKERS.map((name) => [name, name]))
  for (const statement of program.body) {
    const isLibrary = loadsLibrary(statement)
    for (const name of declaredBy(statement))
      names.set(name, isLibrary ? (names.get(name) ?? 'library') : undefined)
    for (const one of statement.type === 'ImportDeclaration' ? statement.specifiers : []) {
      const imported = one.type === 'ImportSpecifier' ? nameIn(one.imported) : 'library'
      names.set(one.local.name, isLibrary ? imported : undefined)
    }
  }
  return names
}

/** Finds what is to move. Jest's calls go to the start of their block, and Vitest's to the start of the file. */
export function findHoisting(program: Program): Hoisting {
  const names = mockersIn(program)
  const mockerOf = (node: AnyNode): string | undefined => {
    if (node.type === 'Identifier') return MOCKERS.find((name) => name === names.get(node.name))
    // Calls can be chained.
    if (node.type === 'CallExpression') return methodOf(node, HOISTED)?.mocker
    const isOfLibrary =
      node.type === 'MemberExpression' &&
      node.object.type === 'Identifier' &&
      names.get(node.object.name) === 'library'
    return isOfLibrary ? MOCKERS.find((name) => name === nameIn(node.property)) : undefined
  }
  const methodOf = (
    { callee }: CallExpression,
    methods: string[],
  ): { mocker: string; name: string } | undefined => {
    const name =
      callee.type === 'MemberExpression' && methods.find((method) => method === nameIn(callee.property))
    const mocker = name && mockerOf(callee.object)
    return mocker ? { mocker, name } : undefined
  }
  const hoistedCall = (node: AnyNode | null | undefined): ReturnType<typeof methodOf> => {
    const call = node && unwrapped(node)
    return call?.type === 'CallExpression' ? methodOf(call, HOISTED) : undefined
  }

  const hoisting: Hoisting = { firsts: new Map([[program, []]]), typedPaths: [], callsMocks: false }
  const { firsts, typedPaths } = hoisting
  const usedByFactories = new Set<string>()
  walk(program, (node, parent) => {
    const written = node.type === 'CallExpression' && methodOf(node, TAKING_PATHS) && node.arguments[0]
    const path = written && unwrapped(written)
    if (path && path.type === 'ImportExpression') typedPaths.push({ written, path: path.source })

    hoisting.callsMocks ||= node.type === 'CallExpression' && methodOf(node, REPLACING) !== undefined

    const isVariable = node.type === 'VariableDeclaration'
    const call = hoistedCall(
      node.type === 'ExpressionStatement'
        ? node.expression
        : isVariable
          ? node.declarations[0]?.init
          : undefined,
    )
    if (!call || (isVariable && call.name !== 'hoisted')) return
    const list = (call.mocker === 'jest' ? parent : program) as StatementList
    // A declaration in the head of a loop cannot be moved.
    if (!Array.isArray(list.body) || (isVariable && !Array.isArray(Object(parent).body))) return
    if (list !== parent) hoisting.nested ??= node
    firsts.set(list, [...(firsts.get(list) ?? []), node])
    if (call.mocker === 'jest')
      walk(node, (inner) => void (inner.type === 'Identifier' && usedByFactories.add(inner.name)))
  })
  // Babel's plugin for Jest takes along the constants that a factory uses.
  const isNeeded = (node: AnyNode): boolean =>
    node.type === 'VariableDeclaration' &&
    node.kind === 'const' &&
    node.declarations.every(({ init }) => isConstant(init)) &&
    declaredBy(node).some((name) => usedByFactories.has(name))
  const calls = firsts.get(program) as AnyNode[]
  if (calls.length > 0) calls.unshift(...program.body.filter(loadsLibrary), ...program.body.filter(isNeeded))
  return hoisting
}

/** Moves statements to the start of a program or a block, after its directives. */
export function moveToStart(text: MagicString, list: StatementList, statements: AnyNode[]): void {
  const waiting = list.body.filter((node) => !('directive' in node))
  let at = waiting[0]?.start ?? 0
  for (const node of statements) {
    const index = waiting.indexOf(node)
    if (index !== -1) waiting.splice(index, 1)
    text.appendLeft(node.end, ';')
    if (index === 0) at = node.end
    // The statements around the gap must not run together.
    else text.appendLeft(node.start, ';').move(node.start, node.end, at)
  }
}
