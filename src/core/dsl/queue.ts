import { runState, theRun } from '../run/current.js'
import type { HookKind, Step } from '../run/interface.js'
import { type Site, siteOf } from '../sites.js'
import { checkBody, currentLimit, keepValue, nameOf } from './declare.js'
import { refuseDone } from './done.js'

/**
 * Prints a heading, in its place on the queue.
 *
 * @example
 * header('the cart')
 */
export function header(text: string): void {
  runState().declareHeader(nameOf(text))
}

/**
 * Runs set-up or clean-up in its place on the queue. It is no point, unless it throws. The promise
 * never rejects, and resolves with the value of `fn`.
 *
 * @example
 * queue(() => database.clear())
 */
export function queue<T>(fn: () => T): Promise<Awaited<T>> {
  return theRun().declare({
    kind: 'setup',
    name: 'queue job',
    site: siteOf(queue),
    limit: currentLimit(),
    body(task) {
      checkBody(fn, 'queue')
      refuseDone(fn, 'queue')
      keepValue(task, fn)
    },
  }) as Promise<Awaited<T>>
}

function hookStep(name: string, fn: unknown, site: Site): Step {
  const body = (): unknown => {
    checkBody(fn, name)
    refuseDone(fn, name)
    return fn()
  }
  return { body, site, limit: currentLimit() }
}

function hook(kind: HookKind): (fn: () => unknown) => void {
  return function declareHook(fn) {
    theRun().declareHook(kind, hookStep(kind, fn, siteOf(declareHook)))
  }
}

/**
 * Runs once, before the first test or assertion of its group.
 *
 * @example
 * beforeAll(() => database.connect())
 */
export const beforeAll = hook('beforeAll')
/**
 * Runs once, after the last test or assertion of its group.
 *
 * @example
 * afterAll(() => database.close())
 */
export const afterAll = hook('afterAll')
/**
 * Runs before each test and assertion of its group, after the hooks of outer groups.
 *
 * @example
 * beforeEach(() => database.begin())
 */
export const beforeEach = hook('beforeEach')
/**
 * Runs after each test and assertion of its group, after the hooks of outer groups.
 *
 * @example
 * afterEach(() => database.rollback())
 */
export const afterEach = hook('afterEach')

/**
 * Runs once, after every test and every `afterAll` hook of the process, wherever it is called.
 *
 * @example
 * afterEverything(() => server.close())
 */
export function afterEverything(fn: () => unknown): void {
  const run = runState()
  run.declareFinalHook(run.root, hookStep('afterEverything', fn, siteOf(afterEverything)))
}
