// The host for browsers. The build for browsers puts it in the place of hosts/node/index.ts.
import { type AsyncContext, setHost } from '../../core/host.js'
import type { FileState, RunState } from '../../core/session.js'
import { addTextForm, print, tagOf } from '../../core/values.js'
import { captureStack } from '../stacks.js'
import { captureConsole, STDOUT_METHODS } from './console.js'
import { context } from './context.js'
import { watchErrors } from './errors.js'
import { locate, readFrames, readSource } from './frames.js'
import { inspect } from './inspect.js'
import { watchTimers } from './pending.js'
import { BrowserSession, consolePrinter, pageLoaded } from './session.js'
import { timers } from './timers.js'
import { types } from './types.js'

setHost({
  inspect,
  types,
  sameBytes: (left, right) => left.length === right.length && left.every((byte, at) => byte === right[at]),
  timers,
  createContext: <Store>() => context as AsyncContext<unknown> as AsyncContext<Store>,
  follow: (promise) => context.follow(promise),
  stacks: { capture: captureStack, read: readFrames, locate, source: readSource },
  load: (require) => require(),
  startRun: printToConsole,
})

// The results of layout keep their numbers out of reach, but give them as JSON.
addTextForm((value) => {
  const tag = tagOf(value)
  if (!/^DOM(?:Rect|Point|Matrix|Quad)/.test(tag) || !('toJSON' in value) || Object.hasOwn(value, 'toJSON'))
    return undefined
  return `${tag} ${print((value as DOMRect).toJSON(), 1000)}`
})

/** Starts to watch the page, so that an error before the first declaration gets a document with one failure. */
export function watchForEarlyEnd(): void {
  watchTimers()
  if (typeof addEventListener === 'function') watchErrors(globalThis as unknown as Window)
}

/** The run of a bundle that a user has built. Under the command, the run has started before any test file loads. */
function printToConsole(file: FileState): RunState {
  watchForEarlyEnd()
  file.title = globalThis.document?.title || 'browser'
  const session = new BrowserSession(consolePrinter(), file)
  captureConsole(STDOUT_METHODS, (text) => session.note(text))
  void pageLoaded().then(() => session.finishAlone())
  return session.run
}
