// What this layer keeps about each running test.

import { shared } from '../../../core/host.js'
import { activeTask, type Failure, type Group, type Step, type Task, theRun } from '../../../core/run.js'

/** The default time limit of both libraries. */
export const USUAL_LIMIT = 5000

/** One fixture: a value, or a function that sets it up. */
export interface TestFixture {
  value: unknown
  /** Whether every test gets it, named or not. */
  auto: boolean
  /** One that is for a `worker` lasts as long as one for a `file`, as when Vitest isolates its files. */
  scope: string
  /** The names that its function asks for. */
  needs: string[]
  /** The fixture of this name that it has replaced, which it may build on. */
  base: TestFixture | undefined
}

/** The fixtures of a `test` function, by name. */
export type TestFixtures = Record<string, TestFixture>

/** The state of one test, from its first `beforeEach` hook on. */
export interface TestState {
  readonly task: Task
  /** How often it has called `expect`. */
  checks: number
  /** What `expect.assertions` has against that number, where it is judged before the `afterEach` hooks. */
  judgeCount?: () => Failure | undefined
  /** Set for a test that this layer has declared, and not the package root. */
  isOwn?: boolean
  /** Its time limit. */
  limit?: () => number
  fixtures?: TestFixtures | undefined
  /** The `this` of the test's function and its hooks, as in Jasmine. */
  readonly self: object
  /** Vitest's context, which the test and its hooks have in common. */
  context?: object
  /** While the body of a test that must fail is running, the failures that did not stop it. */
  softFailures?: unknown[] | undefined
  /** Set for a test that has failed as it was meant to. */
  failedAsMeant?: boolean
  /** What runs after the `afterEach` hooks, last first: the clean-ups of hooks, of fixtures, and `onTestFinished`. */
  readonly cleanUps: Step[]
  readonly fixtureEnds: Step[]
  readonly listeners: Step[]
}

const states = shared('jest tests', () => new WeakMap<Task, TestState>())

/** For each file that has set one, the time limit of its hooks. */
export const hookLimits = shared('hook limits', () => new WeakMap<object, number | undefined>())

/** What the `beforeAll` hooks of each group have returned, and the ends of the fixtures that last for a file. */
const groupCleanUps = new WeakMap<Group, { ofHooks: Step[]; ofFixtures: Step[] }>()

/** Has a clean-up run after the `afterAll` hooks of a group, last added first. Those of fixtures come last. */
export function addGroupCleanUp(group: Group, cleanUp: Step, isOfFixture = false): void {
  const steps = groupCleanUps.get(group) ?? { ofHooks: [], ofFixtures: [] }
  const body = (task: Task): void => {
    groupCleanUps.delete(group)
    for (const step of [...steps.ofFixtures, ...steps.ofHooks]) task.teardown(step, 'body')
  }
  if (!groupCleanUps.has(group)) theRun().declareFinalHook(group, { body, site: undefined, limit: 0 })
  groupCleanUps.set(group, steps)
  steps[isOfFixture ? 'ofFixtures' : 'ofHooks'].push(cleanUp)
}

/** The state of a test. */
export function stateOf(task: Task): TestState {
  const known = states.get(task)
  if (known) return known
  const state: TestState = { task, checks: 0, self: {}, cleanUps: [], fixtureEnds: [], listeners: [] }
  states.set(task, state)
  // A hook may still add to these lists, so they are read when their turn comes.
  for (const steps of [state.listeners, state.fixtureEnds, state.cleanUps]) {
    const body = (): void => {
      for (const step of steps.splice(0)) task.teardown(step)
    }
    task.afterHooks({ body, site: undefined, limit: 0 })
  }
  return state
}

/** The state of the test that the running code belongs to, if it belongs to one. */
export function runningTest(): TestState | undefined {
  const task = activeTask()
  return task?.isTest ? stateOf(task) : undefined
}

/** Fails a test without stopping it. */
export function failSoftly({ task, softFailures }: TestState, failure: Failure): void {
  if (softFailures) softFailures.push(failure.thrown?.value)
  else task.fail(failure)
}
