import '../hosts/node/guard.js'
import '../extensions/dom/helpers/matchers.js'
import type * as Library from '@testing-library/react'
import { act as recoveringAct } from '../extensions/react/act.js'
import { library } from '../extensions/react/environment.js'

export { findElement, findElements, findInput, format } from '../extensions/dom/helpers/index.js'
export {
  check,
  click,
  fillIn,
  navigate,
  press,
  typeIn,
  uncheck,
  waitFor,
  waitForPromises,
  waitForRender,
} from '../extensions/react/helpers.js'
export {
  cleanup,
  type Rendered,
  type RenderedHook,
  render,
  renderHook,
  unrender,
} from '../extensions/react/render.js'

/** Testing Library's queries, on the whole body. */
export const screen: typeof Library.screen = library.screen
/**
 * Testing Library's `fireEvent`.
 * @example fireEvent.scroll(list)
 */
export const fireEvent: typeof Library.fireEvent = library.fireEvent
/**
 * Runs code that updates components, and has React finish that work.
 * @example act(() => store.add('Milk'))
 */
export const act: typeof Library.act = recoveringAct
