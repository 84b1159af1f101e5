import { host } from '../host.js'
import type { Site } from '../sites.js'
import { now, promised, soon } from './clock.js'
import type { FileState } from './file.js'
import { GroupState, type QueuedDeclaration } from './group.js'
import type { Group, GroupDeclaration, HookKind, Run, RunSettings, Step } from './interface.js'
import type { Failure, Result, Sink } from './results.js'
import { Selection } from './selection.js'
import { TaskState } from './task.js'
import { type Pause, Walker, type WalkerOwner } from './walker.js'

const AWAITED_INSIDE =
  'a test, an assertion or a queue job was declared and awaited inside a running one, but it can only start ' +
  'when that one ends. Use expect(...) or t(...) there, or declare it outside.'

// One executor serves all promises, since a closure for each would slow a very large file.
let lastResolve: ((value: unknown) => void) | undefined
const keepResolve = (resolve: (value: unknown) => void): void => {
  lastResolve = resolve
}

/** The run, with the parts that only the core and the hosts use. It takes declarations, and owns the verdict. */
export class RunState implements Run, WalkerOwner {
  /** The task or the group whose code is running, followed through timers and promises. */
  readonly context = host.createContext<TaskState | GroupState>()
  readonly selection: Selection
  readonly root: GroupState
  readonly walker: Walker
  /** The group for code that has lost its context, in place of the top level. */
  defaultGroup: GroupState | undefined
  private failureCount = 0
  private gaveUp = false
  private hasWork = false
  private walk: Generator<Pause, never, void>
  private asleep = true
  private closing = false
  private hookCount = 0
  private timingFrom = 0
  private readonly activityListeners: ((busy: boolean) => void)[] = []

  constructor(
    readonly sink: Sink,
    readonly settings: RunSettings,
    file: FileState,
  ) {
    this.selection = new Selection(settings)
    this.root = new GroupState('', undefined, file)
    this.walker = new Walker(this, this.root)
    this.walk = this.loop()
    this.startTiming()
  }

  get failures(): number {
    return this.failureCount
  }

  get busy(): boolean {
    return this.hasWork
  }

  /** Whether a test was given up on. */
  get abandoned(): boolean {
    return this.gaveUp
  }

  /** Whether `--bail` has stopped the tests. */
  get bailed(): boolean {
    return this.failureCount > 0 && this.settings.bail === true
  }

  get origin(): TaskState | undefined {
    const owner = this.context.getStore()
    return owner instanceof TaskState ? owner : undefined
  }

  get task(): TaskState | undefined {
    return this.walker.task
  }

  get group(): GroupState {
    const owner = this.context.getStore()
    return owner instanceof TaskState ? owner.group : (owner ?? this.defaultGroup ?? this.root)
  }

  /** The heading under which output belongs at this moment. */
  get heading(): string {
    return this.walker.task?.heading ?? this.walker.group.heading
  }

  /** Whether the top level has `afterAll` or final hooks that are still to run. */
  get needsClosing(): boolean {
    const { entered, hooks, finalHooks } = this.root
    return (entered && hooks.afterAll.length > 0) || finalHooks.length > 0
  }

  declare(declaration: QueuedDeclaration): Promise<unknown> {
    const group = this.home()
    if (declaration.kind === 'setup') declaration.hooksBefore = this.hookCount
    else this.selection.notePlace(declaration, group)
    if (declaration.only) declaration.only = this.mark(group, declaration, 'it')
    if ((this.settings.updateSnapshots || group.file.tests) && declaration.kind === 'test') {
      declaration.record = { names: group.namesOf(declaration.name) }
      group.file.tests ??= []
      group.file.tests.push(declaration.record)
    }
    return this.enqueue(group, declaration, declaration)
  }

  declareGroup(declaration: GroupDeclaration): Promise<unknown> {
    const { name, file } = declaration
    const parent = this.home()
    const group = new GroupState(name, parent, file ?? parent.file)
    group.skip ??= declaration.skip
    if (declaration.only) group.only = this.mark(parent, declaration, 'describe')
    this.selection.noteGroup(name)
    this.selection.notePlace(group, parent)
    const finished = this.enqueue(parent, group, declaration)
    const opening = new TaskState(this, 'group', group, file?.title ?? (name || 'describe'), declaration)
    group.opening = opening
    this.context.run(group, () => opening.startStep(declaration, file ? 'body' : 'describe'))
    return finished
  }

  /** Queues a heading. */
  declareHeader(text: string): void {
    const { group } = this
    if (this.busy || group !== this.root) {
      group.add({ kind: 'header', text })
      this.wake()
    } else {
      // Printed at once. Otherwise a log line that follows would be printed first, under the file's name.
      group.header = text
      this.sink.heading(text)
    }
  }

  declareHook(kind: HookKind, step: Step): void {
    this.group.hooks[kind].push({ step, order: this.hookCount++ })
  }

  declareFinalHook(group: Group, step: Step): void {
    const state = group as GroupState
    state.finalHooks.push(step)
    // A group that has run already must come round again.
    if (!state.queued) state.parent?.add(state)
    this.wake()
  }

  inGroup<Value>(group: Group, fn: () => Value): Value {
    return this.context.run(group as GroupState, fn)
  }

