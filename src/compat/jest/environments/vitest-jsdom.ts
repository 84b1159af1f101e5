// jsdom as Vitest has it: Node's globals stay, except those that are no use with a page's nodes.
import type { Untyped } from './libraries.js'
import { becomeWindow, innerOf, reportWindowErrors, setGlobal } from './window.js'

/** The globals of Node that give way to a window's. */
export const REPLACED =
  /^(?:navigator|Navigator|(?:local|session)?Storage|WebSocket|DOMException|FormData|File|Blob|EventTarget|(?:Close|Custom|Error|Message)?Event)$/

/** Lets a listener of the page be removed by one of Node's signals. */
function acceptNodeSignals(window: Untyped): void {
  const { prototype } = window.EventTarget
  const { addEventListener } = prototype
  prototype.addEventListener = function (this: unknown, type: string, listener: unknown, options: Untyped) {
    const given = options?.signal
    if (!(given instanceof AbortSignal)) return addEventListener.call(this, type, listener, options)
    const controller = new window.AbortController()
    if (given.aborted) controller.abort()
    given.addEventListener('abort', () => controller.abort())
    return addEventListener.call(this, type, listener, { ...options, signal: controller.signal })
  }
}

/** Lets Node's `Request` and `URL.createObjectURL` take the page's blobs and forms. */
function acceptPageBodies(window: Untyped): void {
  const nodes = Object.getOwnPropertyDescriptors(globalThis) as Untyped
  // Node loads its `fetch` when one of these is first read, which most tests never need.
  const ofNode = (name: string): Untyped => nodes[name].value ?? nodes[name].get.call(globalThis)
  const forNode = (body: Untyped): Untyped => {
    if (body instanceof window.Blob) {
      const inner = innerOf(body)
      const { File } = require('node:buffer')
      return new File([inner._buffer ?? inner._bytes], body.name ?? 'blob', { type: body.type })
    }
    if (!(body instanceof window.FormData)) return body
    const form = new (ofNode('FormData'))()
    for (const [name, value] of body) form.append(name, forNode(value))
    return form
  }
  const { createObjectURL } = URL
  setGlobal(
    'URL',
    new Proxy(URL, {
      get: (target, key) =>
        key === 'createObjectURL' && target[key] === createObjectURL
          ? (blob: unknown) => createObjectURL(forNode(blob))
          : Reflect.get(target, key),
    }),
  )
  Object.defineProperty(globalThis, 'Request', {
    configurable: true,
    set: (value) => setGlobal('Request', value),
    get() {
      const construct: ProxyHandler<Untyped>['construct'] = (target, [input, init], newTarget) =>
        Reflect.construct(
          target,
          [input, init?.body ? { ...init, body: forNode(init.body) } : init],
          newTarget,
        )
      setGlobal('Request', new Proxy(ofNode('Request'), { construct }))
      return Request
    },
  })
}

/** Makes the window, and returns it. */
export function openVitestJsdom(library: Untyped, given: Record<string, unknown>): Untyped {
  const { html = '<!DOCTYPE html>', userAgent, console: hasConsole, cookieJar, ...options } = given
  const virtualConsole = hasConsole ? new library.VirtualConsole() : undefined
  virtualConsole?.[virtualConsole.forwardTo ? 'forwardTo' : 'sendTo'](console)
  const dom = new library.JSDOM(html, {
    pretendToBeVisual: true,
    runScripts: 'dangerously',
    url: 'http://localhost:3000',
    resources: userAgent ? new library.ResourceLoader({ userAgent }) : undefined,
    cookieJar: cookieJar ? new library.CookieJar() : undefined,
    virtualConsole,
    ...options,
  })
  const { window } = dom
  acceptNodeSignals(window)
  acceptPageBodies(window)
  reportWindowErrors(window)
  becomeWindow(window, (name) => REPLACED.test(name), false)
  setGlobal('jsdom', dom)
  return window
}
