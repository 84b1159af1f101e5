// Mends the CommonJS that esbuild writes for an ES module.
import type { AnyNode, Program, Property } from 'acorn'
import type MagicString from 'magic-string'
import type { MappedCode } from './code.js'
import { referencesTo } from './references.js'
import { boundBy, declaredBy, editCode, nameIn, parseProgram, walk } from './syntax.js'

/** The name by which that code knows the functions of hooks/runtime.ts. */
export const RUNTIME = '__runtime'

/** With an `import.meta` in the file, esbuild writes `export =` as an assignment to a `name_module` that is not there. */
function mendExportAssignment(text: MagicString, { body }: Program): void {
  const declared = body.flatMap(declaredBy)
  for (const node of body) {
    const expression = node.type === 'ExpressionStatement' ? node.expression : undefined
    if (expression?.type !== 'AssignmentExpression' || expression.left.type !== 'MemberExpression') continue
    const { object, property } = expression.left
    const name = nameIn(object) ?? ''
    if (nameIn(property) === 'exports' && name.endsWith('_module') && !declared.includes(name))
      text.update(object.start, object.end, 'module')
  }
}

/** What each getter returns in `__export(exports, { name: () => variable })`. */
function exportedVariables({ body }: Program): AnyNode[] {
  for (const node of body) {
    const call =
      node.type === 'ExpressionStatement' && node.expression.type === 'CallExpression' && node.expression
    const getters = call && nameIn(call.callee) === '__export' && call.arguments[1]
    if (getters && getters.type === 'ObjectExpression')
      return getters.properties.map((one) => Reflect.get((one as Property).value, 'body'))
  }
  return []
}

function targetsOf(node: AnyNode): AnyNode[] {
  if (node.type === 'UpdateExpression') return [node.argument]
  return node.type === 'AssignmentExpression' ? boundBy(node.left) : []
}

/** Has each change of an exported variable be announced, so that the ES modules which import it can follow. */
function announceChanges(text: MagicString, program: Program): void {
  const variables = exportedVariables(program)
  const names = new Set(variables.map((node) => nameIn(node) as string))
  const uses = new Set<AnyNode>(referencesTo(names, program).map(({ identifier }) => identifier))
  const changing = new Set<string | undefined>()
  const wrap = ({ start, end }: AnyNode, method: string): void =>
    void text.prependRight(start, `${RUNTIME}.${method}(`).appendLeft(end, ')')
  walk(program, (node) => {
    const changed = targetsOf(node).filter((target) => uses.has(target))
    for (const target of changed) changing.add(nameIn(target))
    if (changed.length > 0) wrap(node, 'changed')
  })
  for (const node of variables) if (changing.has(nameIn(node))) wrap(node, 'changing')
}

/** Replaces two of esbuild's helpers, so that a test can change a module's exports, as it can after tsc or Babel. */
function openExports(text: MagicString, { body }: Program): void {
  const ours: Record<string, string> = { __copyProps: 'copyExports', __toESM: 'namespaceOf' }
  for (const node of body) {
    const [helper] = node.type === 'VariableDeclaration' ? node.declarations : []
    const name = helper && nameIn(helper.id)
    if (helper?.init && name && Object.hasOwn(ours, name))
      text.update(helper.init.start, helper.init.end, `${RUNTIME}.${ours[name]}`)
  }
}

/** The mended code. With `isOpen`, its exports can be changed from outside. */
export function mendCommonJs(compiled: MappedCode, isOpen: boolean): MappedCode {
  const program = parseProgram(compiled.code)
  return editCode(compiled, (text) => {
    mendExportAssignment(text, program)
    announceChanges(text, program)
    if (isOpen) openExports(text, program)
  })
}
