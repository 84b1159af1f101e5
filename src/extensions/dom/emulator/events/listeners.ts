// Keeps listeners as a browser does. happy-dom confuses the two phases when it removes one, calls one that an
// earlier listener has removed, and gives those of a form or a select a `this` without its fields.
import { happy, type Inner, outerOf } from '../happy-dom.js'
import { patch } from '../patch.js'

interface Registration {
  type: string
  listener: unknown
  capture: boolean
  /** What happy-dom has in the listener's place. */
  standIn(event: Event): unknown
}

type Options = boolean | AddEventListenerOptions | null | undefined

const registrations = new WeakMap<object, Set<Registration>>()

function captures(options: Options): boolean {
  return Boolean(typeof options === 'object' ? options?.capture : options)
}

function find(target: object, type: string, listener: unknown, options: Options): Registration | undefined {
  const capture = captures(options)
  const all = [...(registrations.get(target) ?? [])]
  return all.find((one) => one.listener === listener && one.type === type && one.capture === capture)
}

patch(happy.EventTarget.prototype, {
  addEventListener(type: string, listener: Inner, options: Options): void {
    const target = outerOf(this)
    const { once, passive, signal } = Object(options) as AddEventListenerOptions
    if (!listener || signal?.aborted || find(target, type, listener, options)) return
    const all = registrations.get(target) ?? new Set()
    const remove = (): void => {
      if (all.delete(registration)) super.removeEventListener(type, registration.standIn)
    }
    const registration: Registration = {
      type,
      listener,
      capture: captures(options),
      standIn(event) {
        if (!all.has(registration)) return undefined
        if (once) remove()
        return typeof listener === 'function' ? listener.call(target, event) : listener.handleEvent?.(event)
      },
    }
    registrations.set(target, all.add(registration))
    signal?.addEventListener('abort', remove)
    super.addEventListener(type, registration.standIn, { capture: registration.capture, passive })
  },

  removeEventListener(type: string, listener: unknown, options: Options): void {
    const target = outerOf(this)
    const registration = find(target, type, listener, options)
    if (registration) registrations.get(target)?.delete(registration)
    super.removeEventListener(type, registration?.standIn)
  },
})
