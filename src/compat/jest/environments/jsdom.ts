// jsdom as the two tools have it. In Jest, tests see the window's globals, and none of Node's but `process` and `Buffer`.
// In Vitest, Node's globals stay, except those that are no use with a page's nodes.

import timers from 'node:timers'
import { runInNewContext } from 'node:vm'
import { kept } from '../../../core/host.js'
import { isLoadingLate } from '../../../hosts/node/real.js'
import { isCalledByFetch } from '../../../hosts/node/stacks/callers.js'
import { worker } from '../../../hosts/node/worker.js'
import type { Behaviour } from '../differences.js'
import type { Untyped } from './libraries.js'
import { acceptNodeSignals, acceptPageBodies } from './node-bridges.js'
import { becomeWindow, holderOf, reportWindowErrors, setGlobal } from './window.js'

/** These stay Node's in Jest too. jsdom's own forms of the last five call the global of the same name. */
const OF_NODE = 'global process Buffer console gc performance queueMicrotask atob btoa crypto'.split(' ')
/** Compilers and Node's `fetch` run in this process too, and still get these. */
const FOR_TOOLS = ['TextEncoder', 'TextDecoder', 'structuredClone', 'setImmediate', 'clearImmediate']
/** What the package jest-fixed-jsdom leaves to Node as well. */
const FIXED =
  /^(?:fetch|Request|Response|Headers|FormData|Blob|URL(?:SearchParams)?|Abort(?:Controller|Signal)|Text(?:En|De)coder\w*|(?:Readable|Writable|Transform)Stream|BroadcastChannel|structuredClone)$/
/** jsdom makes its errors, promises and bytes with the window's classes, which must be those that tests know. */
const SHARED_CLASSES = ['Error', 'TypeError', 'RangeError', 'Promise', 'Array', 'ArrayBuffer', 'Uint8Array']

const LANGUAGE_GLOBALS = kept('globals of the language', (): string[] => [
  ...runInNewContext('Object.getOwnPropertyNames(globalThis)'),
])
/** The copies of jsdom whose windows have been compared. */
const compared = kept('watched copies of jsdom', () => new WeakSet<object>())

/** Most classes are made anew for each window, but some are not, such as those of CSS. A worker must know those. */
function watchCommonClasses(library: Untyped, window: Untyped): void {
  if (!worker.current || compared.has(library)) return
  compared.add(library)
  const others = Object.getOwnPropertyDescriptors(new library.JSDOM().window)
  for (const [name, { value }] of Object.entries(others))
    if (typeof value === 'function' && value === window[name]) worker.current.watch(value, name)
}

function removeGlobalsOfNode(isFixed: boolean): void {
  // Node builds its `fetch` from other globals, at its first use.
  if (isFixed) new Response()
  const staying = new Set([...LANGUAGE_GLOBALS, ...OF_NODE])
  for (const name of Object.getOwnPropertyNames(globalThis))
    if (!staying.has(name) && !(isFixed && FIXED.test(name))) Reflect.deleteProperty(globalThis, name)
}

function replaceGlobals(window: Untyped, isFixed: boolean): void {
  for (const name of SHARED_CLASSES) window[name] = Reflect.get(globalThis, name)
  Object.setPrototypeOf(window.DOMException.prototype, Error.prototype)
  const forTools = FOR_TOOLS.map((name) => [name, Reflect.get(globalThis, name)] as const)
  removeGlobalsOfNode(isFixed)
  becomeWindow(window, 'window', () => false)
  // Node's `fetch` needs timers that are objects.
  for (const name of isFixed ? (['setTimeout', 'clearTimeout'] as const) : []) {
    const apply = (ofWindow: Untyped, _: unknown, args: unknown[]): unknown =>
      Reflect.apply(isCalledByFetch() ? timers[name] : ofWindow, undefined, args)
    setGlobal(name, new Proxy(globalThis[name], { apply }))
  }
  for (const [name, value] of forTools.filter(([one]) => !(one in globalThis)))
    Object.defineProperty(globalThis, name, {
      configurable: true,
      get: () => (isLoadingLate() || (isFixed && isCalledByFetch()) ? value : undefined),
      set: (next) => setGlobal(name, next),
    })
  // By these, jsdom takes the global object for its window, as in `new MouseEvent('click', { view: window })`.
  for (const key of Object.getOwnPropertySymbols(holderOf(window)))
    if (key.description === 'impl') setGlobal(key, holderOf(window)[key])
}

/** Makes the window, and returns it. */
export function openJsdom(
  library: Untyped,
  given: Record<string, unknown>,
  { windowIsGlobal, pageUrl, assignmentsGoTo }: Behaviour,
  isFixed: boolean,
): Untyped {
  const { html = '<!DOCTYPE html>', userAgent, console: hasConsole, cookieJar, ...options } = given
  const virtualConsole = windowIsGlobal || hasConsole ? new library.VirtualConsole() : undefined
  virtualConsole?.[virtualConsole.forwardTo ? 'forwardTo' : 'sendTo'](console)
  const dom = new library.JSDOM(html, {
    pretendToBeVisual: true,
    runScripts: 'dangerously',
    url: pageUrl,
    resources: userAgent ? new library.ResourceLoader({ userAgent }) : undefined,
    cookieJar: cookieJar ? new library.CookieJar() : undefined,
    virtualConsole,
    ...options,
  })
  const { window } = dom
  watchCommonClasses(library, window)
  reportWindowErrors(window)
  if (windowIsGlobal) replaceGlobals(window, isFixed)
  else {
    acceptNodeSignals(window)
    acceptPageBodies(window)
    becomeWindow(window, assignmentsGoTo)
    setGlobal('jsdom', dom)
  }
  return window
}
