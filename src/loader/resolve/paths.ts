// Finds the file that a path or an alias means. TypeScript and bundlers allow more spellings than Node does.

import { isBuiltin } from 'node:module'
import { dirname, extname, isAbsolute, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { withSlashes } from '../../support/files.js'
import { entryAt, isInPackage, isTypeScript, manifestIn } from '../disk.js'
import { tsconfigsFor } from './tsconfig.js'

/** How a path is completed. */
export interface PathRules {
  /** What may be left off its end, in the order in which they are tried. */
  extensions: string[]
  /** Whether `a.js` means `a.ts` even where both exist. */
  prefersSource?: boolean
  /** The fields of a package.json that may name the folder's file, in order. The default is `main`. */
  mainFields?: string[] | undefined
}

/** Where an alias leads: to a file, or to a package that is looked for from a folder. */
export type AliasTarget = string | { specifier: string; folder: string; file: string | undefined }

/** An import names the file that tsc would write. These are the files that it may be written from. */
const SOURCES: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.jsx'],
  '.jsx': ['.tsx', '.ts'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
}
const TYPESCRIPT_FIRST: PathRules = {
  extensions: ['.ts', '.tsx', '.jsx', '.js', '.json'],
  prefersSource: true,
}
/** For JavaScript, the file that Node would take comes first. */
export const JAVASCRIPT_FIRST: PathRules = { extensions: ['.js', '.json', '.node', '.ts', '.tsx', '.jsx'] }

const DECLARATIONS = /\.d\.(?:\w+\.)?[cm]?ts$/

/** Whether the specifier is a path, and not the name of a package. */
export function isPath(specifier: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(specifier) || isAbsolute(specifier)
}

/** A specifier without its `?query` or `#hash`, and that suffix. */
export function splitSuffix(specifier: string): [name: string, suffix: string] {
  const at = specifier.slice(1).search(/[?#]/) + 1
  return at === 0 ? [specifier, ''] : [specifier.slice(0, at), specifier.slice(at)]
}

/** How the imports of a file are completed, where no config says. */
export function pathRulesOf(importer: string): PathRules {
  return isTypeScript(importer) && !isInPackage(importer) ? TYPESCRIPT_FIRST : JAVASCRIPT_FIRST
}

/** The file for a specifier that is a path. */
export function resolvePath(
  specifier: string,
  importer: string,
  pathRules = pathRulesOf(importer),
): string | undefined {
  const path = resolve(dirname(importer), specifier)
  return /(?:^|[\\/])\.{0,2}$/.test(specifier) ? inFolder(path, pathRules) : complete(path, pathRules)
}

/**
 * Where the `paths` or the `baseUrl` of a tsconfig.json lead. As in tsc, a JSON file is not taken for a name without
 * its extension, so that it cannot hide a package. `orJson` allows that, for when no package has been found.
 */
export function resolveAlias(
  specifier: string,
  importer: string,
  orJson = false,
  tsconfig?: string,
): AliasTarget | undefined {
  if (isBuiltin(specifier)) return undefined
  for (const { aliases } of tsconfigsFor(importer, tsconfig)) {
    for (const target of targetsOf(specifier, aliases)) {
      const path = resolve(target)
      const found = complete(path, pathRulesOf(importer))
      const isUnfit = found && (DECLARATIONS.test(found) || (!orJson && found === `${path}.json`))
      const file = isUnfit ? undefined : found
      // The `exports` of a package count, whichever way leads to it.
      const [, folder, inside] = /^(.*)[\\/]node_modules[\\/](?!@types[\\/])(.+)$/.exec(path) ?? []
      const name = inside && withSlashes(inside)
      const root = folder && join(folder, 'node_modules', packageNameOf(name as string))
      if (root && manifestIn(root)?.fields.exports) return { specifier: name as string, folder, file }
      if (file) return file
    }
  }
  return undefined
}

/** The `@scope/name` or `name` that a specifier starts with. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/')
}

/** The file that Node just missed, as when a package's `exports` names a `.js` file that is still TypeScript. */
export function resolveAfter(error: unknown): string | undefined {
  const { code, url, message } = Object(error)
  if (!/MODULE_NOT_FOUND$|^ERR_UNSUPPORTED_DIR_IMPORT$/.test(code)) return undefined
  // Only some of these errors have the place as data.
  const missed = url ? fileURLToPath(url) : /'(.+?)'(?: imported|\.|$)/m.exec(message)?.[1]
  return missed && isAbsolute(missed) ? complete(missed, JAVASCRIPT_FIRST) : undefined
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

/** The file that an absolute path stands for: itself, its source, itself with an extension, or its folder's file. */
export function complete(path: string, given: PathRules): string | undefined {
  const pathRules = given.prefersSource && isInPackage(path) ? JAVASCRIPT_FIRST : given
  if (!pathRules.prefersSource && isFile(path)) return path
  const extension = extname(path)
  const sources = (SOURCES[extension] ?? []).map((source) => path.slice(0, -extension.length) + source)
  const named = pathRules.prefersSource ? [...sources, path] : sources
  return named.find(isFile) ?? withExtension(path, pathRules) ?? inFolder(path, pathRules)
}

function withExtension(path: string, { extensions }: PathRules): string | undefined {
  const extension = extensions.find((one) => isFile(path + one))
  return extension && path + extension
}

function inFolder(folder: string, pathRules: PathRules): string | undefined {
  if (entryAt(folder) !== 'folder') return undefined
  const { fields } = manifestIn(folder) ?? {}
  for (const field of pathRules.mainFields ?? ['main']) {
    const main = typeof fields?.[field] === 'string' ? resolve(folder, fields[field]) : folder
    const file = main === folder ? undefined : complete(main, pathRules)
    if (file) return file
  }
  return withExtension(join(folder, 'index'), pathRules)
}

function isFile(path: string): boolean {
  return entryAt(path) === 'file'
}
