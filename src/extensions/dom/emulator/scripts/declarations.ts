import { createContext, runInContext } from 'node:vm'

const scriptsOf = new WeakMap<object, string[]>()

/** Remembers a classic script of a window. */
export function noteScript(window: object, code: string): void {
  scriptsOf.set(window, [...(scriptsOf.get(window) ?? []), code])
}

/** The globals that a window's scripts declared with `var` or `function`, as opposed to assigning them. */
export function declaredNames(window: object): Set<string> {
  const scratch = createContext()
  for (const code of scriptsOf.get(window) ?? []) {
    try {
      // The declarations are hoisted above the throw, and nothing else runs.
      runInContext(`throw 0;\n${code}`, scratch)
    } catch {}
  }
  return new Set(runInContext('Object.keys(this)', scratch))
}
