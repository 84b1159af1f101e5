// Keeps the results of slow work on disk. An entry holds the whole input that it was made from, so it cannot be
// stale, and a checksum, so damage shows. Any trouble with the disk only means that the work is done again.

import { basename, dirname, join, sep } from 'node:path'
import { cacheFolderFor, writeAtomically } from '../support/files.js'
import { parseJson, reusingReader, START, toJson } from './disk.js'

// These are taken now, because a test may mock `fs` and then import a module.
const fs: typeof import('node:fs') = require('node:fs')
const { mkdirSync, readdirSync, rmSync, statSync } = fs
const { Buffer } = globalThis

/** Another build of the loader may give another result for the same input. Installing one changes this time. */
const REVISION = statSync(__filename, { throwIfNoEntry: false })?.ctimeMs ?? 0
/** With more entries than this, the older half is removed. */
const MAX_ENTRIES = 10_000
/** The same for the scripts of a registry, which include the files of packages. */
const MAX_SCRIPTS = 100_000
/** The share of processes that count the entries though they have stored none. */
const PRUNING_CHANCE = 0.01
const BYTECODE = 'bytecode'
const SCRIPTS = 'scripts'
const WORD = 4

const folder = cacheFolderFor(START)
const prepared = new Set<string>()
const readEntry = reusingReader()
const NOTHING = Buffer.alloc(0)

/** Each purpose has one entry for a file, so that an edit replaces the entry and adds none. */
function entryOf(file: string, purpose: string): string {
  let id = 0
  for (let index = 0; index < file.length; index++) id = mix(id, file.charCodeAt(index))
  const inner = purpose.startsWith('script') ? SCRIPTS + sep : ''
  return `${folder}${sep}${inner}${basename(file).slice(-60)}.${(id >>> 0).toString(36)}.${purpose}`
}

const mix = (sum: number, next: number): number => Math.imul(sum ^ (sum >>> 15) ^ next, 0x2c1b3c6d)
const padded = (length: number): number => Math.ceil(length / WORD) * WORD

/** The sum of whole words. Loading `node:zlib` or `node:crypto` for this would take longer than a typical file's entries. */
function checksum(bytes: Buffer): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / WORD)
  let sum = words.length
  for (let index = 0; index < words.length; index++)
    sum = Math.imul(sum ^ (sum >>> 15) ^ (words[index] as number), 0x2c1b3c6d)
  return sum
}

/** An entry is a checksum, and then the input and each part of the result, each behind its length and padded to whole words. */
function pack(parts: Buffer[]): Buffer {
  const sizeOf = (part: Buffer): number => WORD + padded(part.length)
  const bytes = Buffer.alloc(parts.reduce((sum, part) => sum + sizeOf(part), WORD))
  let at = WORD
  for (const part of parts) {
    bytes.writeUInt32LE(part.length, at)
    part.copy(bytes, at + WORD)
    at += sizeOf(part)
  }
  bytes.writeInt32LE(sumOfResults(bytes))
  return bytes
}

function unpack(bytes: Buffer): Buffer[] {
  const parts: Buffer[] = []
  for (let at = WORD; at < bytes.length; ) {
    const length = bytes.readUInt32LE(at)
    parts.push(bytes.subarray(at + WORD, at + WORD + length))
    at += WORD + padded(length)
  }
  return parts
}

/** The checksum leaves out the input, which is compared whole. */
function sumOfResults(entry: Buffer): number {
  const inputLength = entry.readUInt32LE(WORD)
  return checksum(entry.subarray(2 * WORD + padded(inputLength))) ^ REVISION
}

/**
 * The parts that were stored for this very input, if there are any. They hold only until the next call. The input
 * may go on in `rest`.
 */
export function recall(
  file: string,
  purpose: string,
  input: string,
  rest: Buffer = NOTHING,
): Buffer[] | undefined {
  if (!folder) return undefined
  try {
    const bytes = readEntry(entryOf(file, purpose))
    const parts = unpack(bytes)
    const stored = parts.shift() as Buffer
    const middle = stored.length - rest.length
    const isSame =
      middle >= 0 && stored.toString('utf8', 0, middle) === input && rest.equals(stored.subarray(middle))
    return isSame && bytes.readInt32LE() === sumOfResults(bytes) ? parts : undefined
  } catch {
    return undefined
  }
}

/** Stores the parts of the result for an input. */
export function store(
  file: string,
  purpose: string,
  input: string | Buffer,
  parts: (string | Buffer)[],
): void {
  if (!folder) return
  const entry = entryOf(file, purpose)
  const bytes = pack([input, ...parts].map((part) => (typeof part === 'string' ? Buffer.from(part) : part)))
  try {
    if (!prepared.has(dirname(entry))) prepare(dirname(entry))
    writeAtomically(entry, bytes)
  } catch {
    // The folder may be read-only, or the disk full.
  }
}

/** Stores a text that is seldom read, and gives the input by which to recall it. */
export function storeAside(file: string, purpose: string, text: string): string {
  const bytes = Buffer.alloc(padded(Buffer.byteLength(text)))
  const input = `${bytes.write(text)} ${checksum(bytes)}`
  store(file, purpose, input, [text])
  return input
}

/** The data that `make` gives for this input, from the cache if it can. */
export function cached<Data>(file: string, purpose: string, input: string, make: () => Data): Data {
  const [stored] = recall(file, purpose, input) ?? []
  if (stored) return parseJson(stored.toString())
  const data = make()
  store(file, purpose, input, [toJson(data)])
  return data
}

/**
 * Has Node, from version 22 on, keep its bytecode beside the entries. That spares a test process a fifth of its
 * time. Node checks those files against the source by itself.
 */
export function cacheBytecode(): void {
  const { enableCompileCache }: { enableCompileCache?(folder: string): unknown } = require('node:module')
  if (!folder || !enableCompileCache) return
  enableCompileCache(`${folder}${sep}${BYTECODE}`)
  try {
    // A test that loads temporary files adds bytecode in each run, without ever storing an entry.
    if (Math.random() < PRUNING_CHANCE) prepare(folder)
  } catch {
    // The folder may be read-only.
  }
}

/** Makes a folder of entries, and room in it. Those of files that were renamed or deleted would otherwise pile up. */
function prepare(inner: string): void {
  prepared.add(inner)
  const bytecode = join(inner, BYTECODE)
  mkdirSync(inner === folder ? bytecode : inner, { recursive: true })
  // Each version of Node has a folder there. A recursive `readdirSync` would be many times slower.
  if (inner === folder)
    prune([inner, ...readdirSync(bytecode).map((name) => join(bytecode, name))], MAX_ENTRIES)
  else if (Math.random() < PRUNING_CHANCE) prune([inner], MAX_SCRIPTS)
}

function prune(folders: string[], most: number): void {
  const paths = folders.flatMap((parent) => readdirSync(parent).map((name) => parent + sep + name))
  if (paths.length <= most) return
  const entries = paths
    .map((path) => ({ path, stats: statSync(path, { throwIfNoEntry: false }) }))
    .flatMap(({ path, stats }) => (stats?.isFile() ? { path, time: stats.mtimeMs } : []))
    .sort((a, b) => b.time - a.time)
  for (const { path } of entries.slice(most / 2)) rmSync(path, { force: true })
}
