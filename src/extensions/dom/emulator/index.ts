// A page on happy-dom. Only this folder knows happy-dom, and it loads with the first page.
// These only patch. Where two patch the same member, the later one is called first.
import './css/queries.js'
import './events/listeners.js'
import './forms/controls.js'
import './forms/validation.js'
import './network/navigation.js'
import './network/xhr.js'
import './nodes/tables.js'
import './nodes/text.js'
import { beforeNextTurn, promised } from '../../../core/run.js'
import { teachInspect } from '../helpers/printing.js'
import type { Source } from '../source.js'
import { loadImports } from './css/imports.js'
import { adoptBodyHandlers } from './events/dispatch.js'
import { autofocus } from './events/focus.js'
import { happy, type Inner, key } from './happy-dom.js'
import { interceptorFor } from './network/requests.js'
import { nameForms } from './nodes/gaps.js'
import { parse } from './parsing/parser.js'
import { isDeferred, loadStyles, runScript } from './scripts/elements.js'
import { cancelTimers, settlePage, whenIdle } from './scripts/timers.js'
import { guardSettings } from './settings.js'
import { type PageOwner, Visit, visits } from './visit.js'
import { FrameWindow, PageWindow } from './window.js'

/** `window.happyDOM`. happy-dom's own knows nothing of our timers and requests. */
class PageControls extends happy.DetachedWindowAPI {
  readonly #visit: Visit

  constructor(frame: Inner, visit: Visit) {
    super(frame)
    this.#visit = visit
  }

  get settings(): unknown {
    return guardSettings(this.#visit.settings)
  }

  waitUntilComplete = (): Promise<void> => whenIdle(this.#visit)

  abort(): Promise<void> {
    cancelTimers(this.#visit)
    this.#visit.requests.clear()
    return super.abort()
  }
}

/** One load of a page, in a window of its own. */
export class Tab {
  readonly visit: Visit
  private readonly context: Inner

  /** Parses the page. `previous` is the page that led here, whose cookies, storage and settings stay. */
  constructor(source: Source, owner: PageOwner, previous?: Tab) {
    const own = {
      enableJavaScriptEvaluation: owner.scripts,
      enableCSSFileLoading: true,
      enableIframePageLoading: !owner.inert,
      suppressInsecureJavaScriptEnvironmentWarning: true,
    }
    const viewport = { ...owner.size, ...previous?.context.pages[0].viewport }
    const settings = { ...own, ...previous?.visit.settings, viewport }
    const browser = new happy.DetachedBrowser(FrameWindow, { console, settings })
    const visit = new Visit(source, owner, browser.settings)
    browser.settings.fetch.interceptor = interceptorFor(visit)
    if (owner.inert)
      browser.defaultContext.pages[0].console = new happy.VirtualConsole(new happy.VirtualConsolePrinter())
    visits.set(browser, visit)
    this.visit = visit
    this.context = browser.defaultContext
    const { mainFrame } = this.context.pages[0]
    const window = new PageWindow(mainFrame, { url: source.url })
    mainFrame.window = window
    visit.window = window
    window.happyDOM = new PageControls(mainFrame, visit)
    teachInspect(window.document)
    if (previous) this.inherit(previous)
    try {
      parse(visit)
    } catch (error) {
      void this.close()
      throw error
    }
  }

  get window(): Window & typeof globalThis {
    return this.visit.window
  }

  get closed(): boolean {
    return this.visit.closed
  }

  /**
   * Runs the scripts, and fires the events of loading. If `eager`, all happens before this returns,
   * unless a module or a reply is needed. Otherwise promises get to run after each step, as in a browser.
   */
  async load(eager: boolean): Promise<void> {
    const { visit } = this
    try {
      for (const step of this.steps()) {
        if (step) await step
        if (!eager) await promised<void>(beforeNextTurn)
        if (visit.closed) return
      }
    } finally {
      visit.loading = false
    }
  }

  /** Waits for the timers that should run before the page closes. Without any, it returns nothing. */
  settle(): Promise<void> | undefined {
    return settlePage(this.visit)
  }

  /** Stops the page at once. The promise resolves when happy-dom has let go of it. */
  async close(): Promise<void> {
    this.visit.closed = true
    // happy-dom would destroy a window only after its frames.
    this.visit.window[key.destroy]()
    await Promise.all([...this.context.pages].map((page) => page.close()))
  }

  private *steps(): Generator<Promise<unknown> | undefined> {
    const { visit } = this
    const { window } = visit
    const { document } = window
    const enter = (state: string): void => {
      document[key.readyState] = state
      document.dispatchEvent(new happy.Event('readystatechange'))
    }
    // Those inside a template are not connected, and those of a declared shadow root are.
    const parsed = (name: string): Inner[] =>
      visit.resources.filter(({ localName, isConnected }) => localName === name && isConnected)
    const scripts = visit.runsScripts ? parsed('script') : []

    document[key.readyState] = 'loading'
    adoptBodyHandlers(visit)
    nameForms(window)
    for (const link of parsed('link')) yield loadStyles(visit, link)
    // The others are not parsed until a style is asked for.
    const importing = parsed('style').filter(({ textContent }) => /@import/i.test(textContent))
    for (const { sheet } of [...parsed('link'), ...importing]) yield loadImports(sheet)
    for (const script of scripts) if (!isDeferred(script)) yield runScript(visit, script)
    enter('interactive')
    for (const script of scripts) if (isDeferred(script)) yield runScript(visit, script)
    document.dispatchEvent(new happy.Event('DOMContentLoaded', { bubbles: true }))
    yield
    if (document.activeElement === document.body) autofocus(document)
    enter('complete')
    if (!visit.owner.skipsLoadEvent) window.dispatchEvent(new happy.Event('load'))
    yield
  }

  private inherit(previous: Tab): void {
    this.context.cookieContainer = previous.context.cookieContainer
    if (new URL(previous.visit.source.url).origin !== new URL(this.visit.source.url).origin) return
    for (const storage of [key.localStorage, key.sessionStorage])
      this.visit.window[storage] = previous.visit.window[storage]
  }
}
