// The four hooks, and the clean-ups that they may return.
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
import { isThenable, loadLexer, sourceOf } from '../../../core/values.js'
import { isSpy } from '../../../features/spies/calls.js'
import { dialect, type Flavour } from '../flavour.js'
import { allowingSkip, type Conventions, lastArguments, USUAL_LIMIT } from './context.js'
import { withinLimit } from './limits.js'
import { hookLimits, stateOf } from './state.js'

/** What the `beforeAll` hooks of each group have returned. */
const groupCleanUps = new WeakMap<Group, Step[]>()

/** Has a clean-up run after the `afterAll` hooks of a group, last added first. */
function addGroupCleanUp(group: Group, cleanUp: Step): void {
  const steps = groupCleanUps.get(group) ?? []
  groupCleanUps.set(group, steps)
  if (steps.push(cleanUp) > 1) return
  const body = (task: Task): void => {
    for (const step of steps.splice(0)) task.teardown(step, 'body')
  }
  theRun().declareFinalHook(group, { body, site: undefined, limit: 0 })
}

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
  if (typeof value !== 'function' || dialect.flavour === 'jest') return false
  if (flavour === 'vitest') return true
  return !isSpy(value) && value.length === 0 && !isAssignment(hook) && !sourceOf(value).startsWith('class')
}

/** Makes one of the four functions that declare a hook. */
export function createHook(kind: HookKind, conventions: Conventions): (fn: unknown, limit?: unknown) => void {
  const { flavour } = conventions
  return function hook(fn, given) {
    checkBody(fn, `${kind}(fn)`)
    checkLimit(given, `the time limit of ${kind}`)
    const site = siteOf(hook)
    const body = (task: Task): unknown => {
      const limit =
        given ??
        hookLimitOf(task.group) ??
        dialect.hookTimeout ??
        (flavour === 'jest' ? USUAL_LIMIT : 2 * USUAL_LIMIT)
      task.setLimit(limit, "the hook's last argument")
      const keep = (value: unknown): void => {
        if (!isCleanUp(value, fn, flavour)) return
        const cleanUp = { body: () => value(), site, limit }
        if (kind === 'beforeAll') addGroupCleanUp(task.group, cleanUp)
        else stateOf(task).cleanUps.push(cleanUp)
      }
      const result = allowingSkip(() =>
        withinLimit(limit, task, () =>
          fn.apply(stateOf(task).self, lastArguments(fn, [], task, conventions)),
        ),
      )
      if (kind.startsWith('after')) return result
      return isThenable(result) ? task.wait(result, keep) : keep(result)
    }
    const run = theRun()
    if (kind.startsWith('after'))
      run.group.hookOrder = dialect.hookOrder ?? (flavour === 'jest' ? 'inner first' : 'last first')
    run.declareHook(kind, { body, site, limit: 0 })
  }
}

/** The limit that the group's file has set, or else a set-up file that it shares the process with. */
function hookLimitOf(group: Group | undefined): number | undefined {
  return group && (hookLimits.get(group.file) ?? hookLimitOf(group.top.parent))
}
