import type { TypedResult } from './values.js'

/** Some SQL to run, with the words that name it in a failure. */
export interface Script {
  name: string
  sql: string
  /** The solution, or the expected query in its place, runs between the set-up and the case's own query. */
  role: 'setup' | 'solution' | 'query'
  /** Whether its results are wanted. */
  counts: boolean
}

/** The scripts of one case: a list for each fresh database. */
export type Sides = Script[][]

/** What one side gave. */
export interface SideOutcome {
  solution: TypedResult[]
  query: TypedResult[]
  /** Whether the solution's changes were left in an open transaction. */
  uncommitted: boolean
}

/** The outcome of each side, or why there is none. */
export type SideResult = { sides: SideOutcome[] } | { error: string }

/** What the worker sends: `ready` once, and then an outcome for each case, in order. */
export type WorkerReply = 'ready' | SideResult

/** What the worker starts with. Its counters can be read even while it is stuck in a statement. */
export interface WorkerData {
  enginePath: string
  casesDone: Int32Array
  /** Within the running case. */
  scriptsBegun: Int32Array
}
