import { checkOptionNames, need } from '../expect/matcher.js'
import { host } from '../host.js'
import { currentFile, theRun } from '../run/current.js'
import type { Item, QueuedDeclaration } from '../run/group.js'
import type { Task } from '../run/interface.js'
import { DEFAULT_LIMIT, type Marks } from '../run/interface.js'
import { type Site, siteOfBody } from '../sites.js'
import { isObject } from '../values/kinds.js'
import { requireCheck } from './audit.js'
import { type Callable, checkBody, checkLimit, currentLimit, nameOf } from './declare.js'
import { type Done, doneFor, T_IS_NOT_DONE, wantsDone } from './done.js'
import { TODO, withModifiers } from './modifiers.js'
import { type Check, checkFor } from './t.js'

/** The third argument of a test: a note, `true` to focus on it, or options. */
export type ThirdArgument = string | boolean | Options
type Options = { timeout?: number; skip?: boolean | string }

type Body<Before extends unknown[]> = (...args: [...before: Before, t: Check, done: Done]) => unknown

/** Declares a test. The promise resolves when it has run, and never rejects. */
interface Declare<Before extends unknown[] = [], Result = Promise<void>> {
  (name: string, body?: Body<Before>, options?: ThirdArgument): Result
  (name: string, options: Options, body: Body<Before>): Result
  (body: Body<Before>, options?: ThirdArgument): Result
}

interface DeclareWithEach extends Declare {
  /** Declares it once for each row of a template: a line of column names, then rows of values. */
  // biome-ignore lint/suspicious/noExplicitAny: the columns have whatever types the rows give them
  each(table: TemplateStringsArray, ...values: unknown[]): Declare<[row: any]>
  /** Declares the test once for each row, which the body gets whole. `%s` in the name is filled in. */
  each<Row>(rows: Iterable<Row>): Declare<[row: Row]>
}

/** The type of `test` and `it`. */
export interface TestFunction extends DeclareWithEach {
  /** Prints the test as skipped, and does not run it. */
  skip: DeclareWithEach
  /** Runs just the marked tests of this file. */
  only: DeclareWithEach
  /** Prints a test that is still to be written as skipped. */
  todo: DeclareWithEach
  /** The limit, in milliseconds, for async work that this file declares from here on. */
  timeout: number | undefined
}

const DONE_LIMIT = 1000
const NO_OPTIONS = {}
let unnamedCount = 0

class Test implements QueuedDeclaration {
  readonly kind = 'test'
  next: Item | undefined
  finish: QueuedDeclaration['finish']
  readonly hasPoints: boolean
  readonly limit: number
  private readonly usesDone: boolean

  constructor(
    readonly name: string,
    private readonly fn: Callable,
    /** What the body gets ahead of `t`. */
    private readonly before: unknown[],
    private readonly declaredAt: Site | undefined,
    timeout: number | undefined,
    readonly skip: string | undefined,
    public only: boolean | undefined,
    readonly note: string | undefined,
  ) {
    const declared = typeof fn === 'function' ? fn.length - before.length : 0
    this.hasPoints = declared > 0
    this.usesDone = declared > 1
    this.limit = timeout ?? currentLimit(this.usesDone ? DONE_LIMIT : DEFAULT_LIMIT)
  }

  get site(): Site {
    return this.declaredAt ?? siteOfBody(this.fn)
  }

  body(task: Task): unknown {
    const { fn } = this
    checkBody(fn, 'test(name, body)')
    requireCheck(fn)
    let isDone = false
    const t = checkFor(task, this.usesDone ? Math.max(this.limit, DEFAULT_LIMIT) : this.limit, () => isDone)
    if (this.hasPoints && !this.usesDone && wantsDone(fn)) refuseUnlessUsedAsT(task, this.site)
    const onDone = (): void => {
      isDone = true
    }
    const tools = this.usesDone ? [t, doneFor(task, onDone)] : [t]
    const [row] = this.before
    if (!this.hasPoints || !Array.isArray(row) || row.length < 2) return fn(...this.before, ...tools)
    const { callWithRow }: typeof import('./spread-rows.js') = host.load(() => require('./spread-rows.js'))
    return callWithRow(task, fn, row, tools)
  }
}

/** A body whose only parameter is named like `done` would pass before its callback has come. */
function refuseUnlessUsedAsT(task: Task, site: Site | undefined): void {
  const body = (): void => {
    if (!task.failed && task.points === 0) task.fail({ message: T_IS_NOT_DONE })
  }
  task.teardown({ body, site, limit: 0 }, 'body')
}

function readOptions(given: unknown): {
  timeout?: number | undefined
  skip?: unknown
  only?: boolean
  note?: string
} {
  if (given === undefined || given === null) return NO_OPTIONS
  if (typeof given === 'string') return { note: given }
  if (typeof given === 'boolean') return { only: given }
  need(isObject(given), "a test's third argument", 'a note, true, or { timeout, skip }', given)
  checkOptionNames(given, ['timeout', 'skip'], 'a test')
  const { timeout, skip } = given
  checkLimit(timeout, 'the timeout option')
  return { timeout, skip }
}

function declareTest(
  marks: Marks,
  site: Site | undefined,
  name: unknown,
  fn: unknown,
  given: unknown,
  before: unknown[],
): Promise<unknown> {
  // node:test has the options before the body.
  if (isObject(fn) && typeof given === 'function') return declareTest(marks, site, name, given, fn, before)
  const run = theRun()
  const { timeout, skip, only, note } = readOptions(given)
  const title =
    name === undefined ? (fn as Callable | undefined)?.name || `unnamed test ${++unnamedCount}` : nameOf(name)
  let reason = marks.skip ?? (skip || fn === undefined ? '' : undefined)
  const why = typeof skip === 'string' ? skip : note
  if (reason !== undefined && why) reason = reason === TODO ? `TODO: ${why}` : why
  return run.declare(new Test(title, fn as Callable, before, site, timeout, reason, marks.only || only, note))
}

/**
 * Declares a test. Without calls of `t` it is one point, which any throw fails.
 *
 * @example
 * test('sorts', () => expect([2, 1].sort()).toEqual([1, 2]))
 * test('compares', (t) => t('<', 1, 2))
 */
export const test = Object.defineProperty(withModifiers(declareTest), 'timeout', {
  get: () => currentFile().timeout,
  set(limit: unknown) {
    checkLimit(limit, 'test.timeout')
    currentFile().timeout = limit
  },
}) as TestFunction

/**
 * Another name for `test`.
 *
 * @example
 * it('starts empty', () => expect(stack).toHaveLength(0))
 */
export const it: TestFunction = test
