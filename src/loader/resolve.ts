// Finds the file that an import means in TypeScript, which allows more spellings than Node does.
import { isBuiltin } from 'node:module'
import { dirname, extname, isAbsolute, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { entryAt, isInPackage, isTypeScript, readSource } from './disk.js'
import { tsconfigsFor } from './tsconfig.js'

/** An import names the file that tsc would write. These are the files that it may be written from. */
const SOURCES: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.jsx'],
  '.jsx': ['.tsx', '.ts'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
}
const TYPESCRIPT_FIRST = ['.ts', '.tsx', '.jsx', '.js', '.json']
const JAVASCRIPT_FIRST = ['.js', '.json', '.ts', '.tsx', '.jsx']

/** Whether the specifier is a path, and not the name of a package. */
export function isPath(specifier: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(specifier) || isAbsolute(specifier)
}

/** The file for a path or an alias that `importer` imports. Packages are left to Node. */
export function resolveImport(specifier: string, importer: string): string | undefined {
  const fromTypeScript = isTypeScript(importer)
  if (isPath(specifier)) {
    const path = resolve(dirname(importer), specifier)
    const isFolder = /(?:^|[\\/])\.{0,2}$/.test(specifier)
    return isFolder ? inFolder(path, fromTypeScript) : complete(path, fromTypeScript)
  }
  if (isBuiltin(specifier)) return undefined
  for (const { aliases } of tsconfigsFor(importer)) {
    for (const target of targetsOf(specifier, aliases)) {
      const file = complete(resolve(target), fromTypeScript)
      if (file) return file
    }
  }
  return undefined
}

/** The file that Node just missed, as when a package's `exports` names a `.js` file that is still TypeScript. */
export function resolveAfter(error: unknown): string | undefined {
  const { code, url, message } = Object(error)
  if (!/MODULE_NOT_FOUND$|^ERR_UNSUPPORTED_DIR_IMPORT$/.test(code)) return undefined
  // Only some of these errors have the place as data.
  const missed = url ? fileURLToPath(url) : /'(.+?)'(?: imported|\.|$)/m.exec(message)?.[1]
  return missed && isAbsolute(missed) ? complete(missed, false) : undefined
}

/** As in TypeScript, an exact pattern wins, and otherwise the one with the most text before its `*`. */
function targetsOf(specifier: string, aliases: Record<string, string[]>): string[] {
  if (Object.hasOwn(aliases, specifier)) return aliases[specifier] as string[]
  const [best] = Object.keys(aliases)
    .map((pattern) => pattern.split('*') as [string, string?])
    .filter(([start, end]) => end !== undefined && specifier.startsWith(start))
    .filter(([start, end = '']) => specifier.slice(start.length).endsWith(end))
    .sort(([a], [b]) => b.length - a.length)
  if (!best) return []
  const [start, end = ''] = best
  const middle = specifier.slice(start.length, specifier.length - end.length)
  return (aliases[best.join('*')] as string[]).map((target) => target.replace('*', () => middle))
}

/** Where both exist, TypeScript means the source, and JavaScript the file that Node would take. */
function complete(path: string, fromTypeScript: boolean): string | undefined {
  const extension = extname(path)
  const sources = (SOURCES[extension] ?? []).map((source) => path.slice(0, -extension.length) + source)
  const prefersSource = fromTypeScript && !isInPackage(path)
  const named = prefersSource ? [...sources, path] : [path, ...sources]
  return named.find(isFile) ?? withExtension(path, prefersSource) ?? inFolder(path, fromTypeScript)
}

function withExtension(path: string, prefersSource: boolean): string | undefined {
  return (prefersSource ? TYPESCRIPT_FIRST : JAVASCRIPT_FIRST)
    .map((extension) => path + extension)
    .find(isFile)
}

function inFolder(folder: string, fromTypeScript: boolean): string | undefined {
  if (entryAt(folder) !== 'folder') return undefined
  const manifest = join(folder, 'package.json')
  const main = isFile(manifest) ? resolve(folder, JSON.parse(readSource(manifest)).main || '.') : folder
  const named = main === folder ? undefined : complete(main, fromTypeScript)
  return named ?? withExtension(join(folder, 'index'), fromTypeScript && !isInPackage(folder))
}

function isFile(path: string): boolean {
  return entryAt(path) === 'file'
}
