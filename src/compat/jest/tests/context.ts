// What the function of a test or a hook is called with: Jest's `done`, or Vitest's context.

import { misuse, need } from '../../../core/matchers.js'
import { type Callable, currentTest, doneFor, siteOf, type Task } from '../../../core/run.js'
import { isThenable, loadLexer, sourceOf } from '../../../core/values.js'
import { dialect, type Flavour, missing } from '../flavour.js'
import { runningTest, stateOf } from './state.js'

/** The parts of a library that its tests and hooks depend on. */
export interface Conventions {
  flavour: Flavour
  expect: unknown
}

/** The default time limit of both libraries. */
export const USUAL_LIMIT = 5000

/** What `context.skip()` throws to stop the test. */
class Skipped extends Error {}

/** Whether `thrown` only says that a test has skipped itself. */
export const isSkip = (thrown: unknown): boolean => thrown instanceof Skipped

function listen(name: string, listener: Callable, limit: number, site: object, onlyIfFailed: boolean): void {
  const state = runningTest()
  if (!state) throw misuse(`${name} only works inside a test`)
  need(typeof listener === 'function', name, 'a function', listener)
  const body = (task: Task): unknown => (task.failed || !onlyIfFailed ? listener(state.context) : undefined)
  state.listeners.push({ body, site, limit })
}

/**
 * Has `listener` called when the running test is over, after its `afterEach` hooks. The last added runs first.
 *
 * @example
 * const server = await start()
 * onTestFinished(() => server.close())
 */
export function onTestFinished(listener: () => unknown, limit = USUAL_LIMIT): void {
  listen('onTestFinished', listener, limit, siteOf(onTestFinished), false)
}

/**
 * Like `onTestFinished`, but only for a test that has failed.
 *
 * @example
 * onTestFailed(() => console.log(server.log))
 */
export function onTestFailed(listener: () => unknown, limit = USUAL_LIMIT): void {
  listen('onTestFailed', listener, limit, siteOf(onTestFailed), true)
}

function createContext(task: Task, { expect }: Conventions): Record<string, unknown> {
  const context = (): never => {
    throw misuse("a test of Vitest's gets a context, and no done: return a promise instead")
  }
  const ended = new AbortController()
  stateOf(task).listeners.unshift({ body: () => ended.abort(), site: task.site, limit: 0 })
  function skip(...args: unknown[]): void {
    if (typeof args[0] !== 'string' && args.length > 0 && !args[0]) return
    task.skip(args.find((arg) => typeof arg === 'string') ?? '')
    throw new Skipped('the test was skipped')
  }
  const { name, group } = task
  const about = {
    name,
    type: 'test',
    meta: {},
    fullTestName: currentTest()?.names.join(' > '),
    suite: group === group.top ? undefined : { name: group.name },
    file: { name: group.file.title, filepath: group.file.path },
    get result() {
      return {
        state: task.failed ? 'fail' : task.phase === 'body' || task.phase === 'beforeEach' ? 'run' : 'pass',
      }
    },
  }
  const tools = { expect, skip, onTestFinished, onTestFailed, task: about, signal: ended.signal }
  return Object.assign(context, missing('context.', 'annotate'), tools)
}

/** Vitest's context for a test. */
export function contextOf(task: Task, conventions: Conventions): Record<string, unknown> {
  const state = stateOf(task)
  state.context ??= createContext(task, conventions)
  return state.context
}

/** Whether the first parameter is an object pattern, which cannot be meant for `done`. */
const takesApart = (fn: Callable): boolean =>
  fn.length > 0 && loadLexer().partsOfFunction(sourceOf(fn)).parameters[0]?.[0]?.value === '{'

/** What follows `args` in a call of a test's or a hook's function. `done` is only made for one that declares it. */
export function lastArguments(
  fn: Callable,
  args: unknown[],
  task: Task,
  conventions: Conventions,
  makeDone: (task: Task) => (error?: unknown) => void = doneFor,
): unknown[] {
  if (conventions.flavour === 'vitest' || (args.length === 0 && !dialect.flavour && takesApart(fn)))
    return [task.isTest ? contextOf(task, conventions) : { name: task.group.name }]
  if (fn.length <= args.length) return []
  const done = makeDone(task)
  const fail = (why = 'done.fail() was called'): void => done(typeof why === 'string' ? new Error(why) : why)
  return [Object.assign(done, { fail })]
}

/** Calls `fn`, and takes it as no failure if the test skips itself. */
export function allowingSkip(fn: () => unknown): unknown {
  const unlessSkip = (thrown: unknown): void => {
    if (!isSkip(thrown)) throw thrown
  }
  try {
    const result = fn()
    return isThenable(result) ? (async () => await result)().catch(unlessSkip) : result
  } catch (thrown) {
    return unlessSkip(thrown)
  }
}
