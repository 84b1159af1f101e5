import { isUtf8 } from 'node:buffer'
import type { Database, SqlJsStatic, Statement } from 'sql.js'
import { resolvePeer } from '../../support/peer.js'
import { startWasm } from '../../support/wasm.js'
import { tokens } from './tokens.js'
import type { SqlValue } from './values.js'

/** The path of sql.js, or an error that says how to install it. */
export function findEngine(): string {
  return resolvePeer('sql.js', 'tapwright/sql')
}

/** Starts sql.js, which does that once however often it is asked. */
export function loadEngine(path: string): Promise<SqlJsStatic> {
  // Its old extension replaces `ceil`, `log` and others with functions that answer differently from SQLite's.
  return startWasm(require(path)({ useOldExtensionFunctions: false }))
}

/** Prepares each statement of `sql` in turn, since one may need a table that the last one made. */
export function* statements(database: Database, sql: string): Generator<Statement> {
  if (sql.includes('\0')) throw new Error('the SQL holds a NUL character, at which SQLite would stop reading')
  let done = 0
  try {
    for (const statement of database.iterateStatements(sql)) {
      try {
        done += statement.getSQL().length
        yield statement
      } finally {
        // One that failed half way would keep its tables locked.
        statement.free()
      }
    }
  } catch (thrown) {
    const error = toError(thrown)
    error.message += adviceOnSpaces(sql.slice(done))
    throw error
  }
}

/** SQLite takes a space from outside ASCII for a letter, and then complains about something near it. */
function adviceOnSpaces(statement: string): string {
  for (const { text, start } of tokens(statement)) {
    if (text === ';') break
    const found = /^['"`[]/.test(text) ? null : /[\p{Zs}\u200b\u2060]/u.exec(text)
    if (!found) continue
    const code = `U+${found[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`
    const name = /[\u00a0\u2007\u202f]/.test(found[0]) ? 'a no-break space' : 'an unusual space'
    const before = /\S*$/.exec(
      statement
        .slice(0, start + found.index)
        .slice(-30)
        .trimEnd(),
    )?.[0]
    return `. There is ${name} (${code}) ${before ? `after "${before}"` : 'at the start'}: replace it with a plain space`
  }
  return ''
}

/** The statement's current row, with every INTEGER as a `bigint`. */
export function typedRow(statement: Statement): SqlValue[] {
  const get = statement.get as (params: null, config: { useBigInt: boolean }) => SqlValue[]
  const row = get.call(statement, null, { useBigInt: true })
  return row.map((value, column) => (typeof value === 'string' ? exactText(statement, column, value) : value))
}

/**
 * sql.js drops a byte-order mark at the start of a text, and turns bytes that are not UTF-8 into characters that
 * other bytes give too. So the text is decoded again, and stays bytes if it cannot be.
 */
function exactText(statement: Statement, column: number, decoded: string): string | Uint8Array {
  const bytes = (statement as Statement & { getBlob(column: number): Uint8Array }).getBlob(column)
  if (bytes.every((byte) => byte < 0x80)) return decoded
  return isUtf8(bytes) ? Buffer.from(bytes.buffer).toString() : bytes
}

/** sql.js throws some errors as bare strings. */
export function toError(thrown: unknown): Error {
  return typeof thrown === 'string' ? new Error(thrown) : (thrown as Error)
}
