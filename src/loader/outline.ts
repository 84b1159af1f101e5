// The outline of a file, from the cache if it can be, since loading the lexer takes longer than reading an entry.
import { cached } from './cache.js'
import { readSource } from './disk.js'
import type { Outline } from './read-outline.js'

export type { Outline }

/** The outline of any text, read anew. */
export function readOutline(source: string, jsx = false): Outline {
  const reader: typeof import('./read-outline.js') = require('./read-outline.js')
  return reader.readOutline(source, jsx)
}

/** The outline of a file. It throws if the file cannot be read. */
export function outlineOf(file: string, source = readSource(file)): Outline {
  return cached(file, 'outline', source, () => readOutline(source, /\.(?:[cm]?js|[jt]sx)$/.test(file)))
}

/** Whether the code may call `import()`. A string may be evaluated, as by `new Function('name', 'return import(name)')`. */
export function mayCallImport({ hasImportCall, strings }: Outline): boolean {
  return hasImportCall || strings.some((text) => text.includes('import('))
}
