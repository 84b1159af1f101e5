// What an extension can see of the run, and do with it. The classes behind these interfaces are private.
import type { Site } from '../sites.js'
import type { FileState } from './file.js'
import type { Failure, Result } from './results.js'

/** The limit for async work, in milliseconds, where the user set none. */
export const DEFAULT_LIMIT = 30_000

/** An argument such as `cart.test.js:42`. */
export interface LineFilter {
  /** The title of the test file that it applies to. */
  title: string
  /** That file as a stack frame names it. */
  file: string
  line: number
  /** The statements that hold the line, from a line and a column to another. An inner one has a higher rank. */
  statements: { start: [number, number]; end: [number, number]; rank: number }[]
}

/** Which tests to run. */
export interface Filters {
  /** `--only`: run nothing but what is marked, on any level or on the one named. */
  only?: 'any' | 'describe' | 'it' | undefined
  /** `--grep`: text that a test's full name must contain. */
  grep?: string | undefined
  /** `-t` of Jest and Vitest: a regular expression that a test's names, joined by spaces, must match. */
  namePattern?: { source: string; flags: string; separator?: string } | undefined
  /** In the files that these name, only the tests that hold their lines run. */
  lines?: LineFilter[] | undefined
  /** `--bail`: skip the tests after the first failure. */
  bail?: boolean | undefined
  /** The leading arguments, which may name a group and a test in it. */
  names?: string[] | undefined
  /** Whether a `.only` is a failure, as it is in CI. */
  forbidOnly?: boolean | undefined
}

/** How a run was asked to go. */
export interface RunSettings extends Filters {
  /** Whether each result gets a duration. */
  timed?: boolean | undefined
  /** `--strict-checks`: fail the tests that pass without checking what their author meant. */
  strictChecks?: boolean | undefined
  /** `--force-exit`: end soon after the last test, whatever is still open. */
  forceExit?: boolean | undefined
  /** `--update-snapshots`: write snapshots instead of comparing with them. */
  updateSnapshots?: boolean | undefined
}

/** One function of the user's, such as a test's body or a hook, with the time limit for its async work. */
export interface Step {
  /** Runs it. If this returns a promise, the task waits for that. */
  body(task: Task): unknown
  site: Site | undefined
  limit: number
}

/** How a test or a group was marked. */
export interface Marks {
  /** Why it is skipped. It may be empty. */
  skip?: string | undefined
  only?: boolean | undefined
}

/** Something to put on the queue: a test, or set-up, which is no point unless it fails. */
export interface Declaration extends Step, Marks {
  kind: 'test' | 'setup'
  name: string
  /** Whether the test is expected to make points of its own, under its own heading. */
  hasPoints?: boolean | undefined
  note?: string | undefined
  /** Set for a test that is no point itself when it passes or is skipped, as in tape. */
  silent?: boolean
  /** Set for a check that was made as it was declared. If that has failed, no filter can make it a skip. */
  isMade?: boolean
  /** Gets the task before its `beforeEach` hooks run. */
  onStart?: (task: Task) => void
}

/** A group to put on the queue. With a `file`, it is the top level of that file. */
export interface GroupDeclaration extends Step, Marks {
  name: string
  file?: FileState
}

/** The four kinds of hook. */
export type HookKind = 'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach'

/**
 * The order of a group's `afterEach` and `afterAll` hooks.
 *
 * - `outer first`: after the hooks of outer groups, as they were declared.
 * - `inner first`: before the hooks of outer groups, as they were declared. Jest and mocha have this order.
 * - `last first`: before the hooks of outer groups, and backwards. Vitest has this order.
 */
export type HookOrder = 'outer first' | 'inner first' | 'last first'

/** Which of its steps a task is in. */
export type Phase = 'body' | 'beforeEach' | 'afterEach' | 'teardown' | 'describe'

/** A `describe` block, or the top level of a file. */
export interface Group {
  readonly name: string
  readonly parent: Group | undefined
  /** The top level of this group's file. */
  readonly top: Group
  readonly file: Readonly<Pick<FileState, 'title' | 'path' | 'failed'>>
  /** The heading for points that have none of their own. */
  readonly heading: string
  hookOrder: HookOrder
  /** How many tests still wait here, at any depth. */
  countTests(): number
}

