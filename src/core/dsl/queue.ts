import { misuse } from '../expect/errors.js'
import { runState, theRun } from '../run/current.js'
import type { HookKind } from '../run/interface.js'
import { siteOf } from '../sites.js'
import { sourceOf } from '../values/kinds.js'
import { checkBody, currentLimit, keepValue, nameOf } from './declare.js'

/** Prints a heading, in its place on the queue. */
export function header(text: string): void {
  runState().declareHeader(nameOf(text))
}

/**
 * Runs set-up or clean-up in its place on the queue. It is no point, unless it throws. The promise
 * never rejects, and resolves with the value of `fn`.
 */
export function queue<T>(fn: () => T): Promise<Awaited<T>> {
  return theRun().declare({
    kind: 'setup',
    name: 'queue job',
    site: siteOf(queue),
    limit: currentLimit(),
    body(task) {
      checkBody(fn, 'queue')
      keepValue(task, fn)
    },
  }) as Promise<Awaited<T>>
}

function hook(kind: HookKind): (fn: () => unknown) => void {
  return function declareHook(fn) {
    const body = (): unknown => {
      checkBody(fn, kind)
      if (fn.length > 0 && /^[^=({]*\(?\s*\bdone\b/.test(sourceOf(fn)))
        throw misuse(`${kind} passes no done: return a promise instead`)
      return fn()
    }
    theRun().declareHook(kind, { body, site: siteOf(declareHook), limit: currentLimit() })
  }
}

/** Runs once, before the first test or assertion of its group. */
export const beforeAll = hook('beforeAll')
/** Runs once, after the last test or assertion of its group. */
export const afterAll = hook('afterAll')
/** Runs before each test and assertion of its group, after the hooks of outer groups. */
export const beforeEach = hook('beforeEach')
/** Runs after each test and assertion of its group, after the hooks of outer groups. */
export const afterEach = hook('afterEach')
