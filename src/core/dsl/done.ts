import type { Task } from '../run/interface.js'
import { siteOf } from '../sites.js'

/** Ends a test whose body declares it. Any error, or other truthy value, fails the test. */
export type Done = (error?: unknown) => void

/** Holds the running step of `task` until the returned `done` is called. `onDone` hears of each call. */
export function doneFor(task: Task, onDone?: () => void): Done {
  const release = task.hold()
  const { phase } = task
  let called = false
  task.explainWait('done() was never called')
  return function done(error) {
    if (called) task.fail({ message: 'done() was called twice', site: siteOf(done) })
    else if (task.ended || task.phase !== phase)
      task.fail({ message: 'done() was called too late', site: siteOf(done) })
    else task.explainWait(undefined)
    if (error)
      task.fail({ thrown: { value: error }, site: error instanceof Error ? undefined : siteOf(done) })
    called = true
    onDone?.()
    release()
  }
}
