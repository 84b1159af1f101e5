// The tsconfig.json files that bear on a source file. They are cached too, because the library that reads them
// takes longer to load than a whole warm run of the loader.
import { dirname, resolve } from 'node:path'
import type { TsConfigResult } from 'get-tsconfig'
import { recall, store } from './cache.js'
import { entryAt, isInPackage, nearestFinder, readSource } from './disk.js'

/** A tsconfig.json with all that it extends. */
export interface Tsconfig extends TsConfigResult {
  /** Its `paths` and `baseUrl`, as patterns with absolute targets. */
  aliases: Record<string, string[]>
}

/** What a config was made from: the text of each file that was read, and what is at each path that was tried. */
export interface TsconfigInputs {
  texts: Record<string, string>
  entries: Record<string, string | null>
}

const start = process.cwd()
const nearestTsconfig = nearestFinder('tsconfig.json')
const configs = new Map<string, Tsconfig[]>()
/** The parser's own imports go through the loader, and must not ask for the parser again. */
let isLoadingParser = false

/** The configs to ask about a file, in order: the nearest, then the working directory's, each with its references. */
export function tsconfigsFor(file: string): Tsconfig[] {
  if (isLoadingParser || isInPackage(file)) return []
  const chosen = process.env.TSX_TSCONFIG_PATH
  const paths = chosen ? [resolve(start, chosen)] : [nearestTsconfig(dirname(file)), nearestTsconfig(start)]
  return [...new Set(paths.flatMap((path) => (path ? withReferences(path) : [])))]
}

function withReferences(path: string): Tsconfig[] {
  let list = configs.get(path)
  if (!list) {
    const own = read(path)
    const referenced = (own?.config.references ?? []).map((reference) => {
      const target = resolve(dirname(path), reference.path)
      return read(entryAt(target) === 'folder' ? resolve(target, 'tsconfig.json') : target)
    })
    list = [own, ...referenced].filter((config) => config !== undefined)
    configs.set(path, list)
  }
  return list
}

function read(path: string): Tsconfig | undefined {
  const stored: { inputs: TsconfigInputs; tsconfig: Tsconfig } | null = JSON.parse(
    recall(path, 'config', path) ?? 'null',
  )
  if (stored && isCurrent(stored.inputs)) return stored.tsconfig
  try {
    const { inputs, tsconfig } = parser().parse(path)
    if (inputs) store(path, 'config', path, JSON.stringify({ inputs, tsconfig }))
    return tsconfig
  } catch (error) {
    // A package often extends a config that is not installed, and most code runs the same without it.
    process.stderr.write(`tapwright: ${path} is not used: ${(error as Error).message}\n`)
    return undefined
  }
}

function isCurrent({ texts, entries }: TsconfigInputs): boolean {
  try {
    return (
      Object.entries(entries).every(([path, entry]) => (entryAt(path) ?? null) === entry) &&
      Object.entries(texts).every(([path, text]) => readSource(path) === text)
    )
  } catch {
    return false
  }
}

/** The `compilerOptions` of the first of these configs that includes the file. */
export function compilerOptionsFor(file: string, candidates: Tsconfig[]): object {
  return candidates.find((tsconfig) => parser().includes(tsconfig, file))?.config.compilerOptions ?? {}
}

function parser(): typeof import('./tsconfig-parser.js') {
  isLoadingParser = true
  try {
    return require('./tsconfig-parser.js')
  } finally {
    isLoadingParser = false
  }
}
