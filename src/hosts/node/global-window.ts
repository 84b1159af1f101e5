// Makes the properties of a window global, for `tapwright/dom` and for the environments of Jest and Vitest.

/** Whether Node's global of this name is no use with a page's nodes, so that a window's should take its place. */
export const isForPages = (name: string): boolean =>
  /^(?:navigator|(?:local|session)?Storage|FormData|File|Blob|EventTarget|(?:Close|Custom|Error|Message)?Event)$/.test(
    name,
  )

const EVENT_METHODS = ['addEventListener', 'removeEventListener', 'dispatchEvent']

/** How the global object takes on a window's properties. */
export interface WindowRules {
  /** The properties to take, beside the methods for events. */
  names: string[]
  /** Whether a global of Node's gives way to the window's. */
  replaces(name: string): boolean
  /** Whether functions become plain properties, on which a spy can be put. Methods are then bound to the window. */
  copiesFunctions?: boolean
  /** Does what assigning to any other of these globals is to do. */
  assign(name: string, value: unknown): void
}

/** Sets a property, whatever kind it has been. */
export function setProperty(holder: object, name: PropertyKey, value: unknown): void {
  Reflect.defineProperty(holder, name, { value, writable: true, configurable: true })
}

/** Gives the global object the properties of a window. */
export function makeGlobal(window: object, { names, replaces, copiesFunctions, assign }: WindowRules): void {
  for (const name of new Set([...names, ...EVENT_METHODS])) {
    if (name in globalThis && !replaces(name)) continue
    const get = (): unknown => Reflect.get(window, name)
    // An own getter is not called, since some throw.
    const value = copiesFunctions && (Object.getOwnPropertyDescriptor(window, name) ?? { value: get() }).value
    if (typeof value === 'function')
      setProperty(globalThis, name, /^[a-z]/.test(name) ? value.bind(window) : value)
    else
      Object.defineProperty(globalThis, name, { configurable: true, get, set: (next) => assign(name, next) })
  }
}
