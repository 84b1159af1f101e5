/**
 * The version of everything that copies of the package share in one process, and of the messages between the
 * command and a test process. Raise it in any release that changes one of those shapes.
 */
export const PROTOCOL = 4

const KEY = Symbol.for(`tapwright.state.${PROTOCOL}`)
if (!(KEY in globalThis)) Object.defineProperty(globalThis, KEY, { value: new Map() })

/** All that is shared, by name. */
export const slots: Map<string, unknown> = Reflect.get(globalThis, KEY)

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

/** The start of the names of the slots that a worker keeps. It empties all others before each test file. */
export const KEPT = 'kept '

/**
 * Like `shared`, for what is slow to make and may serve all the test files of a process. Each file has its own copy of
 * the library, so the value must not hold on to our modules, nor to anything that a test can change.
 */
export function kept<T>(name: string, create: () => T): T {
  return shared(KEPT + name, create)
}
