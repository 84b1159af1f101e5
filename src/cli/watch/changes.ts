// Tells the edits that a person makes during a run from the files that the tests write.
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { isCode } from '../../loader/disk.js'
import { hasTestName } from '../files/kinds.js'

/** A file that changes during this many runs, with no pause between them, is taken for the tests' output. */
export const MOST_RUNS = 3

/** Whether a file is code or a test, and not data. */
export const isSource = (file: string): boolean => isCode(file) || hasTestName(file)

/** Knows the contents of the source files, and which of them the tests write. All paths are absolute. */
export class SourceChanges {
  private readonly hashes = new Map<string, string>()
  private readonly outputs = new Set<string>()
  /** For each file, during how many runs it has changed since the last pause. */
  private readonly counts = new Map<string, number>()

  /** `onGiveUp` hears of a file that is taken for output only because it keeps changing. */
  constructor(private readonly onGiveUp: (file: string) => void) {}

  /** Takes note of files as they are while no test runs. Whoever has written them, it was not a test. */
  accept(files: Iterable<string>): void {
    for (const file of files) {
      this.update(file)
      this.outputs.delete(file)
    }
  }

  /** Of the files that were written during the run that has just ended, those that call for another run. */
  sift(written: Iterable<string>): string[] {
    const counted = new Set<string>()
    const edits = [...written].filter((file) => {
      const isNew = !this.hashes.has(file)
      if (!this.update(file) || this.outputs.has(file)) return false
      // New test files share one count, since a test could give each a name of its own.
      const key = isNew ? '' : file
      if (!isNew || hasTestName(file)) {
        if (!counted.has(key)) this.counts.set(key, (this.counts.get(key) ?? 0) + 1)
        counted.add(key)
        if ((this.counts.get(key) as number) < MOST_RUNS) return true
        this.onGiveUp(file)
      }
      this.outputs.add(file)
      return false
    })
    if (edits.length === 0) this.counts.clear()
    return edits
  }

  /** Reads the file again, and says whether it differs. */
  private update(file: string): boolean {
    const before = this.hashes.get(file)
    try {
      this.hashes.set(file, createHash('sha256').update(readFileSync(file)).digest('base64'))
    } catch {
      this.hashes.delete(file)
    }
    return this.hashes.get(file) !== before
  }
}
