// Under Vitest, a page's classes stand beside Node's. These let each side take the objects of the other.
import type { Untyped } from './libraries.js'
import { innerOf, setGlobal } from './window.js'

/** Lets a listener of the page be removed by one of Node's signals. */
export function acceptNodeSignals(window: Untyped): void {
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
export function acceptPageBodies(window: Untyped): void {
  // Reading these also has Node build its `fetch` now, from its own globals and not from the page's.
  const { File, FormData, Request } = globalThis
  const forNode = (body: Untyped): Untyped => {
    if (body instanceof window.Blob) {
      const inner = innerOf(body)
      return new File([inner._buffer ?? inner._bytes], body.name ?? 'blob', { type: body.type })
    }
    if (!(body instanceof window.FormData)) return body
    const form = new FormData()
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
  const construct: ProxyHandler<Untyped>['construct'] = (target, [input, init], newTarget) =>
    Reflect.construct(target, [input, init?.body ? { ...init, body: forNode(init.body) } : init], newTarget)
  setGlobal('Request', new Proxy(Request, { construct }))
}
