// Makes the global object pass for a window.

import { currentRun } from '../../../core/run.js'
import { isForPages, makeGlobal, setProperty } from '../../../hosts/node/global-window.js'
import type { Untyped } from './libraries.js'

const OWN_NAMES = ['window', 'self', 'top', 'parent']

/** Whether a global of Node's gives way to a window's, where the two stand side by side. */
export const givesWay = (name: string): boolean =>
  isForPages(name) || /^(?:Navigator|WebSocket|DOMException)$/.test(name)

/** Sets a global, whatever kind of property it has been. */
export const setGlobal = (name: PropertyKey, value: unknown): void => setProperty(globalThis, name, value)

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
 * Makes the global object pass for the window. `replaces` says which globals of Node's give way to the
 * window's. What is assigned to one of its accessors goes to the window, takes the accessor's place, or both.
 */
export function becomeWindow(
  window: Untyped,
  assigns: 'window' | 'global' | 'both',
  replaces = givesWay,
): void {
  makeGlobal(window, {
    names: namesOf(holderOf(window)).filter((name) => name !== 'constructor'),
    replaces,
    copiesFunctions: true,
    assign(name, value) {
      if (assigns !== 'global') Reflect.set(window, name, value)
      if (assigns === 'both') Object.defineProperty(globalThis, name, { get: () => value })
      if (assigns === 'global') setGlobal(name, value)
    },
  })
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
