// Picks the test files that a change may bear on. Where the text of the files leaves that open, a file runs.
import { existsSync, realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, isAbsolute, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { ResolvedConfig } from '../../features/config.js'
import { isInstalled, isUsersFile } from '../../hosts/node/paths.js'
import { ImportGraph, isCode, specifiersIn } from '../files/imports.js'
import { resolver } from '../files/typescript.js'

/** What `--watch` tells a run. The paths are absolute. */
export interface WatchNews {
  changed: string[]
  config: string | undefined
}

/** Stands in the graph for an import that could be any file. */
const ANY_FILE = '*'
/** An `import()` or a `require()` of something other than one plain string. */
const COMPUTED_IMPORT = /(?<![\w$.])(?:import|require)\((?!\s*(?:\)|(['"`])[^'"`$]*\1\s*[,)]))/
/** A string that may name a file to read or to start. */
const FILE_NAME = /(['"`])([^'"`\n]{1,200}\.\w{1,5})(?=\1)/g
/** Files that change how any module is found or compiled. */
const SETTINGS = /^(?:package|tsconfig.*)\.json$/

/** The test files to run after a change, in their order. */
export function affectedFiles(
  files: string[],
  { changed, config }: WatchNews,
  configs: ResolvedConfig,
  cwd: string,
): string[] {
  const graph = new ImportGraph((text, file) => dependenciesOf(text, file, cwd))
  const preloads = configs.import.flatMap((name) => {
    const base = join(cwd, '[import]')
    return name.startsWith('file:')
      ? fileURLToPath(name)
      : (find(name, base) ?? find(`./${name}`, base) ?? [])
  })
  const common = graph.reach(preloads)
  // A config names the test files too, so of its strings only the imports count.
  const ofConfig = new ImportGraph(importsOf).reach(config ? [config] : [])
  const isCommon = (file: string): boolean =>
    common.has(file) || ofConfig.has(file) || SETTINGS.test(basename(file))
  const reached = files.map((file) => graph.reach([realPath(resolve(cwd, file))]))
  const tests = new Set(files.map((file) => realPath(resolve(cwd, file))))
  const targets = changed.map(realPath)
  // A file that nothing names may still be used, or may have been until it was deleted.
  const isUnknown = (file: string): boolean => !reached.some((all) => all.has(file))
  if (targets.some((file) => isCommon(file) || isUnknown(file))) return files
  const onlyTests = targets.every((file) => tests.has(file))
  return files.filter((file, index) => {
    const all = reached[index] as Set<string>
    // Pages, exercises and programs in other languages load their files in ways of their own.
    const isOpen =
      !isCode(file) ||
      common.has(ANY_FILE) ||
      [...all].some((one) => one === ANY_FILE || /\.html?$/.test(one))
    return targets.some((target) => all.has(target)) || (isOpen && !onlyTests)
  })
}

function importsOf(text: string, file: string): string[] {
  return specifiersIn(text).flatMap((specifier) => find(specifier.replace(/(?<=.)[?#].*/, ''), file) ?? [])
}

function dependenciesOf(text: string, file: string, cwd: string): string[] {
  const named = Array.from(text.matchAll(FILE_NAME), ([, , name]) => name as string).flatMap((name) =>
    [resolve(file, '..', name), resolve(cwd, name)].flatMap(
      (path) => resolver().resolveImport(path, file) ?? [],
    ),
  )
  return [...importsOf(text, file), ...named.map(realPath), ...(COMPUTED_IMPORT.test(text) ? [ANY_FILE] : [])]
}

/** The real path of what a specifier leads to. A package of the same workspace is a link out of node_modules. */
function find(specifier: string, importer: string): string | undefined {
  try {
    const file = resolver().resolveImport(specifier, importer) ?? createRequire(importer).resolve(specifier)
    return isAbsolute(file) && isUsersFile(file) ? realPath(file) : undefined
  } catch (error) {
    const missed = resolver().resolveAfter(error)
    if (missed) return realPath(missed)
    // What only `import` can find may be a file of the project too.
    const isOnlyForImport = /^ERR_PACKAGE_(?:PATH_NOT_EXPORTED|IMPORT_NOT_DEFINED)$/.test(Object(error).code)
    return isOnlyForImport && !isInstalledPackage(specifier, importer) ? ANY_FILE : undefined
  }
}

function isInstalledPackage(specifier: string, importer: string): boolean {
  const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] as string
  const folders = createRequire(importer).resolve.paths(name) ?? []
  return folders.some((folder) => existsSync(join(folder, name)) && isInstalled(realPath(join(folder, name))))
}

function realPath(path: string): string {
  try {
    return realpathSync(path)
  } catch {
    return path
  }
}
