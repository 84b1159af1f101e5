import type { Site } from '../sites.js'
import type { RunState } from './run.js'

const UNREF_ADVICE =
  "A timer or a handle that is unref'd, such as that of AbortSignal.timeout, is not waited for"

/**
 * Reports an error that nothing caught, against the task whose code raised it. `isCheck` says that it comes
 * from a failed `expect`.
 */
export function reportUncaught(
  run: RunState,
  value: unknown,
  kind: 'uncaught exception' | 'unhandled rejection',
  isCheck = false,
): void {
  const task = run.origin
  // What a hook or the top level has started, such as a server, works for the test that is running.
  const served = !task?.isTest && task?.ended !== false && run.task?.isTest ? run.task : undefined
  const remark = served && `while "${served.name}" was running`
  if (task) task.fail({ thrown: { value } }, remark)
  else run.fail(remark ? `${kind} (${remark})` : kind, { thrown: { value } })
  // A file that fails to load may never have given the queue work, and only its going idle ends a forced exit's wait.
  if (!task) run.wake()
  if (!task || task.ended) run.noteAbandoned()
  // The callback that threw is most likely the one that would have ended the test.
  else if (kind === 'uncaught exception') task.stopWaiting()
  if (isCheck) served?.giveUp('an expect failed in code that was started outside this test')
}

/** Moves the run on when the event loop has nothing left, and says whether there was more to do. */
export function moveOn(run: RunState): boolean {
  const { task } = run.walker
  if (task?.waiting) task.giveUp('nothing is left to wait for', ...(task.waitsForCode ? [] : [UNREF_ADVICE]))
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
  const misspelt = run.settings.strictChecks && run.selection.unknownGroup()
  if (misspelt) run.fail('no group has that name', { message: misspelt })
  if (filters !== undefined) run.fail(`no test matches ${filters}`, { message: `no test matches ${filters}` })
}
