// When the time limit of a test or a hook is read, and what counts as passing it.
import { host } from '../../../core/host.js'
import { now, type Task } from '../../../core/run.js'
import { isThenable } from '../../../core/values.js'
import { behaviourByFlag } from '../differences.js'

/** `read`, or else its present value, for a tool in which a later setting does not reach what has been declared. */
export function limitReader(read: () => number): () => number {
  if (behaviourByFlag()?.limitsAreFixed !== 'when declared') return read
  const limit = read()
  return () => limit
}

/** Calls the function of a test or a hook, and throws if it has passed its limit without giving the timer a turn. */
export function withinLimit(limit: number, task: Task, call: () => unknown): unknown {
  if (!behaviourByFlag()?.timesSyncCode || limit <= 0 || host.isDebugged?.()) return call()
  const start = now()
  const check = (value: unknown): unknown => {
    if (now() - start > limit && !task.failed) throw new Error(`timed out after ${limit} ms`)
    return value
  }
  const result = call()
  return isThenable(result) ? (async () => check(await result))() : check(result)
}
