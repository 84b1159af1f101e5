// Makes the global object pass for a window.
import { currentRun } from '../../../core/run.js'
import type { Untyped } from './libraries.js'

const OWN_NAMES = ['window', 'self', 'top', 'parent']
const EVENT_METHODS = ['addEventListener', 'removeEventListener', 'dispatchEvent']

/** Sets a global, whatever kind of property it has been. */
export function setGlobal(name: PropertyKey, value: unknown): void {
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true })
}

/** The object that jsdom keeps behind one of its own. */
export const innerOf = (wrapper: Untyped): Untyped =>
  wrapper[Object.getOwnPropertySymbols(wrapper).find(({ description }) => description === 'impl') as symbol]

/** The object that holds a window's properties. On Node 20, jsdom's window itself does not list all of them. */
export const holderOf = (window: Untyped): Untyped => innerOf(window.document)?._global ?? window

/** The names of what a window has. Those of happy-dom include the methods of its classes. */
function namesOf(window: object | null): string[] {
  if (window === null || Object.getPrototypeOf(window) === null) return []
  return [...Object.getOwnPropertyNames(window), ...namesOf(Object.getPrototypeOf(window))]
}

/**
 * Gives the global object the properties of a window. `replaces` says which of Node's give way to them. With
 * `writesThrough`, what is assigned to an accessor goes to the window, and otherwise it takes the accessor's place.
 */
export function becomeWindow(
  window: Untyped,
  replaces: (name: string) => boolean,
  writesThrough: boolean,
): void {
  for (const name of new Set([...namesOf(holderOf(window)), ...EVENT_METHODS])) {
    if (name === 'constructor' || (name in globalThis && !replaces(name))) continue
    const { value } = Object.getOwnPropertyDescriptor(window, name) ?? { value: window[name] }
    if (typeof value === 'function') setGlobal(name, /^[a-z]/.test(name) ? value.bind(window) : value)
    else
      Object.defineProperty(globalThis, name, {
        configurable: true,
        get: () => window[name],
        set: (next) => (writesThrough ? Reflect.set(window, name, next) : setGlobal(name, next)),
      })
  }
  for (const name of OWN_NAMES) setGlobal(name, globalThis)
  Object.defineProperty(window.document, 'defaultView', { get: () => globalThis, configurable: true })
}

/** Makes an error in a listener or a script fail, unless the tested code listens for such errors itself. */
export function reportWindowErrors(window: Untyped): void {
  const { addEventListener, removeEventListener } = window
  let listeners = 0
  window.addEventListener('error', ({ error }: ErrorEvent) => {
    if (listeners > 0 || error == null) return
    const run = currentRun()
    if (run?.task) run.task.fail({ thrown: { value: error } })
    else run?.fail('an uncaught error in the window', { thrown: { value: error } })
  })
  window.addEventListener = (type: string, ...rest: unknown[]) => {
    if (type === 'error') listeners++
    addEventListener.call(window, type, ...rest)
  }
  window.removeEventListener = (type: string, ...rest: unknown[]) => {
    if (type === 'error' && listeners > 0) listeners--
    removeEventListener.call(window, type, ...rest)
  }
}
