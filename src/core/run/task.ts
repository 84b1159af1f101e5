import { host, type Timer } from '../host.js'
import type { Site } from '../sites.js'
import { clearTimeout, MAX_DELAY, promised, setTimeout } from './clock.js'
import type { Audit } from './file.js'
import { type GroupState, joinNames } from './group.js'
import { waitHints } from './hints.js'
import type { Declaration, Phase, Step, Task } from './interface.js'
import type { Failure, Result } from './results.js'

/** What a task needs from the run. */
export interface TaskOwner {
  report(result: Result): void
  /** Something that the queue was waiting for has happened. */
  wake(): void
  noteAbandoned(): void
}

/** What a task runs: a declaration of either kind, one of a group's own hooks, or a group's body. */
type TaskKind = 'test' | 'setup' | 'beforeAll' | 'afterAll' | 'group'

/** What follows a task's name in a point that fails outside its body. */
const PHASE_NAMES: Record<Exclude<Phase, 'body'>, string> = {
  beforeEach: 'beforeEach hook',
  afterEach: 'afterEach hook',
  teardown: 'teardown',
  describe: 'describe body',
}

/** A task, with the parts that only the queue uses. */
export class TaskState implements Task {
  /** What the promise of the declaration resolves with. */
  value: unknown
  points = 0
  failed = false
  ended = false
  phase: Phase = 'body'
  /** Why the test skipped itself, if it did. */
  skipped: string | undefined
  mayExit = false
  needsCheck = false
  audit: Audit | undefined
  declare expectsFailure?: boolean
  declare takeFailure?: Task['takeFailure']
  teardowns: [Step, Phase][] | undefined
  declare lastSteps?: Step[]
  cleanUps: (() => void)[] | undefined
  private step: Step | undefined
  /** The limit that `setLimit` gave the running step. */
  private limit: number | undefined
  declare private limitSetting: string | undefined
  private waitingFor: string | undefined
  /** Whether the running step waits for something that the user has left out, and not for an event. */
  waitsForCode = false
  private holds: Set<object> | undefined
  private timer: Timer | undefined
  private stepFailed = false
  private reported: Set<object> | undefined

  constructor(
    private readonly owner: TaskOwner,
    private readonly kind: TaskKind,
    readonly group: GroupState,
    readonly name: string,
    /** The declaration or the hook that it runs. */
    private readonly source: Pick<Declaration, 'site' | 'hasPoints'>,
  ) {}

  get site(): Site | undefined {
    return this.source.site
  }

  /** Node keeps the async context on each promise, and would print all of this with it. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return '[Tapwright]'
  }

  get isTest(): boolean {
    return this.kind === 'test'
  }

  get waiting(): boolean {
    return this.holds !== undefined && this.holds.size > 0
  }

  /** Whether a hook is running that would run again for any test that it declares. */
  get inRepeatingHook(): boolean {
    return (
      !this.ended && (this.phase === 'beforeEach' || this.phase === 'afterEach' || this.kind === 'afterAll')
    )
  }

  /** The heading under which the task's output belongs at this moment. */
  get heading(): string {
    return this.source.hasPoints && this.phase === 'body' ? this.ownHeading : this.verdictHeading
  }

  private get ownHeading(): string {
    return joinNames(this.group.path, this.name)
  }

  private get verdictHeading(): string {
    return this.points > 0 ? this.ownHeading : this.group.heading
  }

  point(name: string, failure?: Failure, skip?: string): void {
    this.points++
    if (failure) this.failed = true
    this.owner.report({ heading: this.ownHeading, name, failure, skip })
  }

  /** `remark` is added to the point's name. */
  fail(failure: Failure, remark?: string): void {
    this.stepFailed = true
    // One error can arrive by two ways, such as a report and then the rejection that it causes.
    const thrown = failure.thrown?.value
    if (typeof thrown === 'object' && thrown !== null) {
      this.reported ??= new Set()
      if (this.reported.has(thrown)) return
      this.reported.add(thrown)
    }
    if (this.takeFailure?.(failure)) return
    this.failed = true
    this.group.file.failed = true
    const phase = this.ended ? 'after it ended' : this.phase !== 'body' && PHASE_NAMES[this.phase]
    const when = [phase, remark].filter(Boolean).join(', ')
    this.owner.report({
      heading: this.verdictHeading,
      name: when ? `${this.name} (${when})` : this.name,
      failure: { ...failure, site: failure.site ?? this.step?.site ?? this.site },
    })
  }

