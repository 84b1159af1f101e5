import '../hosts/node/guard.js'
// A bare import keeps the matchers' types in this entry's declarations.
import '../extensions/dom/helpers/matchers.js'

export {
  check,
  click,
  fillIn,
  findElement,
  findElements,
  findInput,
  format,
  navigate,
  press,
  typeIn,
  uncheck,
  waitFor,
  waitForPromises,
  waitForRender,
} from '../extensions/dom/helpers/index.js'
export { openPage, type Page } from '../extensions/dom/page.js'
