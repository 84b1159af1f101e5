// A stamp is the state in which a test found a path. A record has one for each use, so that a later run can tell
// whether it still holds.
import { readdirSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, sep } from 'node:path'
import { realPath } from '../../support/files.js'
import { partsOf, type Use } from './logs.js'

/** The stamp of a path at which there is nothing. */
export const MISSING = 'missing'
/** The stamp of what has changed during the run, so that nobody knows which state the test saw. */
const UNSETTLED = 'unsettled'
/** What `require` tries for a path at which there is no file. */
const REQUIRE_ENDINGS = ['', '.js', '.json', '.node', `${sep}index.js`]
/** These differ at each look, and hold nothing of a project's. */
const SYSTEM = ['/dev/', '/proc/', '/sys/']

/** A text that differs whenever the use would find something else. After `since`, a change gives `UNSETTLED`. */
export function stampOf(use: Use, since = Number.POSITIVE_INFINITY): string {
  const [kind, path] = partsOf(use)
  try {
    const stats = statSync(path, { throwIfNoEntry: false })
    if (!stats) return MISSING
    if (stats.isDirectory() && kind !== 'list') return `folder ${stats.ino}`
    if (stats.ctimeMs >= since) return UNSETTLED
    // A folder's times also change when an editor saves one of its files.
    if (stats.isDirectory()) return JSON.stringify(readdirSync(path))
    return stats.isFile() ? `file ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'device'
  } catch {
    return MISSING
  }
}

/** The stamp and the use in one item of a record. */
export function splitStamp(stamped: string): [stamp: string, use: Use] {
  const at = stamped.indexOf('\n')
  return [stamped.slice(0, at), stamped.slice(at + 1)]
}

/** Turns the uses in the logs of one run into those of records. It looks at each path only once. */
export class Stamps {
  private readonly known = new Map<Use, string[]>()
  private readonly temporary = [tmpdir() + sep, realPath(tmpdir()) + sep]

  /** `since` is when the first test file started. */
  constructor(
    private readonly cwd: string,
    private readonly since: number,
  ) {}

  /** The uses of one test file, each behind its stamp and a line break. */
  of(uses: Use[]): string[] {
    const all = new Set<string>()
    for (const use of uses) for (const stamped of this.itemsFor(use)) all.add(stamped)
    return Array.from(all, (stamped) => {
      // What a test has written itself, such as a new snapshot, is as that test left it.
      const use = stamped.startsWith(UNSETTLED) && splitStamp(stamped)[1]
      return use && uses.includes(`write ${partsOf(use)[1]}`) ? `${stampOf(use)}\n${use}` : stamped
    })
  }

  private itemsFor(use: Use): string[] {
    const items = this.known.get(use) ?? this.stamp(use)
    this.known.set(use, items)
    return items
  }

  private stamp(use: Use): string[] {
    const [kind, path] = partsOf(use)
    if (kind === 'write') return []
    if (kind === 'anything') return [`\n${use}`]
    if (kind === 'stat') return this.itemsFor(`read ${path}`)
    if (kind === 'require') {
      const isFile = this.itemsFor(`read ${path}`)[0]?.startsWith('file')
      return (isFile ? [''] : REQUIRE_ENDINGS).flatMap((ending) => this.itemsFor(`read ${path}${ending}`))
    }
    const stamp = stampOf(use, this.since)
    const item = `${stamp}\n${use}`
    if (!path.startsWith(this.cwd + sep)) {
      const isScratch =
        (stamp === MISSING || stamp === UNSETTLED) && this.temporary.some((one) => path.startsWith(one))
      return isScratch || SYSTEM.some((folder) => path.startsWith(folder)) ? [] : [item]
    }
    if (stamp === MISSING || path.includes('node_modules') || path.endsWith('package.json')) return [item]
    // Node reads the package.json above a module by itself.
    return [item, ...this.itemsFor(`read ${dirname(path)}${sep}package.json`)]
  }
}
