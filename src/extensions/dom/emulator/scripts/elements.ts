// Runs a page's scripts and loads its styles. happy-dom would wrap each script in a function.
import { host } from '../../../../core/host.js'
import { beforeNextTurn, placed, promised, type Site, siteAt } from '../../../../core/run.js'
import type { Resource } from '../../source.js'
import { happy, type Inner, key } from '../happy-dom.js'
import { loadResource } from '../network/resources.js'
import { patch } from '../patch.js'
import { type ScriptOrigin, startOf, type Visit, visitOf } from '../visit.js'
import { runClassic } from './evaluate.js'
import type { Modules } from './modules.js'

/** Work that returns a promise only if it has to wait. */
type Pending = Promise<unknown> | undefined

const CLASSIC = /^(?:|(?:text|application)\/(?:x-)?(?:java|ecma)script)\s*(?:;|$)/
const modules = new WeakMap<object, Modules>()

/** The modules of a window. Their linker loads only for a page that has one. */
export function modulesOf(window: Inner): Modules {
  const { Modules }: typeof import('./modules.js') = host.load(() => require('./modules.js'))
  const found = modules.get(window) ?? new Modules(visitOf(window), window)
  modules.set(window, found)
  return found
}

function typeOf(script: Inner): string {
  return (script.getAttribute('type') ?? '').trim().toLowerCase()
}

/** Whether a script waits until the others have run. */
export function isDeferred(script: Inner): boolean {
  return typeOf(script) === 'module' || (script.hasAttribute('src') && (script.defer || script.async))
}

function placeOf(visit: Visit, element: Inner): ScriptOrigin {
  const offset = visit.offsets.get(element)
  return offset === undefined ? startOf('added script') : visit.placeAt(offset)
}

function siteOf(visit: Visit, element: Inner): Site {
  const { filename, lineOffset } = placeOf(visit, element)
  return siteAt({ file: filename, line: lineOffset + 1, column: 1 })
}

function urlOf(element: Inner, attribute: string): string | undefined {
  const { baseURI } = element.ownerDocument
  const given = element.getAttribute(attribute)
  return given && URL.canParse(given, baseURI) ? new URL(given, baseURI).href : undefined
}

/** Whether the settings keep the file of a script or a link from loading. If so, the element gets its event. */
function skipsFile({ settings, loadsStyles }: Visit, element: Inner): boolean {
  const isOff =
    element.localName === 'link'
      ? !loadsStyles
      : settings.disableJavaScriptFileLoading && element.hasAttribute('src')
  if (isOff)
    element.dispatchEvent(new happy.Event(settings.handleDisabledFileLoadingAsSuccess ? 'load' : 'error'))
  return isOff
}

/** Gets what `element` refers to, uses it, and fires the element's `load` or `error`. */
function withResource(visit: Visit, element: Inner, url: string, use: (found: Resource) => void): Pending {
  const ask = { url, site: siteOf(visit, element), optional: element.localName === 'link' }
  const finish = (found?: Resource): undefined => {
    if (found) use(found)
    element.dispatchEvent(new happy.Event(found ? 'load' : 'error'))
  }
  try {
    const found = loadResource(visit, ask, element.getAttribute('charset') ?? undefined)
    return found instanceof Promise ? found.then(finish, () => finish()) : finish(found)
  } catch {
    // The test has been failed already, if it was to be.
    return finish()
  }
}

/** Runs a script of any type that browsers run. */
export function runScript(visit: Visit, script: Inner): Pending {
  const type = typeOf(script)
  if (type === 'importmap') return void readImportMap(visit, script)
  const isCode = type === 'module' || (CLASSIC.test(type) && !script.noModule)
  if (!isCode || skipsFile(visit, script)) return undefined
  if (type === 'module') return runModule(visit, script)
  const run = (code: string, place: ScriptOrigin): void => {
    const document = script.ownerDocument
    const outer = document[key.currentScript]
    document[key.currentScript] = script
    runClassic(script[key.window], code, place)
    document[key.currentScript] = outer
  }
  if (!script.hasAttribute('src')) return void run(script.textContent, placeOf(visit, script))
  const url = urlOf(script, 'src')
  if (url !== undefined) return withResource(visit, script, url, ({ text, name }) => run(text, startOf(name)))
  const error = new Error(`the script's src ${JSON.stringify(script.getAttribute('src'))} is not a URL`)
  return void visit.fail(placed(error, siteOf(visit, script)))
}

async function runModule(visit: Visit, script: Inner): Promise<void> {
  const window = script[key.window]
  const modules = modulesOf(window)
  const site = siteOf(visit, script)
  const report = (error: unknown): void => window[key.dispatchError](error, site)
  try {
    const url = urlOf(script, 'src')
    const module = url
      ? await modules.get(url, undefined, site)
      : modules.compile(script.textContent, window.document.baseURI, placeOf(visit, script))
    await modules.fetchImports(module)
    // As in a browser, the page goes on loading while a top-level `await` waits.
    visit.modules.push(modules.run(module).catch(report))
    await promised<void>(beforeNextTurn)
    script.dispatchEvent(new happy.Event('load'))
  } catch (error) {
    report(error)
    script.dispatchEvent(new happy.Event('error'))
  }
}

function readImportMap(visit: Visit, script: Inner): void {
  try {
    modulesOf(script[key.window]).addImportMap(script.textContent)
  } catch (error) {
    visit.fail(placed(error as Error, siteOf(visit, script)))
  }
}

/** Loads the style sheet that a `<link>` refers to, if it does. */
export function loadStyles(visit: Visit, link: Inner): Pending {
  const url = link.relList.contains('stylesheet') ? urlOf(link, 'href') : undefined
  if (url === undefined || skipsFile(visit, link)) return undefined
  return withResource(visit, link, url, ({ text }) => {
    link[key.sheet] = Object.assign(new link[key.window].CSSStyleSheet(), { href: url })
    link[key.sheet].replaceSync(text)
  })
}

/** Calls `start`, in place of happy-dom's own loading, when an element is added or gets its `attribute`. */
function takeOver(
  { prototype }: Inner,
  attribute: string,
  start: (visit: Visit, element: Inner) => void,
): void {
  for (const hook of [key.connectedToDocument, key.onSetAttribute]) {
    patch(prototype, {
      [hook](changed?: Attr, replaced?: Attr): void {
        const window = this[key.window]
        const visit = visitOf(this)
        happy.HTMLElement.prototype[hook].call(this, changed, replaced)
        if (!this.isConnected || this.ownerDocument !== window.document) return
        // The page's own elements get their turn once all of it is parsed.
        const isParsing = window === visit.window && !visit.parsed
        if (!isParsing && (!changed || changed.name === attribute)) start(visit, this)
      },
    })
  }
}

// A file arrives after the call that added its element, which may still set `onload`.
takeOver(happy.HTMLLinkElement, 'href', (visit, link) =>
  link[key.window].setTimeout(() => loadStyles(visit, link)),
)

takeOver(happy.HTMLScriptElement, 'src', (visit, script) => {
  const isFile = script.hasAttribute('src')
  // The parser marks the scripts of `innerHTML`, and the mark keeps one that is moved from running again.
  if (!visit.runsScripts || script[key.disableEvaluation] || !(isFile || script.textContent)) return
  script[key.disableEvaluation] = true
  if (isFile) script[key.window].setTimeout(() => runScript(visit, script))
  else void runScript(visit, script)
})
