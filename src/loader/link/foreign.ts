// A module that an ES module imports, and that is not linked by us: CommonJS, JSON, a mock, or one that Node loads.
import { type Lookup, ModuleRecord, type Resolution } from './record.js'
import type { Work } from './work.js'

type Exports = Record<PropertyKey, unknown>

/** How such a module is loaded and read. */
export interface ForeignSource {
  /** Gives its exports. */
  load(isSync: boolean): Work
  /** Gives its namespace, where Node's view of CommonJS is not the right one. */
  namespaceOf?: ((exports: unknown) => object) | undefined
  /** Whether a name that it lacks reads as `undefined`, and is no error. */
  hasAnyName?: boolean | undefined
  /** Every name that it can have, if its text shows that. */
  knownNames?: string[] | undefined
  /** Whether it is loaded before any module runs, since that does nothing but find out whether it is there. */
  isEager?: boolean | undefined
  callsMocks?: boolean | undefined
}

// These are taken now, because a test may spy on them.
const { getOwnPropertyDescriptor, keys } = Object

/** The exports of such a module, as bindings. */
export class ForeignModule extends ModuleRecord {
  /** `values` are the exports of CommonJS as they were when it had run. A `namespace` is read anew each time. */
  private loaded: { exports: Exports; namespace?: Exports; values?: Map<string, unknown> } | undefined

  constructor(readonly source: ForeignSource) {
    super()
  }

  get isLoaded(): boolean {
    return this.loaded !== undefined
  }

  *load(isSync: boolean): Work<void> {
    if (this.loaded) return
    const exports = (yield* this.source.load(isSync)) as Exports
    const isNamespace = exports?.[Symbol.toStringTag] === 'Module'
    const namespace = isNamespace ? exports : (this.source.namespaceOf?.(exports) as Exports | undefined)
    this.loaded = namespace ? { exports, namespace } : { exports, values: valuesOf(exports) }
  }

  override get namespace(): object {
    return this.loaded?.namespace ?? super.namespace
  }

  names(): string[] {
    const { namespace, values } = this.loaded ?? {}
    return namespace ? keys(namespace) : [...(values?.keys() ?? this.source.knownNames ?? [])]
  }

  protected find(name: string, lookup: Lookup): Resolution {
    const { loaded, source } = this
    const namespace = loaded?.namespace
    // What a namespace's names are bound to cannot be seen, so equal values count as one binding.
    if (namespace)
      return name in namespace
        ? { owner: 'value', key: namespace[name], read: () => namespace[name] }
        : undefined
    lookup.isUndecided ||= !loaded && !source.knownNames
    const isThere =
      source.knownNames?.includes(name) || (loaded && (name === 'default' || name in Object(loaded.exports)))
    return isThere ? { owner: this, key: name, read: () => this.read(name) } : undefined
  }

  private read(name: string): unknown {
    const { exports, namespace, values } = this.loaded ?? {}
    if (namespace) return namespace[name]
    if (name === 'default') return exports
    // Node copies each value once. A function or a getter is read anew, since a spy may have taken its place.
    const property = getOwnPropertyDescriptor(exports ?? {}, name)
    const isCopied = property && 'value' in property && typeof property.value !== 'function'
    return isCopied ? values?.get(name) : exports?.[name]
  }

  /** A spy goes on the exports themselves, where `require` sees it too. */
  protected override change(name: string, property: PropertyDescriptor): boolean {
    if (name === 'default' || !this.loaded) return super.change(name, property)
    const { exports, values } = this.loaded
    if ('value' in property) values?.set(name, property.value)
    return Reflect.defineProperty(exports, name, property)
  }
}

/** The values of CommonJS by name. No getter is called, since some warn or load more. */
function valuesOf(exports: unknown): Map<string, unknown> {
  const isObject = Object(exports) === exports
  const names = isObject ? keys(exports as object) : []
  const values = new Map(names.map((name) => [name, getOwnPropertyDescriptor(exports, name)?.value]))
  if (isObject && (exports as Exports).__esModule) values.set('__esModule', true)
  return values.set('default', exports)
}
