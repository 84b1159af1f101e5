// Texts that change when the code of a transformer, a plugin or a macro does, for the keys of the cache.
import { isAbsolute } from 'node:path'
import { entryAt, isInPackage, manifestOf, readSource } from '../../../loader/disk.js'
import { ImportGraph } from '../../../loader/graph.js'
import { Resolver } from '../../../loader/resolve/resolver.js'

const resolver = new Resolver()

const filesFor = (specifiers: string[], importer: string): string[] =>
  specifiers
    .flatMap((name) => resolver.resolveAll(name, importer))
    .filter((id) => isAbsolute(id) && entryAt(id))

/** The stamp of these files and of all that they import. Of a package, only the version and the imported file count. */
export function stampOf(files: string[]): string {
  if (files.length === 0) return ''
  const graph = new ImportGraph(({ imports }, file) => (isInPackage(file) ? [] : filesFor(imports, file)))
  const hash = require('node:crypto').createHash('sha256')
  for (const file of graph.reach(files))
    hash.update(`${file}\0${isInPackage(file) && manifestOf(file)?.fields.version}\0${readSource(file)}\0`)
  return hash.digest('hex')
}
