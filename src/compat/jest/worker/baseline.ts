// Remembers the objects that all files of a worker share, and puts them back after each file.
import { types } from 'node:util'

// `restore` runs while the language's own methods may still be a test's. So it uses only these, and plain loops.
const { apply, defineProperty, deleteProperty, getOwnPropertyDescriptor } = Reflect
const { getPrototypeOf, isExtensible, ownKeys, setPrototypeOf } = Reflect
const { assign, hasOwn, is } = Object
const { isMap, isSet, isProxy } = types

/** One object as it was. */
interface Saved {
  object: object
  name: string
  prototype: object | null
  isExtensible: boolean
  keys: (string | symbol)[]
  properties: PropertyDescriptor[]
  /** Whether `defineProperty` has been called on it since it was last put back. */
  wasRedefined: boolean
}

/** State that no property shows, with the ways to read and to write it. */
interface Setting {
  name: string
  value: unknown
  get(): unknown
  set(value: unknown): void
}

/** These are not read: the statics of `RegExp` change with every match, `localStorage` warns, and the rest is guarded. */
const isVolatile = (object: object, key: PropertyKey): boolean =>
  object === RegExp || key === 'localStorage' || (object === globalThis && typeof key === 'symbol')

/** The state of the process before its first file. */
export class Baseline {
  private readonly known = new Map<object, Saved | undefined>()
  /** It is bound now, because a test may spy on the methods of `Map`. */
  private readonly savedOf = this.known.get.bind(this.known)
  private readonly objects: Saved[] = []
  private readonly settings: Setting[] = []
  /** What is done for a map or a set. */
  private readonly refills: (() => void)[] = []

  /** Leaves out an object that changes for good reasons. */
  ignore(object: object): void {
    this.known.set(object, undefined)
  }

  /** The name of an object, if it is watched. */
  nameOf(object: object): string | undefined {
    return this.savedOf(object)?.name
  }

  /** Must hear of each call that defines a property. It says whether the object is watched. */
  noteDefinition(object: object): boolean {
    const saved = this.savedOf(object)
    if (saved) saved.wasRedefined = true
    return saved !== undefined
  }

  /** Remembers a value, and all that can be reached from it. The nearest way to each gives its name. */
  watch(roots: Record<string, unknown>): void {
    const queue = Object.entries(roots)
    for (const [name, value] of queue) {
      const object = value as object
      if (Object(value) !== value || this.known.has(object) || ArrayBuffer.isView(value)) continue
      // A lazy getter of Node's replaces itself, so the getters are read before the properties are.
      for (const key of ownKeys(object)) {
        const inner = this.valueAt(object, key, name)
        if (Object(inner) === inner) queue.push([`${name}.${String(key)}`, inner])
      }
      const prototype = getPrototypeOf(object)
      const saved = { object, name, prototype, isExtensible: isExtensible(object), ...propertiesOf(object) }
      this.known.set(object, saved)
      if (!Object.isFrozen(object)) this.objects.push(saved)
      if (!isProxy(object) && (isMap(object) || isSet(object))) this.watchContents(object)
      if (prototype) queue.push([`the prototype of ${name}`, prototype])
    }
  }

  /** Remembers state that only functions reach. */
  watchSetting<Value>(name: string, get: () => Value, set: (value: Value) => unknown): void {
    this.settings.push({ name, value: get(), get, set } as Setting)
  }

  /** Counts a property, as it is now, as a part of the baseline. */
  adopt(object: object, key: string | symbol): void {
    const { keys, properties } = this.savedOf(object) as Saved
    const index = keys.includes(key) ? keys.indexOf(key) : keys.push(key) - 1
    properties[index] = descriptorOf(object, key)
  }

  /** Whether a watched object is no longer as it was. */
  hasChanged(object: object): boolean {
    const saved = this.savedOf(object)
    return saved !== undefined && !isUnchanged(saved)
  }

