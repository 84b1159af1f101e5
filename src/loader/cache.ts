// Keeps the results of slow work on disk. An entry holds the whole input that it was made from, so it cannot be
// stale, and a checksum, so damage shows. Any trouble with the disk only means that the work is done again.
import { basename, join, sep } from 'node:path'
import { nearestFinder, readFileSync } from './disk.js'

// These are taken now, because a test may mock `fs` and then import a module.
const fs: typeof import('node:fs') = require('node:fs')
const { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } = fs

/** Raise this when the same input comes to give another result. */
const REVISION = 2
/** With more entries than this, the older half is removed. */
const MAX_ENTRIES = 10_000
/** The share of processes that count the entries though they have stored none. */
const PRUNING_CHANCE = 0.01
const BYTECODE = 'bytecode'
const WORD = 4

const packages = nearestFinder('node_modules')(process.cwd())
const folder = packages && join(packages, '.cache', 'tapwright')
let isPrepared = false

/** Each purpose has one entry for a file, so that an edit replaces the entry and adds none. */
function entryOf(file: string, purpose: string): string {
  const id = checksum(wordsOf(Buffer.from(file))) >>> 0
  return `${folder}${sep}${basename(file).slice(-60)}.${id.toString(36)}.${purpose}`
}

/** A copy of the bytes as whole words, of which the last is filled up with zeros. */
function wordsOf(bytes: Uint8Array): Int32Array {
  const words = new Int32Array(Math.ceil(bytes.length / WORD))
  new Uint8Array(words.buffer).set(bytes)
  return words
}

/** Loading `node:zlib` or `node:crypto` for this would take longer than reading all the entries of a typical file. */
function checksum(words: Int32Array): number {
  let sum = words.length
  for (let index = 0; index < words.length; index++)
    sum = Math.imul(sum ^ (sum >>> 15) ^ (words[index] as number), 0x2c1b3c6d)
  return sum
}

const headOf = (input: string): string => `${REVISION} ${input.length}\n${input}`

/** The result that was stored for this very input, if there is one. */
export function recall(file: string, purpose: string, input: string): string | undefined {
  if (!folder) return undefined
  try {
    const bytes = readFileSync(entryOf(file, purpose))
    const body = bytes.subarray(WORD)
    if (bytes.readInt32BE() !== checksum(wordsOf(body))) return undefined
    const text = body.toString()
    const head = headOf(input)
    return text.slice(0, head.length) === head ? text.slice(head.length) : undefined
  } catch {
    return undefined
  }
}

/** Stores the result for an input. */
export function store(file: string, purpose: string, input: string, result: string): void {
  if (!folder) return
  const entry = entryOf(file, purpose)
  const body = Buffer.from(headOf(input) + result)
  const sum = Buffer.alloc(WORD)
  sum.writeInt32BE(checksum(wordsOf(body)))
  try {
    if (!isPrepared) prepare(folder)
    // A rename is one step, so another process reads either the old entry or the new one.
    const draft = `${entry}.${process.pid}`
    writeFileSync(draft, Buffer.concat([sum, body]))
    renameSync(draft, entry)
  } catch {
    // The folder may be read-only, or the disk full.
  }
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

/** Makes the folder, and makes room in it. Entries of files that were renamed or deleted would otherwise pile up. */
function prepare(cache: string): void {
  isPrepared = true
  const bytecode = join(cache, BYTECODE)
  mkdirSync(bytecode, { recursive: true })
  // Each version of Node has a folder there. A recursive `readdirSync` would be many times slower.
  const folders = [cache, ...readdirSync(bytecode).map((name) => join(bytecode, name))]
  const paths = folders.flatMap((parent) => readdirSync(parent).map((name) => parent + sep + name))
  if (paths.length <= MAX_ENTRIES) return
  const entries = paths
    .map((path) => ({ path, stats: statSync(path, { throwIfNoEntry: false }) }))
    .flatMap(({ path, stats }) => (stats?.isFile() ? { path, time: stats.mtimeMs } : []))
    .sort((a, b) => b.time - a.time)
  for (const { path } of entries.slice(MAX_ENTRIES / 2)) rmSync(path, { force: true })
}
