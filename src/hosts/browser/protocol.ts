// What the command and the page that runs a test file know of each other.
import type { RunSettings } from '../../core/session.js'
import type { Message } from '../node/output/to-command.js'

/** The origin of every page, which is also that of the pages on happy-dom. */
export const ORIGIN = 'http://localhost'
/** The path at which the command turns a place in a served file into a place in the source. */
export const LOCATE_PATH = '/__tapwright/locate'
/** What stack frames call the library's own script. */
export const LIBRARY_URL = 'tapwright:library'
/** The global function through which a page sends each message, as JSON. The page removes it at once. */
export const BINDING = '__tapwrightSend'

/** In a page, the object with the library's `modules` and its `runner`. */
export const LIBRARY = "top[Symbol.for('tapwright.browser')]"
/**
 * What the command adds to an inline module that may wait. The first character ends a line for JavaScript, and so
 * a last comment, but not for HTML, so the lines that follow keep their numbers.
 */
export const MODULE_END = `\u2028;${LIBRARY}.runner.moduleEnded()`

/** How long the end of a file waits for the timers and requests that are still pending, in milliseconds. */
export const LAST_WAIT = 5000

/** What a page is to run: a script, by the URL of its bundle, or else the page itself, with its source. */
export type PageJob = {
  settings: RunSettings & { forceExit?: boolean | undefined }
  /** The file's path from the project's folder. */
  title: string
  /** Its absolute path. */
  path: string
  /** What it imports and calls, which only `--strict-checks` reads. */
  outline: { imports: string[]; calls: string[] } | undefined
} & ({ script: string } | { html: string })

/** What a page tells the command, beyond what a test process does. */
export type PageMessage =
  | Message
  | { type: 'stderr'; text: string }
  /** A request for this URL has already failed a test. */
  | { type: 'refused'; url: string }
  /** The queue has come to this test or hook, or has become empty. */
  | { type: 'running'; name: string | undefined }

/** Whether a request for `url` would leave the project. The command has no WebSocket server. */
export function isElsewhere(url: URL): boolean {
  return /^(?:https?|wss?):$/.test(url.protocol) && url.origin !== ORIGIN
}

/** What to say of a request that would have left the project. */
export function refusal(what: string): string {
  return `${what} was refused, because a page reaches no network`
}
