// What the loader asks of the disk.
import { dirname, join } from 'node:path'

// These are taken now, because a test may mock `fs` and then import a module.
const { readFileSync, realpathSync, statSync }: typeof import('node:fs') = require('node:fs')

export { readFileSync }

/** Whether the file is one that is compiled. JSX needs the same compiler as TypeScript. */
export function isTypeScript(path: string): boolean {
  return /\.(?:[cm]?ts|[jt]sx)$/.test(path)
}

/** Whether the file belongs to an installed package. */
export function isInPackage(path: string): boolean {
  return /[\\/]node_modules(?:[\\/]|$)/.test(path)
}

/** What is at a path, if anything is. */
export function entryAt(path: string): 'file' | 'folder' | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false })
    return stats && (stats.isDirectory() ? 'folder' : 'file')
  } catch {
    return undefined
  }
}

/** Whether the path of an existing file has no link in it. */
export function isRealPath(file: string): boolean {
  return realpathSync.native(file) === file
}

/** Makes a function that gives the path of the nearest `name` in a folder or above it, and remembers its answers. */
export function nearestFinder(name: string): (folder: string) => string | undefined {
  const known = new Map<string, string | undefined>()
  const find = (folder: string): string | undefined => {
    if (!known.has(folder)) {
      const path = join(folder, name)
      const parent = dirname(folder)
      known.set(folder, entryAt(path) ? path : parent === folder ? undefined : find(parent))
    }
    return known.get(folder)
  }
  return find
}

/**
 * The text of a file. Bytes that are not UTF-8 are let through, as Node does, since they are mostly in comments.
 * `text` is the file read as UTF-8, if the caller has that.
 */
export function readSource(path: string, text = readFileSync(path, 'utf8')): string {
  if (!/^(?:\ufffd\ufffd|.?\0)/s.test(text)) return text.replace(/^\ufeff/, '')
  const { decodeText }: typeof import('../support/text.js') = require('../support/text.js')
  return decodeText(readFileSync(path), path)
}