/** A declaration while it runs, with its hooks and teardowns. A group's body and hooks run as tasks too. */
export interface Task {
  readonly name: string
  readonly group: Group
  readonly site: Site | undefined
  /** Whether this is a test or an assertion, and not set-up or clean-up. */
  readonly isTest: boolean
  readonly phase: Phase
  /** How many points it has reported under its own heading. */
  readonly points: number
  failed: boolean
  readonly ended: boolean
  /** Set for a test that is marked as failing, whose values are known to be wrong. */
  expectsFailure?: boolean
  /** Sees each failure first. If it returns `true`, the running step has failed, but the rest is left to it. */
  takeFailure?: ((failure: Failure) => boolean) | undefined
  /** Whether the running step still waits for something. */
  readonly waiting: boolean
  /** Reports a failure of the task itself, also after it has ended. */
  fail(failure: Failure): void
  /** Reports a point under the task's own heading. A test that makes none is one point itself. */
  point(name: string, failure?: Failure, skip?: string): void
  /** Has a test that does not fail reported as skipped. The caller must stop the test's code itself. */
  skip(reason: string): void
  /** Sets what the promise of the declaration resolves with. */
  setValue(value: unknown): void
  /** Keeps the running step from ending until the returned function is called. */
  hold(): () => void
  /** Holds the running step until `promise` settles. A rejection fails the task. */
  wait(promise: PromiseLike<unknown>, onValue?: (value: unknown) => void): void
  /**
   * Sets what is said if the running step never ends, and returns what would have been said before.
   * `isMissingCode` says that the cause is something which the user left out, so no advice on timers is due.
   */
  explainWait(reason: string | undefined, isMissingCode?: boolean): string | undefined
  /** Lets the queue go on without whatever the running step still waits for. */
  stopWaiting(): void
  /** Gives the running step a new time limit, counted from now. `setting` tells a user what raises it. */
  setLimit(limit: number, setting?: string): void
  /** Adds a step to run when the body has ended, last added first. Its failures are named after `phase`. */
  teardown(step: Step, phase?: Phase): void
  /** Adds a step to run after the `afterEach` hooks, last added first. */
  afterHooks(step: Step): void
  /** Tells `--strict-checks` that this test has found something out, even if it makes no assertion. */
  waiveCheck(): void
  /** Makes it no fault if this task ends the process, once nothing else waits. */
  allowExit(): void
}

/** The one serial queue of a process. */
export interface Run {
  readonly settings: Readonly<RunSettings>
  /** The task that started the running code, followed through timers and promises. It may have ended. */
  readonly origin: Task | undefined
  /** The task that the queue is at. */
  readonly task: Task | undefined
  /** The group that a declaration made now belongs to. */
  readonly group: Group
  /** Whether anything is on the queue. */
  readonly busy: boolean
  /** How many points have failed so far. */
  readonly failures: number
  /** Queues a test or set-up. The promise never rejects, and resolves with the task's value. */
  declare(declaration: Declaration): Promise<unknown>
  /** Queues a group, and runs its body at once to learn what it holds. */
  declareGroup(declaration: GroupDeclaration): Promise<unknown>
  /** Adds a hook to the current group. */
  declareHook(kind: HookKind, step: Step): void
  /** Adds a hook that runs once, after the `afterAll` hooks of `group`, even if all of its tests are skipped. */
  declareFinalHook(group: Group, step: Step): void
  /** Calls `fn` so that what it declares belongs to `group`. */
  inGroup<Value>(group: Group, fn: () => Value): Value
  /** Counts a result and passes it on. */
  report(result: Result): void
  /** Reports a failure that belongs to no test. */
  fail(name: string, failure: Failure): void
  /** Prints a line among the results. */
  note(text: string): void
  /** Records that a test was given up on, which may have left handles open that nothing will close. */
  noteAbandoned(): void
  /** Has the run end soon after its last test, as `--force-exit` does. */
  forceExit(): void
  /** Calls `listener` whenever the queue gets work, or has none left. */
  onActivity(listener: (busy: boolean) => void): void
}
