// A worker is a process that runs one test file after another. Each file has its own copy of the library, and this is
// all that such a copy knows of the worker.
import { kept } from '../../core/host.js'

/** What a worker does for the file that it runs. */
export interface WorkerServices {
  runTool<Result>(use: () => Result): Result
  /** Has this object, which several files get, put back after each as it is now. `name` is for messages. */
  watch(object: unknown, name: string): void
  /** The properties that the file has deleted, though in a process of its own it could not have. */
  wronglyDeleted(): string[]
  /** Calls `end` as soon as all that is left are timers which are not due within `grace` ms. */
  skipLateTimers(grace: number, end: () => void): void
  /** Does for the file what `process.exit` would do. */
  exit(code: number): void
}

/** The worker that this process is, if it is one. */
export const worker = kept('worker', () => ({ current: undefined as WorkerServices | undefined }))

/**
 * Runs a compiler or another tool that may serve all the files of a worker. The packages that it loads meanwhile, and
 * the handles that it opens, are not the file's.
 */
export function runTool<Result>(use: () => Result): Result {
  return worker.current ? worker.current.runTool(use) : use()
}
