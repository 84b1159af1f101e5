// Gives XMLHttpRequest the states 1, 2, 3, 4. happy-dom is silent about 1, and has 3 before 2.
import { happy, type Inner, key, unexported } from './happy-dom.js'
import { visits } from './visit.js'

const STATES = { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 }
const { OPENED, HEADERS_RECEIVED, LOADING } = STATES

const { prototype } = unexported('xml-http-request/XMLHttpRequest.js')
const { open } = prototype
const ownState = Object.getOwnPropertyDescriptor(prototype, 'readyState')?.get as (this: Inner) => number

/** The requests that have got a part of their reply's body. */
const receiving = new WeakSet<object>()

function announce(request: Inner): void {
  request.dispatchEvent(new happy.Event('readystatechange'))
}

Object.defineProperty(prototype, 'readyState', {
  get(this: Inner): number {
    const state = ownState.call(this)
    if (!visits.has(this[key.window])) return state
    if (state === LOADING) return OPENED
    return state === HEADERS_RECEIVED && receiving.has(this) ? LOADING : state
  },
})

Object.assign(prototype, STATES, {
  open(this: Inner, ...args: unknown[]): void {
    const wasOpen = this.readyState === OPENED
    open.apply(this, args)
    receiving.delete(this)
    if (!wasOpen && visits.has(this[key.window])) announce(this)
  },
  dispatchEvent(this: Inner, event: Inner): boolean {
    if (visits.has(this[key.window]) && !event?.[key.dispatching]) {
      if (event?.type === 'readystatechange' && ownState.call(this) === LOADING) return true
      if (event?.type === 'progress') {
        receiving.add(this)
        announce(this)
      }
    }
    return happy.EventTarget.prototype.dispatchEvent.call(this, event)
  },
})
