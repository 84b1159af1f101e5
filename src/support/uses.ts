// Tells the command's recorder what it cannot see for itself, so that `--changed` and `--watch` know all that a test
// file has used. Where nothing is being recorded, these functions do nothing.
import type { Channel } from 'node:diagnostics_channel'

/** What the recorder can be told. */
export type RecorderMessage =
  | { type: 'module' | 'use'; path: string }
  | { type: 'compiling'; isCompiling: boolean }
  | { type: 'start'; isLoader: () => boolean }
  | { type: 'end'; title: string }

let channel: Channel | undefined

function tell(message: RecorderMessage): void {
  channel ??= require('node:diagnostics_channel').channel('tapwright:uses') as Channel
  channel.publish(message)
}

/** Notes that the running test file has asked for a module, which a cache may answer without a look at the disk. */
export function noteModule(path: string): void {
  tell({ type: 'module', path })
}

/** Notes that a result depends on a file that this process has not read itself. */
export function noteUse(path: string): void {
  tell({ type: 'use', path })
}

/** Calls a compiler. A process or a thread that it starts is not taken for one of the test's, which might read anything. */
export function asCompiler<Result>(compile: () => Result): Result {
  tell({ type: 'compiling', isCompiling: true })
  try {
    return compile()
  } finally {
    tell({ type: 'compiling', isCompiling: false })
  }
}

/**
 * Starts the record of one file, in a process that may run several, and gives the function that ends it. What is used
 * while `isLoader` holds may stay in a cache, and so counts for all the files of the process.
 */
export function recordFile(title: string, isLoader: () => boolean): () => void {
  tell({ type: 'start', isLoader })
  return () => tell({ type: 'end', title })
}
