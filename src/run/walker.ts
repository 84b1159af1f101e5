import type { AsyncLocalStorage } from 'node:async_hooks'
import type { Sink } from './results.js'
import { LEFT_OUT, type Selection } from './selection.js'
import { Task, type TaskHost } from './task.js'
import type { Group, Job, Work } from './tree.js'

/** What the walk pauses for: a `wake`, or just the promise reactions that are due. */
export type Pause = 'sleep' | 'breathe'

type Steps<Result = void> = Generator<Pause, Result, void>

/** What the walk needs from the run. */
export interface WalkerHost extends TaskHost {
  readonly sink: Sink
  readonly selection: Selection
  readonly context: AsyncLocalStorage<Task | Group>
  readonly bailed: boolean
}

/**
 * The order in which everything runs. It is written as generators, so that work which is not
 * async costs no promises and the whole walk still reads from top to bottom.
 */
export class Walker {
  /** The task that runs now, or the async group body that the walk waits for. */
  task: Task | undefined

  constructor(
    private readonly host: WalkerHost,
    /** The group that the walk is in. */
    public group: Group,
  ) {}

  /** Runs what waits in `group`, and whatever its body still declares. */
  *items(group: Group): Steps {
    this.group = group
    for (;;) {
      const item = group.take()
      if (item?.kind === 'header') {
        group.header = item.text
        this.host.sink.heading(item.text)
      } else if (item) {
        const value = item.kind === 'group' ? yield* this.subgroup(item) : yield* this.job(item, group)
        this.group = group
        item.finish?.(value)
        // Whoever waits for this item gets to act before the next one starts.
        yield 'breathe'
      } else if (group.opening?.waiting) {
        yield* this.awaitBody(group.opening)
      } else {
        return
      }
    }
  }

  /** Runs the `afterAll` hooks of a group in which anything ran. */
  *leave(group: Group): Steps {
    if (!group.entered) return
    group.entered = false
    group.prepared = 0
    group.broken = false
    for (const hook of group.hooks.afterAll) yield* this.groupHook(group, hook, 'afterAll hook')
  }

  private *subgroup(group: Group): Steps<undefined> {
    if (this.host.bailed) group.skip ??= LEFT_OUT.bail
    yield* this.items(group)
    group.opening?.endStep()
    // Whatever a hook declares from here on puts the group back on the queue.
    group.queued = false
    yield* this.leave(group)
    return undefined
  }

  private *awaitBody(opening: Task): Steps {
    this.task = opening
    opening.startClock()
    yield 'sleep'
    opening.stopClock()
    this.task = undefined
  }

  private *job(job: Job, group: Group): Steps<unknown> {
    const isTest = job.kind === 'test'
    const isPoint = isTest && !job.silent
    const leftOut = isTest ? this.host.selection.leavesOut(job, group) : undefined
    const skip = job.skip ?? group.skip ?? leftOut ?? (isTest && this.host.bailed ? LEFT_OUT.bail : undefined)
    if (skip !== undefined) {
      if (isPoint) this.host.report({ heading: group.heading, name: job.name, skip })
      return undefined
    }
    const hooked = group.hookChain.some(hasHooks)
    for (const outer of group.hookChain) outer.entered = true
    const ready = !hooked || (yield* this.prepare(job, group))

    const task = new Task(this.host, group, job.name, job.site, job.hasPoints)
    task.isTest = isTest
    this.task = task
    if (job.note !== undefined) this.host.sink.note(job.note)
    if (!ready && isTest) task.fail({ message: 'not run, because a beforeAll hook failed' })
    else if (hooked && isTest) yield* this.betweenHooks(task, job)
    else if (!this.start(task, job, '') || task.teardowns) yield* this.finishBody(task)
    task.ended = true
    this.task = undefined
    if (isPoint && !task.failed && task.points === 0)
      this.host.report({ heading: group.heading, name: job.name, failure: undefined, skip: undefined })
    return task.value
  }

  /** Runs the `beforeAll` hooks that are due, and says whether all have succeeded. */
  private *prepare(job: Job, group: Group): Steps<boolean> {
    for (const outer of group.hookChain) {
      while (!outer.broken) {
        const hook = outer.hooks.beforeAll[outer.prepared]
        // A chore may be the set-up that a later hook builds on.
        if (!hook || hook.order >= (job.hooksBefore ?? Number.POSITIVE_INFINITY)) break
        outer.prepared++
        outer.broken = !(yield* this.groupHook(outer, hook, 'beforeAll hook'))
      }
      if (!outer.broken) continue
      for (const inner of group.hookChain.slice(outer.hookChain.length)) inner.entered = inner.prepared > 0
      return false
    }
    return true
  }

  private *groupHook(group: Group, hook: Work, name: string): Steps<boolean> {
    const task = new Task(this.host, group, name, hook.site)
    this.task = task
    this.start(task, hook, '')
    yield* this.finishBody(task)
    task.ended = true
    this.task = undefined
    return !task.failed
  }

  private *betweenHooks(task: Task, job: Job): Steps {
    const chain = task.group.hookChain
    let ready = true
    for (const hook of chain.flatMap((outer) => outer.hooks.beforeEach)) {
      ready &&= yield* this.step(task, hook, 'beforeEach hook')
    }
    if (ready) this.start(task, job, '')
    yield* this.finishBody(task)
    for (const hook of chain.flatMap((outer) => outer.hooks.afterEach)) {
      yield* this.step(task, hook, 'afterEach hook')
    }
    yield* this.tearDown(task)
  }

  private *finishBody(task: Task): Steps {
    yield* this.finishStep(task)
    yield* this.tearDown(task)
  }

  private *tearDown(task: Task): Steps {
    for (let work = task.teardowns?.pop(); work; work = task.teardowns?.pop()) {
      yield* this.step(task, work, 'teardown')
    }
  }

  private *step(task: Task, work: Work, name: string): Steps<boolean> {
    this.start(task, work, name)
    return yield* this.finishStep(task)
  }

  /** Starts a step, and says whether it is already over. */
  private start(task: Task, work: Work, name: string): boolean {
    this.host.context.run(task, startStep, task, work, name)
    return !task.waiting
  }

  private *finishStep(task: Task): Steps<boolean> {
    if (task.waiting) task.startClock()
    while (task.waiting) yield 'sleep'
    return task.endStep()
  }
}

function startStep(task: Task, work: Work, name: string): void {
  task.startStep(work, name)
}

function hasHooks({ hooks }: Group): boolean {
  return hooks.beforeAll.length + hooks.beforeEach.length + hooks.afterEach.length > 0
}
