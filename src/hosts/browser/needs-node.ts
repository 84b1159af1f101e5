import { misuse } from '../../core/matchers.js'

/** Throws the error for something that cannot work in a browser. `instead` says what can. */
export function needsNode(what: string, instead: string): never {
  throw misuse(`${what} needs Node, and cannot run in a browser: ${instead}`)
}
