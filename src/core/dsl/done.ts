import { misuse } from '../expect/errors.js'
import type { Task } from '../run/interface.js'
import { siteOf } from '../sites.js'
import { sourceOf } from '../values/kinds.js'
import { loadLexer } from '../values/private-state.js'

/** Ends a test whose body declares it. Any error, or other truthy value, fails the test. */
export type Done = (error?: unknown) => void

/** What to say where `t` was taken for `done`. */
export const T_IS_NOT_DONE = 'this is t, not done: write the body as (t, done) => ...'

const NAMES = ['done', 'cb', 'callback', 'next', 'end', 'finish', 'finished']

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
    // That a callback came is something that the test has found out.
    task.waiveCheck()
    onDone?.()
    release()
  }
}

/** Whether the last parameter of `fn` is named as a callback that ends the test, and is used or is `evenUnused`. */
export function wantsDone(fn: unknown, evenUnused?: string): boolean {
  const source = sourceOf(fn)
  // Most tests have a `t` and none of these words, and need no lexer.
  if (source.startsWith('(t) =>') || !NAMES.some((name) => source.includes(name))) return false
  const { parameters, body } = loadLexer().partsOfFunction(source)
  const last = parameters.at(-1)
  const name = last?.length === 1 ? (last[0]?.value as string) : ''
  if (!NAMES.includes(name)) return false
  const tokens = [...body]
  return (
    name === evenUnused ||
    tokens.some(({ value }, index) => value === name && tokens[index - 1]?.value !== '.')
  )
}

/** Throws if `fn` waits for a `done` that `name` does not pass, since nothing would wait for it. */
export function refuseDone(fn: (...args: never[]) => unknown, name: string): void {
  if (fn.length > 0 && wantsDone(fn, 'done')) throw misuse(`${name} passes no done: return a promise instead`)
}
