import { misuse } from '../expect/errors.js'
import type { Task } from '../run/interface.js'
import { siteOf } from '../sites.js'
import { sourceOf } from '../values/kinds.js'

/** Ends a test whose body declares it. Any error, or other truthy value, fails the test. */
export type Done = (error?: unknown) => void

/** What to say where `t` was taken for `done`. */
export const T_IS_NOT_DONE = 'this is t, not done: write the body as (t, done) => ...'

const NAME = '(done|cb|callback|next|end|finish|finished)'
const LAST_PARAMETER = new RegExp(`^[^(=]*\\((?:[^()]*,)?\\s*${NAME}[\\s,]*\\)|^(?:async\\s+)?${NAME}\\s*=>`)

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
  const source = sourceOf(fn).replace(/\/\*[\s\S]*?\*\/|(?<=^|\s)\/\/.*/g, '')
  const [head, inList, alone] = LAST_PARAMETER.exec(source) ?? []
  if (head === undefined) return false
  const name = inList ?? alone
  return name === evenUnused || new RegExp(`(?<![.\\w$])${name}\\b`).test(source.slice(head.length))
}

/** Throws if `fn` waits for a `done` that `name` does not pass, since nothing would wait for it. */
export function refuseDone(fn: (...args: never[]) => unknown, name: string): void {
  if (fn.length > 0 && wantsDone(fn, 'done')) throw misuse(`${name} passes no done: return a promise instead`)
}
