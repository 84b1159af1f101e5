// The thread on which exercises run. Only ending a thread stops a statement that sql.js has begun.
import { parentPort, workerData } from 'node:worker_threads'
import type { Database, SqlJsStatic } from 'sql.js'
import { loadEngine, statements, toError, typedRow } from './engine.js'
import { type SolutionLeftovers, watchLeftovers } from './leftovers.js'
import type { Script, SideOutcome, SideResult, Sides, WorkerData, WorkerReply } from './protocol.js'
import { firstStatementAt, withoutClosingComment } from './tokens.js'
import type { TypedResult } from './values.js'

const MAX_ROWS = 100_000
const MAX_RESULT_MB = 64
const MAX_MEMORY_MB = 256
const MB = 2 ** 20
/** What a cell is taken to cost besides its text. */
const CELL_BYTES = 8

/** SQL that can leave a file or a setting behind in sql.js, for a later database to find. */
const LEAVES_TRACES = /\b(?:attach|vacuum|(?:hard|soft)_heap_limit|temp_store_directory)\b/i

const { enginePath, casesDone, scriptsBegun } = workerData as WorkerData
let engine: SqlJsStatic | undefined

async function freshEngine(): Promise<SqlJsStatic> {
  delete require.cache[enginePath]
  const fresh = await loadEngine(enginePath)
  // sql.js keeps each database in an emulated file, which takes a third of a small case's time and
  // escapes the heap limit. It has no option for that, so the name that it would make up is fixed.
  Object.defineProperty(fresh.Database.prototype, 'filename', { get: () => ':memory:', set() {} })
  const database = openInMemory(fresh)
  database.run(`PRAGMA hard_heap_limit = ${MAX_MEMORY_MB * MB}`)
  database.close()
  return fresh
}

/** With bytes, sql.js makes the file that its `close` expects to remove. SQLite never opens it. */
function openInMemory({ Database }: SqlJsStatic): Database {
  return new Database(new Uint8Array())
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
    const isFull = error.message === 'out of memory'
    // Any other class of error came from the engine itself, which may now be in any state.
    if (isFull || error.name !== 'Error') engine = undefined
    const line = sql.slice(0, done + (firstStatementAt(sql.slice(done)) ?? 0)).split('\n').length
    const limit = isFull ? ` (the limit is ${MAX_MEMORY_MB} MB)` : ''
    throw new Error(`${name} failed at its line ${line}: ${error.message}${limit}`)
  }
}

async function runSide(scripts: Script[]): Promise<SideOutcome> {
  engine ??= await freshEngine()
  const database = openInMemory(engine)
  try {
    const outcome: SideOutcome = { solution: [], query: [], uncommitted: false }
    let leftovers: SolutionLeftovers | undefined
    for (const script of scripts) {
      const { role } = script
      Atomics.add(scriptsBegun, 0, 1)
      if (role === 'solution') leftovers = watchLeftovers(database, script.sql)
      if (role === 'query') leftovers?.dropStandIns()
      const results = runScript(database, script)
      // The query may end the solution's transaction, to see what was done in it.
      if (role === 'solution' || outcome.uncommitted)
        outcome.uncommitted = leftovers?.isUncommitted() === true
      if (role !== 'setup' && script.counts) outcome[role] = results
    }
    return outcome
  } finally {
    if (scripts.some(({ sql }) => LEAVES_TRACES.test(sql))) engine = undefined
    if (engine) database.close()
  }
}

async function runSides(sides: Sides): Promise<SideResult> {
  try {
    const outcomes: SideOutcome[] = []
    for (const scripts of sides) outcomes.push(await runSide(scripts))
    return { sides: outcomes }
  } catch (thrown) {
    return { error: toError(thrown).message }
  }
}

function reply(message: WorkerReply): void {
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
