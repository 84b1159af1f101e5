// What this layer keeps about each running test.

import { shared } from '../../../core/host.js'
import { activeTask, type Step, type Task } from '../../../core/run.js'

/** The state of one test, from its first `beforeEach` hook on. */
export interface TestState {
  readonly task: Task
  /** How many matchers it has called. */
  checks: number
  /** The `this` of the test's function and its hooks, as in Jasmine. */
  readonly self: object
  /** Vitest's context, which the test and its hooks have in common. */
  context?: Record<string, unknown>
  /** While the body of a test that must fail is running, the failures that did not stop it. */
  softFailures?: unknown[] | undefined
  /** What runs after the `afterEach` hooks, last first: the clean-ups of hooks and fixtures, then `onTestFinished`. */
  readonly cleanUps: Step[]
  readonly listeners: Step[]
}

const states = shared('jest tests', () => new WeakMap<Task, TestState>())

/** For each file that has set one, the time limit of its hooks. */
export const hookLimits = shared('hook limits', () => new WeakMap<object, number | undefined>())

/** The state of a test. */
export function stateOf(task: Task): TestState {
  const known = states.get(task)
  if (known) return known
  const state: TestState = { task, checks: 0, self: {}, cleanUps: [], listeners: [] }
  states.set(task, state)
  // A hook may still add to these lists, so they are read when their turn comes.
  for (const steps of [state.listeners, state.cleanUps]) {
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
export function failSoftly({ task, softFailures }: TestState, error: unknown): void {
  if (softFailures) softFailures.push(error)
  else task.fail({ thrown: { value: error } })
}
