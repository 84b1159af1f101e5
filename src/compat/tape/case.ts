import { host, shared } from '../../core/host.js'
import {
  clearTimeout,
  type Failure,
  type Group,
  nextTurn,
  now,
  type Site,
  setImmediate,
  setTimeout,
  type Task,
  TODO,
  theRun,
} from '../../core/run.js'
import { isThenable, printThrown } from '../../core/values.js'
import type { AssertOptions, TestOptions } from './types.js'

/** What `test.onFailure` was given. */
export const failureListeners = shared('tape failure listeners', (): (() => unknown)[] => [])

/**
 * The life of one tape test. On the queue it is a group: its body is the first declaration, its subtests
 * follow, and an `afterAll` hook ends it.
 */
export class TapeCase {
  readonly teardowns: (() => unknown)[] = []
  /** How many assertions and subtests there have been. */
  count = 0
  private group: Group | undefined
  private task: Task | undefined
  private release: (() => void) | undefined
  private timer: ReturnType<typeof setTimeout> | undefined
  private deadline = Number.POSITIVE_INFINITY
  private planned: number | undefined
  private hasSubtests = false
  private awaitsPromise = false
  private calledEnd = false
  private planFailed = false
  private timedOut = false

  constructor(
    readonly name: string,
    private readonly options: TestOptions,
    private readonly site: Site,
  ) {}

  /** Whether the test timed out, threw or was left with nothing to wait for. It has failed already. */
  private get cutShort(): boolean {
    return this.timedOut || (this.task?.failed === true && this.task.ended)
  }

  /** Puts the test on the queue: at the top level, or behind the body of `parent`. */
  declare(body: (() => unknown) | undefined, only: boolean, parent?: TapeCase): void {
    const run = theRun()
    const { name, site } = this
    // As in tape, the first test starts a turn after it was declared.
    if (!run.busy) void run.declare({ kind: 'setup', name, site, limit: 0, body: nextTurn })
    const fill = (): void => {
      this.group = run.group
      const skip = this.options.skip ? '' : undefined
      // Filters choose among the top-level tests. A subtest comes with its parent.
      const declaration = {
        kind: parent ? 'setup' : 'test',
        name,
        site,
        limit: 0,
        skip,
        silent: true,
      } as const
      void run.declare({ ...declaration, body: (task) => this.start(task, body) })
      run.declareHook('afterAll', { site, limit: 0, body: (task) => this.finish(task) })
    }
    // Even from inside a running test, `test()` joins the end of its file.
    const home = parent?.group ?? (run.origin ? run.group.top : run.group)
    void run.inGroup(home, () => run.declareGroup({ name, site, limit: 0, only, body: fill }))
    parent?.noteSubtest()
  }

  /** Reports one assertion. */
  assert(name: string, failure: Failure | undefined, options: AssertOptions, site: () => Site): void {
    const todo = options.todo ?? this.options.todo
    if (this.calledEnd || this.cutShort) {
      this.report(name, { message: `this assertion came after "${this.name}" had ended`, site: site() })
    } else if (options.skip) this.report(name, undefined, reason(options.skip))
    else if (todo) this.report(name, undefined, `TODO: ${reason(todo) || (failure ? 'fails' : 'passes')}`)
    else this.report(name, failure && { ...failure, site: site() })
    this.countOne(site)
  }

  /** `t.plan`. */
  plan(count: number): void {
    this.planned = count
    if (this.count >= count && this.count > 0) this.endBody()
  }

  /** `t.end`. */
  end(site: () => Site): void {
    if (this.calledEnd)
      this.report('.end() already called', { message: 't.end() was called twice', site: site() })
    this.calledEnd = true
    this.endBody()
  }

  /** `t.timeoutAfter`. */
  timeoutAfter(ms: number, site: Site): void {
    clearTimeout(this.timer)
    const timeOut = (): void => {
      if (host.isDebugged?.()) return
      const message = `${this.name} timed out after ${ms}ms`
      this.report(message, { operator: 'timeout', message, site })
      this.timedOut = true
      theRun().noteAbandoned()
      this.endBody()
    }
    this.timer = setTimeout(timeOut, ms)
    const lenient = this.options.ignoreSyncTimeout ?? !globalThis.process?.env.NODE_TAPE_STRICT_TIMEOUT
    if (!lenient) this.deadline = now() + ms
  }

  private start(task: Task, body: (() => unknown) | undefined): void {
    this.task = task
    this.release = task.hold()
    this.describeWait()
    if (this.options.timeout) this.timeoutAfter(this.options.timeout, this.site)
    if (!body) {
      this.report(this.name, undefined, TODO)
      this.endBody()
    }
    const result = body?.()
    if (!isThenable(result)) return
    this.awaitsPromise = true
    const settle = (): void => {
      this.calledEnd = true
      this.endBody()
    }
    result.then(settle, (value) => {
      this.assert(printThrown(value), { thrown: { value } }, {}, () => this.site)
      settle()
    })
  }

  private noteSubtest(): void {
    this.hasSubtests = true
    this.countOne(() => this.site)
    // With no plan, subtests do not wait for `t.end()`. They do wait for a body that is a promise.
    setImmediate(() => {
      if (this.planned === undefined && !this.awaitsPromise) this.endBody()
    })
  }

  private countOne(site: () => Site): void {
    this.count++
    if (this.planned === undefined) return
    if (this.count > this.planned) this.checkPlan(site)
    if (this.count >= this.planned) this.endBody()
    else this.describeWait()
  }

  private describeWait(): void {
    this.task?.explainWait(this.planned === undefined ? 't.end() was never called' : this.planMessage())
  }

  private planMessage(): string {
    return `the plan was ${this.planned} assertions, but the test made ${this.count}`
  }

  private checkPlan(site: () => Site): void {
    if (this.planFailed || this.cutShort || this.planned === undefined || this.planned === this.count) return
    this.planFailed = true
    if (this.options.todo) this.report('plan != count', undefined, 'TODO: fails')
    else this.report('plan != count', { message: this.planMessage(), site: site() })
  }

  /** Lets the queue go on, a turn later as tape does: suites rely on timers and promises moving in between. */
  private endBody(): void {
    const { release } = this
    this.release = undefined
    if (release) setImmediate(release)
    if (!this.hasSubtests) clearTimeout(this.timer)
  }

  private async finish(task: Task): Promise<void> {
    clearTimeout(this.timer)
    if (this.task?.failed) for (const listener of failureListeners) listener()
    this.checkPlan(() => this.site)
    if (!this.cutShort && now() > this.deadline && !host.isDebugged?.()) {
      this.report(`${this.name} timed out`, {
        operator: 'timeout',
        message: 'the test blocked past its time limit',
        site: this.site,
      })
    }
    for (const teardown of this.teardowns) {
      try {
        await teardown()
      } catch (value) {
        task.fail({ thrown: { value } })
      }
    }
  }

  private report(name: string, failure: Failure | undefined, skip?: string): void {
    theRun().report({ heading: this.group?.heading ?? this.name, name, failure, skip })
    if (failure) for (const listener of failureListeners) listener()
  }
}

function reason(option: boolean | string): string {
  return typeof option === 'string' ? option : ''
}
