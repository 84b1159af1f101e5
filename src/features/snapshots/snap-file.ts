// The text of a `.snap` file. It is JavaScript, but is only ever parsed.
import { type AnyNode, getLineInfo, parse } from 'acorn'
import { fileError } from '../../support/text.js'
import { templateOf } from './literal.js'
import type { Dialect } from './names.js'

/** The first line of a new file. */
export const HEADERS: Record<Dialect, string> = {
  vitest: '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html',
  jest: '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing',
}

/** What a `.snap` file holds. */
export interface SnapFile {
  header?: string | undefined
  /** Whose names the keys follow, if the header says. */
  dialect?: Dialect | undefined
  entries: Map<string, string>
}

function textOf(node: AnyNode): string | undefined {
  if (node.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined
  if (node.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined
  return node.quasis[0]?.value.cooked ?? undefined
}

function entryIn(statement: AnyNode): [key?: string, text?: string] {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
    return []
  const { left, operator, right } = statement.expression
  if (operator !== '=' || left.type !== 'MemberExpression') return []
  const isExports = left.object.type === 'Identifier' && left.object.name === 'exports'
  return isExports ? [textOf(left.property), textOf(right)] : []
}

/** Reads a `.snap` file. Anything in it but comments and entries is an error with its line. */
export function parseSnapFile(source: string, name: string): SnapFile {
  const damaged = (offset: number, cause: string): Error =>
    fileError(
      name,
      getLineInfo(source, offset).line,
      `${cause}. Mend the file, or delete it and run with --update-snapshots`,
    )
  const [header, writer, version] = /^\s*\/\/ (\w+) Snapshot v([^\s,]+).*/.exec(source) ?? []
  if (header && version !== '1')
    throw damaged(0, `this is version ${version} of the format, and only 1 is known`)
  let statements: AnyNode[]
  try {
    statements = parse(source, { ecmaVersion: 'latest' }).body
  } catch (error) {
    const { pos = 0, message } = error as SyntaxError & { pos?: number }
    throw damaged(pos, `this snapshot file is damaged (${message.replace(/ \(\d+:\d+\)$/, '')})`)
  }
  const entries = new Map<string, string>()
  for (const statement of statements) {
    const [key, text] = entryIn(statement)
    if (key === undefined || text === undefined)
      throw damaged(statement.start, 'this is not of the form exports[`name 1`] = `text`')
    if (entries.has(key)) throw damaged(statement.start, `the snapshot "${key}" is here twice`)
    entries.set(key, text.trim())
  }
  const dialect = writer === 'Vitest' ? 'vitest' : 'jest'
  return header ? { header: header.trim(), dialect, entries } : { entries }
}

/** The signs that Jest and Vitest sort before digits and letters, in their order. */
const SIGNS = './:;<=>?@[\\]^_`{|}~-0'

/** A text that sorts as Jest and Vitest sort `key`, with numbers by their value, so that a file's order is kept. */
function sortKeyOf(key: string): string {
  return key.replace(/[1-9]\d*|[--@[-`{-~]/g, (part) =>
    SIGNS.includes(part) ? `-${String.fromCharCode(SIGNS.indexOf(part))}` : `.${part.padStart(20, '0')}`,
  )
}

/** The text of a `.snap` file with these entries. */
export function printSnapFile(header: string, entries: Map<string, string>): string {
  const statements = [...entries]
    .map(([key, text]) => ({ key, order: sortKeyOf(key), text: text.includes('\n') ? `\n${text}\n` : text }))
    .sort((left, right) => (left.order < right.order ? -1 : 1))
    .map(({ key, text }) => `exports[${templateOf(key)}] = ${templateOf(text)};`)
  return `${[header, ...statements].join('\n\n')}\n`
}
