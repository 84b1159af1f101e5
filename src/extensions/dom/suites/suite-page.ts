// The page of a run-dom-tests file, and the globals through which its tests reach it.

import { need } from '../../../core/matchers.js'
import { currentRun } from '../../../core/run.js'
import { loadPeer } from '../../../support/peer.js'
import { declaredNames } from '../emulator/scripts/declarations.js'
import { isNode } from '../helpers/markup.js'
import { sleep, waitForPromises } from '../helpers/wait.js'
import { Original } from '../original.js'
import type { Source } from '../source.js'
import { openTab, type PageOwner, type Tab } from '../tab.js'
import { addDialogGlobals } from './interactions.js'
import { askNock, cleanNock } from './nock.js'

const WAIT_FOR_TIMEOUT = 50

/** The page of one file, through all its resets. */
export class SuitePage {
  readonly globals: Record<string, unknown>
  private readonly original: Original
  private readonly owner: PageOwner
  private tab!: Tab
  /** The names that a window has before the page and the tests add theirs. */
  private builtIn = new Set<string>()

  /** `prepare` gets each new window before its scripts run. */
  constructor(
    private readonly source: Source,
    prepare: (window: Window & typeof globalThis) => void,
  ) {
    this.original = new Original(source)
    this.globals = this.makeGlobals()
    const addDialogs = addDialogGlobals(this.globals)
    this.owner = {
      scripts: true,
      // In run-dom-tests it is over before the scripts run, so suites fire it once their stubs are set.
      skipsLoadEvent: true,
      advice: 'mock it with _nock_',
      fetch: (request) => this.answer(request),
      navigated: (next) => void this.open(next),
      prepare: (window, isFrame) => {
        addDialogs(window, isFrame)
        prepare(window)
        if (!isFrame) this.keepProperties(window)
      },
    }
  }

  /** Opens the page afresh. Its classic scripts have run when this returns. */
  open(source = this.source): Promise<void> {
    const left = this.tab as Tab | undefined
    this.tab = openTab(source, this.owner)
    void left?.close()
    return this.tab.load(true)
  }

  async close(): Promise<void> {
    await this.tab.settle()
    cleanNock()
    await Promise.all([this.tab.close(), this.original.close()])
  }

  private makeGlobals(): Record<string, unknown> {
    const waitFor = (condition: unknown, action: unknown): void => this.waitFor(condition, action)
    const globals: Record<string, unknown> = {
      WAIT_FOR_TIMEOUT,
      _waitFor_: waitFor,
      _wait_for_: waitFor,
      _dispatch_: (type: string, node: EventTarget = this.tab.window.document) => {
        need(typeof node?.dispatchEvent === 'function', '_dispatch_', 'a node to dispatch at', node)
        // A plain event, which has no default action: suites count on a click that submits nothing.
        const event = new this.tab.window.Event(type, { bubbles: true, cancelable: true })
        // The DOM of run-dom-tests lets `load` bubble on to the window, as no browser does.
        if (type === 'load') reachWindow(event, this.tab.window)
        node.dispatchEvent(event)
      },
      _resetDocument_: () => void this.open(),
      _resetHttpInteractions_: () => cleanNock(),
      // The document comes last, so that what its scripts say as they load is there to be checked.
      _resetAll_: () => {
        ;(globals._resetUserInteractions_ as () => void)()
        cleanNock()
        void this.open()
      },
    }
    const getters = {
      window: () => this.tab.window,
      document: () => this.tab.window.document,
      _originalDocument_: () => this.original.document,
      oldDocument: () => this.original.document,
      _nock_: () => loadPeer('nock', '_nock_', 'nock@14'),
      // chai-dom's `checked` looks for it.
      HTMLInputElement: () => this.tab.window.HTMLInputElement,
    }
    for (const [name, get] of Object.entries(getters))
      Object.defineProperty(globals, name, { get, enumerable: true })
    return globals
  }

  /** A reset leaves what was assigned to `window`, though a `const` can only run again in a new one. */
  private keepProperties(window: Window): void {
    const previous = (this.tab as Tab | undefined)?.window
    if (!previous) {
      this.builtIn = new Set([...Object.getOwnPropertyNames(window), 'happyDOM'])
      return
    }
    const declared = declaredNames(previous)
    for (const name of Object.keys(previous)) {
      const value = Reflect.get(previous, name)
      const isOfPage = isNode(value) || value instanceof previous.HTMLCollection || declared.has(name)
      if (!this.builtIn.has(name) && !isOfPage) Reflect.set(window, name, value)
    }
  }

  private async answer(request: Request): Promise<Response | undefined> {
    const { visit } = this.tab
    if (visit.loading) {
      // A suite can mock what a page asks for as it loads only afterwards, and then resets the page.
      await waitForPromises()
      return visit.closed ? undefined : askNock(request)
    }
    const reply = askNock(request)
    // nock matches a little later, when a synchronous test would have ended and its mocks be gone.
    const task = currentRun()?.origin
    if (task && !task.ended) task.wait(Promise.race([Promise.allSettled([reply]), sleep(WAIT_FOR_TIMEOUT)]))
    return reply
  }

  private waitFor(condition: unknown, action: unknown): void {
    need(typeof condition === 'function', '_waitFor_', 'a function as its condition', condition)
    need(typeof action === 'function', '_waitFor_', 'a function as its action', action)
    const task = currentRun()?.origin
    const phase = task?.phase
    const isOver = (): boolean => (task ? task.ended || task.phase !== phase : this.tab.visit.closed)
    const wait = async (): Promise<void> => {
      do {
        await sleep(Number(this.globals.WAIT_FOR_TIMEOUT))
        if (isOver()) return
      } while (!condition())
      // A mock is done as soon as it matches, which is before the page has its reply.
      do {
        await Promise.all(this.tab.visit.requests)
        await waitForPromises()
      } while (this.tab.visit.requests.size > 0 && !isOver())
      if (isOver()) return
      task?.explainWait(before)
      await action()
    }
    const before = task?.explainWait('the condition of _waitFor_ never held')
    if (!task || task.ended) return void wait()
    // After a failed action, `done` will never be called.
    task.wait(
      wait().catch((value) => {
        task.fail({ thrown: { value } })
        task.stopWaiting()
      }),
    )
  }
}

function reachWindow(event: Event, window: Window): void {
  const ownPath = event.composedPath.bind(event)
  event.composedPath = () => (ownPath().at(-1) === window.document ? [...ownPath(), window] : ownPath())
}
