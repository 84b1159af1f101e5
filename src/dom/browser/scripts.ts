// Runs a page's scripts and loads its styles. happy-dom would wrap each script in a function.
import type { Site } from '../../run/results.js'
import { isThenable } from '../../values/kinds.js'
import { placed, siteAt } from '../report.js'
import type { Resource } from '../source.js'
import { runClassic } from './evaluate.js'
import { happy, type Inner, key, unexported } from './happy-dom.js'
import { loadResource } from './resources.js'
import { type Place, type Visit, visits } from './visit.js'

/** Work that returns a promise only if it has to wait. */
type Pending = Promise<unknown> | undefined

const CLASSIC = /^(?:|(?:text|application)\/(?:x-)?(?:java|ecma)script)\s*(?:;|$)/
const START = { lineOffset: 0, columnOffset: 0 }

const ModuleFactory = unexported('module/ModuleFactory.js')
const Module = unexported('module/ECMAScriptModule.js')

/** `import()` for a classic script. */
export function importModule(window: Inner, specifier: unknown, options: unknown): Promise<unknown> {
  return new ModuleFactory(window, window.location).importModule(String(specifier), options)
}

function typeOf(script: Inner): string {
  return (script.getAttribute('type') ?? '').trim().toLowerCase()
}

/** Whether a script waits until the others have run. */
export function isDeferred(script: Inner): boolean {
  return typeOf(script) === 'module' || (script.hasAttribute('src') && (script.defer || script.async))
}

function placeOf(visit: Visit, element: Inner): Place {
  const offset = visit.offsets.get(element)
  return offset === undefined ? { filename: 'added script', ...START } : visit.placeAt(offset)
}

function siteOf(visit: Visit, element: Inner): Site {
  const { filename, lineOffset } = placeOf(visit, element)
  return siteAt(filename, lineOffset + 1)
}

function urlOf(element: Inner, attribute: string): string | undefined {
  const { baseURI } = element.ownerDocument
  const given = element.getAttribute(attribute)
  return given && URL.canParse(given, baseURI) ? new URL(given, baseURI).href : undefined
}

/** Gets what `element` refers to, uses it, and fires the element's `load` or `error`. */
function withResource(visit: Visit, element: Inner, url: string, use: (found: Resource) => void): Pending {
  const ask = { url, site: siteOf(visit, element), optional: element.localName === 'link' }
  const finish = (found: Resource | undefined): undefined => {
    if (found) use(found)
    element.dispatchEvent(new happy.Event(found ? 'load' : 'error'))
  }
  const found = loadResource(visit, ask, element.getAttribute('charset') ?? undefined)
  return isThenable(found) ? (found as Promise<Resource | undefined>).then(finish) : finish(found)
}

/** Runs a script of any type that browsers run. */
export function runScript(visit: Visit, script: Inner): Pending {
  const type = typeOf(script)
  if (type === 'module') return runModule(visit, script)
  if (type === 'importmap') return void readImportMap(visit, script)
  if (!CLASSIC.test(type) || script.noModule) return undefined
  const run = (code: string, place: Place): void => {
    const document = script.ownerDocument
    const outer = document[key.currentScript]
    document[key.currentScript] = script
    runClassic(script[key.window], code, place)
    document[key.currentScript] = outer
  }
  if (!script.hasAttribute('src')) return void run(script.textContent, placeOf(visit, script))
  const url = urlOf(script, 'src')
  if (url !== undefined)
    return withResource(visit, script, url, ({ text, name }) => run(text, { filename: name, ...START }))
  const error = new Error(`the script's src ${JSON.stringify(script.getAttribute('src'))} is not a URL`)
  return void visit.fail(placed(error, siteOf(visit, script)))
}

async function runModule(visit: Visit, script: Inner): Promise<void> {
  const window = script[key.window]
  const url = new URL(script.ownerDocument.baseURI)
  const factory = new ModuleFactory(window, url)
  const { filename, lineOffset } = placeOf(visit, script)
  try {
    const source = '\n'.repeat(lineOffset) + script.textContent
    const module = script.hasAttribute('src')
      ? await factory.getModule(script.getAttribute('src'))
      : new Module({ window, url, source, sourceURL: filename, factory })
    await module.evaluate()
    script.dispatchEvent(new happy.Event('load'))
  } catch (error) {
    visit.fail(placed(error as Error, siteOf(visit, script)))
    script.dispatchEvent(new happy.Event('error'))
  }
}

function readImportMap(visit: Visit, script: Inner): void {
  const rules = (map: object = {}): object[] => Object.entries(map).map(([from, to]) => ({ from, to }))
  try {
    const { imports, scopes = {} } = JSON.parse(script.textContent)
    script[key.window][key.moduleImportMap] = {
      imports: rules(imports),
      scopes: Object.keys(scopes).map((scope) => ({ scope, rules: rules(scopes[scope]) })),
    }
  } catch (error) {
    visit.fail(placed(error as Error, siteOf(visit, script)))
  }
}

/** Loads the style sheet that a `<link>` refers to, if it does. */
export function loadStyles(visit: Visit, link: Inner): Pending {
  const url = link.relList.contains('stylesheet') ? urlOf(link, 'href') : undefined
  if (url === undefined) return undefined
  return withResource(visit, link, url, ({ text }) => {
    link[key.sheet] = new link[key.window].CSSStyleSheet()
    link[key.sheet].replaceSync(text)
    link.ownerDocument[key.clearComputedStyleCache]()
  })
}

/** Has `start` load an element that is added to one of our pages later, in place of happy-dom. */
function takeOver(
  { prototype }: Inner,
  attribute: string,
  start: (visit: Visit, element: Inner) => unknown,
): void {
  const connected = prototype[key.connectedToDocument]
  prototype[key.connectedToDocument] = function (this: Inner): void {
    const visit = this[key.disableEvaluation] ? undefined : visits.get(this[key.window])
    // This also keeps a script from running again when it is moved.
    if (visit) this[key.disableEvaluation] = true
    connected.call(this)
    if (!visit?.parsed || this.ownerDocument !== this[key.window].document) return
    // A file arrives later than the call that added its element, which may still set `onload`.
    if (this.hasAttribute(attribute)) this[key.window].setTimeout(() => start(visit, this))
    else start(visit, this)
  }
}

takeOver(happy.HTMLScriptElement, 'src', (visit, script) => visit.host.scripts && runScript(visit, script))
takeOver(happy.HTMLLinkElement, 'href', loadStyles)
