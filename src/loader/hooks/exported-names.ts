// What a file exports, with all that it passes on from others. Node wants the names before any code has run.
import { cached } from '../cache.js'
import type { ModuleExports } from '../compile/exports.js'
import type { ImportedName, TypeImportFix } from '../compile/type-imports.js'
import { declaredFormatOf, isCode, isInPackage, isTypeScript, readSource } from '../disk.js'
import { Resolver } from '../resolve/resolver.js'
import { compileToModule } from './compile.js'

/** The names that were found, and the modules whose names are for Node to find. */
interface ExportedNames {
  names: Set<string>
  others: string[]
  /** Whether every file on the way is an ES module, so that no name can be missing. */
  isComplete: boolean
}

const resolver = new Resolver()

/** What one file exports by itself. */
export function exportsOf(file: string): ModuleExports {
  const source = readSource(file)
  return cached(file, 'exports', source, () => {
    const { parseProgram }: typeof import('../compile/syntax.js') = require('../compile/syntax.js')
    const { readExports }: typeof import('../compile/exports.js') = require('../compile/exports.js')
    const { transpile }: typeof import('../compile/transpile.js') = require('../compile/transpile.js')
    try {
      if (!isTypeScript(file)) return readExports(parseProgram(source))
    } catch {
      // It may have JSX.
    }
    // No option of a config changes which names there are, but decorators on parameters need this one.
    const exports = readExports(parseProgram(transpile(file, source, { experimentalDecorators: true }).code))
    return { ...exports, isModule: exports.isModule || exports.names.length + exports.stars.length === 0 }
  })
}

/** The names of a file. With `intoPackages`, those of the packages that it exports all of are read too. */
export function exportedNames(file: string, intoPackages = false): ExportedNames {
  const found: ExportedNames = { names: new Set(), others: [], isComplete: true }
  const files = new Set([file])
  for (const next of files) {
    const { isModule, names, stars } = exportsOf(next)
    found.isComplete &&= isModule
    for (const name of names) if (next === file || name !== 'default') found.names.add(name)
    for (const specifier of stars) {
      const other = resolver.resolve(
        specifier,
        next,
        declaredFormatOf(next) === 'module' ? 'import' : 'require',
      )
      if (isCode(other) && (intoPackages || isTypeScript(other) || !isInPackage(other))) files.add(other)
      else found.others.push(other)
    }
  }
  return found
}

/** A name that a module does not export as a value is one of its types, or else a mistake for tsc to find. */
function fixFor(
  [specifier, name]: ImportedName,
  importer: string,
  known: Map<string, ExportedNames>,
): TypeImportFix[] {
  const id = resolver.tryResolve(specifier, importer, 'import')
  if (id?.startsWith('node:'))
    return name === 'default' || name in require(id) ? [] : [[specifier, name, 'drop']]
  if (id === undefined || !isCode(id)) return []
  if (!known.has(id)) known.set(id, exportedNames(id, true))
  const { names, others, isComplete } = known.get(id) as ExportedNames
  if (isComplete) return names.has(name) || others.length > 0 ? [] : [[specifier, name, 'drop']]
  return name === 'default' || (names.has(name) && isTypeScript(id)) ? [] : [[specifier, name, 'read late']]
}

/** The code of an ES module, without its imports and exports of types. */
export function withoutTypeImports(
  file: string,
  source: string,
  { code, possibleTypes }: ReturnType<typeof compileToModule>,
): string {
  const known = new Map<string, ExportedNames>()
  const fixes = possibleTypes.flatMap((imported) => {
    try {
      return fixFor(imported, file, known)
    } catch {
      // What is wrong with the other file is reported when that is loaded.
      return []
    }
  })
  return fixes.length > 0 ? compileToModule(file, source, fixes).code : code
}
