// What a solution can leave in its connection, where the case's query would take it for a change to the database.
import type { Database } from 'sql.js'

/** A look at the connection before a solution runs, to compare with afterwards. */
export interface SolutionLeftovers {
  /** Drops the solution's temporary or attached tables and views that stand in for one of the database's own. */
  dropStandIns(): void
  /** Whether the solution has made changes, and a transaction that it began is still open. */
  isUncommitted(): boolean
}

/** Call it before `solution` runs. Most solutions have none of the words for this, and then it costs nothing. */
export function watchLeftovers(database: Database, solution: string): SolutionLeftovers {
  const before = /\b(?:temp|temporary|attach)\b/i.test(solution) ? tablesOf(database) : undefined
  const mayBegin = /\b(?:begin|savepoint)\b/i.test(solution) && !isInTransaction(database)
  const changes = mayBegin && changeCounts(database)
  return {
    dropStandIns() {
      if (!before) return
      const after = tablesOf(database)
      const real = new Set(
        [...before, ...after].flatMap(({ schema, name }) => (schema === '"main"' ? name : [])),
      )
      const given = new Set(before.map(({ schema, name }) => `${schema}.${name}`))
      for (const { schema, name, type } of after) {
        if (schema !== '"main"' && real.has(name) && !given.has(`${schema}.${name}`))
          database.run(`DROP ${type === 'view' ? 'VIEW' : 'TABLE'} IF EXISTS ${schema}.${name}`)
      }
    },
    isUncommitted: () => mayBegin && isInTransaction(database) && changeCounts(database) !== changes,
  }
}

/** The names are quoted, and in lower case. A solution could hide `pragma_table_list` too, but not the PRAGMA. */
function tablesOf(database: Database): { schema: string; name: string; type: unknown }[] {
  const quote = (name: unknown): string =>
    `"${String(name)
      .replace(/[A-Z]/g, (letter) => letter.toLowerCase())
      .replaceAll('"', '""')}"`
  return (database.exec('PRAGMA table_list')[0]?.values ?? [])
    .map(([schema, name, type]) => ({ schema: quote(schema), name: quote(name), type }))
    .filter(({ name }) => !name.startsWith('"sqlite_'))
}

function changeCounts(database: Database): string {
  return JSON.stringify(database.exec('SELECT total_changes(); PRAGMA schema_version'))
}

/** sql.js does not tell, but SQLite refuses a second BEGIN. */
function isInTransaction(database: Database): boolean {
  try {
    database.run('BEGIN; COMMIT')
    return false
  } catch {
    return true
  }
}
