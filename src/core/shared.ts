/**
 * The version of everything that copies of the package share in one process, and of the messages between the
 * command and a test process. Raise it in any release that changes one of those shapes.
 */
export const PROTOCOL = 3

const KEY = Symbol.for(`tapwright.state.${PROTOCOL}`)
if (!(KEY in globalThis)) Object.defineProperty(globalThis, KEY, { value: new Map() })
const slots: Map<string, unknown> = Reflect.get(globalThis, KEY)

/**
 * The one `name` of this process, made on first use. It lives on the global object so that two installed
 * copies with the same protocol have one queue, one document and one set of matchers.
 */
export function shared<T>(name: string, create: () => T): T {
  if (!slots.has(name)) slots.set(name, create())
  return slots.get(name) as T
}

/** The real `JSON.stringify`, taken before a test can replace it. */
export const stringify = shared('stringify', () => JSON.stringify)
