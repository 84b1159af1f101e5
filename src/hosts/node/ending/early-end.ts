// A program that ends before its first declaration has printed no document, and a pipe would show that as a
// success. So from the moment the library is imported, such an end gets a document with one failure.

import { shared } from '../../../core/host.js'
import { currentRun, type Failure, wholeStack } from '../../../core/run.js'
import { runState } from '../../../core/session.js'
import { otherRunner } from '../copies/copies.js'
import { loadLate, process } from '../real.js'
import { readSettings } from '../settings.js'
import { openSession } from '../start.js'
import { announceMainThread, reportsToMainThread } from '../threads/threads.js'
import { blame } from './late.js'
import { UNSETTLED_AWAIT } from './lifecycle.js'

const state = shared('early end', () => ({ watching: false, stopped: false }))

/** Starts to listen for an early end. It prints nothing, and changes nothing about how the process ends. */
export function watchForEarlyEnd(): void {
  if (state.watching) return
  state.watching = true
  if (!reportsToMainThread) listenForWorkers()
  process.on('uncaughtExceptionMonitor', onCrash).on('exit', onExit)
}

function listenForWorkers(): void {
  announceMainThread(readSettings(false).updateSnapshots)
  process.on('worker', (worker) => {
    const { follow }: typeof import('../threads/workers.js') = loadLate(() =>
      require('../threads/workers.js'),
    )
    follow(worker)
  })
}

/** For the command, which prints a document of its own however the process ends. */
export function ignoreEarlyEnd(): void {
  state.stopped = true
}

function onCrash(value: unknown, origin: string): void {
  if (state.stopped || currentRun() || otherRunner()) return
  if (blame()?.isFatalCrash(origin) ?? true) fail({ thrown: { value } })
}

function onExit(code: number): void {
  if (state.stopped || currentRun() || otherRunner()) return
  const cause = blame()?.earlyExitCause()
  if (cause) fail({ message: `process.exit(${code}) was called ${cause}`, site: wholeStack() })
  else if (Number(process.exitCode ?? code) === UNSETTLED_AWAIT)
    fail({ message: 'a top-level await never settled' })
}

function fail(failure: Failure): void {
  runState((file) => {
    const session = openSession(file, { inSuite: true })
    session.run.failProcess('the program ended before its first test', failure)
    session.finish(false)
    return session.run
  })
  // Also when a handler of the program's goes on to exit with 0.
  const setCode = (): void => {
    process.exitCode = 1
  }
  setCode()
  process.on('exit', setCode)
}
