// Which files a file imports, as far as its text shows. Nothing is run.
import { realpathSync } from 'node:fs'
import { isInPackage, readSource } from '../extensions/typescript/disk.js'

/** A specifier after `from`, `import` or `require`. */
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?(?=(['"`])([^'"`\n]+)\1)/g

/** The specifiers that a text imports. One in a comment or a string is among them too. */
export function specifiersIn(text: string): string[] {
  return Array.from(text.matchAll(IMPORT), ([, , specifier]) => specifier as string)
}

/** Follows imports from file to file, and reads each file once. All paths are absolute. */
export class ImportGraph {
  private readonly edges = new Map<string, string[]>()

  /** `importsOf` gives the files that a file with this text leads to. */
  constructor(private readonly importsOf: (text: string, file: string) => string[]) {}

  /** These files, and all that they lead to. */
  reach(roots: string[]): Set<string> {
    const found = new Set(roots)
    for (const file of found) for (const next of this.edgesOf(file)) if (!isInPackage(next)) found.add(next)
    return found
  }

  private edgesOf(file: string): string[] {
    if (!this.edges.has(file)) this.edges.set(file, this.read(file))
    return this.edges.get(file) as string[]
  }

  private read(file: string): string[] {
    try {
      // Node follows a link before it looks for the file's imports.
      const real = realpathSync.native(file)
      if (real !== file) return [real]
      return /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file) ? this.importsOf(readSource(file), file) : []
    } catch {
      // Whoever loads the file reports what is wrong with it.
      return []
    }
  }
}
