// Keeps what each test file used in its last full run, and the state in which it found each of those paths. A record
// that is missing, damaged or lost to another run only makes more files run.
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { cacheFolderFor, writeAtomically } from '../../support/files.js'

/** What is known of the last run of one test file. */
export interface FileRecord {
  path: string
  /** The settings of that run, as text. Under other settings the file may use other things. */
  settings: string
  /** Each use behind its stamp and a line break. A failed run has none, since it may have stopped early. */
  uses: string[] | undefined
}

/** The form on disk. The files share most texts, so each is stored once, and they hold its index. */
interface Stored {
  texts: string[]
  files: [title: string, path: string, settings: number, uses: number[] | null][]
}

/** The packages of a workspace may share a cache folder, and run at the same time. So each has a file of its own. */
function storeFor(cwd: string): string | undefined {
  const folder = cacheFolderFor(cwd)
  return (
    folder && join(folder, 'uses', `${encodeURIComponent(relative(join(folder, '../../..'), cwd))}_.json`)
  )
}

/** Whether there is a place for the records of this folder's tests. */
export const canKeepRecords = (cwd: string): boolean => storeFor(cwd) !== undefined

/** The records by the titles of the files. */
export function readRecords(cwd: string): Map<string, FileRecord> {
  try {
    const { texts, files }: Stored = JSON.parse(readFileSync(storeFor(cwd) ?? '', 'utf8'))
    const textAt = (index: number): string => (texts[index] as string).toString()
    return new Map(
      files.map(([title, path, settings, uses]) => [
        title,
        { path, settings: textAt(settings), uses: uses?.map(textAt) },
      ]),
    )
  } catch {
    return new Map()
  }
}

/** Stores the records of the files that still exist. */
export function saveRecords(cwd: string, records: Map<string, FileRecord>): void {
  const store = storeFor(cwd)
  if (store === undefined) return
  const indexes = new Map<string, number>()
  const indexOf = (text: string): number => {
    if (!indexes.has(text)) indexes.set(text, indexes.size)
    return indexes.get(text) as number
  }
  const files: Stored['files'] = [...records]
    .filter(([, { path }]) => existsSync(path))
    .map(([title, { path, settings, uses }]) => [title, path, indexOf(settings), uses?.map(indexOf) ?? null])
  try {
    mkdirSync(dirname(store), { recursive: true })
    writeAtomically(store, JSON.stringify({ texts: [...indexes.keys()], files }))
  } catch {
    // The folder may be read-only, or the disk full.
  }
}
