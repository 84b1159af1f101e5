// The program that runs one file under `--jest` or `--vitest`. Its arguments are a file of settings, and the test file.
import '../../hosts/node/guard.js'
import type { ProjectFile } from '../../compat/jest/project.js'
import { runProjectFile } from '../../compat/jest/running/run-file.js'
import { setTimeout, theRun } from '../../core/run.js'
import { isLoadingLate } from '../../hosts/node/real.js'
import { currentSession } from '../../hosts/node/start.js'
import { parseJson, readSource } from '../../loader/disk.js'
import { recordFile } from '../../support/uses.js'

/** How long what a file has left open gets to show an error. Neither library waits for it at all. */
const GRACE = 50

function exitSoon(): void {
  setTimeout(() => (theRun().busy ? exitSoon() : currentSession()?.exit()), GRACE).unref()
}

// A worker that is given `process.execArgv` would refuse the command's flag for V8.
process.execArgv = process.execArgv.filter((flag) => !flag.startsWith('--min-semi-space-size='))
// Tested code that reads its command line must find none.
const [settings] = process.argv.splice(2)
const file: ProjectFile = parseJson(readSource(settings as string))
const endRecord = recordFile(file.title, isLoadingLate)
void runProjectFile(file, false).then(endRecord).then(exitSoon)
