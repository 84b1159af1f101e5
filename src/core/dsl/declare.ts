import { misuse } from '../expect/errors.js'
import { expectHooks } from '../expect/hooks.js'
import { need } from '../expect/matcher.js'
import { host } from '../host.js'
import { nextTurn } from '../run/clock.js'
import { currentFile, currentRun } from '../run/current.js'
import type { Task } from '../run/interface.js'
import { DEFAULT_LIMIT } from '../run/interface.js'
import { isThenable } from '../values/kinds.js'
import { print } from '../values/print.js'

/** Any function, called with whatever its place promises. */
export type Callable = (...args: unknown[]) => unknown

/** What to say to a body that takes the items of a row of `.each` as its parameters. */
export const ROW_COMES_WHOLE =
  '.each passes a row whole, as the first argument: to name its items, write ([a, b]) in place of (a, b)'

/** A name as text, whatever was passed for it. */
export function nameOf(name: unknown): string {
  if (typeof name === 'string') return name
  return (typeof name === 'function' && name.name) || print(name)
}

/** Throws unless `fn` is a function that runs when it is called, which a generator does not. */
export function checkBody(fn: unknown, name: string): asserts fn is Callable {
  need(typeof fn === 'function', name, 'a function', fn)
  if (host.types.isGeneratorFunction(fn))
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
    if (!isThenable(value)) task.setValue(value)
  } catch {}
}

/** The value of `fn` as the task's own, once it is there. */
export function keepValue(task: Task, fn: () => unknown): void {
  const value = fn()
  if (isThenable(value)) task.wait(value, (result) => setValue(task, result))
  else task.setValue(value)
}

expectHooks.onAsyncCheck = (check) => {
  const run = currentRun()
  if (!run) return
  // A failure that nobody handles is reported as an unhandled rejection, which takes one more turn.
  const over = check.catch(nextTurn)
  const { origin } = run
  if (origin && !origin.ended) origin.wait(over)
  else
    void run.declare({
      kind: 'setup',
      name: 'an async matcher',
      site: origin?.site,
      limit: currentLimit(),
      body: () => over,
    })
}
