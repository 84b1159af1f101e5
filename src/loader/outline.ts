// The outline of a file, from the cache if it can be, since loading the lexer takes longer than reading an entry.
import { cached } from './cache.js'
import { readSource } from './disk.js'
import type { Outline } from './read-outline.js'

export type { Outline }

/** The outline of any text, read anew. The end of its `name` tells the language. */
export function readOutline(source: string, name: string): Outline {
  const { lexOutline }: typeof import('./read-outline.js') = require('./read-outline.js')
  const outline = lexOutline(source, name)
  if (outline.isSure) return outline
  const { parseOutline }: typeof import('./parse-outline.js') = require('./parse-outline.js')
  return parseOutline(source, name, outline)
}

/** The outline of a file. It throws if the file cannot be read. */
export function outlineOf(file: string, source = readSource(file)): Outline {
  return cached(file, 'outline', source, () => readOutline(source, file))
}

/** Whether the code may call `import()`. */
export const mayCallImport = (outline: Outline): boolean => outline.hasImportCall || outline.evaluatesImport
