import { isUsersFile } from '../paths.js'
import { process } from '../real.js'
import { callers } from '../stacks/callers.js'

// biome-ignore lint/suspicious/noExplicitAny: these wrap whatever the process is called with
type Around = (proceed: () => unknown, ...args: any[]) => unknown

/** Bun and Deno say that they are Node, but only Node sends its events through `process.emit`. */
export const IS_NODE = !('bun' in process.versions) && !('deno' in process.versions)

const NODE_RAISES = /^node:internal\/process\/(?:promises|execution)$/

function wrapped(method: object, around: Around): object {
  return new Proxy(method, {
    apply: (target, self, args) => around(() => Reflect.apply(target as () => unknown, self, args), ...args),
  })
}

/** Runs `around` in place of a method of `process`. A test can still stub the method. */
export function wrapMethod(name: string, around: Around): void {
  const method = Reflect.get(process, name)
  if (typeof method === 'function') Reflect.set(process, name, wrapped(method, around))
}

/**
 * Runs `around` in place of `process.emit`. It stays the outermost layer even when tested code
 * replaces the method with a wrapper around an earlier one, as signal-exit does.
 */
function wrapEmit(around: Around): void {
  let passing: unknown
  const once: Around = (proceed, event, ...args) => {
    // The same event again, on its way through an older wrapper.
    if (passing === event) return proceed()
    const outer = passing
    passing = event
    try {
      return around(proceed, event, ...args)
    } finally {
      passing = outer
    }
  }
  let current = wrapped(process.emit, once)
  Reflect.defineProperty(process, 'emit', {
    configurable: true,
    get: () => current,
    set: (replacement) => {
      current = wrapped(replacement, once)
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
  wrapEmit((proceed, event, ...args) => {
    const handler = Object.hasOwn(handlers, event) ? handlers[event] : undefined
    return handler ? handler(proceed, ...args) : proceed()
  })
}

/** Whether the event that is being handled comes from a call of `process.emit`, as when a handler is tested. */
export function isEmittedByProgram(): boolean {
  if (!IS_NODE) return false
  try {
    const stack = callers()
    // Node raises its errors from these modules. Only `node -e` has them on the stack for another reason.
    const isUnderEval = stack.some(({ file }) => file === 'node:internal/main/eval_string')
    const isRaised = stack.some(
      ({ file }) => NODE_RAISES.test(file) && !(file.endsWith('promises') || !isUnderEval),
    )
    // A wrapper of `process.emit`, such as that of signal-exit, is called on the process.
    return !isRaised && stack.some(({ file, receiver }) => isUsersFile(file) && receiver !== 'process')
  } catch {
    return false
  }
}
