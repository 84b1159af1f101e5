// What the function of a test or a hook is called with: Jest's `done`, or Vitest's context.

import { host } from '../../../core/host.js'
import { misuse, need } from '../../../core/matchers.js'
import {
  type Callable,
  currentRun,
  currentTest,
  doneFor,
  siteOf,
  soon,
  type Task,
} from '../../../core/run.js'
import { escapeControls, isThenable, loadLexer, sourceOf } from '../../../core/values.js'
import { behaviourByFlag, behaviourOf } from '../differences.js'
import { dialect, type Flavour } from '../flavour.js'
import { faultInResult } from './refusals.js'
import type { TestFixtures } from './state.js'
import { runningTest, stateOf, USUAL_LIMIT } from './state.js'

/** The parts of a library that its tests and hooks depend on. */
export interface Conventions {
  flavour: Flavour
  expect: unknown
}

/** What `context.skip()` throws to stop the test. */
class Skipped extends Error {}

/** Whether `thrown` only says that a test has skipped itself. */
export const isSkip = (thrown: unknown): boolean => thrown instanceof Skipped

function listen(name: string, listener: Callable, limit: number, site: object, onlyIfFailed: boolean): void {
  const state = runningTest()
  if (!state) throw misuse(`${name} only works inside a test`)
  need(typeof listener === 'function', name, 'a function', listener)
  const body = (task: Task): unknown =>
    task.failed || state.failedAsMeant || !onlyIfFailed ? listener(state.context) : undefined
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

function createContext(task: Task, { expect }: Conventions): object {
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
    timeout: stateOf(task).limit?.(),
    fullName: [group.file.title, ...(currentTest()?.names ?? [])].join(' > '),
    fullTestName: currentTest()?.names.join(' > '),
    suite: group === group.top ? undefined : { name: group.name },
    file: { name: group.file.title, filepath: group.file.path },
    get result() {
      return {
        state: task.failed ? 'fail' : task.phase === 'body' || task.phase === 'beforeEach' ? 'run' : 'pass',
      }
    },
  }
  const annotate = async (message: string): Promise<void> =>
    currentRun()?.note(escapeControls(String(message)))
  return Object.assign(context, {
    expect,
    skip,
    annotate,
    onTestFinished,
    onTestFailed,
    task: about,
    signal: ended.signal,
  })
}

/** Vitest's context for a test. */
function contextOf(task: Task, conventions: Conventions): object {
  const state = stateOf(task)
  state.context ??= createContext(task, conventions)
  return state.context
}

/** Whether the first parameter is an object pattern, which cannot be meant for `done`. */
const takesApart = (fn: Callable): boolean =>
  fn.length > 0 && loadLexer().partsOfFunction(sourceOf(fn)).parameters[0]?.[0]?.value === '{'

/** Makes the `done` of a test or a hook. */
export type MakeDone = (task: Task) => (error?: unknown) => void

/** One call of the function of a test or a hook. */
interface Call {
  fn: Callable
  /** The arguments from a table, and the method that it was given to. */
  row?: { args: unknown[]; from: 'each' | 'for' } | undefined
  fixtures: TestFixtures | undefined
  makeDone?: MakeDone | undefined
}

/** The code for fixtures, which few files need. */
export const loadFixtures = (): typeof import('./fixtures.js') => host.load(() => require('./fixtures.js'))

/** Calls the function with its row, and then the context, or `done` if it declares a parameter for that. */
export function callFunction(
  { fn, row, fixtures, makeDone = doneFor }: Call,
  task: Task,
  conventions: Conventions,
): unknown {
  const args = row?.args ?? []
  const { self } = stateOf(task)
  const { passesContext } = behaviourOf(conventions.flavour)
  if (passesContext || fixtures || row?.from === 'for' || (!row && !dialect.flavour && takesApart(fn))) {
    const context = task.isTest ? contextOf(task, conventions) : { name: task.group.name }
    const getsContext = !passesContext || row?.from !== 'each'
    const call = (): unknown => fn.apply(self, getsContext ? [...args, context] : args)
    if (!fixtures) return call()
    return loadFixtures()
      .setUpFixtures(fixtures, getsContext ? fn : undefined, context, task)
      .then(call)
  }
  const done = fn.length > args.length ? makeDone(task) : undefined
  const fail = (why = 'done.fail() was called'): void =>
    done?.(typeof why === 'string' ? new Error(why) : why)
  const result = fn.apply(self, done ? [...args, Object.assign(done, { fail })] : args)
  const isOfTest = task.isTest && task.phase === 'body'
  const fault = done ? faultInResult(result, 'done') : isOfTest && faultInResult(result, 'test')
  if (!fault) return result
  // What an async function goes on to throw must not be lost.
  if (isThenable(result)) task.wait(result)
  throw misuse(fault)
}

/** Holds the step while promise reactions run, as both tools do by their own awaits between two steps. */
function passMicrotasks(task: Task, result: unknown): void {
  let left = behaviourByFlag()?.microtasksBetweenSteps ?? 0
  if (left === 0) return
  const release = task.hold()
  const pass = (): void => (left-- > 0 ? soon(pass) : release())
  if (isThenable(result)) result.then(pass, pass)
  else pass()
}

/** Runs the function of a test or a hook as a step of `task`. It is no failure if the test skips itself. */
export function runStep(task: Task, fn: () => unknown): unknown {
  const unlessSkip = (thrown: unknown): void => {
    if (!isSkip(thrown)) throw thrown
  }
  try {
    const returned = fn()
    const result = isThenable(returned) ? (async () => await returned)().catch(unlessSkip) : returned
    passMicrotasks(task, result)
    return result
  } catch (thrown) {
    return unlessSkip(thrown)
  }
}
