// A process may hold several versions of the package, as when a pack of matchers brings its own. Versions with
// different protocols share their custom matchers, but only one of them can run tests.
import { PROTOCOL } from '../../../core/host.js'
import { matcherRegistry } from '../../../core/matchers.js'
import { currentRun } from '../../../core/run.js'
import { PACKAGE_FOLDER } from '../paths.js'
import { addCopy, type Copy, conflict, copies } from './copy-list.js'
import { noticeEarlyVersions } from './early-versions.js'

const own: Copy = {
  protocol: PROTOCOL,
  folder: PACKAGE_FOLDER,
  matchers: matcherRegistry,
  hasRun: () => currentRun() !== undefined,
}

/** Makes this copy known to those that are loaded, and to those that will be. */
export function joinOtherCopies(): void {
  if (copies.length === 0) noticeEarlyVersions(PACKAGE_FOLDER)
  if (!copies.some(({ protocol }) => protocol === PROTOCOL)) addCopy(own)
}

/** The copy with another protocol that runs the tests of this process, if there is one. */
export function otherRunner(): Copy | undefined {
  return copies.find((copy) => copy.protocol !== PROTOCOL && copy.hasRun())
}

/** Throws if another copy has the queue. That one reports the error as it would any other. */
export function refuseSecondRun(): void {
  const other = otherRunner()
  if (other) throw conflict(other, own)
}
