// Which files a file imports, as far as its text shows. Nothing is run.
import { readFileSync } from 'node:fs'
import { isInstalled } from '../../hosts/node/paths.js'

/** A specifier after `from`, `import` or `require`. */
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?(?=(['"`])([^'"`\n]+)\1)/g

/** Whether the file is JavaScript or TypeScript. */
export function isCode(file: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file)
}

/** The specifiers that a text imports. One in a comment or a string is among them too. */
export function specifiersIn(text: string): string[] {
  return Array.from(text.matchAll(IMPORT), ([, , specifier]) => specifier as string)
}

/** Follows imports from file to file, outside node_modules, and reads each file once. All paths are absolute. */
export class ImportGraph {
  private readonly edges = new Map<string, string[]>()

  /** `importsOf` gives the files that a file with this text leads to. */
  constructor(private readonly importsOf: (text: string, file: string) => string[]) {}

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
      const imports = isCode(file) ? this.importsOf(readFileSync(file, 'utf8'), file) : []
      return imports.filter((path) => !isInstalled(path))
    } catch {
      // Whoever loads the file reports what is wrong with it.
      return []
    }
  }
}
