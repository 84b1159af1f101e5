// Finds the file of a package under any conditions. Node itself only does that for those of `require`, unless it may wait.
import { createRequire } from 'node:module'
import { basename, dirname, join, resolve } from 'node:path'
import { exports as exportsOf, imports as importsOf } from 'resolve.exports'
import { entryAt, type Manifest, manifestIn, manifestOf } from '../disk.js'
import { complete, type PathRules, packageNameOf } from './paths.js'

/** How packages are looked for. */
export interface PackageRules extends PathRules {
  conditions: string[]
  /** The names of the folders that hold packages. The default is `node_modules`. */
  moduleDirectories?: string[] | undefined
  /** More such folders, as absolute paths, which are tried last. */
  modulePaths?: string[] | undefined
}

/** The file for the name of a package, a path inside one, or a `#name` of the importer's own package. */
export function resolvePackage(specifier: string, importer: string, rules: PackageRules): string | undefined {
  const own = manifestOf(importer)
  if (specifier.startsWith('#')) {
    const [target] = (own && targetsIn(importsOf, own, specifier, rules)) ?? []
    if (!own || target === undefined) return undefined
    return target.startsWith('./')
      ? complete(resolve(own.folder, target), rules)
      : resolvePackage(target, importer, rules)
  }
  const name = packageNameOf(specifier)
  const inside = `.${specifier.slice(name.length)}`
  if (own?.fields.name === name && own.fields.exports) return exported(own, inside, rules)
  for (const root of placesOf(name, importer, rules)) {
    const manifest = manifestIn(root)
    const file = manifest?.fields.exports
      ? exported(manifest, inside, rules)
      : complete(resolve(root, inside), rules)
    if (file || manifest?.fields.exports) return file
  }
  return undefined
}

function exported(manifest: Manifest, inside: string, rules: PackageRules): string | undefined {
  for (const target of targetsIn(exportsOf, manifest, inside, rules) ?? []) {
    const file = complete(resolve(manifest.folder, target), rules)
    if (file) return file
  }
  return undefined
}

function targetsIn(
  read: typeof exportsOf | typeof importsOf,
  { fields }: Manifest,
  entry: string,
  { conditions }: PackageRules,
): string[] | undefined {
  try {
    // With `unsafe`, the library adds no conditions of its own.
    return read({ name: '', ...fields }, entry, { conditions, unsafe: true }) || undefined
  } catch {
    return undefined
  }
}

/** The folders that the package may be, nearest first. */
function* placesOf(name: string, importer: string, rules: PackageRules): Generator<string> {
  const { moduleDirectories = ['node_modules'], modulePaths = [] } = rules
  const fromYarn = 'pnp' in process.versions && placeInYarn(name, importer)
  if (fromYarn) yield fromYarn
  for (let folder = dirname(importer); ; folder = dirname(folder)) {
    for (const holder of moduleDirectories) {
      const path = resolve(folder, holder)
      if (basename(folder) !== holder && entryAt(path)) yield join(path, name)
    }
    if (folder === dirname(folder)) break
  }
  for (const folder of modulePaths) yield join(folder, name)
}

/** Under Plug'n'Play there is no `node_modules`. */
function placeInYarn(name: string, importer: string): string | undefined {
  try {
    return resolve(createRequire(importer)('pnpapi').resolveToUnqualified(name, importer))
  } catch {
    return undefined
  }
}
