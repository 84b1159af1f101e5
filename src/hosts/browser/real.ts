/// <reference lib="dom" />
// What the library needs from the browser, taken before any test can replace it.
import { shared } from '../../core/host.js'

/** The real ones. */
export const real = shared('browser platform', () => ({
  setTimeout: globalThis.setTimeout.bind(globalThis) as Window['setTimeout'],
  clearTimeout: globalThis.clearTimeout.bind(globalThis) as Window['clearTimeout'],
  queueMicrotask: globalThis.queueMicrotask.bind(globalThis),
  now: performance.now.bind(performance),
  log: console.log.bind(console),
  MessageChannel: globalThis.MessageChannel,
  XMLHttpRequest: globalThis.XMLHttpRequest,
  parse: JSON.parse,
}))

type Callable = (...args: never[]) => unknown

/** What runs in place of a function. `proceed` calls the original, and `self` is the `this` of the call. */
export type Interceptor = (
  proceed: (...args: unknown[]) => unknown,
  args: unknown[],
  self?: unknown,
) => unknown

/** Puts `around` in front of a built-in function or class, which keeps its name and its properties. */
export function intercept(owner: object, name: string, around: Interceptor): void {
  const original: Callable | undefined = Reflect.get(owner, name)
  if (typeof original !== 'function') return
  const handler: ProxyHandler<Callable> = {
    apply: (_, self, args) => around((...given) => Reflect.apply(original, self, given), args, self),
    construct: (_, args, target) =>
      around((...given) => Reflect.construct(original, given, target), args) as object,
  }
  Reflect.set(owner, name, new Proxy(original, handler))
}
