// Gives XMLHttpRequest the states 1, 2, 3, 4. happy-dom is silent about 1, and has 3 before 2.
import { happy, type Inner, key, unexported } from '../happy-dom.js'
import { patch, supply } from '../patch.js'

const STATES = { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 }
const { OPENED, HEADERS_RECEIVED, LOADING } = STATES

const { prototype } = unexported.XMLHttpRequest
const ownState = Object.getOwnPropertyDescriptor(prototype, 'readyState')?.get as (this: Inner) => number

/** The requests that have got a part of their reply's body. */
const receiving = new WeakSet<object>()

function announce(request: Inner): void {
  request.dispatchEvent(new happy.Event('readystatechange'))
}

supply(prototype, STATES)

patch(prototype, {
  get readyState() {
    const state = super.readyState
    if (state === LOADING) return OPENED
    return state === HEADERS_RECEIVED && receiving.has(this) ? LOADING : state
  },
  open(...args: unknown[]): void {
    const wasOpen = this.readyState === OPENED
    super.open(...args)
    receiving.delete(this)
    if (!wasOpen) announce(this)
  },
  dispatchEvent(event: Inner): boolean {
    if (!event?.[key.dispatching]) {
      if (event?.type === 'readystatechange' && ownState.call(this) === LOADING) return true
      if (event?.type === 'progress') {
        receiving.add(this)
        announce(this)
      }
    }
    return super.dispatchEvent(event)
  },
})
