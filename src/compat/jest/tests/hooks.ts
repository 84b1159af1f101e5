// The four hooks, and the clean-ups that they may return.
import {
  type Callable,
  checkBody,
  checkLimit,
  type Group,
  type HookKind,
  siteOf,
  type Task,
  theRun,
} from '../../../core/run.js'
import { isThenable, loadLexer, sourceOf } from '../../../core/values.js'
import { isSpy } from '../../../features/spies/calls.js'
import { behaviourByFlag, behaviourOf } from '../differences.js'
import { dialect, type Flavour } from '../flavour.js'
import { type Conventions, callFunction, runStep } from './context.js'
import { limitReader, withinLimit } from './limits.js'
import { watchBeforeAll } from './points.js'
import { isTooLate } from './refusals.js'
import type { TestFixtures } from './state.js'
import { addGroupCleanUp, hookLimits, stateOf } from './state.js'

/** The groups that have a hook. */
export const hooked = new WeakSet<Group>()

/** Whether an arrow function is one assignment, such as `() => (handler = createHandler())`. */
function isAssignment(hook: Callable): boolean {
  const [arrow, ...rest] = loadLexer().partsOfFunction(sourceOf(hook)).body
  const isTarget = ({ type, value }: { type: string; value: string }): boolean =>
    type === 'IdentifierName' || value === '.' || value === '('
  return arrow?.value === '=>' && rest.find((token) => !isTarget(token))?.value === '='
}

/**
 * Whether a hook has returned its clean-up. Jest ignores what a hook returns, so its users return functions by
 * chance, as in `() => jest.spyOn(...)`. Unless `--jest` says so, the globals may be serving a Vitest suite.
 */
function isCleanUp(value: unknown, hook: Callable, flavour: Flavour): value is Callable {
  if (typeof value !== 'function' || behaviourByFlag()?.hooksReturnCleanUps === false) return false
  if (behaviourOf(flavour).hooksReturnCleanUps) return true
  return !isSpy(value) && value.length === 0 && !isAssignment(hook) && !sourceOf(value).startsWith('class')
}

/** Makes one of the four functions that declare a hook. One that is a method of `test` has that function's fixtures. */
export function createHook(
  kind: HookKind,
  conventions: Conventions,
  fixtures?: TestFixtures,
): (fn: unknown, limit?: unknown) => void {
  const { flavour } = conventions
  return function hook(fn, given) {
    checkBody(fn, `${kind}(fn)`)
    checkLimit(given, `the time limit of ${kind}`)
    const site = siteOf(hook)
    if (isTooLate('hook', site)) return
    const run = theRun()
    const { group } = run
    const { hookLimit, reversesAfterHooks } = behaviourOf(flavour)
    const limitOfHook = limitReader(() => given ?? hookLimitOf(group) ?? dialect.hookTimeout ?? hookLimit)
    const body = (task: Task): unknown => {
      const limit = limitOfHook()
      task.setLimit(limit, "the hook's last argument")
      if (kind === 'beforeAll') watchBeforeAll(task)
      const keep = (value: unknown): void => {
        if (!isCleanUp(value, fn, flavour)) return
        const cleanUp = { body: () => value(), site, limit }
        if (kind === 'beforeAll') addGroupCleanUp(task.group, cleanUp)
        else stateOf(task).cleanUps.push(cleanUp)
      }
      const call = { fn, fixtures: task.isTest ? stateOf(task).fixtures : fixtures }
      const result = runStep(task, () =>
        withinLimit(limit, task, () => callFunction(call, task, conventions)),
      )
      if (kind.startsWith('after')) return result
      return isThenable(result) ? task.wait(result, keep) : keep(result)
    }
    if (kind.startsWith('after'))
      group.hookOrder = dialect.hookOrder ?? (reversesAfterHooks ? 'last first' : 'inner first')
    hooked.add(group)
    run.declareHook(kind, { body, site, limit: 0 })
  }
}

/** The limit that the group's file has set, or else a set-up file that it shares the process with. */
function hookLimitOf(group: Group | undefined): number | undefined {
  return group && (hookLimits.get(group.file) ?? hookLimitOf(group.top.parent))
}
