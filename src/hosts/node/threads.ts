// Tests may be declared in a worker thread. Its results go to the main thread, which has the one document.
import { shared } from '../../core/host.js'
import { loadLate, process } from './real.js'

/** Holds the id of the process once its main thread has loaded the library. A worker inherits it. */
const MAIN_THREAD = 'TAPWRIGHT_PROCESS'

/** Whether this is a worker thread in a process whose main thread takes its results. */
export const reportsToMainThread = shared(
  'thread',
  () => process.env[MAIN_THREAD] === `${process.pid}` && !isMainThread(),
)

/** Asking loads much of Node, so a passing run avoids it. */
export function isMainThread(): boolean {
  const threads: typeof import('node:worker_threads') = require('node:worker_threads')
  return threads.isMainThread
}

/** The code for both ends, which is only loaded when there is a worker. */
export function workers(): typeof import('./workers.js') {
  return loadLate(() => require('./workers.js'))
}

/** Has this thread take the results of the workers that it starts. */
export function listenForWorkers(): void {
  if (reportsToMainThread) return
  process.env[MAIN_THREAD] = `${process.pid}`
  process.on('worker', (worker) => workers().follow(worker))
}
