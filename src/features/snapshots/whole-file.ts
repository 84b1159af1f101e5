// Vitest's `toMatchFileSnapshot`, whose snapshot is the whole of a file that the test names.
import { dirname, resolve } from 'node:path'
import { misuse, need, type Verdict } from '../../core/matchers.js'
import { currentFile, currentRun, currentTest } from '../../core/run.js'
import { shortPath } from '../../hosts/node/paths.js'
import { decodeText } from '../../support/text.js'
import { bytesOf, replaceFile, reportSaving } from './disk.js'
import { mismatchWith } from './matchers.js'
import { entryOf, keysFor } from './names.js'
import { printSnapshot } from './print.js'

/** For each test file, the texts that `--update-snapshots` has been given, by path. */
const updates = new WeakMap<object, Map<string, string>>()

/** Compares a text, or the printed form of another value, with the file. With `trims`, space around them is ignored. */
export function checkFile(actual: unknown, args: unknown[], negated: boolean, trims: boolean): Verdict {
  const [name, hint] = args
  const file = currentFile()
  need(typeof name === 'string' && name !== '', 'toMatchFileSnapshot', 'the path of a file', name)
  if (negated || !file.path) throw misuse('toMatchFileSnapshot only works in a test file, and without .not')
  // It takes a number, as every other snapshot does.
  keysFor(args, hint as string | undefined)
  const path = resolve(dirname(file.path), name)
  const text = typeof actual === 'string' ? actual : printSnapshot(actual, 'vitest')
  const bytes = bytesOf(path)
  const saved = bytes && (text.startsWith('\ufeff') ? bytes.toString() : decodeText(bytes, shortPath(path)))
  const stored = text.includes('\r\n') ? saved : saved?.replaceAll('\r\n', '\n')
  const isSame = trims ? stored?.trim() === text.trim() : stored === text
  if (!currentRun()?.settings.updateSnapshots || currentTest()?.task.expectsFailure)
    return isSame ? undefined : mismatchWith(`the snapshot in ${shortPath(path)}`, text, stored)

  const texts = entryOf(updates, file, () => new Map<string, string>())
  if ((texts.get(path) ?? text) !== text) throw misuse(`${shortPath(path)} was given two different snapshots`)
  texts.set(path, text)
  if (isSame) return undefined
  reportSaving(path, () => {
    replaceFile(path, bytes, text)
    return [`wrote the snapshot ${shortPath(path)}`]
  })
  return undefined
}
