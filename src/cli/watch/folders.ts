// Watches the project's folders for `--watch`. Each has a watcher of its own, since a recursive one would take in all
// of `node_modules`.
import { type FSWatcher, fstatSync, type Stats, statSync, watch } from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import { warn } from '../../hosts/node/output/output.js'
import { filesBelow } from '../../support/files.js'

const IGNORED_FOLDER = /^(?:node_modules|coverage|\..*)$/
/** What editors, systems and other tools keep beside a project's files. */
const IGNORED_FILE =
  /(?:~|\.(?:sw[a-px]|tmp|log|tsbuildinfo)|___jb_\w+___)$|^(?:\.#|#.*#$|4913$|\.DS_Store$|\.eslintcache$)/

/** Tells of each file that is written, made or deleted. All paths are absolute. */
export class Folders {
  private readonly watchers = new Map<string, FSWatcher>()
  /** The files that were there when they were last looked at. */
  private readonly known = new Set<string>()
  private dependencies = new Set<string>()

  constructor(private readonly onChange: (file: string) => void) {}

  /** Watches a folder and those in it, and gives their files. */
  follow(root: string): string[] {
    try {
      const files = filesBelow(root, {
        skips: (name) => IGNORED_FOLDER.test(name),
        followsLinks: true,
        // Before the listing, or a file that came between the two would be missed.
        onFolder: (folder) => this.open(folder, (path, event) => this.notice(path, event)),
        onError() {},
      })
      for (const file of files) this.known.add(file)
      return files
    } catch {
      // It has gone already.
      return []
    }
  }

  /**
   * Also watches these files and folders, wherever they lie. It gives those that it did not know, and as `missed`
   * those that have changed after `since` while nothing watched them.
   */
  followDependencies(paths: string[], since: number): { added: string[]; missed: string[] } {
    this.dependencies = new Set(paths)
    const added = paths.filter((path) => !this.known.has(path))
    const unwatched = added.filter((path) => !this.watchers.has(dirname(path)))
    const missed = unwatched.filter((path) => (statOf(path)?.mtimeMs ?? 0) > since)
    for (const path of added) {
      this.known.add(path)
      const folder = statOf(path)?.isDirectory() ? path : dirname(path)
      if (this.watchers.has(folder)) continue
      this.open(
        folder,
        (file) => [file, folder].some((one) => this.dependencies.has(one)) && this.onChange(file),
      )
    }
    return { added, missed }
  }

  /** Leaves out the files that came and went, such as the one through which an editor saves. */
  withoutTransient(files: string[]): string[] {
    return files.filter((file) => (statOf(file) ? this.known.add(file) : this.known.delete(file)))
  }

  private open(folder: string, notice: (path: string, event: string) => void): void {
    this.watchers.get(folder)?.close()
    try {
      const watcher = watch(folder, (event, name) => name && notice(join(folder, name), event))
      watcher.on('error', () => watcher.close())
      this.watchers.set(folder, watcher)
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException
      if (code !== 'ENOENT') warn(`cannot watch ${folder}: ${message}`)
    }
  }

  private notice(path: string, event: string): void {
    const name = basename(path)
    const stats = statOf(path)
    const isIgnored = IGNORED_FILE.test(name) || (IGNORED_FOLDER.test(name) && !stats?.isFile())
    if ((isIgnored && !this.dependencies.has(path)) || (stats && isOutput(stats))) return
    if (stats?.isFile() || event !== 'rename') {
      this.onChange(path)
      return
    }
    // If it is a folder that has come or gone, so have the files in it.
    const before = [...this.known].filter((file) => file.startsWith(path + sep))
    for (const file of [...(stats ? this.follow(path) : []), ...before, path]) this.onChange(file)
  }
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

/** Whether the output of the command itself goes into this file. */
function isOutput({ dev, ino }: Stats): boolean {
  return [1, 2]
    .map((descriptor) => fstatSync(descriptor))
    .some((stream) => stream.isFile() && stream.dev === dev && stream.ino === ino)
}
