// From version 3 on, Vitest also fails a function that has passed its time limit without giving the timer a turn.
import { now, type Task } from '../../../core/run.js'
import { isThenable } from '../../../core/values.js'
import { dialect, isBefore } from '../flavour.js'

/** Calls the function of a test or a hook, and throws if that rule applies to it. */
export function withinLimit(limit: number, task: Task, call: () => unknown): unknown {
  if (dialect.flavour !== 'vitest' || isBefore('vitest', 3) || limit <= 0) return call()
  const start = now()
  const check = (value: unknown): unknown => {
    if (now() - start > limit && !task.failed) throw new Error(`timed out after ${limit} ms`)
    return value
  }
  const result = call()
  return isThenable(result) ? (async () => check(await result))() : check(result)
}
