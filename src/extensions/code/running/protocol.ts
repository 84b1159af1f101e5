// What passes between the test's process and an engine's. The engine writes each report on a line of its output, as
// a random token and then JSON. The solution is never given the token, so nothing that it prints is a report.
import type { RunCase } from './cases.js'

/** The code of an exercise: the solution, and what the teacher supplies beside it, which may be empty. */
export interface ExerciseCode {
  source: string
  extra: string
}

/** A line of either, as its author counts it. */
export interface CodeLine {
  line: number
  inExtra: boolean
}

/** A line in words. */
export function lineName({ line, inExtra }: CodeLine): string {
  return inExtra ? `line ${line} of extra` : `line ${line}`
}

/** What became of a case. Values are printed by the engine, in the solution's language. */
export type CaseOutcome =
  | [kind: 'same']
  /** `where` is the first difference within two large values. */
  | [kind: 'different', actual: string, expected: string, where?: string]
  /** The case should fail, and has this value. */
  | [kind: 'value', actual: string]
  /** The solution raised an error, or a goal that should fail has no solution. */
  | [kind: 'raised', error: string]
  /** The case could not be judged, so it passes neither `gives` nor `fails`. */
  | [kind: 'error', message: string]
  /** The same, but its process is of no use to later cases: its memory may still be full, for one. */
  | [kind: 'fatal', message: string]

/** First comes `loaded` or `unloadable`, and then an outcome for each case. `restart` asks for a new process. */
export type EngineReport =
  CaseOutcome | [kind: 'loaded'] | [kind: 'unloadable', error: string] | [kind: 'restart']

/** Why a solution and its cases do not load: the fault of the solution, or that of each case which has one. */
export type Faults = string | Map<RunCase, string>

/** A process to start. */
export interface EngineLaunch {
  command: string
  args: string[]
  cwd?: string
  /** What it reads on stdin. */
  input: string
  /**
   * Looks for the cause when the process ends before the solution has loaded. `output` is what it printed.
   * With no fault in the map, the engine asks to be tried again.
   */
  findFaults?(output: string): Faults | undefined
  /** Puts the solution's own lines into the message of an error. */
  reword?(message: string): string
  cleanUp?(): void
}

/** Runs one solution. */
export interface SolutionEngine {
  /** The milliseconds for starting, compiling and loading. */
  loadLimit: number
  /** A sentence to end each failure with. */
  note?: string | undefined
  /** Prepares a process that runs these cases in order, unless it can already tell that they would not load. */
  prepare(cases: readonly RunCase[], token: string): EngineLaunch | Faults
}

/** The most memory that a solution's data may take. */
export const MAX_MEMORY_MB = 256
/** The most characters of a value that an engine prints. */
export const MAX_PRINTED = 10_000

export const OUT_OF_MEMORY = 'the solution ran out of memory'
export const OUT_OF_STACK = 'the solution ran out of stack, as an endless recursion does'
