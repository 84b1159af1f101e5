// What the loader asks of the disk.

import { basename, dirname, join } from 'node:path'

// These are taken now, because a test may mock `fs` and then import a module.
const fs: typeof import('node:fs') = require('node:fs')
const { closeSync, fstatSync, lstatSync, openSync, readFileSync, readSync, realpathSync, statSync } = fs
const { Buffer } = globalThis

export { readFileSync }

/** The working directory when the loader began. */
export const START = process.cwd()

export const { parse: parseJson, stringify: toJson } = JSON

/** Whether the file is one that is compiled. JSX needs the same compiler as TypeScript. */
export function isTypeScript(path: string): boolean {
  return /\.(?:[cm]?ts|[jt]sx)$/.test(path)
}

/** Whether the file is JavaScript or TypeScript. */
export function isCode(path: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/.test(path)
}

/** Whether coverage is being measured. */
export function isMeasured(): boolean {
  return Boolean(process.env.NODE_V8_COVERAGE)
}

/** Whether the file belongs to an installed package. The host has its own, since Node's loader thread must not load the core. */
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

/** The path of something that exists, with no link in it. */
export const followLinks = (path: string): string => realpathSync.native(path)

const realFolders = new Map<string, string>()

/** The path of an existing file, with no link in it. Following each part anew would take longer than reading it. */
export function realFile(file: string): string {
  if (lstatSync(file).isSymbolicLink()) return realpathSync(file)
  const folder = dirname(file)
  if (!realFolders.has(folder)) realFolders.set(folder, realpathSync(folder))
  const real = realFolders.get(folder) as string
  return real === folder ? file : join(real, basename(file))
}

/**
 * Makes a function that gives the path of the nearest `name` in a folder or above it, and remembers its answers.
 * It does not look in or above a folder whose name is `boundary`.
 */
export function nearestFinder(name: string, boundary?: string): (folder: string) => string | undefined {
  const known = new Map<string, string | undefined>()
  const find = (folder: string): string | undefined => {
    if (!known.has(folder) && basename(folder) !== boundary) {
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

/**
 * Makes a function that gives the bytes of a file, which hold until its next call. Fresh memory for each of a
 * thousand files would cost more than reading them.
 */
export function reusingReader(): (path: string) => Buffer {
  let buffer = Buffer.allocUnsafeSlow(2 ** 18)
  return (path) => {
    const descriptor = openSync(path, 'r')
    try {
      for (let length = 0; ; ) {
        if (length === buffer.length) {
          buffer = Buffer.allocUnsafeSlow(Math.max(fstatSync(descriptor).size, length) + 1)
          length = 0
        }
        const count = readSync(descriptor, buffer, length, buffer.length - length, length)
        if (count === 0) return buffer.subarray(0, length)
        length += count
      }
    } finally {
      closeSync(descriptor)
    }
  }
}

/** A package.json, with the folder that it lies in. */
export interface Manifest {
  folder: string
  fields: Record<string, unknown>
}

const manifests = new Map<string, Manifest | undefined>()
const nearestManifest = nearestFinder('package.json', 'node_modules')

/** The package.json in a folder, if there is one. */
export function manifestIn(folder: string): Manifest | undefined {
  const path = manifests.has(folder) ? undefined : join(folder, 'package.json')
  if (path && entryAt(path) === 'file') {
    try {
      manifests.set(folder, { folder, fields: Object(parseJson(readSource(path))) })
    } catch (error) {
      throw new SyntaxError(`${path} cannot be read: ${(error as Error).message}`)
    }
  }
  return manifests.get(folder)
}

/** The package.json of the package that a file is in. */
export function manifestOf(file: string): Manifest | undefined {
  const path = nearestManifest(dirname(file))
  return path === undefined ? undefined : manifestIn(dirname(path))
}

/** The kind of module that a file's extension or its package's `type` makes it, if either does. */
export function declaredFormatOf(file: string): 'module' | 'commonjs' | undefined {
  const mark = /\.([cm])[jt]s$/.exec(file)?.[1]
  const type = mark ? (mark === 'm' ? 'module' : 'commonjs') : manifestOf(file)?.fields.type
  return type === 'module' || type === 'commonjs' ? type : undefined
}
