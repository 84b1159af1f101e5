// What the command starts in the page of each test file, before any script of that page.
import '../../../hosts/browser/index.js'
import { host, stringify } from '../../../core/host.js'
import { DEFAULT_LIMIT, type Run, type Task } from '../../../core/run.js'
import { type Printer, reportCutShort, reportUncaught, runState } from '../../../core/session.js'
import { countOf } from '../../../core/values.js'
import { refuseRequests, refuseToLeave } from '../../../hosts/browser/confine.js'
import { captureConsole, STDERR_METHODS, STDOUT_METHODS } from '../../../hosts/browser/console.js'
import { context } from '../../../hosts/browser/context.js'
import { watchErrors } from '../../../hosts/browser/errors.js'
import { askCommandForPlaces } from '../../../hosts/browser/frames.js'
import { pause, pendingTimers, watchTimers } from '../../../hosts/browser/pending.js'
import { BINDING, LAST_WAIT, type PageJob, type PageMessage } from '../../../hosts/browser/protocol.js'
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
export function start(job: PageJob, load: (url: string) => Promise<unknown>): PageRunner {
  const binding: ((json: string) => void) | undefined = Reflect.get(globalThis, BINDING)
  Reflect.deleteProperty(globalThis, BINDING)
  const send: Send = (message) => binding?.(stringify(message))
  const session = openSession(job, binding ? commandPrinter(send) : consolePrinter())
  const { run } = session

  host.outlineOf = () => job.outline
  askCommandForPlaces()
  watchTimers()
  watchErrors(window)
  // `document.open()` empties the document, and removes all listeners.
  new MutationObserver(() => watchErrors(window)).observe(document, { childList: true })
  refuseRequests((url) => send({ type: 'refused', url }))
  // In a window that was opened for the developer tools, the user may reload, and look into what is logged.
  if (binding) {
    refuseToLeave()
    announceTasks(run, send)
    captureConsole(STDOUT_METHODS, (text) => session.note(text))
    captureConsole(STDERR_METHODS, (text) => send({ type: 'stderr', text }))
  }

  const page = 'html' in job ? preparePageFile(job.html, job.title, run) : undefined
  const modules = new PageModules(load)
  const runScript = (url: string): Promise<unknown> =>
    load(url).catch((error) => context.run(null, reportUncaught, run, error, 'uncaught exception'))
  const loaded = pageLoaded().then(() =>
    waitForTopLevel(session, 'script' in job ? runScript(job.script) : modules.finished()),
  )
  if (!binding) void loaded.then(() => session.finishAlone())

  return {
    settle: () => loaded.then(() => session.settle()),
    rest: () => pause(LAST_PAUSE).then(() => session.settle()),
    finish() {
      if (run.busy || run.needsClosing) return false
      page?.checkForTests()
      if (!job.settings.forceExit) warnOfPending(job.title, page !== undefined, send)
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

function openSession(job: PageJob, printer: Printer): BrowserSession {
  let session: BrowserSession | undefined
  runState((file) => {
    file.title = job.title
    file.path = job.path
    session = new BrowserSession(printer, file, job.settings, 'html' in job)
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

/** On Node, these would keep the process alive until they were over. A page's timers are mostly the app's. */
function warnOfPending(title: string, isPage: boolean, send: Send): void {
  const pending = pendingTimers()
  const timers = isPage ? [] : pending.filter(({ due, repeats }) => !repeats && due > real.now())
  const problems = new Set(pending.flatMap(({ operation }) => (operation ? `${operation} never ended` : [])))
  if (timers.length > 0) problems.add(`${countOf(timers.length, 'timer')} never ran`)
  for (const problem of problems) {
    const text = `tapwright: ${title}: ${problem}, because the end of a file waits only ${LAST_WAIT} ms`
    send({ type: 'stderr', text })
  }
}

/** A page that crashes can no longer be asked which test it is at, so the command hears of each as it starts. */
function announceTasks(run: Run, send: Send): void {
  let last: Task | undefined
  const announce = (): void => {
    if (run.task === last) return
    last = run.task
    send({ type: 'running', name: last?.name })
  }
  context.onRun = announce
  run.onActivity(announce)
}
