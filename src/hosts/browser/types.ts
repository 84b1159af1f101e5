// Node's `util.types`, as far as a script can work them out.
import type { TypeTests } from '../../core/host.js'
import { tagOf } from '../../core/values.js'

type Test = (value: unknown) => boolean
type BuiltIn = { name: string; prototype: object }

const getter = (prototype: object, key: PropertyKey): (() => unknown) | undefined =>
  Object.getOwnPropertyDescriptor(prototype, key)?.get

/** Whether a value says that it is of a built-in class, of this realm or another. */
function claims({ name, prototype }: BuiltIn, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false
  return Object.prototype.isPrototypeOf.call(prototype, value) || tagOf(value) === name
}

/** The test for a built-in class, whose `member` throws for anything else. Throwing is slow, so that comes last. */
function branded(type: BuiltIn | undefined, member: string): Test {
  if (!type) return () => false
  const read: () => unknown = getter(type.prototype, member) ?? Reflect.get(type.prototype, member)
  return (value) => {
    try {
      if (!claims(type, value)) return false
      read.call(value)
      return true
    } catch {
      return false
    }
  }
}

const anyOf =
  (...tests: Test[]): Test =>
  (value) =>
    tests.some((test) => test(value))

const RealDate = Date
const isDate = branded(RealDate, 'getTime')
const isRegExp = branded(RegExp, 'source')
const typedArrayName = getter(Object.getPrototypeOf(Uint8Array.prototype), Symbol.toStringTag)
const isTypedArray: Test = (value) => typedArrayName?.call(value) !== undefined
const isError: Test = Reflect.get(Error, 'isError') ?? ((value) => tagOf(value) === 'Error')

/** The type tests of the host. */
export const types: TypeTests = {
  isAnyArrayBuffer: anyOf(
    branded(ArrayBuffer, 'byteLength'),
    branded(globalThis.SharedArrayBuffer, 'byteLength'),
  ),
  isArgumentsObject: (value) => tagOf(value) === 'Arguments',
  isBoxedPrimitive: anyOf(
    ...[Number, String, Boolean, BigInt, Symbol].map((type) => branded(type, 'valueOf')),
  ),
  isDataView: (value) => ArrayBuffer.isView(value) && !isTypedArray(value),
  isDate,
  isGeneratorFunction: (value) => typeof value === 'function' && tagOf(value).endsWith('GeneratorFunction'),
  isKeyObject: () => false,
  isMap: branded(Map, 'size') as TypeTests['isMap'],
  isNativeError: isError,
  isPromise: (value) => tagOf(value) === 'Promise',
  // A Proxy gives itself away only where it stands for something whose contents it cannot pass on.
  isProxy: (value) =>
    (claims(RealDate, value) && !isDate(value)) || (claims(RegExp, value) && !isRegExp(value)),
  isRegExp,
  isSet: branded(Set, 'size') as TypeTests['isSet'],
  isTypedArray,
}
