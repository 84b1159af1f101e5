import type { Kind } from './kinds.js'
import type { Mode } from './modes.js'

/** Whether `key` is an own, enumerable key of `value`. */
export function hasKey(value: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, key)
}

/** Whether a user's class may add state to this kind. That of the other kinds is the platform's bookkeeping. */
export function isExtensible(kind: Kind): boolean {
  return kind !== 'text' && kind !== 'entries' && kind !== 'key'
}

/** Whether this kind's properties are still to compare after its contents. */
export function hasProperties(kind: Kind, mode: Mode): boolean {
  if (kind === 'typed array') return mode.arrayProperties
  return kind !== 'array' && isExtensible(kind)
}

/** The enumerable keys that count for this kind of object and have not been compared yet. */
export function ownKeys(value: object, kind: Kind, mode: Mode): PropertyKey[] {
  let names: PropertyKey[] = Object.keys(value)
  if (kind === 'array' || kind === 'typed array') {
    names = names.slice(names.findLastIndex((name) => isIndex(name as string)) + 1)
  } else if (kind === 'error') {
    names = names.filter((name) => name !== 'stack' && name !== 'name' && name !== 'message')
  }
  if (!mode.thorough) return names
  return names.concat(
    Object.getOwnPropertySymbols(value).filter((key) => hasKey(value, key) && !isAsyncContextKey(key)),
  )
}

/** Whether this is a key that Node 20 and 22 put on every promise and timer, so that a test can be followed. */
export function isAsyncContextKey({ description }: symbol): boolean {
  return (
    description === 'kResourceStore' ||
    description === 'async_id_symbol' ||
    description === 'trigger_async_id_symbol'
  )
}

/** Whether a key is an array's index. */
export function isIndex(name: string): boolean {
  return /^(0|[1-9]\d*)$/.test(name) && Number(name) < 2 ** 32 - 1
}

/** An instance as it reads from outside: with those of `names` as its own that a getter of its class gives. */
export function withGetters<Value extends object>(value: Value, names: PropertyKey[]): Value {
  const isGetter = (name: PropertyKey): boolean => {
    for (
      let link: object | null = value;
      link && link !== Object.prototype;
      link = Object.getPrototypeOf(link)
    ) {
      const property = Object.getOwnPropertyDescriptor(link, name)
      if (property) return property.get !== undefined
    }
    return false
  }
  const getters = names.filter((name) => !hasKey(value, name) && isGetter(name))
  if (getters.length === 0) return value
  return { ...value, ...Object.fromEntries(getters.map((name) => [name, Reflect.get(value, name)])) }
}
