// The thread on which exercises run. Only ending a thread stops a statement that sql.js has begun.
import { parentPort, workerData } from 'node:worker_threads'
import type { Database, SqlJsStatic } from 'sql.js'
import { loadEngine, statements, toError, typedRow } from './engine.js'
import type { Outcome, Reply, Script, Sides, WorkerData } from './protocol.js'
import { firstStatementAt, withoutClosingComment } from './tokens.js'
import type { TypedResult } from './values.js'

const MAX_ROWS = 100_000
const MAX_RESULT_MB = 64
const MAX_DATABASE_MB = 256
const MB = 2 ** 20
const PAGE_BYTES = 4096
/** What a cell is taken to cost besides its text. */
const CELL_BYTES = 8

// With no journal file and no locks to take, a small case runs faster.
const SETTINGS = `PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = MEMORY;
  PRAGMA max_page_count = ${(MAX_DATABASE_MB * MB) / PAGE_BYTES}`
/** SQL that can leave a file or a setting behind in sql.js, for a later database to find. */
const LEAVES_TRACES = /\b(?:attach|vacuum|(?:hard|soft)_heap_limit|temp_store_directory)\b/i

const { enginePath, casesDone, scriptsBegun } = workerData as WorkerData
let engine: SqlJsStatic | undefined

async function freshEngine(): Promise<SqlJsStatic> {
  delete require.cache[enginePath]
  const fresh = await loadEngine(enginePath)
  const database = new fresh.Database()
  database.run(`PRAGMA hard_heap_limit = ${MAX_DATABASE_MB * MB}`)
  database.close()
  return fresh
}

/** Runs one script, and gives the result of each statement that has columns. */
function runScript(database: Database, { name, sql }: Script): TypedResult[] {
  const results: TypedResult[] = []
  let done = 0
  let bytes = 0
  try {
    for (const statement of statements(database, withoutClosingComment(sql))) {
      const result: TypedResult = { columns: statement.getColumnNames(), rows: [] }
      while (statement.step()) {
        const row = typedRow(statement)
        for (const value of row) bytes += CELL_BYTES + ((value as { length?: number } | null)?.length ?? 0)
        if (result.rows.push(row) > MAX_ROWS)
          throw new Error(`the result is over the limit of ${MAX_ROWS.toLocaleString('en')} rows`)
        if (bytes > MAX_RESULT_MB * MB) throw new Error(`the result is over the limit of ${MAX_RESULT_MB} MB`)
      }
      if (result.columns.length > 0) results.push(result)
      done += statement.getSQL().length
    }
    return results
  } catch (thrown) {
    const error = toError(thrown)
    const isFull = /^(?:out of memory|database or disk is full)$/.test(error.message)
    // Any other class of error came from the engine itself, which may now be in any state.
    if (isFull || error.name !== 'Error') engine = undefined
    const line = sql.slice(0, done + (firstStatementAt(sql.slice(done)) ?? 0)).split('\n').length
    const limit = isFull ? ` (the limit is ${MAX_DATABASE_MB} MB)` : ''
    throw new Error(`${name} failed at its line ${line}: ${error.message}${limit}`)
  }
}

async function runSide(scripts: Script[]): Promise<TypedResult[]> {
  engine ??= await freshEngine()
  const database = new engine.Database()
  try {
    database.run(SETTINGS)
    return scripts.flatMap((script) => {
      Atomics.add(scriptsBegun, 0, 1)
      const results = runScript(database, script)
      return script.counts ? results : []
    })
  } finally {
    if (scripts.some(({ sql }) => LEAVES_TRACES.test(sql))) engine = undefined
    if (engine) database.close()
  }
}

async function runSides(sides: Sides): Promise<Outcome> {
  try {
    const results: TypedResult[][] = []
    for (const scripts of sides) results.push(await runSide(scripts))
    return { results }
  } catch (thrown) {
    return { error: toError(thrown).message }
  }
}

function reply(message: Reply): void {
  parentPort?.postMessage(message)
}

let turn = freshEngine().then((fresh) => {
  engine = fresh
  reply('ready')
})

parentPort?.on('message', (sides: Sides) => {
  // A case that waits for a fresh engine must not be overtaken.
  turn = turn.then(async () => {
    const outcome = await runSides(sides)
    Atomics.store(scriptsBegun, 0, 0)
    Atomics.add(casesDone, 0, 1)
    reply(outcome)
  })
})
