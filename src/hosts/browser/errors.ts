// The errors that nothing caught, which a browser would only log.

import { shared } from '../../core/host.js'
import { framesOf, placed, type Site, setImmediate, siteAt, siteOf } from '../../core/run.js'
import { currentRunState, reportUncaught, runState } from '../../core/session.js'
import { mismatchOf, printThrown } from '../../core/values.js'
import { isCaughtByReact, isExpected } from '../error-events.js'
import { parseStack } from '../stacks.js'
import { context, type Owner } from './context.js'
import type { BrowserRun } from './run.js'

const CALLERS = 10

/** The errors that each owner has had, so that an interval which throws fails it once. */
const reported = shared('browser errors', () => new WeakMap<object, Set<string>>())

/** Makes the uncaught errors of a window fail the run. A second call for one window changes nothing. */
export const watchErrors = shared('browser error listeners', () => (window: Window): void => {
  window.addEventListener('error', onError, true)
  window.addEventListener('unhandledrejection', onRejection, true)
})

/** Fails the test that the running code belongs to, or else the run. The test goes on. */
export function failOwner(thrown: unknown, site?: Site): void {
  const run = runState()
  const failure = { thrown: { value: thrown }, site }
  if (run.origin) run.origin.fail(failure)
  else run.fail('an error in the page', failure)
}

/** In a page, what was set going for all tests fails the one that is running, as on happy-dom. */
function ownerToFail(owner: Owner): Owner {
  const run = currentRunState() as BrowserRun | undefined
  const isForAll = !owner || ('ended' in owner && owner.ended && !owner.isTest)
  return run?.isPage && isForAll ? (run.task ?? null) : owner
}

const isCheck = (thrown: unknown): boolean => mismatchOf(thrown) !== undefined

function isFirstReport(owner: object, thrown: unknown): boolean {
  const said = reported.get(owner) ?? new Set()
  const words = `${printThrown(thrown)} ${Object(thrown).stack}`
  const isNew = !said.has(words)
  reported.set(owner, said.add(words))
  return isNew
}

function onError(event: Event): void {
  // A test may dispatch such an event itself, to try a handler.
  if (!event.isTrusted) return
  if (!('lineno' in event)) {
    onFailedLoad(event.target as Element)
    return
  }
  const { error, message, filename: file, lineno: line, colno: column } = event as ErrorEvent
  // This is a notice that the observer's work goes on in the next frame.
  if (!error && message.startsWith('ResizeObserver loop')) return
  const callers = parseStack(siteOf(onError, CALLERS))
  if (isCaughtByReact(callers)) return
  // The error of a worker comes only as text, and a syntax error has no frames.
  const thrown = error ?? Object.assign(new Error(message), { stack: '' })
  const site = file && line > 0 && framesOf(thrown).length === 0 ? siteAt({ file, line, column }) : undefined
  if (site && typeof thrown === 'object') placed(thrown, site)

  // The code that dispatched an event goes on after a listener's error. Anything else that threw is over.
  const goesOn = context.isDirect || callers.length > 0
  const owner = ownerToFail(goesOn ? (context.getStore() ?? null) : context.takeThrower())
  const run = runState() as BrowserRun
  const report = (): void => {
    if (!isFirstReport(owner ?? run, thrown)) return
    if (goesOn || run.isPage) context.run(owner, failOwner, thrown, site)
    else context.run(owner, reportUncaught, run, thrown, 'uncaught exception', isCheck(thrown))
  }
  if (run.isPage || !goesOn) {
    report()
    return
  }
  // In a script, a later listener may still say that the error was expected.
  const release = run.task?.hold()
  setImmediate(() => {
    if (!isExpected(event, thrown)) report()
    release?.()
  })
}

/** A script that never ran may have held tests, and a page without its own styles is not the page to test. */
function onFailedLoad(element: Element): void {
  const what = nameOfNeeded(element)
  if (what) failOwner(Object.assign(new Error(`${what} could not be loaded`), { stack: '' }))
}

function nameOfNeeded(element: Element): string | undefined {
  if (element.localName === 'script') {
    const source = element.getAttribute('src')
    return source === null ? 'a module that an inline script imports' : `the script ${source}`
  }
  const { rel, href } = element as HTMLLinkElement
  const isOwnStyle = rel === 'stylesheet' && href.startsWith(`${location.origin}/`)
  return isOwnStyle ? `the style sheet ${element.getAttribute('href')}` : undefined
}

function onRejection({ reason, isTrusted }: PromiseRejectionEvent): void {
  if (!isTrusted) return
  const run = runState()
  if (isFirstReport(run.origin ?? run, reason))
    reportUncaught(run, reason, 'unhandled rejection', isCheck(reason))
}
