import './matchers.js'
import './printing.js'

export { check, click, fillIn, navigate, uncheck } from './actions.js'
export { findElement, findElements, findInput, format } from './find.js'
export { press, typeIn } from './keyboard.js'
export { waitFor, waitForPromises, waitForRender } from './wait.js'
