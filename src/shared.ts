/**
 * The one `name` of this process, made on first use. It lives on the global object so that two
 * installed copies of the package still have one queue, one document and one set of matchers.
 */
export function shared<T>(name: string, create: () => T): T {
  const key = Symbol.for(`tapwright.${name}`)
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: create() })
  return Reflect.get(globalThis, key)
}
