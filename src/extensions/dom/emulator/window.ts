import type { Site } from '../../../core/run.js'
import { isThenable } from '../../../core/values.js'
import { OPEN_STYLE } from '../css/open-style.js'
import { watchXPath } from './browser-notes.js'
import { unknownStyleOf } from './css/unknowns.js'
import { currentEvent } from './events/dispatch.js'
import { formDataFor } from './forms/form.js'
import { happy, type Inner, key } from './happy-dom.js'
import { bodyKeepingRequest, refusingWebSocket } from './network/requests.js'
import { mendCustomElements } from './nodes/components.js'
import { fillGaps, redefine } from './nodes/gaps.js'
import { modulesOf } from './scripts/elements.js'
import { evaluate, IMPORT } from './scripts/evaluate.js'
import { Timers } from './scripts/timers.js'
import { startOf, type Visit, visits } from './visit.js'

const timersOf = new WeakMap<object, Timers>()

/** The window of a frame or a pop-up, and the base of a page's own. */
export class FrameWindow extends happy.BrowserWindow {
  constructor(frame: Inner, options?: unknown) {
    super(frame, options)
    const visit = visits.get(frame.page.context.browser) as Visit
    visits.set(this, visit)
    const timers = new Timers(visit, (callback, args) => callGuarded(this, callback, args))
    timersOf.set(this, timers)
    Object.assign(this, timers.functions, {
      FormData: formDataFor(this),
      Request: bodyKeepingRequest(this),
      WebSocket: refusingWebSocket(visit, this),
      reportError: (error: unknown) => (this as Inner)[key.dispatchError](error),
      structuredClone,
    })
    Object.defineProperties(this, {
      [IMPORT]: {
        value: (specifier: unknown, init: never) =>
          modulesOf(this).import(specifier, (this as Inner).document.baseURI, init),
      },
      event: { configurable: true, get: currentEvent, set: (value) => redefine(this, 'event', value) },
    })
    Object.defineProperty((this as Inner).document, OPEN_STYLE, { value: unknownStyleOf })
    mendCustomElements(this)
    fillGaps(this)
    watchXPath(this)
    visit.owner.prepare?.(this as Inner, visit.window !== undefined)
  }

  /** Where happy-dom brings the errors of listeners, and would only log them. */
  [key.dispatchError](error: unknown, site?: Site): void {
    const visit = visits.get(this) as Visit
    if (!visit.owner.watchesErrors) visit.fail(error, site)
    try {
      const message = String((error as Error | undefined)?.message ?? error)
      this.dispatchEvent(new happy.ErrorEvent('error', { message, error, cancelable: true }))
    } catch (another) {
      visit.fail(another)
    }
  }

  [key.destroy](): void {
    timersOf.get(this)?.stop()
    super[key.destroy]()
  }
}

/** A page's own window. happy-dom would fire its `load` on a timer, whatever state the page is in. */
export class PageWindow extends FrameWindow {
  // The one method that the constructor calls between making this manager and waiting for it.
  [key.setupVMContext](): void {
    happy.BrowserWindow.prototype[key.setupVMContext].call(this)
    const manager: Inner = this[key.readyStateManager]
    manager.waitUntilComplete = () => new Promise(() => {})
  }
}

function callGuarded(window: Inner, callback: unknown, args: unknown[]): void {
  const report = (error: unknown): void => window[key.dispatchError](error)
  if (visits.get(window)?.closed) return
  try {
    const result =
      typeof callback === 'function'
        ? callback.apply(window, args)
        : evaluate(window, String(callback), startOf('timer code'))
    if (isThenable(result)) result.then(undefined, report)
  } catch (error) {
    report(error)
  }
}
