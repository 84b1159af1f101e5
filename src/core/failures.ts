// The door to describing failures. A passing test needs none of it, so it stays out of start-up.
export { contrast, VALUE_LIMIT } from './tap/contrast.js'
export { inWords } from './tap/diagnose.js'
export { printError, printFrame, printStack } from './tap/thrown.js'
export { changedSpans } from './values/marks.js'