  skip(reason: string): void {
    this.skipped = reason
  }

  setValue(value: unknown): void {
    this.value = value
  }

  hold(): () => void {
    this.holds ??= new Set()
    const { holds } = this
    const release = (): void => {
      if (holds.delete(release) && holds.size === 0) this.owner.wake()
    }
    holds.add(release)
    return release
  }

  wait(promise: PromiseLike<unknown>, onValue?: (value: unknown) => void): void {
    const release = this.hold()
    const over = promised((resolve) => resolve(promise))
      .then(onValue)
      .then(release, (value) => {
        this.fail({ thrown: { value } })
        release()
      })
    host.follow?.(over)
  }

  explainWait(reason: string | undefined, isMissingCode = false): string | undefined {
    this.waitsForCode = isMissingCode
    const before = this.waitingFor
    this.waitingFor = reason
    return before
  }

  stopWaiting(): void {
    if (!this.waiting) return
    this.holds = undefined
    this.owner.noteAbandoned()
    this.owner.wake()
  }

  setLimit(limit: number, setting?: string): void {
    this.limit = limit
    this.limitSetting = setting
    if (this.waiting) this.startClock()
  }

  teardown(step: Step, phase: Phase = 'teardown'): void {
    this.teardowns ??= []
    this.teardowns.push([step, phase])
  }

  afterHooks(step: Step): void {
    this.lastSteps ??= []
    this.lastSteps.push(step)
  }

  allowExit(): void {
    this.mayExit = true
  }

  waiveCheck(): void {
    this.needsCheck = false
  }

  addCleanUp(fn: () => void): void {
    this.cleanUps ??= []
    this.cleanUps.push(fn)
  }

  /** Starts a step. The caller waits while `waiting` holds, and then calls `endStep`. */
  startStep(step: Step, phase: Phase): void {
    this.step = step
    this.limit = undefined
    this.phase = phase
    this.stepFailed = false
    this.waitingFor = undefined
    try {
      const result = step.body(this) as PromiseLike<unknown> | undefined
      if (typeof result?.then === 'function') this.wait(result)
    } catch (value) {
      this.fail({ thrown: { value } })
      this.stopWaiting()
    }
  }

  /** Fails a task that would pass although its checks are not in order. */
  judgeChecks(): void {
    if (!this.audit || this.failed || this.skipped !== undefined) return
    const problem = this.audit.problem(this.group.file, this.needsCheck)
    this.phase = 'body'
    if (problem) this.fail(problem)
  }

  /** Starts the running step's time limit afresh. Its timer never keeps the process alive. */
  startClock(): void {
    this.stopClock()
    const limit = this.limit ?? this.step?.limit ?? 0
    if (limit <= 0 || limit > MAX_DELAY) return
    this.timer = setTimeout(() => this.timeOut(limit), limit).unref()
  }

  private timeOut(limit: number): void {
    if (host.isDebugged?.()) return
    this.waitingFor ??= 'it was still waiting for a promise'
    const setting = this.limit === undefined ? "test.timeout or a test's timeout option" : this.limitSetting
    const advice =
      setting && !this.waitsForCode ? [`If it is only slow, raise the limit with ${setting}`] : []
    this.giveUp(`timed out after ${limit} ms`, ...advice)
  }

  /** Stops the time limit. */
  stopClock(): void {
    clearTimeout(this.timer)
    this.timer = undefined
  }

  /** Ends a step, and says whether it went well. */
  endStep(): boolean {
    this.stopClock()
    this.step = undefined
    return !this.stepFailed
  }

  /** Fails a step that will not finish, unless it has failed already. `advice` follows the reason. */
  giveUp(reason: string, ...advice: string[]): void {
    if (!this.waiting) return
    const message = [
      `${reason}: ${this.waitingFor ?? 'a promise never settled'}`,
      ...waitHints(),
      ...advice,
    ].join('. ')
    if (!this.stepFailed) this.fail({ operator: 'timeout', message })
    this.stopWaiting()
  }
}
