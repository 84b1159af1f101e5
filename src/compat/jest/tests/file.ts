// What Jest and Vitest do around the tests of a file.
import { host } from '../../../core/host.js'
import { atFileEnd, currentFile, theRun } from '../../../core/run.js'
import { process } from '../../../hosts/node/real.js'
import { isCi } from '../../../hosts/node/settings.js'
import type { Behaviour } from '../differences.js'

/** Neither tool lets the tested code set the exit code of the run, even after its test. */
function resetExitCode(): void {
  process.exitCode = undefined
}

function failOnObsoleteSnapshots(): void {
  const file = currentFile()
  file.tests ??= []
  atFileEnd(() => {
    // A test that fails does not reach all its snapshots, and the file is red already.
    if (file.failed) return
    const { obsoleteKeysOf }: typeof import('../../../features/snapshots/store.js') = host.load(() =>
      require('../../../features/snapshots/store.js'),
    )
    const keys = obsoleteKeysOf(file).map((key) => `"${key}"`)
    const message = `no test uses the stored snapshots ${keys.join(', ')}: remove them with --update-snapshots`
    const name = `${file.title} has obsolete snapshots`
    if (keys.length > 0) theRun().report({ heading: file.title, name, failure: { message } })
  })
}

/** Sets the process and the snapshots up for the current file, before any of its code runs. */
export function beginFile({ trapsExit, obsoleteSnapshotsFail }: Behaviour): void {
  const { exit } = process
  if (trapsExit) {
    process.exit = (code = process.exitCode || 0) => {
      // Suites expect these words.
      throw new Error(`process.exit unexpectedly called with "${code}"`)
    }
    atFileEnd(() => Object.assign(process, { exit }))
  }
  atFileEnd(resetExitCode)
  process.off('beforeExit', resetExitCode).on('beforeExit', resetExitCode)

  if (theRun().settings.updateSnapshots) return
  if (obsoleteSnapshotsFail === 'always' || (obsoleteSnapshotsFail === 'in CI' && isCi()))
    failOnObsoleteSnapshots()
}
