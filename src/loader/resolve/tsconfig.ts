// The tsconfig.json files that bear on a source file. They are cached too, because the library that reads them
// takes longer to load than a whole warm run of the loader.
import { dirname, resolve } from 'node:path'
import { recall, store } from '../cache.js'
import {
  entryAt,
  followLinks,
  isInPackage,
  nearestFinder,
  parseJson,
  readSource,
  START,
  toJson,
} from '../disk.js'
import type { Tsconfig, TsconfigInputs } from './tsconfig-parser.js'

export type { Tsconfig }

const nearestTsconfig = nearestFinder('tsconfig.json')
const configs = new Map<string, Tsconfig[]>()
/** The parser's own imports go through the loader, and must not ask for the parser again. */
let isLoadingParser = false

/** The configs to ask about a file, in order: the nearest, then the working directory's, each with its references. */
export function tsconfigsFor(file: string, chosen = process.env.TSX_TSCONFIG_PATH): Tsconfig[] {
  if (isLoadingParser || isInPackage(file)) return []
  const paths = chosen ? [resolve(START, chosen)] : [nearestTsconfig(dirname(file)), nearestTsconfig(START)]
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
  const stored: { inputs: TsconfigInputs; tsconfig: Tsconfig } | null = parseJson(
    recall(path, 'config', path)?.[0]?.toString() ?? 'null',
  )
  if (stored && isCurrent(stored.inputs)) return stored.tsconfig
  try {
    const { inputs, tsconfig } = parser().parse(path)
    if (inputs) store(path, 'config', path, [toJson({ inputs, tsconfig })])
    return tsconfig
  } catch (error) {
    // A package often extends a config that is not installed, and most code runs the same without it.
    process.stderr.write(`tapwright: ${path} is not used: ${(error as Error).message}\n`)
    return undefined
  }
}

function isCurrent({ texts, entries, links }: TsconfigInputs): boolean {
  try {
    return (
      Object.entries(entries).every(([path, entry]) => (entryAt(path) ?? null) === entry) &&
      Object.entries(links).every(([path, real]) => followLinks(path) === real) &&
      Object.entries(texts).every(([path, text]) => readSource(path) === text)
    )
  } catch {
    return false
  }
}

/** The `compilerOptions` of the first of these configs that includes the file, or with `orAny` else of the first with any. */
export function compilerOptionsFor(
  file: string,
  candidates: Tsconfig[],
  orAny = false,
): Record<string, unknown> {
  const hasOptions = ({ config }: Tsconfig): boolean => orAny && config.files?.length !== 0
  const found =
    candidates.find((tsconfig) => parser().includes(tsconfig, file)) ?? candidates.find(hasOptions)
  return { ...found?.config.compilerOptions }
}

const texts = new WeakMap<Tsconfig, string>()

/** A text that changes with any of these configs. */
export function fingerprintOf(tsconfigs: Tsconfig[]): string {
  for (const tsconfig of tsconfigs) if (!texts.has(tsconfig)) texts.set(tsconfig, toJson(tsconfig))
  return tsconfigs.map((tsconfig) => texts.get(tsconfig)).join()
}

function parser(): typeof import('./tsconfig-parser.js') {
  isLoadingParser = true
  try {
    return require('./tsconfig-parser.js')
  } finally {
    isLoadingParser = false
  }
}
