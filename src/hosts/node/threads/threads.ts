// Tests may be declared in a worker thread. Its results go to the main thread, which has the one document.
import { shared } from '../../../core/host.js'
import { loadLate, process } from '../real.js'

/** Holds the id of the process once its main thread has loaded the library. A worker inherits it. */
const MAIN_THREAD = 'TAPWRIGHT_PROCESS'
/** Holds the id of the process under `--update-snapshots`, since a worker does not get the arguments. */
const UPDATING = 'TAPWRIGHT_UPDATING'

/** Whether this is a worker thread in a process whose main thread takes its results. */
export const reportsToMainThread = shared(
  'thread',
  () => process.env[MAIN_THREAD] === `${process.pid}` && !isMainThread(),
)

/** What the main thread has heard from its workers: whether any had tests, and their messages by topic. */
export const fromWorkers = shared('from workers', () => ({
  hadTests: false,
  messages: new Map<string, unknown[]>(),
}))

/** Asking loads much of Node, so a passing run avoids it. */
export function isMainThread(): boolean {
  const threads: typeof import('node:worker_threads') = require('node:worker_threads')
  return threads.isMainThread
}

/** A worker's end of the channel, which is only loaded in a worker. */
export function toMainThread(): typeof import('./to-main-thread.js') {
  return loadLate(() => require('./to-main-thread.js'))
}

/** Lets the workers that start from now on know that this thread takes their results. */
export function announceMainThread(updatesSnapshots: boolean | undefined): void {
  process.env[MAIN_THREAD] = `${process.pid}`
  if (updatesSnapshots) process.env[UPDATING] = `${process.pid}`
}

/** In a worker: whether the main thread has `--update-snapshots`. */
export function mainThreadUpdates(): boolean {
  return process.env[UPDATING] === `${process.pid}`
}
