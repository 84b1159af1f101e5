// The four hooks. The queue runs the `before` kinds in the order that these libraries have. The `after` kinds are
// kept here, and handed to the queue as teardowns, which run last first.

import { shared } from '../../../core/host.js'
import {
  type Callable,
  checkBody,
  checkLimit,
  type Group,
  type HookKind,
  type Step,
  siteOf,
  type Task,
  theRun,
} from '../../../core/run.js'
import { isThenable, sourceOf } from '../../../core/values.js'
import { isSpy } from '../../../features/spies/calls.js'
import type { Flavour } from '../flavour.js'
import { allowingSkip, type Conventions, lastArguments, USUAL_LIMIT } from './context.js'
import { hookLimits, stateOf } from './state.js'

/** What runs after a group's tests. Each list has the step that runs last at its start. */
interface Endings {
  afterEach: Step[]
  afterAll: Step[]
  /** What the `beforeAll` hooks have returned. */
  cleanUps: Step[]
}

const endingsByGroup = shared('jest hooks', () => new WeakMap<Group, Endings>())

const groupsAround = (group: Group): Group[] => [...(group.parent ? groupsAround(group.parent) : []), group]

/** Queues all that follows a test's body: inner hooks before outer ones, then clean-ups, then listeners. */
function windDown(task: Task): void {
  const state = stateOf(task)
  if (state.isWindingDown) return
  state.isWindingDown = true
  // A hook may still add to these lists, so they are read when their turn comes.
  for (const steps of [state.listeners, state.cleanUps]) {
    const body = (): void => {
      for (const step of steps.splice(0)) task.teardown(step)
    }
    task.teardown({ body, site: undefined, limit: 0 })
  }
  for (const group of groupsAround(task.group))
    for (const step of endingsByGroup.get(group)?.afterEach ?? []) task.teardown(step, 'afterEach')
}

/** The endings of the current group. From the first call on, the queue comes here for them. */
export function currentEndings(): Endings {
  const run = theRun()
  const known = endingsByGroup.get(run.group)
  if (known) return known
  const endings: Endings = { afterEach: [], afterAll: [], cleanUps: [] }
  endingsByGroup.set(run.group, endings)
  const closeGroup = (task: Task): void => {
    for (const step of [...endings.cleanUps.splice(0), ...endings.afterAll]) task.teardown(step, 'body')
  }
  run.declareHook('afterEach', { body: windDown, site: undefined, limit: 0 })
  run.declareHook('afterAll', { body: closeGroup, site: undefined, limit: 0 })
  return endings
}

/**
 * Whether a hook has returned its clean-up. Jest ignores what a hook returns, so its users return functions by
 * chance, as in `() => jest.spyOn(...)` and `() => (handler = createHandler())`.
 */
function isCleanUp(value: unknown, hook: Callable, flavour: Flavour): value is Callable {
  if (typeof value !== 'function') return false
  if (flavour === 'vitest') return true
  const isAssignment = /^[^={]*=>[\s(]*[\w$.]+\s*=[^=>]/.test(sourceOf(hook))
  return !isSpy(value) && value.length === 0 && !isAssignment && !sourceOf(value).startsWith('class')
}

/** Makes one of the four functions that declare a hook. */
export function createHook(kind: HookKind, conventions: Conventions): (fn: unknown, limit?: unknown) => void {
  const { flavour } = conventions
  return function hook(fn, given) {
    checkBody(fn, `${kind}(fn)`)
    checkLimit(given, `the time limit of ${kind}`)
    const site = siteOf(hook)
    const endings = currentEndings()
    const body = (task: Task): unknown => {
      const limit = given ?? hookLimitOf(task.group) ?? (flavour === 'jest' ? USUAL_LIMIT : 2 * USUAL_LIMIT)
      task.setLimit(limit)
      const keep = (value: unknown): void => {
        const cleanUps = kind === 'beforeAll' ? endings.cleanUps : stateOf(task).cleanUps
        if (isCleanUp(value, fn, flavour)) cleanUps.push({ body: () => value(), site, limit })
      }
      const result = allowingSkip(() =>
        fn.apply(stateOf(task).self, lastArguments(fn, [], task, conventions)),
      )
      if (kind.startsWith('after')) return result
      return isThenable(result) ? task.wait(result, keep) : keep(result)
    }
    const step = { body, site, limit: 0 }
    if (kind === 'beforeAll' || kind === 'beforeEach') theRun().declareHook(kind, step)
    // Within one group, Jest runs these in the order of the file, and Vitest backwards.
    else if (flavour === 'jest') endings[kind].unshift(step)
    else endings[kind].push(step)
  }
}

/** The limit that the group's file has set, or else a set-up file that it shares the process with. */
function hookLimitOf(group: Group | undefined): number | undefined {
  return group && (hookLimits.get(group.file) ?? hookLimitOf(group.top.parent))
}
