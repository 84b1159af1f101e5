import { host } from '../host.js'
import { shared } from '../shared.js'
import { builtinName, isPlain, sourceOf } from './kinds.js'
import { className } from './print.js'

/** One way to read an object from outside, with its place in a path, such as `.amount`. */
export type PrivateView = [label: string, read: (value: object) => unknown]

const MAX_ITEMS = 1_000_000
const members = new WeakMap<object, { isMethod: boolean }[]>()
const known = new WeakMap<object, PrivateView[] | undefined>()

/** The class of the last two instances that were compared although they have state that nothing shows. */
export const hiddenState = shared('hidden state', () => ({ className: undefined as string | undefined }))

/** Records that `value`, whose class has private names but no views, was compared by its public fields. */
export function noteHiddenState(value: object): void {
  if (hasPrivateState(value)) hiddenState.className = className(value)
}

/** Whether `value` has `#private` fields. Private methods hold no state. */
export function hasPrivateState(value: object): boolean {
  return classChain(value).some((link) => privateMembers(link).some(({ isMethod }) => !isMethod))
}

/** The lexer for source code. */
export const loadLexer = (): typeof import('../lexer.js') => host.load(() => require('../lexer.js'))

function privateMembers(prototype: object): { isMethod: boolean }[] {
  if (!members.has(prototype)) {
    const source = sourceOf(prototype.constructor)
    members.set(prototype, source.includes('#') ? loadLexer().privateMembersOf(source) : [])
  }
  return members.get(prototype) ?? []
}

/**
 * For an instance of a class with `#private` fields, the getters and conversions that show them.
 * Without these, any two such instances would look equal.
 */
export function privateViews(value: object): PrivateView[] | undefined {
  const prototype = Object.getPrototypeOf(value)
  if (prototype === null) return undefined
  if (!known.has(prototype)) known.set(prototype, findViews(value))
  return known.get(prototype)
}

function classChain(value: object): object[] {
  const chain: object[] = []
  for (let link = value; !isPlain(link) && chain.length < 100; chain.push(link)) {
    link = Object.getPrototypeOf(link)
  }
  return chain
}

function findViews(value: object): PrivateView[] | undefined {
  const chain = classChain(value)
  if (!chain.some((link) => privateMembers(link).length > 0)) return undefined
  const written = chain.filter((link) => builtinName(link) === undefined)
  return written.flatMap((link) => Reflect.ownKeys(link).flatMap((key) => viewOf(link, key)))
}

function viewOf(prototype: object, key: string | symbol): PrivateView[] {
  const property = Object.getOwnPropertyDescriptor(prototype, key)
  // An object that is its own iterator would be used up.
  if (key === Symbol.iterator && !('next' in prototype)) return [['(its items)', guarded(firstItems)]]
  if (typeof key === 'symbol') return []
  if (property?.get) return [[`.${key}`, guarded((value) => Reflect.get(value, key))]]
  if (!['toJSON', 'valueOf', 'toString'].includes(key)) return []
  return [[`.${key}()`, guarded((value) => property?.value.call(value))]]
}

/** A sequence may be endless. */
function firstItems(value: object): unknown[] {
  const items: unknown[] = []
  for (const item of value as Iterable<unknown>) if (items.push(item) >= MAX_ITEMS) break
  return items
}

function guarded(read: PrivateView[1]): PrivateView[1] {
  return (value) => {
    try {
      const seen = read(value)
      // A getter such as `negated` makes a new instance each time, and would lead on for ever.
      return seen instanceof value.constructor ? undefined : seen
    } catch (error) {
      // Through a Proxy every private field throws alike, which says nothing about its value.
      // A browser cannot tell a Proxy, but the engine's error gives it away.
      const isHidden =
        host.types.isProxy(value) || (error instanceof TypeError && /private/.test(error.message))
      return isHidden ? Symbol('unreadable') : error
    }
  }
}
