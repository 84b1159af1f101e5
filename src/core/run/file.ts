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
  /** Whether anything in the file has failed or was skipped. */
  incomplete?: boolean
  /** What `atFileEnd` was given. */
  endListeners?: ((whole: boolean) => void)[]
}
