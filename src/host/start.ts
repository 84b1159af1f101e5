import { process } from '../real.js'
import { type Failure, wholeStack } from '../run/results.js'
import type { Run } from '../run/run.js'
import type { FileState } from '../run/tree.js'
import { shared } from '../shared.js'
import type { Printer } from '../tap/document.js'
import { captureStdout } from './capture.js'
import { watchIdleness } from './idle.js'
import { fromStack } from './late.js'
import { guardProcess, UNSETTLED_AWAIT } from './lifecycle.js'
import { ownership } from './ownership.js'
import { Session } from './session.js'
import { readSettings, type Settings } from './settings.js'

const state = shared('session', () => {
  process.on('uncaughtExceptionMonitor', onEarlyCrash).on('exit', onEarlyExit)
  // The arguments are taken now, because a test may rewrite them to try a command line.
  return {
    argv: [...process.argv],
    session: undefined as Session | undefined,
    waiting: [] as ((session: Session) => void)[],
    file: { title: '' } as FileState,
  }
})

/** The session of this process, if anything has been declared. */
export function currentSession(): Session | undefined {
  return state.session
}

/** Calls `use` with the session, now or when it starts. */
export function withSession(use: (session: Session) => void): void {
  if (state.session) use(state.session)
  else state.waiting.push(use)
}

/** The file that a declaration made now belongs to. Asking does not start the run. */
export function currentFile(): FileState {
  return state.session?.run.group.file ?? state.file
}

/** Takes over the process, unless that is done. The `tapwright` command brings its own settings. */
export function startSession(settings?: Settings, printer?: Printer): Session {
  if (state.session) return state.session
  const session = new Session(settings ?? readSettings(state.argv), state.file, printer)
  state.session = session
  captureStdout((chunk) => session.log(chunk))
  guardProcess(session)
  watchIdleness(session)
  for (const use of state.waiting.splice(0)) use(session)
  return session
}

/** The run of this process, which starts with the first declaration. */
export function theRun(): Run {
  return (state.session ?? startSession()).run
}

function onEarlyCrash(value: unknown): void {
  if (state.session) return
  const handled =
    process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback?.()
  // Another runner handles its tests' errors and lives on. A handler cannot bring back a file that failed to load.
  if (handled && !fromStack(({ isFromLoading }) => isFromLoading(value))) return
  failEarly({ thrown: { value } })
}

function onEarlyExit(code: number): void {
  if (state.session) return
  const site = wholeStack()
  const cause = fromStack(({ earlyExitCause }) => earlyExitCause(site))
  if (cause) failEarly({ message: `process.exit(${code}) was called ${cause}`, site })
  else if (Number(process.exitCode ?? code) === UNSETTLED_AWAIT)
    failEarly({ message: 'a top-level await never settled' })
}

/** Without a document, a pipe would show a crash before the first declaration as a success. */
function failEarly(failure: Failure): void {
  if (ownership.taken) return
  const session = new Session({ ...readSettings(state.argv), inSuite: true }, state.file)
  state.session = session
  session.run.fail('the program ended before its first test', failure)
  session.finish()
  // Also when a handler of the program's goes on to exit with 0.
  const setCode = (): void => {
    process.exitCode = 1
  }
  setCode()
  process.on('exit', setCode)
}
