// The exports of a module as Babel and Vitest make them: a plain object, which a test can change.

type Exports = Record<PropertyKey, unknown>

// These are taken now, because a test may spy on them.
const { defineProperty } = Object

const views = [new WeakMap<object, object>(), new WeakMap<object, object>()] as const

/** Makes an object pass for the exports of an ES module. */
export function asNamespace<Value extends object>(exports: Value): Value {
  Reflect.defineProperty(exports, '__esModule', { value: true, configurable: true })
  return exports
}

/**
 * Exports as `import * as` gives them. Those of CommonJS become their own `default`, unless they have one and
 * `hasOwnDefault` says that it counts. They can still be called, and a spy on them is seen by all.
 */
export function namespaceOf(exports: unknown, hasOwnDefault = false): Exports {
  if (Object(exports) !== exports) return { default: exports }
  const target = exports as Exports
  if (target[Symbol.toStringTag] === 'Module' || (target.__esModule && 'default' in target)) return target
  const known = views[hasOwnDefault ? 1 : 0]
  if (!known.has(target)) {
    const isFixed = Object.getOwnPropertyDescriptor(target, 'default')?.configurable === false
    const takesOwn = (): boolean =>
      isFixed || ((hasOwnDefault || Boolean(target.__esModule)) && 'default' in target)
    const addsDefault = (key: PropertyKey): boolean =>
      key === 'default' && !takesOwn() && Object.isExtensible(target)
    const view = new Proxy(target, {
      get: (_, key) => (key === 'default' && !takesOwn() ? target : target[key]),
      has: (_, key) => key in target || addsDefault(key),
      ownKeys: () => [...new Set([...Reflect.ownKeys(target), ...['default'].filter(addsDefault)])],
      getOwnPropertyDescriptor: (_, key) =>
        addsDefault(key)
          ? { value: target, enumerable: true, configurable: true, writable: true }
          : Reflect.getOwnPropertyDescriptor(target, key),
    })
    known.set(target, view)
  }
  return known.get(target) as Exports
}

/** Adds an export. A test can spy on it, or assign to it. */
export function defineExport(exports: object, name: string, get: () => unknown): void {
  const set = (value: unknown): void => void defineProperty(exports, name, { value, writable: true })
  defineProperty(exports, name, { get, set, enumerable: true, configurable: true })
}
