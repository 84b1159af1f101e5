import { type Site, setImmediate, wholeStack } from '../../../core/run.js'
import { isUnfinished, moveOn, reportCutShort, reportUncaught } from '../../../core/session.js'
import { mismatchOf } from '../../../core/values.js'
import { process } from '../real.js'
import type { Session } from '../session.js'
import { IS_NODE, interceptEvents, isEmittedByProgram, wrapMethod } from './intercept.js'
import { blame } from './late.js'

/** Node's exit code when a top-level await never settles. */
export const UNSETTLED_AWAIT = 13
const HARMLESS_SIGNAL = /^SIG(?:CHLD|CONT|PIPE|STOP|TSTP|URG|USR1|WINCH)$/

/** Sees to it that however the process ends, the document is whole and the exit code agrees with it. */
export function guardProcess(session: Session): void {
  const { run } = session
  /** Whether the event loop has run out of work, so that the process is ending by itself. */
  let drained = false

  /** Runs the program's own listeners, whose errors would otherwise end the process at once. */
  const safely = (listeners: () => unknown): true => {
    try {
      listeners()
    } catch (error) {
      reportUncaught(run, error, 'uncaught exception')
    }
    return true
  }

  const conclude = (cause: string, code: unknown, stack: Site): void => {
    if (session.finished) return
    const caller = drained ? undefined : blame()?.foreignExit()
    // From the test file's own top level, with nothing left to run, `process.exit()` is just a way to finish.
    const unwanted = !drained && (run.origin !== undefined || caller !== undefined) && !run.origin?.mayExit
    if (isUnfinished(run) || unwanted) {
      reportCutShort(run, caller ? `${cause} in ${caller}` : cause, stack)
    } else if (Number(code) === UNSETTLED_AWAIT && drained) {
      run.failProcess('a top-level await never settled', {
        message: 'the file never finished: a top-level await never settled',
      })
    } else if (code && run.failures === 0) {
      run.failProcess(`exit code ${code}`, {
        message: `the tests passed, but the program set the exit code to ${code}`,
        site: stack,
      })
    }
    session.finish()
  }

  interceptEvents({
    // Unlike `uncaughtException`, this also comes when a capture callback is set.
    uncaughtExceptionMonitor(listeners, error) {
      if (isEmittedByProgram()) return listeners()
      reportUncaught(run, error, 'uncaught exception', mismatchOf(error) !== undefined)
      return safely(listeners)
    },
    uncaughtException: (listeners) => (isEmittedByProgram() ? listeners() : safely(listeners)),
    unhandledRejection(listeners, reason) {
      if (isEmittedByProgram()) return listeners()
      reportUncaught(run, reason, 'unhandled rejection', mismatchOf(reason) !== undefined)
      return safely(listeners)
    },
    beforeExit(listeners) {
      if (isEmittedByProgram()) return listeners()
      safely(listeners)
      drained = true
      // Only another turn of the loop brings another `beforeExit`.
      if (moveOn(run) || run.busy) setImmediate(() => {})
      return true
    },
    exit(listeners, code) {
      if (IS_NODE && !Reflect.get(process, '_exiting')) return listeners()
      safely(listeners)
      conclude(`process.exit(${code}) was called`, process.exitCode || code, wholeStack())
      process.exitCode = session.exitCode
      return true
    },
  })
  run.onActivity((busy) => {
    if (busy) drained = false
  })
  if (!IS_NODE) return

  // The ways out that skip the `exit` event.
  const { reallyExit } = process as unknown as { reallyExit(code: number): never }
  wrapMethod('reallyExit', (_, code) => {
    conclude(`process.exit(${code}) was called`, code, wholeStack())
    return reallyExit.call(process, session.exitCode)
  })
  wrapMethod('abort', () => {
    reportCutShort(run, 'process.abort() was called', wholeStack())
    session.exit()
  })
  // Below `process.kill`, which has checked its arguments by then, and which a test may stub.
  wrapMethod('_kill', (proceed, pid, number) => {
    if (Number(pid) !== process.pid || session.finished) return proceed()
    const { signals }: typeof import('node:os').constants = require('node:os').constants
    const signal = Object.entries(signals).find(([, value]) => value === number)?.[0]
    if (signal && !HARMLESS_SIGNAL.test(signal) && process.listenerCount(signal) === 0) {
      reportCutShort(run, `the process sent itself ${signal}`, wholeStack())
      session.finish()
    }
    return proceed()
  })
}
