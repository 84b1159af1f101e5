// The host for Node, Bun and Deno. Every entry point imports this module before it uses the core.
import { AsyncLocalStorage } from 'node:async_hooks'
import { inspect, types } from 'node:util'
import { setHost } from '../../core/host.js'
import type { RunHost } from '../../core/session.js'
import { captureStack } from '../stacks.js'
import { joinOtherCopies, refuseSecondRun } from './copies/copies.js'
import { isDebugged } from './debugger.js'
import { IS_NODE } from './ending/intercept.js'
import { Buffer, loadLate, process, realTimers } from './real.js'
import { takeOverProcess } from './start.js'

export { watchForEarlyEnd } from './ending/early-end.js'

// These are given on each call, because tested code may have changed `inspect.defaultOptions`.
const PLAIN = { colors: false, showHidden: false, getters: true, breakLength: Number.POSITIVE_INFINITY }

/** What the async context of Node 20 and 22 puts on every promise and timer, as `inspect` prints it. */
const ASYNC_BOOKKEEPING =
  /,\s+\[?Symbol\((?:async_id_symbol|trigger_async_id_symbol|kResourceStore)\)\]?: (?:\d+|undefined|\[Tapwright\])/g

/** What `inspect` has printed, without that. */
export const withoutAsyncContext = (text: string): string => text.replace(ASYNC_BOOKKEEPING, '')

const frames = (): typeof import('./stacks/frames.js') => loadLate(() => require('./stacks/frames.js'))
const inspector = (): typeof import('./stacks/locate-function.js') =>
  loadLate(() => require('./stacks/locate-function.js'))

joinOtherCopies()
setHost<RunHost>({
  inspect: (value, options) => withoutAsyncContext(inspect(value, { ...PLAIN, ...options })),
  types,
  sameBytes: (left, right) => Buffer.compare(left, right) === 0,
  timers: realTimers,
  createContext: () => new AsyncLocalStorage(),
  stacks: {
    capture: captureStack,
    read: (holder) => loadLate(() => frames().readFrames(holder)),
    locate: (place) => loadLate(() => frames().locate(place)),
    source: (file) => loadLate(() => frames().readSource(file)),
    find: IS_NODE && process.features.inspector ? (fn) => inspector().locateFunction(fn) : undefined,
  },
  isDebugged,
  nodeAssert: () => require('node:assert'),
  load: loadLate,
  startRun(file) {
    refuseSecondRun()
    return takeOverProcess(file).run
  },
})