  report(result: Result): void {
    if (result.failure) this.failureCount++
    if (result.failure || result.skip !== undefined) {
      // A file can fail as it loads, before the walk has come to it.
      for (const { file } of [this.walker.group, this.group]) file.incomplete = true
    }
    if (this.settings.timed) {
      result.durationMs = now() - this.timingFrom
      this.startTiming()
    }
    this.sink.result(result)
  }

  fail(name: string, failure: Failure): void {
    this.group.file.failed = true
    this.report({ heading: this.group.heading, name, failure })
  }

  /** Reports a failure of the whole process. */
  failProcess(name: string, failure: Failure): void {
    this.report({ heading: this.group.heading, name, failure, aboutProcess: true })
  }

  /** Learns of a failure that was reported elsewhere, which must count for `--bail` and the exit code. */
  noteOutsideFailure(): void {
    this.failureCount ||= 1
  }

  note(text: string): void {
    this.sink.note(text)
  }

  noteAbandoned(): void {
    this.gaveUp = true
  }

  forceExit(): void {
    this.settings.forceExit = true
  }

  onActivity(listener: (busy: boolean) => void): void {
    this.activityListeners.push(listener)
  }

  startTiming(): void {
    if (this.settings.timed) this.timingFrom = now()
  }

  callCleanUps(cleanUps: (() => void)[], task?: TaskState): void {
    for (let fn = cleanUps.pop(); fn; fn = cleanUps.pop()) {
      try {
        fn()
      } catch (value) {
        if (task) task.fail({ thrown: { value } })
        else this.fail('clean-up', { thrown: { value } })
      }
    }
  }

  /** Tells the extensions that a file has ended. The host calls this for the top level. */
  endFile(file: FileState): void {
    // An `expect` that the top level keeps for its tests may have been meant for one that did not run.
    const problem = this.failureCount === 0 && !file.filtered && file.audit?.problem(file, false)
    file.audit = undefined
    if (problem) this.report({ heading: file.title, name: 'a check outside any test', failure: problem })
    for (const name of this.selection.linesWithoutTest(file))
      this.report({ heading: file.title, name, failure: { message: name } })
    const listeners = file.endListeners?.splice(0) ?? []
    this.callCleanUps(listeners)
  }

  /** Runs the top level's `afterAll` hooks once the queue is empty. */
  close(): void {
    this.closing = true
    this.wake()
  }

  /** Has the queue look again at what it waits for. */
  wake(): void {
    if (!this.hasWork) this.setBusy(true)
    if (!this.asleep) return
    this.asleep = false
    soon(this.resume)
  }

  private setBusy(busy: boolean): void {
    this.hasWork = busy
    for (const listener of this.activityListeners) listener(busy)
  }

  private readonly resume = (): void => {
    try {
      if (this.walk.next().value === 'for promises') soon(this.resume)
      else this.asleep = true
    } catch (value) {
      // Tested code has broken something that the walk relies on. What waits at the top level still runs.
      this.walk = this.loop()
      this.walker.task = undefined
      soon(this.resume)
      this.fail('the queue was interrupted', { thrown: { value } })
    }
  }

  private *loop(): Generator<Pause, never, void> {
    for (;;) {
      yield* this.walker.items(this.root)
      if (this.closing) {
        this.closing = false
        yield* this.walker.leave(this.root)
      } else {
        this.setBusy(false)
        yield 'until woken'
      }
    }
  }

  /**
   * The group for a new item. A test that a hook declares gets a group without hooks. Otherwise the hook would
   * run for that test too, and declare another, without end.
   */
  private home(): GroupState {
    const { group, origin } = this
    if (!origin?.inRepeatingHook) return group
    const apart = new GroupState('', group, group.file)
    apart.hookChain = [apart]
    return apart
  }

  /** Says whether a `.only` takes effect, and reports one that should not be there. */
  private mark(
    group: GroupState,
    { name, site }: Pick<GroupDeclaration, 'name' | 'site'>,
    level: 'describe' | 'it',
  ): boolean {
    if (group.skip !== undefined) return false
    const message = this.selection.noteMark(group, level)
    if (message !== undefined) this.fail(`.only on ${name || 'a group'}`, { message, site })
    return this.selection.allows(level)
  }

  private enqueue(group: GroupState, item: QueuedDeclaration | GroupState, step: Step): Promise<unknown> {
    const finished = promised(keepResolve)
    item.finish = lastResolve
    group.add(item)
    this.wake()
    const { origin } = this
    if (!origin || origin.ended) return finished
    origin.waiveCheck()
    return guardAgainstWaiting(finished, origin, step.site)
  }
}

/** A stand-in for `finished` that fails `task`, instead of hanging, if the task waits for it. */
function guardAgainstWaiting(
  finished: Promise<unknown>,
  task: TaskState,
  site: Site | undefined,
): Promise<unknown> {
  const then: Promise<unknown>['then'] = (onValue, onError) => {
    if (task.ended) return finished.then(onValue, onError)
    task.fail({ message: AWAITED_INSIDE, site })
    return promised((resolve) => resolve(undefined)).then(onValue, onError)
  }
  // Not a real promise, because `await` does not call the `then` of a real one.
  return Object.assign(Object.create(Promise.prototype), { then })
}
