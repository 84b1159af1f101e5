import { AsyncLocalStorage } from 'node:async_hooks'
import { promised, soon } from './clock.js'
import type { Failure, Result, Sink, Site } from './results.js'
import { type Filters, Selection } from './selection.js'
import { Task } from './task.js'
import { type FileState, Group, type HookKind, type Job, type Marks, type Work } from './tree.js'
import { type Pause, Walker, type WalkerHost } from './walker.js'

const AWAITED_INSIDE =
  'a test, an assertion or a queue job was declared and awaited inside a running one, but it can only start ' +
  'when that one ends. Use expect(...) or t(...) there, or declare it outside.'

/** A group to declare. With a `file`, it is the top level of that file. */
interface GroupPlan extends Work, Marks {
  name: string
  file?: FileState
}

/** The one serial queue of a process. It takes declarations, and owns the verdict. */
export class Run implements WalkerHost {
  /** The task or the group whose code is running, followed through timers and promises. */
  readonly context = new AsyncLocalStorage<Task | Group>()
  readonly selection: Selection
  readonly root: Group
  readonly walker: Walker
  failures = 0
  /** Whether work was given up on, which may have left handles open that nothing will close. */
  abandoned = false
  busy = false
  private steps: Generator<Pause, never, void>
  private asleep = true
  private closing = false
  private hookCount = 0

  constructor(
    readonly sink: Sink,
    filters: Filters,
    file: FileState,
  ) {
    this.selection = new Selection(filters)
    this.root = new Group('', undefined, file)
    this.walker = new Walker(this, this.root)
    this.steps = this.loop()
  }

  /** Whether `--bail` has stopped the tests. */
  get bailed(): boolean {
    return this.failures > 0 && this.selection.filters.bail === true
  }

  /** The task that started the running code. It may have ended since. */
  get origin(): Task | undefined {
    const owner = this.context.getStore()
    return owner instanceof Task ? owner : undefined
  }

  /** The group that a declaration made now belongs to. */
  get group(): Group {
    const owner = this.context.getStore()
    return owner instanceof Task ? owner.group : (owner ?? this.root)
  }

  /** The heading under which output belongs at this moment. */
  get heading(): string {
    return this.walker.task?.heading ?? this.walker.group.heading
  }

  /** Whether the top level has `afterAll` hooks that are still to run. */
  get needsClosing(): boolean {
    return this.root.entered && this.root.hooks.afterAll.length > 0
  }

  /** Queues a job. The promise never rejects, and resolves with the job's value when it has run. */
  declare(job: Job): Promise<unknown> {
    const group = this.home()
    if (job.kind === 'chore') job.hooksBefore = this.hookCount
    if (job.only) job.only = this.mark(group, job, 'it')
    return this.enqueue(group, job, job.site)
  }

  /** Queues a group, and runs its body at once to learn what it holds. */
  declareGroup(plan: GroupPlan): Promise<unknown> {
    const parent = this.home()
    const group = new Group(plan.name, parent, plan.file ?? parent.file)
    group.skip ??= plan.skip
    if (plan.only) group.only = this.mark(parent, plan, 'describe')
    this.selection.noteGroup(plan.name)
    const finished = this.enqueue(parent, group, plan.site)
    const opening = new Task(this, group, plan.file?.title ?? (plan.name || 'describe'), plan.site)
    group.opening = opening
    this.context.run(group, () => opening.startStep(plan, plan.file ? '' : 'describe body'))
    return finished
  }

  /** Queues a heading. */
  declareHeader(text: string): void {
    const { group } = this
    if (this.busy || group !== this.root) {
      group.add({ kind: 'header', text })
      this.wake()
    } else {
      // At once, so that a log line which follows does not bring in the file's name first.
      group.header = text
      this.sink.heading(text)
    }
  }

  /** Adds a hook to the current group. */
  declareHook(kind: HookKind, work: Work): void {
    this.group.hooks[kind].push({ ...work, order: this.hookCount++ })
  }

  /** Counts a result and passes it on. */
  report(result: Result): void {
    if (result.failure) this.failures++
    this.sink.result(result)
  }

  /** Reports a failure that belongs to no test. */
  fail(name: string, failure: Failure): void {
    this.report({ heading: this.group.heading, name, failure })
  }

  /** Runs the top level's `afterAll` hooks once the queue is empty. */
  close(): void {
    this.closing = true
    this.wake()
  }

  /** Records that work was given up on. */
  noteAbandoned(): void {
    this.abandoned = true
  }

  /** Has the queue look again at what it waits for. */
  wake(): void {
    if (!this.busy) {
      this.busy = true
      this.sink.activity(true)
    }
    if (!this.asleep) return
    this.asleep = false
    soon(this.resume)
  }

  private readonly resume = (): void => {
    try {
      if (this.steps.next().value === 'breathe') soon(this.resume)
      else this.asleep = true
    } catch (value) {
      // Tested code has broken something that the walk relies on. What waits at the top level still runs.
      this.steps = this.loop()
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
        this.busy = false
        this.sink.activity(false)
        yield 'sleep'
      }
    }
  }

  /** The group for a new item. One that a hook declares is kept from the hooks, or it would come again for ever. */
  private home(): Group {
    const { group, origin } = this
    if (!origin?.inRepeatingHook) return group
    const apart = new Group('', group, group.file)
    apart.hookChain = [apart]
    return apart
  }

  /** Says whether a `.only` takes effect, and reports one that should not be there. */
  private mark(group: Group, marked: Job | GroupPlan, level: 'describe' | 'it'): boolean {
    if (group.skip !== undefined) return false
    const message = this.selection.noteMark(group, level)
    if (message !== undefined)
      this.fail(`.only on ${marked.name || 'a group'}`, { message, site: marked.site })
    return this.selection.allows(level)
  }

  private enqueue(group: Group, item: Job | Group, site: Site | undefined): Promise<unknown> {
    const finished = promised((resolve) => {
      item.finish = resolve
    })
    group.add(item)
    this.wake()
    const { origin } = this
    return origin && !origin.ended ? guardAgainstWaiting(finished, origin, site) : finished
  }
}

/** A stand-in for `finished` that fails `task`, instead of hanging, if the task waits for it. */
function guardAgainstWaiting(
  finished: Promise<unknown>,
  task: Task,
  site: Site | undefined,
): Promise<unknown> {
  const then: Promise<unknown>['then'] = (onValue, onError) => {
    if (task.ended) return finished.then(onValue, onError)
    task.fail({ message: AWAITED_INSIDE, site })
    return promised((resolve) => resolve(undefined)).then(onValue, onError)
  }
  // `await` goes straight past the `then` of a real promise.
  return Object.assign(Object.create(Promise.prototype), { then })
}
