// What the command starts in the page of each test file, before any script of that page.
import '../../../hosts/browser/index.js'
import { host, stringify } from '../../../core/host.js'
import { DEFAULT_LIMIT } from '../../../core/run.js'
import { type Printer, reportCutShort, reportUncaught, runState } from '../../../core/session.js'
import { countOf } from '../../../core/values.js'
import { refuseRequests, refuseToLeave } from '../../../hosts/browser/confine.js'
import { captureConsole, STDERR_METHODS, STDOUT_METHODS } from '../../../hosts/browser/console.js'
import { context } from '../../../hosts/browser/context.js'
import { watchErrors } from '../../../hosts/browser/errors.js'
import { askCommandForPlaces } from '../../../hosts/browser/frames.js'
import { pause, pendingTimers, watchTimers } from '../../../hosts/browser/pending.js'
import { BINDING, LAST_WAIT, type PageMessage, type PageOrder } from '../../../hosts/browser/protocol.js'
import { real } from '../../../hosts/browser/real.js'
import { BrowserSession, consolePrinter, pageLoaded } from '../../../hosts/browser/session.js'
import { preparePageFile } from './page-file.js'
import { PageModules } from './page-modules.js'

/** What the command, and the frames of the page, can ask of it. */
export interface PageRunner {
  /** Resolves when the file has loaded, and its queue and its timers have nothing more to do. */
  settle(): Promise<void>
  /** The same, after a pause in which the replies that have just come can reach the code that waits for them. */
  rest(): Promise<void>
  /** Ends the file, unless more has been declared since it settled. Says whether it did. */
  finish(): boolean
  /** Ends the file at once, with a failure that names the running test. Says whether it did. */
  cutShort(cause: string): boolean
  /** Whether the file has put anything on the queue, if only an empty group. */
  hasDeclared(): boolean
  moduleEnded(): void
  watchFrame(window: Window): void
}

type Send = (message: PageMessage) => void

const LAST_PAUSE = 10
const LOOK_AGAIN = 500

/** Starts the run of a file. `load` imports a module. Without the command's binding, TAP goes to the console. */
export function start(order: PageOrder, load: (url: string) => Promise<unknown>): PageRunner {
  const binding: ((json: string) => void) | undefined = Reflect.get(globalThis, BINDING)
  Reflect.deleteProperty(globalThis, BINDING)
  const send: Send = (message) => binding?.(stringify(message))
  const session = openSession(order, binding ? commandPrinter(send) : consolePrinter())
  const { run } = session

  host.readSource = () => order.source
  askCommandForPlaces()
  watchTimers()
  watchErrors(window)
  // `document.open()` empties the document, and removes all listeners.
  new MutationObserver(() => watchErrors(window)).observe(document, { childList: true })
  refuseRequests((url) => send({ type: 'refused', url }))
  // In a window that was opened for the developer tools, the user may reload, and look into what is logged.
  if (binding) {
    refuseToLeave()
    captureConsole(STDOUT_METHODS, (text) => session.note(text))
    captureConsole(STDERR_METHODS, (text) => send({ type: 'stderr', text }))
  }

  const page = 'html' in order ? preparePageFile(order.html, order.title, run) : undefined
  const modules = new PageModules(load)
  const runScript = (url: string): Promise<unknown> =>
    load(url).catch((error) => context.run(null, reportUncaught, run, error, 'uncaught exception'))
  const loaded = pageLoaded().then(() =>
    waitForTopLevel(session, 'script' in order ? runScript(order.script) : modules.finished()),
  )
  if (!binding) void loaded.then(() => session.finishAlone())

  return {
    settle: () => loaded.then(() => session.settle()),
    rest: () => pause(LAST_PAUSE).then(() => session.settle()),
    finish() {
      if (run.busy || run.needsClosing) return false
      page?.checkForTests()
      if (!page && !order.settings.forceExit) warnOfTimers(order.title, send)
      session.finish(false)
      return true
    },
    cutShort(cause) {
      if (run.ended) return false
      context.run(null, reportCutShort, run, cause, undefined)
      session.finish(false)
      return true
    },
    hasDeclared: () => session.hasDeclared,
    moduleEnded: () => modules.noteEnd(),
    watchFrame: watchErrors,
  }
}

function openSession(order: PageOrder, printer: Printer): BrowserSession {
  let session: BrowserSession | undefined
  runState((file) => {
    file.title = order.title
    file.path = order.path
    session = new BrowserSession(printer, file, order.settings, 'html' in order)
    return session.run
  })
  return session as BrowserSession
}

function commandPrinter(send: Send): Printer {
  send({ type: 'start', offset: 0 })
  return {
    heading: (text) => send({ type: 'heading', text }),
    point: (point) => send({ type: 'point', point }),
    log: (line, heading) => send({ type: 'log', line, heading }),
    end: (_, hasMatch) => send({ type: 'end', hasMatch }),
  }
}

/** A browser cannot tell that nothing is left to wait for, so a top-level `await` has a time limit. */
async function waitForTopLevel(session: BrowserSession, running: Promise<unknown>): Promise<void> {
  const { run } = session
  const start = real.now()
  const ended = running.then(() => true)
  while (run.busy || real.now() < Math.max(start, session.idleSince) + DEFAULT_LIMIT) {
    if (await Promise.race([ended, pause(LOOK_AGAIN)])) return
  }
  run.failProcess('a top-level await never settled', {
    message: `the file never finished: a top-level await had not settled after ${DEFAULT_LIMIT} ms`,
  })
}

/** On Node, these would keep the process alive until they had run. */
function warnOfTimers(title: string, send: Send): void {
  const { length } = pendingTimers().filter(({ due, repeats }) => !repeats && due > real.now())
  if (length === 0) return
  const text = `${countOf(length, 'timer')} never ran, because the end of a file waits only ${LAST_WAIT} ms`
  send({ type: 'stderr', text: `tapwright: ${title}: ${text}` })
}
