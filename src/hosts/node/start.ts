import { shared } from '../../core/host.js'
import type { FileState, Printer } from '../../core/session.js'
import { captureStdout } from './capture.js'
import { watchIdleness } from './idle.js'
import { guardProcess } from './lifecycle.js'
import { toStdout } from './output.js'
import { loadLate } from './real.js'
import { Session } from './session.js'
import { mainFile, readSettings, type Settings } from './settings.js'
import { mainThreadUpdates, reportsToMainThread, toMainThread } from './threads.js'
import { toCommand } from './to-command.js'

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
