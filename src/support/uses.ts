// Tells the command's recorder what it cannot see for itself, so that `--changed` and `--watch` know all that a test
// file has used. Where nothing is being recorded, these functions do nothing.

/** The recorder of this thread. The one in the command's own process knows nothing of test files. */
export interface Recorder {
  /** How many compilers are at work. */
  compilers: number
  note(kind: 'read', path: string): void
  noteModule?(path: string): void
  startFile?(title: string, isLoader: () => boolean): () => void
}

const KEY = Symbol.for('tapwright.recorder')
/** The recorder hangs on a list of Node's that no test looks at. */
const holder: { [KEY]?: Recorder } = Reflect.get(process, 'moduleLoadList') ?? {}

/** Notes that the running test file has asked for a module, which a cache may answer without a look at the disk. */
export function noteModule(path: string): void {
  holder[KEY]?.noteModule?.(path)
}

/** Notes that a result depends on a file that this process has not read itself. */
export function noteUse(path: string): void {
  holder[KEY]?.note('read', path)
}

/** Calls a compiler. A process or a thread that it starts is not taken for one of the test's, which might read anything. */
export function asCompiler<Result>(compile: () => Result): Result {
  const recorder = holder[KEY] ?? { compilers: 0 }
  recorder.compilers++
  try {
    return compile()
  } finally {
    recorder.compilers--
  }
}

/**
 * Starts the record of one file, in a process that may run several, and gives the function that ends it. What is used
 * while `isLoader` holds may stay in a cache, and so counts for all the files of the process.
 */
export function recordFile(title: string, isLoader: () => boolean): () => void {
  return holder[KEY]?.startFile?.(title, isLoader) ?? (() => {})
}
