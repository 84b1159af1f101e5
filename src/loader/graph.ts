// Which files a file leads to, as far as the outlines show. Nothing is run.
import { isCode } from './disk.js'
import { type Outline, outlineOf } from './outline.js'

/** Follows imports from file to file, and reads each file once. All paths are absolute. */
export class ImportGraph {
  private readonly edges = new Map<string, string[]>()

  /** `next` gives the files that a file with this outline leads to. */
  constructor(private readonly next: (outline: Outline, file: string) => string[]) {}

  /** These files, and all that they lead to. */
  reach(roots: string[]): Set<string> {
    const found = new Set(roots)
    for (const file of found) {
      if (!this.edges.has(file)) this.edges.set(file, this.read(file))
      for (const next of this.edges.get(file) as string[]) found.add(next)
    }
    return found
  }

  private read(file: string): string[] {
    try {
      return isCode(file) ? this.next(outlineOf(file), file) : []
    } catch {
      // Whoever loads the file reports what is wrong with it.
      return []
    }
  }
}
