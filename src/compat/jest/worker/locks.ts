// `Object.defineProperty(window, 'matchMedia', { value })` makes a property that can never be removed, and so do
// reflect-metadata and graceful-fs. That would end the worker after every file. So on a shared object such a property
// stays configurable, and the functions of `Object` and `Reflect` act as if it were not. Only `delete` can tell.

import { isUsersFile } from '../../../hosts/node/paths.js'
import { realFs } from '../../../hosts/node/real.js'
import { callers } from '../../../hosts/node/stacks/callers.js'
import type { Baseline } from './baseline.js'
import { afterCalls } from './built-ins.js'

type Key = string | symbol

const { defineProperty, defineProperties, getOwnPropertyDescriptor, getOwnPropertyDescriptors } = Object
const { defineProperty: tryToDefine, deleteProperty, ownKeys } = Reflect
const { env } = process

const keyOf = (key: PropertyKey): Key => (typeof key === 'symbol' ? key : `${key}`)

/** Puts `standIn` in the place of a built-in function. Once bound, it prints as native code too. */
function replace(holder: object, name: string, standIn: (...args: never[]) => unknown): void {
  const { length } = Reflect.get(holder, name)
  const value = defineProperties(standIn.bind(undefined), {
    name: { value: name },
    length: { value: length },
  })
  defineProperty(holder, name, { value })
}

/** The properties that only seem to be non-configurable. */
export class Locks {
  /** The path of the running test file. */
  file = ''
  private readonly locked = new Map<object, Set<Key>>()
  /** It is bound now, because a test may spy on the methods of `Map`. */
  private readonly keysOf = this.locked.get.bind(this.locked)

  /** What a tool defines while `isForTool()` holds is locked for real, and stays, because the tool stays too. */
  constructor(
    private readonly baseline: Baseline,
    private readonly isForTool: () => boolean,
  ) {}

  /** Replaces the functions of `Object` and `Reflect` that could tell. */
  install(): void {
    const { baseline } = this
    const describe = (object: object, key: Key) => this.describe(object, key)
    replace(Object, 'getOwnPropertyDescriptor', describe)
    replace(Object, 'getOwnPropertyDescriptors', (object: object) => {
      const all: Record<Key, unknown> = getOwnPropertyDescriptors(object)
      for (const key of this.keysOf(object) ?? []) if (key in all) all[key] = describe(object, key)
      return all
    })
    replace(Object, 'defineProperty', (object: object, key: Key, property: PropertyDescriptor) => {
      this.define(defineProperty, object, key, property)
      return object
    })
    replace(Object, 'defineProperties', (object: object, properties: Record<Key, PropertyDescriptor>) => {
      if (!baseline.nameOf(object)) return defineProperties(object, properties)
      const all: Record<Key, PropertyDescriptor> = { ...properties }
      for (const key of ownKeys(all)) this.define(defineProperty, object, key, all[key] as PropertyDescriptor)
      return object
    })
    for (const name of ['__defineGetter__', '__defineSetter__'])
      afterCalls(Object.prototype, name, (object) => baseline.noteDefinition(object))
    const { getOwnPropertyDescriptor: describeStrictly } = Reflect
    replace(Reflect, 'getOwnPropertyDescriptor', (object: object, key: Key) =>
      this.keysOf(object) ? describe(object, key) : describeStrictly(object, key),
    )
    replace(Reflect, 'defineProperty', (object: object, key: Key, property: PropertyDescriptor) =>
      this.define(tryToDefine, object, key, property),
    )
    replace(
      Reflect,
      'deleteProperty',
      (object: object, key: Key) => !this.has(object, key) && deleteProperty(object, key),
    )
  }

  /** The names of the locked properties that `delete` has removed. */
  deleted(): string[] {
    return [...this.locked].flatMap(([object, keys]) =>
      [...keys]
        .filter((key) => !getOwnPropertyDescriptor(object, key))
        .map((key) => `${this.baseline.nameOf(object)}.${String(key)}`),
    )
  }

  /** Forgets the locks of a file that has ended. */
  clear(): void {
    this.locked.clear()
  }

  private has(object: object, key: Key): boolean {
    return this.keysOf(object)?.has(keyOf(key)) === true
  }

  private describe(object: object, key: Key): PropertyDescriptor | undefined {
    const property = getOwnPropertyDescriptor(object, key)
    if (property && this.has(object, key)) property.configurable = false
    return property
  }

  /** Does what `native` does, and says whether it went well. */
  private define(
    native: typeof defineProperty | typeof tryToDefine,
    object: object,
    given: Key,
    wanted: PropertyDescriptor,
  ): boolean {
    const isShared = this.baseline.noteDefinition(object) && object !== env
    if (!isShared || getOwnPropertyDescriptor(object, given)?.configurable === false)
      return !!native(object, given, wanted)
    // The engine decides on a copy of the property, so its rules and its errors are the real ones.
    const key = keyOf(given)
    const current = this.describe(object, key)
    const copy = current ? defineProperty({}, key, current) : {}
    if (!native(copy, key, wanted)) return false
    const result = getOwnPropertyDescriptor(copy, key) as PropertyDescriptor
    if (result.configurable) return !!native(object, key, wanted)
    const isReal = this.isForTool() || (!this.has(object, key) && this.mayBeDeleted(key))
    if (!native(object, key, { ...result, configurable: !isReal })) return false
    if (this.isForTool()) this.baseline.adopt(object, key)
    else if (!isReal) this.locked.set(object, (this.locked.get(object) ?? new Set<Key>()).add(key))
    return true
  }

  /** Whether the test file or the caller has `delete` and this name in one line. A wrong yes only costs a worker. */
  private mayBeDeleted(key: Key): boolean {
    if (typeof key === 'symbol') return false
    const caller = callers().find(({ file }) => isUsersFile(file))?.file ?? this.file
    try {
      const lines = [this.file, caller].flatMap((file) => realFs.readFileSync(file, 'utf8').split('\n'))
      return lines.some((line) => line.includes('delete') && line.includes(key))
    } catch {
      return true
    }
  }
}
