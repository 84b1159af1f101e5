import { shared } from '../../core/host.js'
import type { FileState, Printer } from '../../core/session.js'
import { watchIdleness } from './ending/idle.js'
import { guardProcess } from './ending/lifecycle.js'
import { captureStdout } from './output/capture.js'
import { toStdout } from './output/output.js'
import { toCommand } from './output/to-command.js'
import { loadLate } from './real.js'
import { Session } from './session.js'
import { mainFile, readSettings, type Settings } from './settings.js'
import { mainThreadUpdates, reportsToMainThread, toMainThread } from './threads/threads.js'

const state = shared('session', () => ({ session: undefined as Session | undefined }))

/** The session of this process, if anything has been declared. */
export function currentSession(): Session | undefined {
  return state.session
}

/** Opens the session of a test file, which prints to stdout or reports to the command that started it. */
export function openSession(file: FileState, overrides?: Partial<Settings>): Session {
  const settings = { ...readSettings(), ...overrides }
  if (reportsToMainThread) settings.updateSnapshots ||= mainThreadUpdates()
  file.title = settings.title
  Object.defineProperty(file, 'path', { get: () => loadLate(mainFile), enumerable: true, configurable: true })
  state.session = new Session(settings, file, (onClosed) =>
    reportsToMainThread
      ? toMainThread().printer(settings.title)
      : (toCommand(settings, onClosed) ?? toStdout(settings, onClosed)),
  )
  return state.session
}

/** Takes over stdout and the end of the process. The command brings its own settings and printer. */
export function takeOverProcess(file: FileState, own?: { settings: Settings; printer: Printer }): Session {
  const session = own ? new Session(own.settings, file, () => own.printer) : openSession(file)
  state.session = session
  captureStdout((chunk) => session.log(chunk))
  guardProcess(session)
  watchIdleness(session)
  return session
}
