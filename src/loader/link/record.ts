// What all modules have in common to the linker: exports that are found by name, and a namespace object.

/** Where an exported name leads. Two bindings are the same if they have the same `owner` and `key`. */
export interface ExportBinding {
  owner: unknown
  key: unknown
  /** Gives the value. `name` is what the reading code calls it, for an error. */
  read(name: string): unknown
}

/** The state of one search for a name. */
export class Lookup {
  /** Whether it met a module whose names are only known once that has run. */
  isUndecided = false
  private readonly asked = new Map<object, Set<string>>()

  /** Whether this module is asked for this name for the first time. A second time, the search has gone in a circle. */
  isNew(module: object, name: string): boolean {
    const names = this.asked.get(module) ?? new Set()
    if (names.has(name)) return false
    this.asked.set(module, names.add(name))
    return true
  }
}

/** What a search finds. It is ambiguous if two `export *` give different bindings. */
export type Resolution = ExportBinding | 'ambiguous' | undefined

// These are taken now, because a test may spy on them.
const { create, defineProperty, preventExtensions } = Object

/** A module, as others import from it. */
export abstract class ModuleRecord {
  /** Whether its namespace refuses changes, as the language has it. Otherwise a test can put a spy there. */
  protected isFrozen = false
  /** The exports that a test has replaced. */
  private changed: Map<string, PropertyDescriptor> | undefined
  private cachedNamespace: object | undefined

  /** Every name that it may export. `seen` has the modules that `export *` has led through. */
  abstract names(seen: Set<ModuleRecord>): string[]

  protected abstract find(name: string, lookup: Lookup): Resolution

  /** Finds an export. What is read through the result follows a test's changes. */
  resolve(name: string, lookup = new Lookup()): Resolution {
    const found = lookup.isNew(this, name) ? this.find(name, lookup) : undefined
    if (typeof found !== 'object' || this.isFrozen) return found
    const read = (as: string): unknown => {
      const change = this.changed?.get(name)
      if (!change) return found.read(as)
      return change.get ? change.get() : change.value
    }
    return { ...found, read }
  }

  /** The binding for `import * as`. */
  get namespaceBinding(): ExportBinding {
    return { owner: this, key: undefined, read: () => this.namespace }
  }

  /** What `import * as` gives. */
  get namespace(): object {
    if (this.cachedNamespace) return this.cachedNamespace
    const namespace = this.makeNamespace()
    // A search for a name that no module has goes through each `export *`. In a cycle, more names may be to come.
    const lookup = new Lookup()
    this.resolve('\0', lookup)
    if (!lookup.isUndecided) this.cachedNamespace = namespace
    return namespace
  }

  /** Replaces an export for all that import it from this module. */
  protected change(name: string, property: PropertyDescriptor): boolean {
    this.changed ??= new Map()
    this.changed.delete(name)
    // A spy that is taken out puts the module's own value back, which must then be live again.
    const isOwnValue =
      'value' in property && property.value === (this.resolve(name) as ExportBinding).read(name)
    if (!isOwnValue) this.changed.set(name, property)
    return true
  }

  private makeNamespace(): object {
    const bindings = new Map<string | symbol, ExportBinding>()
    const target = create(null)
    for (const name of [...new Set(this.names(new Set()))].sort()) {
      const found = this.resolve(name)
      if (typeof found !== 'object') continue
      bindings.set(name, found)
      target[name] = undefined
    }
    preventExtensions(defineProperty(target, Symbol.toStringTag, { value: 'Module' }))
    // `console.log` looks past a proxy, so the target has each value as it was last read.
    const get = (key: string | symbol): unknown => {
      const binding = bindings.get(key)
      if (binding) target[key] = binding.read(key as string)
      return target[key]
    }
    for (const name of bindings.keys()) {
      try {
        get(name)
      } catch {
        // In a cycle, its line may not have run yet.
      }
    }
    if (this.isFrozen) Object.seal(target)
    const define = (key: string | symbol, property: PropertyDescriptor): boolean => {
      if (!bindings.has(key)) return Reflect.defineProperty(target, key, property)
      if (!('value' in property || 'get' in property)) return property.writable !== false
      return !this.isFrozen && property.configurable !== false && this.change(key as string, property)
    }
    return new Proxy(target, {
      get: (_, key) => get(key),
      ownKeys: () => [...bindings.keys(), Symbol.toStringTag],
      getOwnPropertyDescriptor: (_, key) => {
        const change = this.changed?.get(key as string)
        if (change?.get) return { ...change, enumerable: true, configurable: true }
        get(key)
        return Reflect.getOwnPropertyDescriptor(target, key)
      },
      set: (_, key, value) => bindings.has(key) && define(key, { value }),
      defineProperty: (_, key, property) => define(key, property),
      deleteProperty: (_, key) => !(key in target),
    })
  }
}
