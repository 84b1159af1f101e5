// The program that runs one file under `--jest` or `--vitest`. Its arguments are a file of settings, and the test file.
import '../../hosts/node/guard.js'
import type { ProjectFile } from '../../compat/jest/project.js'
import { runProjectFile } from '../../compat/jest/running/run-file.js'
import { setTimeout, theRun } from '../../core/run.js'
import { isLoadingLate } from '../../hosts/node/real.js'
import { beforeFinish, type Session } from '../../hosts/node/session.js'
import { currentSession } from '../../hosts/node/start.js'
import { worker } from '../../hosts/node/worker.js'
import { parseJson, readSource } from '../../loader/disk.js'
import { recordFile } from '../../support/uses.js'

/** How long what a file has left open gets to show an error. Neither library waits for it at all. */
const GRACE = 50
/** It passes in steps, so that one stall of a busy machine cannot use it all up. */
const STEPS = 5

function exit(): void {
  const session = currentSession() as Session
  session.finish()
  if (worker.current) worker.current.exit(session.exitCode)
  else session.exit()
}

function exitSoon(): void {
  const wait = (steps: number): void => {
    if (steps > 0) setTimeout(() => wait(steps - 1), GRACE / STEPS).unref()
    else if (theRun().busy) exitSoon()
    else exit()
  }
  worker.current?.skipLateTimers(GRACE, () => wait(0))
  wait(STEPS)
}

beforeFinish.push(() => {
  for (const name of worker.current?.wronglyDeleted() ?? []) {
    const message = `${name} was defined without \`configurable: true\`, so \`delete\` must not be used on it`
    theRun().fail(`${name} cannot be deleted`, { message })
  }
})

// A worker thread that is given `process.execArgv` would refuse the command's flag for V8.
process.execArgv = process.execArgv.filter((flag) => !flag.startsWith('--min-semi-space-size='))
// Tested code that reads its command line must find none.
const [settings] = process.argv.splice(2)
const file: ProjectFile = parseJson(readSource(settings as string))
const endRecord = recordFile(file.title, isLoadingLate)
void runProjectFile(file, false).then(endRecord).then(exitSoon)
