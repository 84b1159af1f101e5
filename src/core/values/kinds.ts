import { host } from '../host.js'
import { shared } from '../shared.js'

/** Where an object keeps its contents, apart from its enumerable properties. */
export type Kind =
  | 'object'
  | 'array'
  | 'typed array'
  | 'buffer'
  | 'map'
  | 'set'
  | 'error'
  | 'date'
  | 'regexp'
  | 'boxed'
  | 'text'
  | 'entries'
  | 'key'
  | 'opaque'

/** Gives the text by which a foreign object compares and prints, or nothing for other objects. */
type TextForm = (value: object) => string | undefined

const textForms = shared('text forms', (): TextForm[] => [])
const { toString: objectToString } = Object.prototype
const { toString: functionToString } = Function.prototype

/** Makes a family of objects, such as DOM nodes, compare and print as text. */
export function addTextForm(form: TextForm): void {
  textForms.push(form)
}

/** The text that an added form gives for `value`. */
export function textFormOf(value: object): string | undefined {
  for (const form of textForms) {
    const text = form(value)
    if (text !== undefined) return text
  }
  return undefined
}

/** Whether `value` is an object: not null and not a function. */
export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null
}

/** Whether `value` is an error of any realm. */
export function isError(value: unknown): value is Error {
  return host.types.isNativeError(value) || value instanceof Error
}

/** The `Map` of `[object Map]`. */
export function tagOf(value: unknown): string {
  return objectToString.call(value).slice(8, -1)
}

/** The source text of a function, whatever its own `toString` says. */
export function sourceOf(fn: unknown): string {
  return typeof fn === 'function' ? functionToString.call(fn) : ''
}

/** The name of the built-in class whose prototype this is, in whatever realm. */
export function builtinName(prototype: object | null): string | undefined {
  if (prototype === null || prototype === Object.prototype) return 'Object'
  const owner = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value
  const native = owner?.prototype === prototype && /\[native code\]\s*\}$/.test(sourceOf(owner))
  return native ? owner.name : undefined
}

/** Whether `value` is an object literal of any realm, or has no prototype. */
export function isPlain(value: unknown): value is Record<PropertyKey, unknown> {
  return isObject(value) && builtinName(Object.getPrototypeOf(value)) === 'Object'
}

/** `instanceof`, but a primitive counts for its wrapper, and a built-in class for its twins in other realms. */
export function isInstance(value: unknown, type: object): boolean {
  if (value === null || value === undefined) return false
  if (Object(value) instanceof (type as ObjectConstructor)) return true
  const { prototype } = type as ObjectConstructor
  const name = prototype ? builtinName(prototype) : undefined
  for (let link = Object.getPrototypeOf(value); name && link; link = Object.getPrototypeOf(link)) {
    if (builtinName(link) === name) return true
  }
  return false
}

/** Whether `value` is a RegExp of any realm. */
export function isRegExp(value: unknown): value is RegExp {
  return host.types.isRegExp(value)
}

/** Sorts an object by how its contents can be read. */
export function kindOf(value: object): Kind {
  const { types } = host
  if (Array.isArray(value)) return 'array'
  if (textFormOf(value) !== undefined) return 'text'
  if (types.isTypedArray(value)) return 'typed array'
  if (types.isAnyArrayBuffer(value) || types.isDataView(value)) return 'buffer'
  if (types.isMap(value)) return 'map'
  if (types.isSet(value)) return 'set'
  if (isError(value)) return 'error'
  if (types.isDate(value)) return 'date'
  if (types.isRegExp(value)) return 'regexp'
  if (types.isBoxedPrimitive(value)) return 'boxed'
  // A Date or a RegExp behind a Proxy hides its contents.
  if (types.isProxy(value) && /^(Date|RegExp)$/.test(builtinName(Object.getPrototypeOf(value)) ?? ''))
    return 'opaque'
  return kindByTag(value, tagOf(value))
}

function kindByTag(value: object, tag: string): Kind {
  if (tag === 'Object' || tag === 'Arguments' || tag === 'Module' || tag === 'EventTarget') return 'object'
  if (tag === 'URL' || tag.startsWith('Temporal.')) return 'text'
  // A Map or a Set gets this far only behind a Proxy, which can still be iterated.
  if (/^(URLSearchParams|Headers|FormData|Map|Set)$/.test(tag)) return 'entries'
  if (tag === 'KeyObject' && host.types.isKeyObject(value)) return 'key'
  if (/^(Promise|Weak\w+|Intl\.\w+|WebAssembly\.\w+)$|Iterator|Generator$/.test(tag)) return 'opaque'
  // The platform's other classes (Blob, Response, AbortSignal) keep their state out of reach.
  const platformClass = Reflect.get(globalThis, tag)
  return platformClass?.prototype && value instanceof platformClass ? 'opaque' : 'object'
}

/** Whether `await` would wait for `value`. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    (isObject(value) || typeof value === 'function') &&
    typeof (value as { then?: unknown }).then === 'function'
  )
}

/** Whether `value` is a real promise. Other values with a `then`, such as query builders, are often meant as they are. */
export function isPromise(value: unknown): boolean {
  return isObject(value) && host.types.isPromise(value)
}
