// The text of a `.snap` file. It is JavaScript, but is only ever parsed.
import { type AnyNode, type Comment, getLineInfo, parse } from 'acorn'
import { fileError } from '../../support/text.js'
import { templateOf } from './literal.js'
import type { Dialect } from './names.js'

/** The first line of a new file. */
const HEADERS: Record<Dialect, string> = {
  vitest: '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html',
  jest: '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing',
}

const HEADER = /^\s*\/\/ (\w+) Snapshot v([^\s,]+).*/

interface Span {
  start: number
  end: number
}

/** One entry: its text, where its statement lies, and where the literal for the text lies. */
interface SnapEntry extends Span {
  text: string
  literal: Span
}

/** What a `.snap` file holds. */
export interface SnapFile {
  source: string
  /** Whose names the keys follow, if the header says. */
  dialect?: Dialect | undefined
  entries: Map<string, SnapEntry>
  /** Where each comment lies, other than the header. */
  comments: Span[]
}

function textOf(node: AnyNode): string | undefined {
  if (node.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined
  if (node.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined
  return node.quasis[0]?.value.cooked ?? undefined
}

function entryIn(statement: AnyNode): [key?: string, text?: string, literal?: Span] {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
    return []
  const { left, operator, right } = statement.expression
  if (operator !== '=' || left.type !== 'MemberExpression') return []
  const isExports = left.object.type === 'Identifier' && left.object.name === 'exports'
  return isExports ? [textOf(left.property), textOf(right), right] : []
}

/** Reads a `.snap` file. Anything in it but comments and entries is an error with its line. */
export function parseSnapFile(source: string, name: string): SnapFile {
  const damaged = (offset: number, cause: string): Error =>
    fileError(
      name,
      getLineInfo(source, offset).line,
      `${cause}. Mend the file, or delete it and run with --update-snapshots`,
    )
  const [header, writer, version] = HEADER.exec(source) ?? []
  if (header && version !== '1')
    throw damaged(0, `this is version ${version} of the format, and only 1 is known`)
  let statements: AnyNode[]
  const comments: Comment[] = []
  try {
    statements = parse(source, { ecmaVersion: 'latest', onComment: comments }).body
  } catch (error) {
    const { pos = 0, message } = error as SyntaxError & { pos?: number }
    throw damaged(pos, `this snapshot file is damaged (${message.replace(/ \(\d+:\d+\)$/, '')})`)
  }
  const entries = new Map<string, SnapEntry>()
  for (const statement of statements) {
    const [key, text, literal] = entryIn(statement)
    if (key === undefined || text === undefined || !literal)
      throw damaged(statement.start, 'this is not of the form exports[`name 1`] = `text`')
    if (entries.has(key)) throw damaged(statement.start, `the snapshot "${key}" is here twice`)
    entries.set(key, { start: statement.start, end: statement.end, text: text.trim(), literal })
  }
  const dialect = writer === 'Vitest' ? 'vitest' : 'jest'
  return header ? { source, dialect, entries, comments: comments.slice(1) } : { source, entries, comments }
}

/** The signs that Jest and Vitest sort before digits and letters, in their order. */
const SIGNS = './:;<=>?@[\\]^_`{|}~-0'

/** A text that sorts as Jest and Vitest sort `key`, with numbers by their value, so that a file's order is kept. */
function sortKeyOf(key: string): string {
  return key.replace(/[1-9]\d*|[--@[-`{-~]/g, (part) =>
    SIGNS.includes(part) ? `-${String.fromCharCode(SIGNS.indexOf(part))}` : `.${part.padStart(20, '0')}`,
  )
}

/**
 * The text of a `.snap` file in which the entries have these texts, or are removed. All else stays as it is written.
 * It gives nothing if neither an entry nor a comment is left.
 */
export function editSnapFile(file: SnapFile, changes: Map<string, string | undefined>): string | undefined {
  const { source, entries, comments, dialect = 'vitest' } = file
  const header = HEADER.exec(source)?.[0]
  if (header === undefined) {
    const headed = `${HEADERS[dialect]}\n${source.trim() && `\n${source}`}`
    return editSnapFile(parseSnapFile(headed, ''), changes)
  }
  const kept = [...entries].filter(([key]) => !changes.has(key) || changes.get(key) !== undefined)
  if (kept.length + comments.length === 0 && ![...changes.values()].some((text) => text !== undefined))
    return undefined
  const literalOf = (text: string): string => templateOf(text.includes('\n') ? `\n${text}\n` : text)
  const orders = kept.map(([key, { end }]) => ({ order: sortKeyOf(key), end }))
  /** A comment on the line where a statement ends goes with that statement. */
  const withComment = (end: number): number => {
    const comment = comments.find(({ start }) => start >= end && /^[ \t]*$/.test(source.slice(end, start)))
    return comment ? withComment(comment.end) : end
  }
  const splices = [...changes].map(([key, text]) => {
    const entry = entries.get(key)
    const order = sortKeyOf(key)
    if (entry && text !== undefined)
      return { start: entry.literal.start, end: entry.literal.end, order, text: literalOf(text) }
    if (entry) {
      // Without the line break before it, a comment that follows could join the line above.
      const start =
        withComment(entry.end) > entry.end ? entry.start : source.slice(0, entry.start).trimEnd().length
      return { start, end: entry.end, order, text: '' }
    }
    const previous = orders.findLast((other) => other.order < order)
    const start = previous ? withComment(previous.end) : header.length
    const statement = `exports[${templateOf(key)}] = ${literalOf(text as string)};`
    return { start, end: start, order, text: `\n\n${statement}` }
  })
  splices.sort(
    (left, right) => left.start - right.start || left.end - right.end || (left.order < right.order ? -1 : 1),
  )
  const parts = splices.map(({ start, text }, at) => source.slice(splices[at - 1]?.end ?? 0, start) + text)
  return parts.join('') + source.slice(splices.at(-1)?.end)
}
