// Picks the test files that a change may bear on, for `--watch` and `--changed`. Where that is open, a file runs.

import { basename, dirname, isAbsolute, join, resolve } from 'node:path'
import { isInstalled, isUsersFile } from '../../hosts/node/paths.js'
import { entryAt, isCode } from '../../loader/disk.js'
import { ImportGraph } from '../../loader/graph.js'
import type { Outline } from '../../loader/outline.js'
import { resolvePath, splitSuffix } from '../../loader/resolve/paths.js'
import { type ResolveRules, Resolver } from '../../loader/resolve/resolver.js'
import { realPath } from '../../support/files.js'

/** What all test files depend on. */
export interface CommonGround {
  cwd: string
  /** The modules that are loaded before the tests: paths, file URLs or package names. */
  preloads: string[]
  /** The config files. */
  configs: string[]
  /** The rules by which modules are found, one for each project of the suite. The default is that of Node. */
  rules?: ResolveRules[] | undefined
}

/** Stands in the graph for an import that could be any file. */
const ANY_FILE = '*'
/** Files that change how any module is found or compiled. */
const SETTINGS =
  /^(?:(?:package|package-lock|[jt]sconfig.*)\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb?|\.env.*|\.babelrc.*|\.swcrc|babel\.config\..*)$/
/** Files that are no code, but load other files in ways of their own. */
const LOADS_MORE = /\.(?:html?|vue|svelte|astro|mdx)$/

const partsOf = (path: string): string[] =>
  path.split(/[\\/]/).filter((part) => !['', '.', '..'].includes(part))

/** What each test file of a suite depends on, as far as the outlines of the files show. */
export class Dependencies {
  private readonly resolvers: Resolver[]
  /** For each file, the strings in it that may name a file or a folder to read, with `/` around each part. */
  private readonly names = new Map<string, string[]>()
  private readonly graph = new ImportGraph((outline, file) => [
    ...this.importsOf(outline, file),
    ...this.namedBy(outline, file),
  ])
  private readonly common: Set<string>
  private readonly reached: Map<string, Set<string>>

  /** `files` are the test files as the command names them, and `pathOf` gives the path of one. */
  constructor(
    files: string[],
    private readonly ground: CommonGround,
    private readonly pathOf = (file: string): string => resolve(ground.cwd, file),
  ) {
    const { cwd, preloads, configs, rules = [{}] } = ground
    this.resolvers = rules.map((one) => new Resolver(one))
    const base = join(cwd, '[import]')
    const first = preloads.flatMap((name) => this.find(name, base) ?? this.find(`./${name}`, base) ?? [])
    // A config names the test files too, so of its strings only the imports count.
    const ofConfigs = new ImportGraph((outline, file) => this.importsOf(outline, file)).reach(
      configs.map(realPath),
    )
    ofConfigs.delete(ANY_FILE)
    this.common = new Set([...this.graph.reach(first), ...ofConfigs])
    this.reached = new Map(files.map((file) => [file, this.graph.reach([realPath(pathOf(file))])]))
  }

  /** Every file that anything is known to depend on. */
  all(): string[] {
    return [...new Set([this.common, ...this.reached.values()].flatMap((files) => [...files]))].filter(
      (file) => file !== ANY_FILE,
    )
  }

  /** The test files to run after these files have changed, in their order. */
  affectedBy(changed: string[]): string[] {
    const files = [...this.reached.keys()]
    const tests = new Set(files.map((file) => realPath(this.pathOf(file))))
    const targets = changed.map((file) => ownerOfSnapshots(realPath(file), tests))
    const isCommon = (target: string): boolean =>
      this.dependsOn(this.common, target) || SETTINGS.test(basename(target))
    // A file that nothing leads to may still be used, or may have been until it was deleted.
    const isUnknown = (target: string): boolean => ![...this.reached.values()].some((all) => all.has(target))
    if (targets.some((target) => isCommon(target) || isUnknown(target))) return files
    const onlyTests = targets.every((target) => tests.has(target))
    return files.filter((file) => {
      const all = this.reached.get(file) as Set<string>
      // Pages, exercises and programs in other languages load their files in ways of their own.
      const isOpen =
        !isCode(this.pathOf(file)) ||
        this.common.has(ANY_FILE) ||
        [...all].some((one) => one === ANY_FILE || LOADS_MORE.test(one))
      return (
        targets.some((target) => all.has(target) || (!tests.has(target) && this.dependsOn(all, target))) ||
        (isOpen && !onlyTests)
      )
    })
  }

  /** Whether one of these files is the target, or names data that may be it, as `join(here, 'fixtures', name)` does. */
  private dependsOn(files: Set<string>, target: string): boolean {
    if (files.has(target)) return true
    const cwd = realPath(this.ground.cwd)
    const path = `/${partsOf(target.startsWith(cwd) ? target.slice(cwd.length) : target).join('/')}/`
    const isNamed = (name: string): boolean => (isCode(target) ? path.endsWith(name) : path.includes(name))
    return [...files].some((file) => this.names.get(file)?.some(isNamed))
  }

  private importsOf({ imports, hasComputedImport }: Outline, file: string): string[] {
    // What cannot be found here may still be found by a hook or a plugin.
    return [
      ...imports.flatMap((specifier) => this.find(specifier, file) ?? ANY_FILE),
      ...(hasComputedImport ? [ANY_FILE] : []),
    ]
  }

  /** The files that a string in a file may name, to read or to start them. */
  private namedBy({ strings, imports }: Outline, file: string): string[] {
    const names = strings.filter(
      (text) => !imports.includes(text) && partsOf(text).length > 0 && !/[\n\0]/.test(text),
    )
    this.names.set(
      file,
      names.map((name) => `/${partsOf(name).join('/')}/`),
    )
    return names
      .filter((name) => /\.\w+$|^\.\.?\//.test(name))
      .flatMap((name) =>
        [dirname(file), this.ground.cwd].flatMap((folder) => resolvePath(resolve(folder, name), file) ?? []),
      )
      .map(realPath)
      .filter(isOfProject)
  }

  /** The project's files that a specifier may lead to, or nothing if it leads nowhere. */
  private find(specifier: string, importer: string): string[] | undefined {
    const ids = this.resolvers.flatMap((resolver) => resolver.resolveAll(specifier, importer))
    if (ids.length === 0) return ['vitest', '@jest/globals'].includes(specifier) ? [] : undefined
    const files = ids.map((id) => (entryAt(id) ? id : splitSuffix(id)[0])).filter(isOfProject)
    // A stand-in may take the place of any of them.
    const mocks = files.map((file) => join(dirname(file), '__mocks__', basename(file)))
    return [...files, ...mocks.filter(entryAt)]
  }
}

/** A package of the same workspace is a link out of node_modules. */
function isOfProject(file: string): boolean {
  return isAbsolute(file) && !isInstalled(file) && isUsersFile(file)
}

/** The test file that a `.snap` file belongs to, or else the file itself. */
function ownerOfSnapshots(file: string, tests: Set<string>): string {
  const owner = join(file, '..', '..', basename(file, '.snap'))
  return basename(dirname(file)) === '__snapshots__' && tests.has(owner) ? owner : file
}