  /** Puts everything back. If something cannot be, it says what, in words that follow "a file". */
  restore(): string | undefined {
    const { objects, settings, refills } = this
    for (let index = 0; index < objects.length; index++) {
      const problem = restoreObject(objects[index] as Saved)
      if (problem) return problem
    }
    for (const refill of refills) refill()
    for (const { name, value, get, set } of settings) {
      if (!is(get(), value)) set(value)
      if (!is(get(), value)) return `changed ${name} for good`
    }
    return undefined
  }

  /** Gives the value of a property. One behind a getter is remembered, if a setter can change it. */
  private valueAt(object: object, key: PropertyKey, name: string): unknown {
    const { value, get } = getOwnPropertyDescriptor(object, key) ?? {}
    // The getters of a prototype are meant for its instances.
    if (!get || hasOwn(object, 'constructor') || isVolatile(object, key)) return value
    const read = (): unknown => apply(get, object, [])
    try {
      const first = read()
      if (!is(first, read())) return undefined
      const { set } = getOwnPropertyDescriptor(object, key) ?? {}
      if (set) this.watchSetting(`${name}.${String(key)}`, read, (old) => apply(set, object, [old]))
      return first
    } catch {
      return undefined
    }
  }

  private watchContents(collection: Map<unknown, unknown> | Set<unknown>): void {
    const entries = [...collection.entries()]
    this.refills.push(() => {
      collection.clear()
      for (const [key, value] of entries) isMap(collection) ? collection.set(key, value) : collection.add(key)
    })
  }
}

/** The prototype of stored descriptors, since a test may give `Object.prototype` a `get` or a `value`. */
const NOTHING = Object.create(null)

function descriptorOf(object: object, key: PropertyKey): PropertyDescriptor {
  return { __proto__: NOTHING, ...getOwnPropertyDescriptor(object, key) } as PropertyDescriptor
}

function propertiesOf(object: object): Pick<Saved, 'keys' | 'properties' | 'wasRedefined'> {
  const keys = ownKeys(object)
  const properties: PropertyDescriptor[] = []
  for (let index = 0; index < keys.length; index++)
    properties[index] = descriptorOf(object, keys[index] as string)
  return { keys, properties, wasRedefined: false }
}

function isSame(now: PropertyDescriptor | undefined, old: PropertyDescriptor): boolean {
  return (
    now !== undefined &&
    is(now.value, old.value) &&
    now.get === old.get &&
    now.set === old.set &&
    now.writable === old.writable &&
    now.enumerable === old.enumerable &&
    now.configurable === old.configurable
  )
}

/** Whether nothing has been assigned, added or deleted. This takes half as long as comparing all descriptors. */
function isUnchanged({ object, keys, properties, wasRedefined }: Saved): boolean {
  const present = ownKeys(object)
  if (wasRedefined || present.length !== keys.length) return false
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string
    const old = properties[index] as PropertyDescriptor
    if (present[index] !== key) return false
    if (old.writable) {
      if (!is((object as Record<string, unknown>)[key], old.value)) return false
    } else if (old.writable === undefined && !isSame(getOwnPropertyDescriptor(object, key), old)) return false
  }
  return true
}

function restoreObject(saved: Saved): string | undefined {
  const { object, name, prototype, keys, properties } = saved
  if (isExtensible(object) !== saved.isExtensible) return `froze or sealed ${name}`
  if (getPrototypeOf(object) !== prototype && !setPrototypeOf(object, prototype))
    return `changed ${name} for good`
  if (isUnchanged(saved)) return undefined
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string | symbol
    const old = properties[index] as PropertyDescriptor
    if (!isSame(getOwnPropertyDescriptor(object, key), old) && !defineProperty(object, key, old))
      return `changed ${name}.${String(key)} for good`
  }
  const present = ownKeys(object)
  const wanted: Record<PropertyKey, boolean> = { __proto__: null } as never
  for (let index = 0; index < keys.length; index++) wanted[keys[index] as string] = true
  for (let index = 0; index < present.length; index++) {
    const key = present[index] as string | symbol
    if (!wanted[key] && !deleteProperty(object, key)) return `added ${name}.${String(key)} for good`
  }
  // What was deleted has come back in another place.
  assign(saved, propertiesOf(object))
  return undefined
}
