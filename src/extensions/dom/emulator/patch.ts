// The one way in which this folder changes happy-dom's classes, which all windows of a process share.
import { type Inner, key, lacking } from './happy-dom.js'
import { visits } from './visit.js'

type Members = Record<PropertyKey, unknown> & ThisType<Inner>

/** Finds the window that a call is for, from its `this` and its arguments. */
type WindowOf = (self: Inner, ...args: Inner[]) => object | undefined

/**
 * Replaces methods, getters and setters of `holder` for our own windows. A window that a user makes with happy-dom
 * keeps the originals. In `members`, `super` leads to those.
 */
export function patch(
  holder: Inner,
  members: Members,
  windowOf: WindowOf = (self) => self[key.window],
): void {
  const originals = Object.create(Object.getPrototypeOf(holder))
  Object.setPrototypeOf(members, originals)
  const choose = (self: unknown, args: unknown[] = []): Inner =>
    visits.has(windowOf(self, ...args) as object) ? members : originals

  for (const name of Reflect.ownKeys(members)) {
    if (!(name in holder)) throw lacking(`${holder.name ?? holder.constructor.name}.${String(name)}`)
    const original = Object.getOwnPropertyDescriptor(holder, name)
    if (original) Object.defineProperty(originals, name, original)
    const ours = Object.getOwnPropertyDescriptor(members, name) as PropertyDescriptor
    const method: PropertyDescriptor = {
      writable: true,
      value(...args: unknown[]) {
        return choose(this, args)[name].apply(this, args)
      },
    }
    const accessor: PropertyDescriptor = {
      get() {
        return Reflect.get(ours.get ? choose(this) : originals, name, this)
      },
      set(value) {
        Reflect.set(ours.set ? choose(this) : originals, name, value, this)
      },
    }
    Object.defineProperty(holder, name, { ...(ours.value ? method : accessor), configurable: true })
  }
}

/** Gives `holder` the members that happy-dom lacks. One that a later version has is left to it. */
export function supply(holder: object, members: Members): void {
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(members)))
    if (!(name in holder)) Object.defineProperty(holder, name, { ...member, enumerable: false })
}
