// The helpers of tapwright/dom that make something happen, with React's work done when they return.
import { inSteps } from '../dom/helpers/events.js'
import * as dom from '../dom/helpers/index.js'
import { act } from './act.js'
import { library } from './environment.js'

function acting<Args extends unknown[]>(action: (...args: Args) => void): (...args: Args) => void {
  return (...args) => act(() => action(...args))
}

/** React renders after each event, as it does for a person. A later key would otherwise meet stale handlers. */
function actingInSteps<Args extends unknown[]>(action: (...args: Args) => void): (...args: Args) => void {
  return (...args) => inSteps(act, () => action(...args))
}

/** Not inside `act`, which would hold back the very renders that are waited for. */
async function outsideAct<T>(wait: () => Promise<T>): Promise<T> {
  return library.getConfig().asyncWrapper(wait)
}

/**
 * Clicks the enabled link or button with this text. A submit button submits its form.
 * @example click(container, 'Save')
 */
export const click: typeof dom.click = acting(dom.click)
/**
 * Gives the field with this label a value, which a controlled input's `onChange` hears of.
 * @example fillIn(container, 'Name', 'Ada')
 */
export const fillIn: typeof dom.fillIn = acting(dom.fillIn)
/**
 * Clicks the checkbox or radio button with this label, which must be off.
 * @example check(container, 'I agree')
 */
export const check: typeof dom.check = acting(dom.check)
/**
 * Clicks the checkbox with this label, which must be on.
 * @example uncheck(container, 'Remember me')
 */
export const uncheck: typeof dom.uncheck = acting(dom.uncheck)
/**
 * Presses a key on an element, with its events and its default action.
 * @example press(screen.getByRole('searchbox'), 'Enter')
 */
export const press: typeof dom.press = actingInSteps(dom.press)
/**
 * Types a text at the end of the field with this label, key by key.
 * @example typeIn(container, 'Search', 'tea')
 */
export const typeIn: typeof dom.typeIn = actingInSteps(dom.typeIn)
/**
 * Goes to another path of the same page, so that a router hears of it.
 * @example navigate('/cart')
 */
export const navigate: typeof dom.navigate = acting(dom.navigate)

/**
 * Calls `fn` until it neither throws nor returns `false`, `null`, `0` or `''`.
 * @example await waitFor(() => expect(container).toHaveText('Saved'))
 */
export const waitFor: typeof dom.waitFor = (fn, timeout) => outsideAct(() => dom.waitFor(fn, timeout))

/**
 * Resolves at the next change in `container`, by default the document, and rejects without one.
 * @example await waitForRender(container)
 */
export const waitForRender: typeof dom.waitForRender = (container, timeout) =>
  outsideAct(() => dom.waitForRender(container, timeout))

/**
 * Waits until the promises that are due have run, and React has rendered what they changed.
 * @example await waitForPromises()
 */
export async function waitForPromises(): Promise<void> {
  await act(dom.waitForPromises)
}
