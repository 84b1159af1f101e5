// Puts a function in the place of a method, a getter or a setter, and takes it out again.

import { shared } from '../../core/host.js'
import { misuse, need } from '../../core/matchers.js'
import { isObject, print, tagOf } from '../../core/values.js'
import type { AnyFunction } from './types.js'

// These are taken now, because a test may spy on them too.
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, getPrototypeOf } = Reflect

/** For each replacement that is in place, oldest first, the function that takes it out. */
const undos = shared('replacements', () => new Map<unknown, () => void>())

/** For each replacement, the object's own property before it came, if there was one. */
const replaced = shared('replaced properties', () => new WeakMap<object, PropertyDescriptor | undefined>())

/** A place that holds a function. */
export interface SpyTarget {
  original: AnyFunction
  /** Puts `replacement` there, and returns a function that takes it out and is safe to call again. */
  replace(replacement: AnyFunction): () => void
}

function findProperty(object: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  if (object === null) return undefined
  return getOwnPropertyDescriptor(object, key) ?? findProperty(getPrototypeOf(object), key)
}

/** The property as a getter and a setter, so that reads and writes of a plain value can be watched too. */
function asAccessors(property: PropertyDescriptor): PropertyDescriptor {
  if (!('value' in property)) return { get: property.get, set: property.set }
  let { value } = property
  const set = (next: unknown): void => {
    value = next
  }
  return { get: () => value, set: property.writable ? set : undefined }
}

/** Finds the method `key` of `object`, or its getter or setter, and throws if there is none. */
export function spyTargetOf(
  object: object,
  key: PropertyKey,
  accessor: 'get' | 'set' | undefined,
): SpyTarget {
  need(isObject(object) || typeof object === 'function', 'spyOn', 'an object', object)
  need([undefined, 'get', 'set'].includes(accessor), 'spyOn', "'get' or 'set' after the key", accessor)
  const refusal = (why: string): Error => misuse(`cannot spy on ${print(key)}: ${why}`)
  const present = getOwnPropertyDescriptor(object, key)
  // Where the other accessor has a spy, what is to come back in the end is what was there before that one.
  const sibling = accessor && present?.[accessor === 'get' ? 'set' : 'get']
  const joinsSibling = undos.has(sibling) && !undos.has(accessor && present?.[accessor])
  const own = joinsSibling ? replaced.get(sibling as object) : present
  const found = findProperty(object, key)
  const accessors = accessor && found && asAccessors(found)
  const original = accessor ? accessors?.[accessor] : Reflect.get(object, key)
  if (typeof original !== 'function') {
    if (!found) throw refusal('the object has no such property')
    if (accessor) throw refusal(`it has no ${accessor}ter`)
    throw refusal(`it is ${print(original)}, not a function. To watch a property, add 'get' or 'set'`)
  }
  const slot = accessor ?? 'value'

  const replace = (replacement: AnyFunction): (() => void) => {
    const property = {
      enumerable: found?.enumerable ?? true,
      configurable: own?.configurable ?? true,
      ...(accessors ?? { writable: own?.writable ?? true }),
      [slot]: replacement,
    }
    if (!defineProperty(object, key, property)) {
      throw refusal(
        tagOf(object).includes('Module')
          ? 'the exports of an ES module cannot be replaced. Spy on an object that it exports, or pass the function in'
          : 'the object is frozen, or the property cannot be changed',
      )
    }
    const undo = (): void => {
      // Something else that replaced it for a while may have put it back after the first undo.
      const isInPlace = getOwnPropertyDescriptor(object, key)?.[slot] === replacement
      if (!undos.delete(replacement) && !isInPlace) return
      // The other accessor may have a spy of its own, and then the property stays as it is for that one.
      const other = accessor && getOwnPropertyDescriptor(object, key)?.[accessor === 'get' ? 'set' : 'get']
      const isShared = accessor && isInPlace && undos.has(other)
      const before = isShared ? { [accessor]: original } : own
      if (!(before ? defineProperty(object, key, before) : deleteProperty(object, key)))
        throw new Error(`cannot restore ${print(key)}: the object was frozen while the spy was on it`)
    }
    undos.set(replacement, undo)
    replaced.set(replacement, own)
    return undo
  }
  return { original, replace }
}

/** Takes `value` out, if it is a replacement that is in place, and says whether it was. */
export function undoReplacement(value: unknown): boolean {
  const undo = undos.get(value)
  undo?.()
  return undo !== undefined
}

/** Takes out every replacement, newest first. */
export function undoAllReplacements(): void {
  for (const undo of [...undos.values()].reverse()) undo()
}
