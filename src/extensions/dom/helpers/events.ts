import { misuse } from '../../../core/matchers.js'
import { print } from '../../../core/values.js'
import { windowOf } from './tree.js'

/** Runs one step of an action, such as the dispatch of an event. */
type Stepper = (step: () => void) => void

const MOUSE_EVENT = /^(?:(?:aux|dbl)?click|contextmenu|(?:mouse|pointer)\w+)$/

let stepper: Stepper = (run) => run()

/** Runs `action` with each of its steps inside `around`, so that React can render between two key events. */
export function inSteps(around: Stepper, action: () => void): void {
  const outer = stepper
  stepper = around
  try {
    action()
  } finally {
    stepper = outer
  }
}

/** Does something that a page's listeners hear of. */
export function step(run: () => unknown): void {
  stepper(() => void run())
}

/** Dispatches an event that bubbles, and says whether no listener prevented its default action. */
export function send(type: string, target: Node, init: object = {}, window = windowOf(target)): boolean {
  if (!window) throw misuse(`cannot dispatch ${type} at ${print(target)}, which belongs to no window`)
  const event = new (classFor(type, init, window))(type, {
    bubbles: true,
    cancelable: true,
    composed: true,
    ...init,
  })
  // The constructors of some DOMs drop older fields, such as `charCode`.
  for (const [name, value] of Object.entries(init))
    if (Reflect.get(event, name) !== value) Object.defineProperty(event, name, { value })
  step(() => target.dispatchEvent(event))
  return !event.defaultPrevented
}

function classFor(
  type: string,
  init: object,
  window: typeof globalThis,
): new (
  type: string,
  init: object,
) => Event {
  if ('key' in init) return window.KeyboardEvent
  if ('inputType' in init) return window.InputEvent
  // Only a mouse event follows a link or toggles a checkbox.
  return MOUSE_EVENT.test(type) ? window.MouseEvent : window.Event
}
