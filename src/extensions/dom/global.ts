import { shared } from '../../core/host.js'
import { currentRun, soon } from '../../core/run.js'
import { isCaughtByReact, isExpected } from '../../hosts/error-events.js'
import { isForPages, makeGlobal, setProperty } from '../../hosts/node/global-window.js'
import { callers } from '../../hosts/node/stacks/callers.js'
import { loadPeer } from '../../support/peer.js'
import { isNode } from './helpers/markup.js'
import { teachInspect } from './helpers/printing.js'
import { preparePage } from './page.js'
import { failRunningTest } from './report.js'
import { DEFAULT_URL } from './source.js'
import { watchTestingLibrary } from './testing-library.js'

/** The DOMs that can be made global. */
export type DomName = 'happy-dom' | 'jsdom'

const BLANK = '<!DOCTYPE html><html><head></head><body></body></html>'

const PRIVATE = /^[_$]|^(?:root|GLOBAL)$/

const watched = shared('watched windows', () => new WeakSet<object>())

function makeWindow(dom: DomName, url: string): Window {
  if (dom === 'jsdom') {
    const { JSDOM } = loadPeer<{ JSDOM: new (html: string, options: object) => { window: Window } }>(
      'jsdom',
      "dom: 'jsdom'",
      'jsdom@26',
    )
    return new JSDOM(BLANK, { url, pretendToBeVisual: true }).window
  }
  const { tab } = preparePage(
    { html: BLANK, url, name: 'global page' },
    { scripts: true, watchesErrors: true },
  )
  void tab.load(true)
  tab.visit.loading = false
  return tab.window
}

/** Makes a window's properties global, unless there is a global document, and watches it for errors. */
export function installDom(dom: DomName = 'happy-dom', url = DEFAULT_URL): void {
  if (typeof document === 'undefined') {
    const window = makeWindow(dom, url)
    makeGlobal(window, {
      names: Object.getOwnPropertyNames(window).filter((name) => !PRIVATE.test(name)),
      replaces: isForPages,
      // What a test assigns shows on both sides, as if they were one object.
      assign: (name, value) => setProperty(window, name, value),
    })
    // Tests talk to their own servers and mocks through Node's.
    Object.defineProperty(window, 'fetch', {
      configurable: true,
      get: () => globalThis.fetch,
      set: (value) => setProperty(globalThis, 'fetch', value),
    })
  }
  teachInspect(document)
  watchTestingLibrary()
  watchErrors(document.defaultView ?? window)
}

/** DOMs and React turn an error in a listener into an event of the window, and then only log it. */
function watchErrors(window: Window): void {
  if (watched.has(window)) return
  watched.add(window)
  const onError = (event: ErrorEvent): void => {
    const staysAtNode = isNode(event.target) && !event.bubbles
    if (!('error' in event) || staysAtNode || isCaughtByReact(callers())) return
    const thrown = event.error ?? event.message
    const release = currentRun()?.task?.hold()
    // A later listener may still say that the error was expected.
    soon(() => {
      if (!isExpected(event, thrown)) failRunningTest(thrown)
      release?.()
    })
  }
  // As it captures, so that no listener of the app can stop the event before it comes here.
  window.addEventListener('error', onError, true)
}
