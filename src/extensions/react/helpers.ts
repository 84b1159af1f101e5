// The helpers of tapwright/dom that make something happen, with React's work done when they return.
import * as dom from '../dom/helpers/index.js'
import { act } from './act.js'
import { library } from './environment.js'

function acting<Args extends unknown[]>(action: (...args: Args) => void): (...args: Args) => void {
  return (...args) => act(() => action(...args))
}

/** Not inside `act`, which would hold back the very renders that are waited for. */
async function outsideAct<T>(wait: () => Promise<T>): Promise<T> {
  return library.getConfig().asyncWrapper(wait)
}

/** Clicks the enabled link or button with this text. A submit button submits its form. */
export const click: typeof dom.click = acting(dom.click)
/** Gives the field with this label a value, which a controlled input's `onChange` hears of. */
export const fillIn: typeof dom.fillIn = acting(dom.fillIn)
/** Clicks the checkbox or radio button with this label, which must be off. */
export const check: typeof dom.check = acting(dom.check)
/** Clicks the checkbox with this label, which must be on. */
export const uncheck: typeof dom.uncheck = acting(dom.uncheck)
/** Goes to another path of the same page, so that a router hears of it. */
export const navigate: typeof dom.navigate = acting(dom.navigate)

/** Calls `fn` until it neither throws nor returns `false`, `null`, `0` or `''`. */
export const waitFor: typeof dom.waitFor = (fn, timeout) => outsideAct(() => dom.waitFor(fn, timeout))

/** Resolves at the next change in `container`, by default the document, and rejects without one. */
export const waitForRender: typeof dom.waitForRender = (container, timeout) =>
  outsideAct(() => dom.waitForRender(container, timeout))

/** Waits until the promises that are due have run, and React has rendered what they changed. */
export async function waitForPromises(): Promise<void> {
  await act(dom.waitForPromises)
}
