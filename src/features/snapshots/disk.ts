// Reads and replaces the files that hold snapshots.

import { accessSync, constants, mkdirSync, rmSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { currentRun } from '../../core/run.js'
import { escapeControls } from '../../core/values.js'
import { shortPath } from '../../hosts/node/paths.js'
import { realFs } from '../../hosts/node/real.js'
import { writeAtomically } from '../../support/files.js'

/** Why a file is left alone. */
export const CHANGED = 'the file changed during the run. Run again'

/** The bytes of a file, or nothing if there is none. A test's mocks of `fs` have no say in this. */
export function bytesOf(path: string): Buffer | undefined {
  try {
    return realFs.readFileSync(path)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined
    throw error
  }
}

/**
 * Gives a file the content `text` in one step, or deletes it if there is no text. It must still hold `before`.
 * A link is followed, and the file keeps its permissions.
 */
export function replaceFile(path: string, before: Buffer | undefined, text: string | undefined): void {
  const present = bytesOf(path)
  if (present && before ? !present.equals(before) : present !== before) throw new Error(CHANGED)
  const target = before ? realFs.realpathSync(path) : path
  if (before) accessSync(target, constants.W_OK)
  if (text === undefined) {
    rmSync(path)
  } else {
    mkdirSync(dirname(target), { recursive: true })
    writeAtomically(target, text, before && statSync(target).mode)
  }
  if (bytesOf(path)?.toString() !== text)
    throw new Error('the write had no effect. Is a function of fs still mocked?')
}

/** Calls `save`, which writes `path` and returns a line for each change, and reports how that went. */
export function reportSaving(path: string, save: () => string[]): void {
  const run = currentRun()
  try {
    for (const line of save()) run?.note(escapeControls(line))
  } catch (error) {
    const name = `cannot write snapshots to ${shortPath(path)}`
    run?.fail(name, { message: `${name}: ${(error as Error).message}` })
  }
}
