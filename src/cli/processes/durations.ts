// How long each file took when it last ran. This only decides which file starts first, so a record that is
// missing, damaged or overwritten by another run costs some time and nothing else.

import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import type { FileResult } from '../../features/config.js'
import { cacheFolderFor, writeAtomically } from '../../support/files.js'

/** The files in the order in which to start them. One that has never run may be the slowest, so it comes first. */
export function slowestFirst(files: string[], cwd: string): string[] {
  const record = recordFor(cwd)
  const durations = record === undefined ? undefined : read(record)
  return files
    .map((file) => ({ file, durationMs: durations?.get(resolve(cwd, file)) ?? Number.MAX_VALUE }))
    .sort((a, b) => b.durationMs - a.durationMs)
    .map(({ file }) => file)
}

/** Adds to the record. It keeps the files of other shards and packages, unless they have been deleted. */
export function saveDurations(results: FileResult[], cwd: string): void {
  const record = recordFor(cwd)
  if (record === undefined) return
  const durations = read(record)
  for (const { file, durationMs } of results) durations.set(resolve(cwd, file), Math.round(durationMs))
  const text = JSON.stringify([...durations].filter(([path]) => existsSync(path)))
  try {
    mkdirSync(dirname(record), { recursive: true })
    writeAtomically(record, text)
  } catch {
    // The folder may be read-only, or the disk full.
  }
}

function recordFor(cwd: string): string | undefined {
  const folder = cacheFolderFor(cwd)
  return folder && join(folder, 'durations.json')
}

function read(record: string): Map<string, number> {
  try {
    const entries: [string, number][] = JSON.parse(readFileSync(record, 'utf8'))
    return new Map(entries.filter(([path, ms]) => typeof path === 'string' && Number.isFinite(ms)))
  } catch {
    return new Map()
  }
}
