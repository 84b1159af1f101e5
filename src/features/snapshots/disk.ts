// Reads and replaces the files that hold snapshots.
import {
  accessSync,
  chmodSync,
  constants,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname } from 'node:path'
import { currentFile, currentRun } from '../../core/run.js'
import { escapeControls } from '../../core/values.js'
import { shortPath } from '../../hosts/node/paths.js'
import { process, realFs } from '../../hosts/node/real.js'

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
    const draft = `${target}.${process.pid}.tmp`
    mkdirSync(dirname(target), { recursive: true })
    try {
      writeFileSync(draft, text)
      if (before) chmodSync(draft, statSync(target).mode)
      renameSync(draft, target)
    } finally {
      rmSync(draft, { force: true })
    }
  }
  if (bytesOf(path)?.toString() !== text)
    throw new Error('the write had no effect. Is a function of fs still mocked?')
}

/**
 * Calls `save` when the current file has ended, with whether all of it ran and passed. `save` writes `path` and
 * returns a line for each change. It runs after the other listeners, so the file's spies on `fs` are gone by then.
 */
export function saveAtFileEnd(path: string, save: (whole: boolean) => string[]): void {
  const file = currentFile()
  file.endListeners ??= []
  file.endListeners.unshift((whole) => {
    const run = currentRun()
    try {
      for (const line of save(whole)) run?.note(escapeControls(line))
    } catch (error) {
      const name = `cannot write snapshots to ${shortPath(path)}`
      run?.fail(name, { message: `${name}: ${(error as Error).message}` })
    }
  })
}
