import type { Failure } from './results.js'

/** Looks back on the checks of a test or a file that has ended. */
export interface Audit {
  /** What is wrong with them, if anything is. With `needsCheck`, making none is wrong. */
  problem(file: FileState, needsCheck: boolean): Failure | undefined
}

/** A test that was declared. */
export interface TestRecord {
  /** The names of its groups, and then its own. */
  names: string[]
  /** How it went, once it has started. */
  outcome?: {
    readonly ended: boolean
    readonly failed: boolean
    readonly skipped?: string | undefined
    readonly expectsFailure?: boolean
  }
}

/** What belongs to one test file, even when many share the process. */
export interface FileState {
  /** The heading of points that have no other. */
  title: string
  /** The file's absolute path, where the host knows one. */
  path?: string | undefined
  /** The file of its snapshots, where a config of Jest or Vitest has chosen one. */
  snapshotPath?: string | undefined
  /** `test.timeout`. */
  timeout?: number | undefined
  /** Whether the file has a `.only`. */
  focused?: boolean
  /** Whether a test without `.only` has run, after which a `.only` comes too late. */
  ranUnmarked?: boolean
  /** Whether the file's own code has failed. A late failure of an earlier file does not count. */
  failed?: boolean
  /** Whether anything in the file has failed or was skipped. */
  incomplete?: boolean
  /** Whether a filter has left out any of its tests. */
  filtered?: boolean
  /** The record of its checks that belong to no test. */
  audit?: Audit
  /** Its tests, which are only recorded under `--update-snapshots`, or once there is a list. */
  tests?: TestRecord[]
  /** What `atFileEnd` was given. */
  endListeners?: (() => void)[]
}
