/// <reference lib="dom" preserve="true" />
import { checkOptionNames, misuse, need } from '../../core/matchers.js'
import { isObject } from '../../core/values.js'
import { Dialogs } from './dialogs.js'
import { fire } from './helpers/actions.js'
import { Original } from './original.js'
import { failRunningTest } from './report.js'
import { inlineSource, readSource, type Source } from './source.js'
import { openTab, type PageOwner, type Tab } from './tab.js'

type Answer = Response | null | undefined

/** How to open a page. */
export interface PageOptions {
  /** The page's address. The default is on `http://localhost`. */
  url?: string | URL | undefined
  /** Whether scripts and attributes such as `onclick` run. They do by default. */
  scripts?: boolean | undefined
  /** The width of the window in pixels, 1024 by default. */
  width?: number | undefined
  /** The height of the window in pixels, 768 by default. */
  height?: number | undefined
  /** Answers the page's requests. One that gets no response is refused, and fails the test. */
  fetch?: ((request: Request) => Answer | Promise<Answer>) | undefined
}

/** An open page. */
export interface Page {
  /** The page's window, with its globals. It is a new one after `reset` or a navigation. */
  // biome-ignore lint/suspicious/noExplicitAny: a page's scripts declare globals of any type
  readonly window: Window & typeof globalThis & Record<string, any>
  readonly document: Document
  /** The document as it was before any script ran. */
  readonly originalDocument: Document
  /** The messages of `alert`, in order. */
  readonly alerts: string[]
  /** The messages of `confirm`, in order. */
  readonly confirms: string[]
  /** The messages of `prompt`, in order. */
  readonly prompts: string[]
  /** Queues the answer to a `confirm`. Without one, it returns `false`. */
  stubConfirm(answer: boolean): void
  /** Queues the answer to a `prompt`. Without one, it returns `null`. */
  stubPrompt(answer: string | null): void
  /** Dispatches an event that bubbles at `node`, by default the document. */
  dispatch(type: string, node?: EventTarget): void
  /** Opens the page afresh. That is over when this returns, unless a module or a reply is needed. */
  reset(): Promise<void>
  /** Lets the timers that are about to run do so, stops the others, and frees the page's memory. */
  close(): Promise<void>
}

const OPTIONS = ['file', 'url', 'scripts', 'width', 'height', 'fetch']

/** @internal A page, and what only the library does with one. */
interface Opening {
  page: Page
  /** The page is parsed, but its scripts wait for this tab's `load`. */
  tab: Tab
}

/** @internal Parses a page. `own` says how the page is to behave, apart from its dialogs and navigation. */
export function preparePage(source: Source, own: PageOwner): Opening {
  const dialogs = new Dialogs()
  const original = new Original(source)
  const host: PageOwner = {
    ...own,
    prepare(window, isFrame) {
      dialogs.install(window)
      own.prepare?.(window, isFrame)
    },
    navigated(next) {
      replace(next, tab).catch(failRunningTest)
    },
  }
  let tab = openTab(source, host)

  async function replace(next: Source, previous?: Tab): Promise<void> {
    const left = tab
    tab = openTab(next, host, previous)
    await Promise.all([left.close(), tab.load(previous === undefined)])
  }

  function needOpen(method: string): void {
    if (tab.closed) throw misuse(`page.${method} was called after page.close`)
  }

  const page: Page = {
    get window() {
      return tab.window
    },
    get document() {
      return tab.window.document
    },
    get originalDocument() {
      return original.document
    },
    alerts: dialogs.alerts,
    confirms: dialogs.confirms,
    prompts: dialogs.prompts,
    stubConfirm: dialogs.stubConfirm,
    stubPrompt: dialogs.stubPrompt,
    dispatch(type, node = tab.window.document) {
      needOpen('dispatch')
      need(typeof type === 'string', 'page.dispatch', 'the type of an event', type)
      need(typeof node?.dispatchEvent === 'function', 'page.dispatch', 'a node to dispatch at', node)
      fire(type, node as Node, tab.window)
    },
    reset() {
      needOpen('reset')
      dialogs.clear()
      return replace(source)
    },
    async close() {
      const settling = tab.settle()
      if (settling) await settling
      await Promise.all([tab.close(), original.close()])
    },
  }
  return { page, tab }
}

function readOptions(given: unknown): PageOptions & { file?: string | URL } {
  need(isObject(given), 'openPage', 'HTML or { file }, and then an object of options', given)
  checkOptionNames(given, OPTIONS, 'openPage')
  const { url, scripts = true, fetch } = given
  need(
    url === undefined || URL.canParse(String(url)),
    'the url option',
    'a whole URL, such as https://example.com/',
    url,
  )
  need(typeof scripts === 'boolean', 'the scripts option', 'true or false', scripts)
  need(fetch === undefined || typeof fetch === 'function', 'the fetch option', 'a function', fetch)
  for (const side of ['width', 'height']) {
    const size = given[side]
    const isSize = size === undefined || (Number.isInteger(size) && Number(size) > 0)
    need(isSize, `the ${side} option`, 'a whole number of pixels, such as 400', size)
  }
  return given
}

/**
 * Opens a page from its HTML, and resolves when it has loaded.
 * @example const page = await openPage('<button>Save</button>')
 */
export function openPage(html: string, options?: PageOptions): Promise<Page>
/**
 * Opens a page from a file, with the scripts and styles that it refers to by relative paths.
 * @example const page = await openPage({ file: 'site/index.html' })
 */
export function openPage(source: PageOptions & { file: string | URL }, options?: PageOptions): Promise<Page>
export async function openPage(first: unknown, second: unknown = {}): Promise<Page> {
  const isHtml = typeof first === 'string'
  const options = { ...(isHtml ? {} : readOptions(first)), ...readOptions(second) }
  const { file, url, scripts = true, width = 1024, height = 768, fetch } = options
  const address = url === undefined ? undefined : new URL(url).href
  let source: Source
  if (isHtml) {
    if (file !== undefined) throw misuse('openPage takes HTML or a file, not both')
    if (/^[^<>\n]+\.html?$/i.test(first))
      throw misuse(`openPage takes HTML: for a file, write openPage({ file: ${JSON.stringify(first)} })`)
    source = inlineSource(first, address)
  } else {
    need(typeof file === 'string' || file instanceof URL, 'openPage', 'HTML or { file }', first)
    // In a browser, the file has to be fetched.
    source = await readSource(file, address)
  }
  const advice = 'answer it with the fetch option'
  const { page, tab } = preparePage(source, { scripts, size: { width, height }, fetch, advice })
  await tab.load(false)
  return page
}
