// What all layers ask of paths and files. It loads nothing of the core, since Node's loader thread runs it too.
import { dirname, join, sep } from 'node:path'

// These are taken now, because a test may mock `fs` before they are called.
const fs: typeof import('node:fs') = require('node:fs')
const { accessSync, chmodSync, existsSync, readdirSync, realpathSync, renameSync, rmSync, statSync } = fs
const { writeFileSync } = fs
const { pid, hrtime, platform } = process

/** A path with `/` on every system. */
export const withSlashes = (path: string): string => (sep === '/' ? path : path.replaceAll(sep, '/'))

/** A path with no link in it, or the same path if nothing is there. */
export function realPath(path: string): string {
  try {
    return realpathSync(path)
  } catch {
    return path
  }
}

/** Whether the system would start this file as a program. */
export function isExecutable(path: string): boolean {
  // On Windows every file passes for executable, and only the extension tells.
  if (platform === 'win32' && !/\.(?:exe|com)$/i.test(path)) return false
  try {
    accessSync(path, fs.constants.X_OK)
    return true
  } catch {
    return false
  }
}

/** The folder for our caches, which is in the nearest `node_modules`. It may not have been made yet. */
export function cacheFolderFor(folder: string): string | undefined {
  const packages = join(folder, 'node_modules')
  if (existsSync(packages)) return join(packages, '.cache', 'tapwright')
  return dirname(folder) === folder ? undefined : cacheFolderFor(dirname(folder))
}

/** Writes a file in one step, so that another process reads either the old content or the new. Its folder must exist. */
export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  const draft = `${path}.${pid}.${hrtime.bigint()}.tmp`
  try {
    writeFileSync(draft, content, { flag: 'wx' })
    if (mode !== undefined) chmodSync(draft, mode)
    renameSync(draft, path)
  } catch (error) {
    rmSync(draft, { force: true })
    throw error
  }
}

/** How {@link filesBelow} searches. */
export interface FileSearch {
  /** Whether to leave out the file or folder with this name. */
  skips(name: string): boolean
  /** Whether links count. A link into what is being searched is left out, as it would bring the same files again. */
  followsLinks?: boolean
  /** Called for each folder just before it is listed. */
  onFolder?(path: string): void
  /** Called for a dead link or a folder that cannot be read. Without it, the error is thrown. */
  onError?(path: string, error: Error): void
}

/** Every file below a folder. Loading a glob library for this would add a twentieth to a short run. */
export function filesBelow(root: string, search: FileSearch): string[] {
  const roots = [realpathSync(root) + sep]
  const list = (folder: string): string[] => {
    search.onFolder?.(folder)
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name)
      if (search.skips(entry.name)) return []
      try {
        if (entry.isDirectory()) return list(path)
        if (entry.isSymbolicLink() && search.followsLinks) return follow(path)
        return entry.isFile() ? path : []
      } catch (error) {
        if (!search.onError) throw error
        search.onError(path, error as Error)
        return []
      }
    })
  }
  const follow = (link: string): string[] => {
    if (!statSync(link).isDirectory()) return [link]
    const target = realpathSync(link) + sep
    if (roots.some((known) => target.startsWith(known) || known.startsWith(target))) return []
    roots.push(target)
    return list(link)
  }
  return list(root)
}
