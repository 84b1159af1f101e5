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
        let task: TaskState | undefined
        if (item.kind === 'group') yield* this.subgroup(item)
        else task = yield* this.declaration(item, group)
        this.group = group
        item.finish?.(task?.value)
        // Whoever waits for this item gets to act before the next one starts.
        yield 'for promises'
      } else if (group.opening?.waiting) {
        yield* this.awaitBody(group.opening as TaskState)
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
      for (const { step } of group.hooksAfter('afterAll')) yield* this.groupHook(group, step, 'afterAll')
    }
    for (let step = group.finalHooks.shift(); step; step = group.finalHooks.shift())
      yield* this.groupHook(group, step, 'afterAll')
  }

  private *subgroup(group: GroupState): Walk {
    if (this.owner.bailed) group.skip ??= LEFT_OUT.bail
    yield* this.items(group)
    group.opening?.endStep()
    // Whatever a hook declares from here on puts the group back on the queue.
    group.queued = false
    yield* this.leave(group)
    if (group.queued) return
    this.owner.callCleanUps(group.cleanUps)
    if (group === group.top) this.owner.endFile(group.file)
  }

  private *awaitBody(opening: TaskState): Walk {
    this.task = opening
    opening.startClock()
    yield 'until woken'
    opening.stopClock()
    this.task = undefined
  }

  /** Runs a declaration with its hooks, and gives its task. One that is skipped has none. */
  private *declaration(declared: QueuedDeclaration, group: GroupState): Walk<TaskState | undefined> {
    const skip = this.whySkipped(declared, group)
    // A check that has been made is only left out if it passed. The user's own `skip` still holds.
    if (skip !== undefined && (!declared.isMade || !Object.values<string>(LEFT_OUT).includes(skip))) {
      this.owner.startTiming()
      if (declared.kind === 'test' && !declared.silent)
        this.owner.report({ heading: group.heading, name: declared.name, skip })
      return undefined
    }
    const hooked = skip === undefined && enter(group)
    const ready = !hooked || (yield* this.prepare(declared, group))
    const task = this.begin(new TaskState(this.owner, declared.kind, group, declared.name, declared))
    task.skipped = skip
    if (declared.record) declared.record.outcome = task
    declared.onStart?.(task)
    if (declared.note !== undefined) this.owner.sink.note(declared.note)
    if (!hooked || !task.isTest) this.start(task, declared, 'body')
    else if (ready) yield* this.betweenHooks(task, declared)
    else task.fail({ message: 'not run, because a beforeAll hook failed' })
    if (task.waiting || task.teardowns) yield* this.finishBody(task)
    for (let step = task.lastSteps?.pop(); step; step = task.lastSteps?.pop()) {
      yield* this.step(task, step, 'teardown')
      yield* this.tearDown(task)
    }
    this.end(task)
    if (task.isTest && !declared.silent && !task.failed && (task.points === 0 || task.skipped !== undefined))
      this.owner.report({ heading: group.heading, name: task.name, failure: undefined, skip: task.skipped })
    return task
  }

  /** Why a declaration is not to run, if it is not. */
  private whySkipped(declared: QueuedDeclaration, group: GroupState): string | undefined {
    const isTest = declared.kind === 'test'
    const leftOut = isTest ? this.owner.selection.leavesOut(declared, group) : undefined
    const skip =
      declared.skip ?? group.skip ?? leftOut ?? (isTest && this.owner.bailed ? LEFT_OUT.bail : undefined)
    if (skip !== undefined) group.file.incomplete = true
    if (leftOut !== undefined) group.file.filtered = true
    return skip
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
    for (const { step } of task.group.afterEachHooks()) yield* this.step(task, step, 'afterEach')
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

  private start(task: TaskState, step: Step, phase: Phase): void {
    this.owner.context.run(task, startStep, task, step, phase)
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

/** Notes that something is about to run in a group, and says whether any hooks come with it. */
function enter(group: GroupState): boolean {
  let hasHooks = false
  for (const outer of group.hookChain) {
    const { beforeAll, beforeEach, afterEach } = outer.hooks
    outer.entered = true
    hasHooks ||= beforeAll.length + beforeEach.length + afterEach.length > 0
  }
  return hasHooks
}
