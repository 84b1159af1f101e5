import { clearTimeout, MAX_DELAY, promised, setTimeout } from './clock.js'
import type { Failure, Result, Site } from './results.js'
import { type Group, joinNames, type Work } from './tree.js'

/** What a task needs from the run. */
export interface TaskHost {
  report(result: Result): void
  /** Something that the queue was waiting for has happened. */
  wake(): void
  /** Work was given up on, and may have left handles open. */
  noteAbandoned(): void
}

/** One job while it runs: its hooks, its body and its teardowns, each a step. */
export class Task {
  /** What the job's promise resolves with. */
  value: unknown
  points = 0
  failed = false
  ended = false
  /** Whether this is a test or an assertion, and not set-up or clean-up. */
  isTest = false
  /** Whether ending the process is a fair thing for this task to do, once nothing else waits. */
  mayExit = false
  /** Names the running step where that is not the body, such as `afterEach hook`. */
  step = ''
  /** Said when the step runs out of time, such as `done() was never called`. */
  waitingFor: string | undefined
  teardowns: Work[] | undefined
  private work: Work | undefined
  private holds: Set<object> | undefined
  private timer: ReturnType<typeof setTimeout> | undefined
  private stepFailed = false
  private reported: Set<object> | undefined

  constructor(
    private readonly host: TaskHost,
    readonly group: Group,
    readonly name: string,
    readonly site: Site | undefined,
    private readonly hasPoints = false,
  ) {}

  /** Whether the running step still waits for something. */
  get waiting(): boolean {
    return this.holds !== undefined && this.holds.size > 0
  }

  /** Whether a hook is running that any further test would bring about again. */
  get inRepeatingHook(): boolean {
    return !this.ended && (/Each hook$/.test(this.step) || (!this.isTest && this.name === 'afterAll hook'))
  }

  /** The heading under which the task's output belongs at this moment. */
  get heading(): string {
    return this.hasPoints && this.step === '' ? this.ownHeading : this.verdictHeading
  }

  private get ownHeading(): string {
    return joinNames(this.group.path, this.name)
  }

  private get verdictHeading(): string {
    return this.points > 0 ? this.ownHeading : this.group.heading
  }

  /** Reports a point under the task's own heading. A task that makes none is one point itself. */
  point(name: string, failure?: Failure, skip?: string): void {
    this.points++
    if (failure) this.failed = true
    this.host.report({ heading: this.ownHeading, name, failure, skip })
  }

  /** Reports a failure of the task itself, also after it has ended. */
  fail(failure: Failure): void {
    this.failed = true
    this.stepFailed = true
    // One error can arrive by two ways, such as a report and then the rejection that it causes.
    const thrown = failure.thrown?.value
    if (typeof thrown === 'object' && thrown !== null) {
      this.reported ??= new Set()
      if (this.reported.has(thrown)) return
      this.reported.add(thrown)
    }
    const when = this.ended ? 'after it ended' : this.step
    this.host.report({
      heading: this.verdictHeading,
      name: when === '' ? this.name : `${this.name} (${when})`,
      failure: { ...failure, site: failure.site ?? this.work?.site ?? this.site },
    })
  }

  /** Keeps the running step from ending until the returned function is called. */
  hold(): () => void {
    this.holds ??= new Set()
    const { holds } = this
    const release = (): void => {
      if (holds.delete(release) && holds.size === 0) this.host.wake()
    }
    holds.add(release)
    return release
  }

  /** Holds the running step until `promise` settles. A rejection fails the task. */
  wait(promise: PromiseLike<unknown>, onValue?: (value: unknown) => void): void {
    const release = this.hold()
    promised((resolve) => resolve(promise))
      .then(onValue)
      .then(release, (value) => {
        this.fail({ thrown: { value } })
        release()
      })
  }

  /** Adds work to run when the body has ended, last added first. */
  teardown(work: Work): void {
    this.teardowns ??= []
    this.teardowns.push(work)
  }

  /** Starts a step. The caller waits while `waiting` holds, and then calls `endStep`. */
  startStep(work: Work, step: string): void {
    this.work = work
    this.step = step
    this.stepFailed = false
    this.waitingFor = undefined
    try {
      const result = work.body(this) as PromiseLike<unknown> | undefined
      if (typeof result?.then === 'function') this.wait(result)
    } catch (value) {
      this.fail({ thrown: { value } })
      this.stopWaiting()
    }
  }

  /** Starts the running step's time limit afresh. It never keeps the process alive. */
  startClock(): void {
    this.stopClock()
    const limit = this.work?.limit ?? 0
    if (limit <= 0 || limit > MAX_DELAY) return
    this.timer = setTimeout(() => this.giveUp(`timed out after ${limit} ms`), limit).unref()
  }

  /** Stops the time limit. */
  stopClock(): void {
    if (this.timer) clearTimeout(this.timer)
    this.timer = undefined
  }

  /** Ends a step, and says whether it went well. */
  endStep(): boolean {
    this.stopClock()
    this.work = undefined
    return !this.stepFailed
  }

  /** Fails a step that will not finish. One that has already failed needs no second reason. */
  giveUp(reason: string): void {
    if (!this.waiting) return
    const message = `${reason}: ${this.waitingFor ?? 'a promise never settled'}`
    if (!this.stepFailed) this.fail({ operator: 'timeout', message })
    this.stopWaiting()
  }

  /** Lets the queue go on without whatever the running step still waits for. */
  stopWaiting(): void {
    if (!this.waiting) return
    this.holds = undefined
    this.host.noteAbandoned()
    this.host.wake()
  }
}
