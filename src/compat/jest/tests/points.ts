// Under `--jest` and `--vitest`, a test that fails is one failing point, so that the counts are those of the tool.
import { type Failure, type Group, type Task, theRun } from '../../../core/run.js'
import { escapeControls, printThrown } from '../../../core/values.js'
import { behaviourByFlag } from '../differences.js'

/** For each group, the first failure of its `beforeAll` hooks. */
const hookFailures = new WeakMap<Group, Failure>()

const hookFailureIn = (group: Group | undefined): Failure | undefined =>
  group && (hookFailures.get(group) ?? hookFailureIn(group.parent))

const wordsOf = ({ message, thrown }: Failure): string => message ?? printThrown(thrown?.value)

/** Keeps the failure of a `beforeAll` hook for the tests of its group. */
export function watchBeforeAll(task: Task): void {
  const behaviour = behaviourByFlag()
  if (!behaviour) return
  task.takeFailure = (failure) => {
    if (task.ended) return false
    const message = `a beforeAll hook failed: ${wordsOf(failure)}`
    if (!task.failed) hookFailures.set(task.group, { site: task.site, ...failure, message })
    task.failed = true
    return behaviour.beforeAllFailsTests
  }
}

/** Has a test report its first failure as its point, and any others as notes. */
export function watchTest(task: Task): void {
  const behaviour = behaviourByFlag()
  if (!behaviour) return
  const hookFailure = hookFailureIn(task.group)
  if (hookFailure && behaviour.beforeAllFailsTests) task.fail(hookFailure)
  else if (hookFailure) task.skip('a beforeAll hook failed')
  task.takeFailure = (failure) => {
    if (hookFailure) return true
    if (task.failed) theRun().note(escapeControls(`"${task.name}" also failed: ${wordsOf(failure)}`))
    return task.failed
  }
}
