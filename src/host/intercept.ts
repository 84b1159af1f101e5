// biome-ignore lint/suspicious/noExplicitAny: these wrap whatever the process is called with
type Around = (proceed: () => unknown, ...args: any[]) => unknown

/** Bun and Deno say that they are Node, but only Node sends its events through `process.emit`. */
export const IS_NODE = !('bun' in process.versions) && !('deno' in process.versions)

/**
 * Runs `around` in place of a method of `process`. It stays the outermost layer even when tested
 * code replaces the method with a wrapper around an earlier one, as signal-exit does.
 */
export function intercept(name: string, around: Around): void {
  const wrapped = new WeakSet<object>()
  let entered: { key: unknown } | undefined
  const wrap = (inner: unknown): unknown => {
    if (typeof inner !== 'function' || wrapped.has(inner)) return inner
    const wrapper = new Proxy(inner, {
      apply(target, self, args) {
        const proceed = (): unknown => Reflect.apply(target, self, args)
        // The same call again, on its way through an older wrapper.
        if (entered && entered.key === args[0]) return proceed()
        const outer = entered
        entered = { key: args[0] }
        try {
          return around(proceed, ...args)
        } finally {
          entered = outer
        }
      },
    })
    wrapped.add(wrapper)
    return wrapper
  }
  let current = wrap(Reflect.get(process, name))
  Reflect.defineProperty(process, name, {
    configurable: true,
    get: () => current,
    set: (replacement) => {
      current = wrap(replacement)
    },
  })
}

/**
 * Handles events of the process around the program's own listeners. Unlike one more listener,
 * this cannot be removed, and can have the last word.
 */
export function interceptEvents(handlers: Record<string, Around>): void {
  if (!IS_NODE) {
    for (const [event, handler] of Object.entries(handlers))
      process.on(event, (...args) => handler(() => {}, ...args))
    return
  }
  intercept('emit', (proceed, event, ...args) => {
    const handler = Object.hasOwn(handlers, event) ? handlers[event] : undefined
    return handler ? handler(proceed, ...args) : proceed()
  })
}
