import type { Audit } from './task.js'

/** What belongs to one test file, even when many share the process. */
export interface FileState {
  /** The heading of points that have no other. */
  title: string
  /** The file's absolute path, where the host knows one. */
  path?: string | undefined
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
  /** What `atFileEnd` was given. */
  endListeners?: ((whole: boolean) => void)[]
}
