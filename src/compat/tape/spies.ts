import { need } from '../../core/matchers.js'
import type { Access, Call, Results, Spied } from './types.js'

type Callable = (...args: never[]) => unknown

function recording(implementation: Callable, calls: Call[]): Callable {
  return function (this: unknown, ...args: unknown[]) {
    try {
      const returned = Reflect.apply(implementation, this, args)
      calls.push({ args, receiver: this, returned })
      return returned
    } catch (error) {
      calls.push({ args, receiver: this, threw: true })
      throw error
    }
  }
}

/** Wraps `original`, and lists its calls in `.calls`. */
export function captureFn<Fn extends Callable>(original: Fn): Spied<Fn> {
  need(typeof original === 'function', 'captureFn', 'a function', original)
  const calls: Call[] = []
  return Object.assign(recording(original, calls) as Fn, { calls })
}

/** Puts `replacement` on `target`, and gives the function that reads and empties `log`. */
function replace<Entry>(
  name: string,
  target: object,
  key: PropertyKey,
  replacement: PropertyDescriptor,
  log: Entry[],
): Results<Entry> {
  need(Object(target) === target, name, 'an object', target)
  need(typeof key === 'string' || typeof key === 'symbol', name, 'a string or a symbol as key', key)
  const original = Object.getOwnPropertyDescriptor(target, key)
  const attributes = original ? {} : { configurable: true, enumerable: true }
  Object.defineProperty(target, key, { ...attributes, ...replacement })
  let restored = false
  const restore = (): void => {
    if (restored) return
    restored = true
    if (original) Object.defineProperty(target, key, original)
    else Reflect.deleteProperty(target, key)
  }
  return Object.assign(() => log.splice(0), { restore })
}

/** Replaces a method, and records its calls. */
export function capture(
  target: object,
  key: PropertyKey,
  implementation: Callable = () => {},
): Results<Call> {
  need(typeof implementation === 'function', 'capture', 'a function as implementation', implementation)
  const calls: Call[] = []
  return replace('capture', target, key, { value: recording(implementation, calls), writable: true }, calls)
}

/** Replaces a property, and records each read and write of it. */
export function intercept(
  target: object,
  key: PropertyKey,
  descriptor: PropertyDescriptor = {},
  strict = true,
): Results<Access> {
  need(Object(descriptor) === descriptor, 'intercept', 'a property descriptor', descriptor)
  const isAccessor = 'get' in descriptor || 'set' in descriptor
  const isData = 'value' in descriptor || 'writable' in descriptor
  need(!(isAccessor && isData), 'intercept', 'either get and set, or value and writable', descriptor)
  need(descriptor.configurable !== false, 'intercept', 'a configurable property, to restore it', descriptor)
  need(typeof strict === 'boolean', 'intercept', 'a boolean as strictMode', strict)
  const log: Access[] = []
  let { value } = descriptor

  function viaAccessor(
    type: Access['type'],
    accessor: Callable,
    receiver: unknown,
    args: unknown[],
  ): unknown {
    try {
      const result = Reflect.apply(accessor, receiver, args)
      log.push({ type, success: true, value: type === 'get' ? result : args[0], args, receiver })
      return result
    } catch (error) {
      log.push({ type, success: false, threw: true, args, receiver })
      throw error
    }
  }
  function get(this: unknown, ...args: unknown[]): unknown {
    return viaAccessor('get', descriptor.get ?? (() => value), this, args)
  }
  function set(this: unknown, ...args: unknown[]): void {
    if (descriptor.set) {
      viaAccessor('set', descriptor.set, this, args)
      return
    }
    const success = isAccessor || Boolean(descriptor.writable)
    if (success) [value] = args
    log.push({ type: 'set', success, value, args, receiver: this })
    if (!success && strict) throw new TypeError(`Cannot assign to read only property '${String(key)}'`)
  }
  return replace(
    'intercept',
    target,
    key,
    { get, set, ...('enumerable' in descriptor && { enumerable: descriptor.enumerable }) },
    log,
  )
}
