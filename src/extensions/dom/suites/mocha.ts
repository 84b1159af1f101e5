// Mocha's way of declaring tests, on our queue. All suites are collected first, because mocha runs a
// suite's own tests before its inner suites.

import { misuse, need } from '../../../core/matchers.js'
import {
  activeTask,
  doneFor,
  type Marks,
  type Site,
  type Step,
  siteOf,
  type Task,
  theRun,
} from '../../../core/run.js'
import { isThenable } from '../../../core/values.js'

type Body = (this: object, done?: (error?: unknown) => void) => unknown
type HookName = 'before' | 'after' | 'beforeEach' | 'afterEach'

const DEFAULT_TIMEOUT = 2000
const SKIP = Symbol('this.skip()')

/** What suites, tests and hooks have in common: the settings that chain, as in `it(...).timeout(50)`. */
class Timed {
  constructor(public limit: number) {}

  timeout(limit?: number | string): this | number {
    if (limit === undefined) return this.limit
    const [, amount, unit] = /^([\d.]+|Infinity) *(ms|s|m)?$/.exec(String(limit)) ?? []
    need(amount !== undefined, 'timeout', 'a number of milliseconds', limit)
    this.limit = Number(amount) * (unit === 'm' ? 60_000 : unit === 's' ? 1000 : 1)
    return this
  }

  // Nothing here is shown as slow, and nothing that failed is run again.
  slow(): this {
    return this
  }

  retries(): this {
    return this
  }
}

/** The `this` of tests and hooks. That of a suite inherits what the outer suites put on theirs. */
class Context {
  test: Runnable | undefined
  currentTest: Runnable | undefined

  timeout(limit?: number | string): this | number | undefined {
    if (limit === undefined) return this.test?.limit
    this.test?.timeout(limit)
    activeTask()?.setLimit(this.test?.limit ?? 0)
    return this
  }

  skip(): never {
    throw SKIP
  }

  slow(): this {
    return this
  }

  retries(): this {
    return this
  }
}

/** A `describe` block, or the top level. */
export class MochaSuite extends Timed {
  readonly ctx: Context
  readonly tests: Runnable[] = []
  readonly suites: MochaSuite[] = []
  readonly hooks: Record<HookName, Runnable[]> = { before: [], after: [], beforeEach: [], afterEach: [] }
  readonly chain: MochaSuite[]
  /** Set by `this.skip()` in a `before` hook. */
  skipped = false
  declared = false

  constructor(
    readonly title = '',
    parent?: MochaSuite,
    readonly marks: Marks = {},
    readonly site?: Site,
  ) {
    super(parent?.limit ?? DEFAULT_TIMEOUT)
    this.ctx = parent ? Object.create(parent.ctx) : new Context()
    this.chain = [...(parent?.chain ?? []), this]
  }

  get hasTests(): boolean {
    return this.tests.length > 0 || this.suites.some((suite) => suite.hasTests)
  }

  /** As in `describe(...).timeout(50)`, it also applies to the tests that are there already. */
  override timeout(limit?: number | string): this | number {
    for (const part of [...this.tests, ...this.suites]) part.timeout(limit)
    return super.timeout(limit)
  }
}

/** The tests that a `this.skip()` has stopped. */
const skipped = new WeakSet<Task>()

/** The tests of each group on the queue, for `this.currentTest`. */
const testsOf = new WeakMap<object, Runnable[]>()

/** A test or a hook. */
class Runnable extends Timed implements Step {
  readonly kind = 'test'
  only: boolean | undefined
  skip: string | undefined

  constructor(
    readonly role: HookName | 'test',
    readonly title: string,
    private readonly fn: Body,
    private readonly suite: MochaSuite,
    readonly site: Site,
  ) {
    super(suite.limit)
  }

  get name(): string {
    return this.title
  }

  fullTitle(): string {
    return [...this.suite.chain.map(({ title }) => title), this.title].filter(Boolean).join(' ')
  }

  body(task: Task): void {
    const isStopped = skipped.has(task) || this.suite.chain.some((suite) => suite.skipped)
    if (isStopped && !this.role.startsWith('after')) this.stop(task)
    else this.call(task)
  }

  private call(task: Task): void {
    const { ctx } = this.suite
    ctx.test = this
    ctx.currentTest = testsOf.get(task.group)?.find((test) => test.title === task.name)
    const onError = (error: unknown): void => {
      if (error !== SKIP) throw error
      this.stop(task)
    }
    const done = this.fn.length > 0 ? doneFor(task) : undefined
    try {
      const result = this.fn.call(ctx, done)
      if (isThenable(result)) task.wait(Promise.resolve(result).catch(onError))
    } catch (error) {
      onError(error)
      done?.()
    }
  }

  private stop(task: Task): void {
    if (this.role === 'before') this.suite.skipped = true
    skipped.add(task)
    if (task.isTest && this.role !== 'afterEach') task.skip('')
  }
}

/** Mocha's globals. What they declare goes into `root`. */
export function mochaGlobals(root: MochaSuite): Record<string, unknown> {
  let current = root
  const withMarks = (make: (marks: Marks) => object): object & { skip: object } =>
    Object.assign(make({}), { skip: make({ skip: '' }), only: make({ only: true }) })
  const needCollecting = (what: string): void => {
    if (root.declared) throw misuse(`${what} must be called while the file loads, not in a test or a timer`)
  }

  const describe = withMarks(
    (marks) =>
      function describe(title: unknown, body?: (this: MochaSuite) => void): MochaSuite {
        needCollecting('describe')
        const outer = current
        const suite = new MochaSuite(String(title), outer, marks, siteOf(describe))
        outer.suites.push(suite)
        current = suite
        try {
          body?.call(suite)
        } finally {
          current = outer
        }
        return suite
      },
  )
  const it = withMarks(
    (marks) =>
      function it(title: unknown, fn?: Body): Runnable {
        needCollecting('it')
        need(fn === undefined || typeof fn === 'function', 'it', 'a function as its body', fn)
        const test = new Runnable('test', String(title), fn as Body, current, siteOf(it))
        current.tests.push(Object.assign(test, fn ? marks : { skip: '' }))
        return test
      },
  )
  const hook = (role: HookName): unknown =>
    function hook(...args: unknown[]): void {
      needCollecting(role)
      const fn = args.at(-1)
      need(typeof fn === 'function', role, 'a function', fn)
      current.hooks[role].push(new Runnable(role, `${role} hook`, fn as Body, current, siteOf(hook)))
    }

  return {
    describe,
    context: describe,
    xdescribe: describe.skip,
    xcontext: describe.skip,
    it,
    specify: it,
    xit: it.skip,
    xspecify: it.skip,
    before: hook('before'),
    after: hook('after'),
    beforeEach: hook('beforeEach'),
    afterEach: hook('afterEach'),
  }
}

/** Puts a collected suite on the queue, as a group. */
export function declareSuite(suite: MochaSuite): void {
  const run = theRun()
  const { title, marks, site, limit, hooks } = suite
  suite.declared = true
  const body = ({ group }: Task): void => {
    group.hookOrder = 'inner first'
    testsOf.set(group, suite.tests)
    for (const hook of hooks.before) run.declareHook('beforeAll', hook)
    for (const hook of hooks.beforeEach) run.declareHook('beforeEach', hook)
    for (const hook of hooks.afterEach) run.declareHook('afterEach', hook)
    for (const hook of hooks.after) run.declareHook('afterAll', hook)
    for (const test of suite.tests) void run.declare(test)
    for (const inner of suite.suites) declareSuite(inner)
  }
  void run.declareGroup({ ...marks, name: title, site, limit, body })
}
