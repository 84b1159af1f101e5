import { isAnyArrayBuffer, isUint8Array } from 'node:util/types'
import type { Database as Connection, Statement } from 'sql.js'
import { need } from '../../core/matchers.js'
import { findEngine, loadEngine, statements, toError, typedRow } from './engine.js'
import { bindParameters } from './parameters.js'
import { toPlainRow } from './results.js'
import type { QueryResult, SqlParameters } from './values.js'

/** An SQLite database in memory. */
export interface Database {
  /** Runs every statement of `sql`. */
  run(sql: string, params?: SqlParameters): void
  /** Runs every statement of `sql`, and gives the result of the last one that has columns. */
  query(sql: string, params?: SqlParameters): QueryResult
  /** Frees the database's memory. Closing it again does nothing. */
  close(): void
}

/**
 * Opens a database in memory: an empty one, one that some SQL sets up, or a copy of a file's bytes.
 * @example
 * const db = await openDatabase('CREATE TABLE colors (name TEXT)')
 * db.query('SELECT count(*) FROM colors').rows // [[0]]
 */
export async function openDatabase(sqlOrBytes: string | Uint8Array | ArrayBuffer = ''): Promise<Database> {
  const isSql = typeof sqlOrBytes === 'string'
  const isBytes = isUint8Array(sqlOrBytes) || isAnyArrayBuffer(sqlOrBytes)
  need(isSql || isBytes, 'openDatabase', 'SQL text or the bytes of a database file', sqlOrBytes)
  // sql.js would write into the caller's Buffer.
  const bytes = isSql ? undefined : new Uint8Array(sqlOrBytes).slice()
  const engine = await loadEngine(findEngine())
  const database = wrap(new engine.Database(bytes))
  try {
    // SQLite only notices that bytes are no database when it first reads them.
    database.run(isSql ? sqlOrBytes : 'SELECT count(*) FROM sqlite_master')
  } catch (error) {
    database.close()
    throw error
  }
  return database
}

function wrap(connection: Connection): Database {
  let open = true

  const execute = (
    script: string,
    params: unknown,
    each: (statement: Statement, written?: string) => void,
  ) => {
    need(typeof script === 'string', 'a database', 'SQL text', script)
    if (!open) throw new Error('the database is closed')
    try {
      for (const { sql, values, written } of bindParameters(script, params)) {
        for (const statement of statements(connection, sql)) {
          if (values) statement.bind(values)
          each(statement, written)
        }
      }
    } catch (thrown) {
      const error = toError(thrown)
      // The frames of sql.js could crowd out the caller's line.
      Error.captureStackTrace(error, execute)
      throw error
    }
  }

  const columnsOf = (sql: string): string[] => {
    const statement = connection.prepare(sql)
    const columns = statement.getColumnNames()
    statement.free()
    return columns
  }

  return {
    run(sql, params) {
      execute(sql, params, (statement) => {
        while (statement.step());
      })
    },
    query(sql, params) {
      let last: QueryResult = { columns: [], rows: [] }
      execute(sql, params, (statement, written) => {
        const columns = written === undefined ? statement.getColumnNames() : columnsOf(written)
        const rows = []
        while (statement.step()) rows.push(toPlainRow(typedRow(statement)))
        if (columns.length > 0) last = { columns, rows }
      })
      return last
    },
    close() {
      if (open) connection.close()
      open = false
    },
  }
}
