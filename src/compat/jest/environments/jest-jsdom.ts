// jsdom as Jest has it: tests see the window's globals, and none of Node's but `process` and `Buffer`.
import { runInNewContext } from 'node:vm'
import { isLoadingLate } from '../../../hosts/node/real.js'
import type { Untyped } from './libraries.js'
import { becomeWindow, holderOf, reportWindowErrors, setGlobal } from './window.js'

/** These stay Node's. jsdom's own forms of the last five call the global of the same name. */
const OF_NODE = 'global process Buffer console gc performance queueMicrotask atob btoa crypto'.split(' ')
/** Compilers run in this process too, and still get these. */
const FOR_COMPILERS = ['TextEncoder', 'TextDecoder', 'structuredClone', 'setImmediate', 'clearImmediate']
/** What the package jest-fixed-jsdom leaves to Node as well. */
const FIXED =
  /^(?:fetch|Request|Response|Headers|FormData|Blob|URL(?:SearchParams)?|Abort\w+|Text(?:En|De)coder\w*|\w+Stream|BroadcastChannel|structuredClone)$/
/** jsdom makes its errors, promises and bytes with the window's classes, which must be those that tests know. */
const SHARED_CLASSES = ['Error', 'TypeError', 'RangeError', 'Promise', 'Array', 'ArrayBuffer', 'Uint8Array']

/** Makes the window, and returns it. */
export function openJestJsdom(library: Untyped, given: Record<string, unknown>, isFixed: boolean): Untyped {
  const { html = '<!DOCTYPE html>', userAgent, ...options } = given
  const virtualConsole = new library.VirtualConsole()
  virtualConsole[virtualConsole.forwardTo ? 'forwardTo' : 'sendTo'](console)
  const { window } = new library.JSDOM(html, {
    pretendToBeVisual: true,
    runScripts: 'dangerously',
    url: 'http://localhost/',
    resources: userAgent ? new library.ResourceLoader({ userAgent }) : undefined,
    virtualConsole,
    ...options,
  })
  for (const name of SHARED_CLASSES) window[name] = Reflect.get(globalThis, name)
  Object.setPrototypeOf(window.DOMException.prototype, Error.prototype)
  reportWindowErrors(window)

  const forCompilers = FOR_COMPILERS.map((name) => [name, Reflect.get(globalThis, name)] as const)
  const kept = new Set<string>([...runInNewContext('Object.getOwnPropertyNames(globalThis)'), ...OF_NODE])
  for (const name of Object.getOwnPropertyNames(globalThis))
    if (!kept.has(name) && !(isFixed && FIXED.test(name))) Reflect.deleteProperty(globalThis, name)
  becomeWindow(window, () => false, true)
  for (const [name, value] of forCompilers.filter(([one]) => !(one in globalThis)))
    Object.defineProperty(globalThis, name, {
      configurable: true,
      get: () => (isLoadingLate() ? value : undefined),
      set: (next) => setGlobal(name, next),
    })
  // By these, jsdom takes the global object for its window, as in `new MouseEvent('click', { view: window })`.
  for (const key of Object.getOwnPropertySymbols(holderOf(window)))
    if (key.description === 'impl') setGlobal(key, holderOf(window)[key])
  return window
}
