import type { AsyncContext } from '../host.js'
import type { FileState } from './file.js'
import type { GroupState, QueuedDeclaration } from './group.js'
import type { Phase, Step } from './interface.js'
import type { Sink } from './results.js'
import { LEFT_OUT, type Selection } from './selection.js'
import { type TaskOwner, TaskState } from './task.js'

/** Why the walk pauses: until the run is woken, or just until the promise reactions that are due have run. */
export type Pause = 'until woken' | 'for promises'

type Walk<Result = void> = Generator<Pause, Result, void>

/** What the walk needs from the run. */
export interface WalkerOwner extends TaskOwner {
  readonly sink: Sink
  readonly selection: Selection
  readonly context: AsyncContext<TaskState | GroupState>
  readonly bailed: boolean
  /** A task is about to start, and the next result's duration counts from here. */
  startTiming(): void
  /** Calls clean-up functions, last first, and reports what they throw. */
  callCleanUps(cleanUps: (() => void)[], task?: TaskState): void
  endFile(file: FileState): void
}

/**
 * The order in which everything runs. It is written as generators, so that a step which is not
 * async costs no promises and the whole walk still reads from top to bottom.
 */
export class Walker {
  /** The task that runs now, or the async group body that the walk waits for. */
  task: TaskState | undefined

  constructor(
    private readonly owner: WalkerOwner,
    /** The group that the walk is in. */
    public group: GroupState,
  ) {}

  /** Runs what waits in `group`, and whatever its body still declares. */
  *items(group: GroupState): Walk {
    this.group = group
    for (;;) {
      const item = group.take()
      if (item?.kind === 'header') {
        group.header = item.text
        this.owner.sink.heading(item.text)
      } else if (item) {
        const rest = item.kind === 'group' ? this.subgroup(item) : this.declaration(item, group)
        const value = rest instanceof TaskState ? rest.value : rest && (yield* rest)
        this.group = group
        item.finish?.(value)
        // Whoever waits for this item gets to act before the next one starts.
        yield 'for promises'
      } else if (group.opening?.waiting) {
        yield* this.awaitBody(group.opening)
      } else {
        return
      }
    }
  }

  /** Runs the `afterAll` hooks of a group in which anything ran, and then its final hooks. */
  *leave(group: GroupState): Walk {
    if (group.entered) {
      group.entered = false
      group.prepared = 0
      group.broken = false
      for (const { step } of group.hooks.afterAll) yield* this.groupHook(group, step, 'afterAll')
    }
    for (let step = group.finalHooks.shift(); step; step = group.finalHooks.shift())
      yield* this.groupHook(group, step, 'afterAll')
  }

  private *subgroup(group: GroupState): Walk<undefined> {
    if (this.owner.bailed) group.skip ??= LEFT_OUT.bail
    yield* this.items(group)
    group.opening?.endStep()
    // Whatever a hook declares from here on puts the group back on the queue.
    group.queued = false
    yield* this.leave(group)
    if (group.queued) return undefined
    this.owner.callCleanUps(group.cleanUps)
    if (group === group.top) this.owner.endFile(group.file)
    return undefined
  }

  private *awaitBody(opening: TaskState): Walk {
    this.task = opening
    opening.startClock()
    yield 'until woken'
    opening.stopClock()
    this.task = undefined
  }

  /**
   * Runs a declaration as far as it goes without waiting, and gives its task if that is to its end, or else the
   * rest of the walk. Most tests are synchronous and have no hooks, and a generator for each would slow them.
   */
  private declaration(declared: QueuedDeclaration, group: GroupState): Walk<unknown> | TaskState | undefined {
    if (this.skips(declared, group)) return undefined
    let hooked = false
    for (const outer of group.hookChain) {
      outer.entered = true
      hooked ||= hasHooks(outer)
    }
    if (hooked) return this.withHooks(declared, group)
    const task = this.beginDeclared(declared, group)
    if (!this.start(task, declared, 'body') || task.teardowns) return this.finishDeclared(task, declared)
    this.endDeclared(task, declared)
    return task
  }

  /** Says whether a declaration is not to run, and reports it if so. */
  private skips(declared: QueuedDeclaration, group: GroupState): boolean {
    const { owner } = this
    const isTest = declared.kind === 'test'
    const leftOut = isTest ? owner.selection.leavesOut(declared, group) : undefined
    const skip =
      declared.skip ?? group.skip ?? leftOut ?? (isTest && owner.bailed ? LEFT_OUT.bail : undefined)
    if (skip === undefined) return false
    group.file.incomplete = true
    if (leftOut !== undefined) group.file.filtered = true
    owner.startTiming()
    if (isTest && !declared.silent) owner.report({ heading: group.heading, name: declared.name, skip })
    return true
  }

