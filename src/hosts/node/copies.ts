// Copies of the package with different protocols cannot share a queue. The one that loads later throws, and
// the earlier one reports that error as it would any other, so there is one document with one failure.
import { join } from 'node:path'
import { PROTOCOL } from '../../core/host.js'
import { callers } from './callers.js'
import { PACKAGE_FOLDER } from './paths.js'
import { realFs } from './real.js'

/** What each copy publishes about itself. Every release reads this, so its shape must never change. */
interface Copy {
  protocol: number
  folder: string
}

const FIRST_COPY = Symbol.for('tapwright.copy')
// Version 0.1.0 has no protocol number. It keeps its state under these keys, and reads the first as it loads.
const OLD_PLATFORM = Symbol.for('tapwright.platform')
const OLD_PATHS = Symbol.for('tapwright.paths')
const OLD_FILE = /^(.*)[\\/]dist[\\/](?:bundle[\\/]\w+\.m?js|shared\.js)$/

/** Throws if a copy with another protocol is loaded, and sees to it that a later one throws. */
export function refuseOtherProtocols(): void {
  const first: Copy | undefined = Reflect.get(globalThis, FIRST_COPY) ?? oldCopy()
  if (first?.protocol === PROTOCOL) return
  if (first) throw conflict(first.folder, PACKAGE_FOLDER)
  Object.defineProperty(globalThis, FIRST_COPY, { value: { protocol: PROTOCOL, folder: PACKAGE_FOLDER } })
  Object.defineProperty(globalThis, OLD_PLATFORM, { get: refuseOldCopy, configurable: true })
}

function oldCopy(): Copy | undefined {
  const [dist]: Iterable<string> = Reflect.get(globalThis, OLD_PATHS)?.folders ?? []
  return dist === undefined ? undefined : { protocol: 1, folder: join(dist, '..') }
}

/** Other code may read every property of the global object, so only a read by the old version is refused. */
function refuseOldCopy(): undefined {
  for (const { file } of callers().slice(0, 6)) {
    const folder = OLD_FILE.exec(file)?.[1]
    if (folder !== undefined) throw conflict(PACKAGE_FOLDER, folder)
  }
  return undefined
}

function conflict(...folders: string[]): Error {
  const copies = folders.map((folder) => `${versionIn(folder)} in ${folder}`)
  return new Error(
    `two versions of Tapwright that cannot work together are loaded: ${copies.join(', and ')}. ` +
      'Install one version: "npm ls tapwright" shows what needs each.',
  )
}

function versionIn(folder: string): string {
  try {
    return JSON.parse(realFs.readFileSync(join(folder, 'package.json'), 'utf8')).version
  } catch {
    return 'an unknown version'
  }
}
