import type { Site } from '../sites.js'
import type { RunState } from './run.js'

/** Reports an error that nothing caught, against the task whose code raised it. */
export function reportUncaught(
  run: RunState,
  value: unknown,
  kind: 'uncaught exception' | 'unhandled rejection',
): void {
  const task = run.origin
  if (task) task.fail({ thrown: { value } })
  else run.fail(kind, { thrown: { value } })
  if (!task || task.ended) run.noteAbandoned()
  // The callback that threw is most likely the one that would have ended the test.
  else if (kind === 'uncaught exception') task.stopWaiting()
}

/** Moves the run on when the event loop has nothing left, and says whether there was more to do. */
export function moveOn(run: RunState): boolean {
  const { task } = run.walker
  if (task?.waiting) task.giveUp('nothing is left to wait for')
  else if (run.needsClosing) run.close()
  else return false
  return true
}

/** Whether an exit now would cut anything short. */
export function isUnfinished(run: RunState): boolean {
  const { task, group } = run.walker
  if ((task && !task.mayExit) || run.needsClosing) return true
  return group.chain.some((outer) => !outer.isEmpty || outer !== run.root)
}

/** Reports that the process is going down, with the running test and how many never ran. */
export function reportCutShort(run: RunState, cause: string, site: Site | undefined): void {
  const { task, group } = run.walker
  const count = group.chain.reduce((sum, outer) => sum + outer.countTests(), 0)
  group.file.incomplete = true
  const during = task ? ` while "${task.name}" was running` : ''
  const message = `${cause}${during}; ${count} ${count === 1 ? 'test' : 'tests'} never ran`
  if (task) task.fail({ message, site })
  else run.failProcess('the run was cut short', { message, site })
}

/** Reports filters that left no test to run. */
export function reportUnmatched(run: RunState): void {
  const filters = run.selection.unmatched(run.root.file.focused === true)
  if (filters !== undefined) run.fail(`no test matches ${filters}`, { message: `no test matches ${filters}` })
}