  private *withHooks(declared: QueuedDeclaration, group: GroupState): Walk<unknown> {
    const ready = yield* this.prepare(declared, group)
    const task = this.beginDeclared(declared, group)
    if (!task.isTest) this.start(task, declared, 'body')
    else if (ready) yield* this.betweenHooks(task, declared)
    else task.fail({ message: 'not run, because a beforeAll hook failed' })
    return yield* this.finishDeclared(task, declared)
  }

  private beginDeclared(declared: QueuedDeclaration, group: GroupState): TaskState {
    const task = this.begin(new TaskState(this.owner, declared.kind, group, declared.name, declared))
    if (declared.note !== undefined) this.owner.sink.note(declared.note)
    return task
  }

  private *finishDeclared(task: TaskState, declared: QueuedDeclaration): Walk<unknown> {
    yield* this.finishBody(task)
    this.endDeclared(task, declared)
    return task.value
  }

  /** Ends the task, and reports a test that has neither failed nor made points of its own. */
  private endDeclared(task: TaskState, { name, silent }: QueuedDeclaration): void {
    this.end(task)
    if (task.isTest && !silent && !task.failed && (task.points === 0 || task.skipped !== undefined))
      this.owner.report({ heading: task.group.heading, name, failure: undefined, skip: task.skipped })
  }

  /** Runs the `beforeAll` hooks that are due, and says whether all have succeeded. */
  private *prepare(declared: QueuedDeclaration, group: GroupState): Walk<boolean> {
    for (const outer of group.hookChain) {
      while (!outer.broken) {
        const hook = outer.hooks.beforeAll[outer.prepared]
        // A hook that was declared after some set-up may rely on it, and so waits for it.
        if (!hook || hook.order >= (declared.hooksBefore ?? Number.POSITIVE_INFINITY)) break
        outer.prepared++
        outer.broken = !(yield* this.groupHook(outer, hook.step, 'beforeAll'))
      }
      if (!outer.broken) continue
      for (const inner of group.hookChain.slice(outer.hookChain.length)) inner.entered = inner.prepared > 0
      return false
    }
    return true
  }

  private *groupHook(group: GroupState, hook: Step, kind: 'beforeAll' | 'afterAll'): Walk<boolean> {
    const task = this.begin(new TaskState(this.owner, kind, group, `${kind} hook`, hook))
    this.start(task, hook, 'body')
    yield* this.finishBody(task)
    this.end(task)
    return !task.failed
  }

  private *betweenHooks(task: TaskState, body: Step): Walk {
    const chain = task.group.hookChain
    let ready = true
    for (const { step } of chain.flatMap((outer) => outer.hooks.beforeEach)) {
      ready &&= yield* this.step(task, step, 'beforeEach')
    }
    if (ready && task.skipped === undefined) this.start(task, body, 'body')
    yield* this.finishBody(task)
    for (const { step } of chain.flatMap((outer) => outer.hooks.afterEach)) {
      yield* this.step(task, step, 'afterEach')
    }
    yield* this.tearDown(task)
  }

  private *finishBody(task: TaskState): Walk {
    yield* this.finishStep(task)
    yield* this.tearDown(task)
  }

  private *tearDown(task: TaskState): Walk {
    for (let next = task.teardowns?.pop(); next; next = task.teardowns?.pop()) yield* this.step(task, ...next)
  }

  private *step(task: TaskState, step: Step, phase: Phase): Walk<boolean> {
    this.start(task, step, phase)
    return yield* this.finishStep(task)
  }

  private *finishStep(task: TaskState): Walk<boolean> {
    if (task.waiting) task.startClock()
    while (task.waiting) yield 'until woken'
    return task.endStep()
  }

  private begin(task: TaskState): TaskState {
    this.owner.startTiming()
    this.task = task
    return task
  }

  /** Starts a step, and says whether it is already over. */
  private start(task: TaskState, step: Step, phase: Phase): boolean {
    this.owner.context.run(task, startStep, task, step, phase)
    return !task.waiting
  }

  private end(task: TaskState): void {
    task.judgeChecks()
    if (task.cleanUps) this.owner.callCleanUps(task.cleanUps, task)
    task.ended = true
    this.task = undefined
  }
}

function startStep(task: TaskState, step: Step, phase: Phase): void {
  task.startStep(step, phase)
}

function hasHooks({ hooks }: GroupState): boolean {
  return hooks.beforeAll.length + hooks.beforeEach.length + hooks.afterEach.length > 0
}
