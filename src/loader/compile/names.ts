// esbuild renames a function or a class that shadows another name. Its own way to restore `name` calls a helper, and
// code that does so no longer works once `toString` has sent it to a worker or a page. These edits need none.
import { SourceMap } from 'node:module'
import type { AnyNode, Identifier } from 'acorn'
import { getLineInfo } from 'acorn'
import { parseJson, toJson } from '../disk.js'
import type { MappedCode } from './code.js'
import { editCode, isFunction, parseProgram, walk } from './syntax.js'

// The source may have an `Object` of its own.
const DEFINE = '({}).constructor.defineProperty('
const asName = (name: string): string => `, "name", { value: ${toJson(name)}, configurable: true })`

/** The identifier that gives a function or a class its name. */
function namerOf(
  node: AnyNode & { id?: Identifier | null },
  parent: AnyNode | undefined,
): Identifier | undefined {
  if (node.id) return node.id
  const isAssigned = parent?.type === 'AssignmentExpression' || parent?.type === 'AssignmentPattern'
  const target = parent?.type === 'VariableDeclarator' ? parent.id : isAssigned ? parent.left : undefined
  return target?.type === 'Identifier' ? target : undefined
}

/** Gives each function and class in esbuild's output the name that it has in `source`. */
export function restoreNames(compiled: MappedCode, source: string): MappedCode {
  const map = new SourceMap(parseJson(compiled.map as string))
  const lines = source.split(/\r\n|[\n\r\u2028\u2029]/)
  const renamedFrom = ({ name, start }: Identifier): string | undefined => {
    if (!/^_|\d$|_default$/.test(name)) return undefined
    const { line, column } = getLineInfo(compiled.code, start)
    const { originalLine = 0, originalColumn } = map.findEntry(line - 1, column) as Partial<
      import('node:module').SourceMapping
    >
    const isWrittenAs = (word: string): boolean =>
      lines[originalLine]?.startsWith(word, originalColumn) === true
    if (isWrittenAs(name)) return undefined
    if (name.endsWith('_default')) return 'default'
    // It adds a `_` before a name, or a number after it.
    const bare = name.replace(/^_/, '')
    const guesses = [name, bare].flatMap((word) =>
      [1, 2, 0].map((digits) => word.slice(0, word.length - digits)),
    )
    return guesses.find((word) => word !== '' && /^_?\d*$/.test(name.replace(word, '')) && isWrittenAs(word))
  }
  return editCode(compiled, (text) => {
    walk(parseProgram(compiled.code), (node, parent) => {
      const isClass = node.type === 'ClassDeclaration' || node.type === 'ClassExpression'
      const namer = (isClass || isFunction(node)) && namerOf(node, parent)
      const name = namer && renamedFrom(namer)
      if (!namer || !name) return
      if (isClass)
        text.appendLeft(
          node.body.start + 1,
          ` static { if (typeof this.name === "string") ${DEFINE}this${asName(name)} }`,
        )
      else if (node.type === 'FunctionDeclaration')
        text.appendLeft(node.end, `;${DEFINE}${namer.name}${asName(name)};`)
      else text.prependRight(node.start, DEFINE).prependLeft(node.end, asName(name))
    })
  })
}
