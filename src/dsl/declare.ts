import { types } from 'node:util'
import { misuse } from '../expect/errors.js'
import { asyncChecks } from '../expect/expect.js'
import { need } from '../expect/matcher.js'
import { currentFile, currentSession } from '../host/start.js'
import { nextTurn } from '../run/clock.js'
import type { Task } from '../run/task.js'
import { DEFAULT_LIMIT } from '../run/tree.js'
import { isThenable } from '../values/kinds.js'
import { print } from '../values/print.js'

/** Any function, called with whatever its place promises. */
export type Callable = (...args: unknown[]) => unknown

/** A name as text, whatever was passed for it. */
export function nameOf(name: unknown): string {
  if (typeof name === 'string') return name
  return (typeof name === 'function' && name.name) || print(name)
}

/** Throws unless `fn` is a function that runs when it is called, which a generator does not. */
export function checkBody(fn: unknown, name: string): asserts fn is Callable {
  need(typeof fn === 'function', name, 'a function', fn)
  if (types.isGeneratorFunction(fn))
    throw misuse(`the function for ${name} cannot be a generator, which would never run`)
}

/** Throws unless `limit` is a time limit or unset. */
export function checkLimit(limit: unknown, name: string): asserts limit is number | undefined {
  need(
    limit === undefined || (typeof limit === 'number' && limit >= 0),
    name,
    'a number of milliseconds',
    limit,
  )
}

/** The limit for async work that is declared now. */
export function currentLimit(fallback = DEFAULT_LIMIT): number {
  return currentFile().timeout ?? fallback
}

/** Makes `value` the result of the task, unless a promise would follow it and so might reject. */
export function setValue(task: Task, value: unknown): void {
  try {
    if (!isThenable(value)) task.value = value
  } catch {}
}

/** The value of `fn` as the task's own, once it is there. */
export function keepValue(task: Task, fn: () => unknown): void {
  const value = fn()
  if (isThenable(value)) task.wait(value, (result) => setValue(task, result))
  else task.value = value
}

asyncChecks.watch ??= (check) => {
  const run = currentSession()?.run
  if (!run) return
  // A failure that nobody handles is reported as an unhandled rejection, which takes one more turn.
  const over = check.catch(nextTurn)
  const { origin } = run
  if (origin && !origin.ended) origin.wait(over)
  else
    void run.declare({
      kind: 'chore',
      name: 'an async matcher',
      site: origin?.site,
      limit: currentLimit(),
      body: () => over,
    })
}
