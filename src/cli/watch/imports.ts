// What the imports of a test file show, for one that has no record of what it uses.
import { basename, dirname, isAbsolute, join } from 'node:path'
import { isInstalled, isUsersFile } from '../../hosts/node/paths.js'
import { entryAt, isCode } from '../../loader/disk.js'
import { ImportGraph } from '../../loader/graph.js'
import type { Outline } from '../../loader/outline.js'
import { splitSuffix } from '../../loader/resolve/paths.js'
import { type ResolveRules, Resolver } from '../../loader/resolve/resolver.js'
import { realPath } from '../../support/files.js'

/** What all test files depend on. */
export interface SharedInputs {
  cwd: string
  /** The modules that are loaded before the tests: paths, file URLs or package names. */
  preloads: string[]
  /** The config files. */
  configs: string[]
  /** The rules by which modules are found, one for each project of the suite. The default is that of Node. */
  rules?: ResolveRules[] | undefined
  /** Absolute globs for the files after whose change everything runs. */
  rerunTriggers?: string[] | undefined
}

/** Stands in the graph for any file at all. */
const ANY_FILE = '*'
/** The modules that are known to reach no file but by an import. */
const SELF_CONTAINED =
  /^(?:tapwright(?:\/(?:expect|tape|jest|register|jest\/register|strict-types))?|vitest|@jest\/globals|(?:node:)?(?:assert|async_hooks|buffer|console|crypto|events|os|path|perf_hooks|process|querystring|stream|string_decoder|timers|tty|url|util|zlib)(?:\/\w+)?|node:test)$/
/** The functions that reach files, and need no import. */
const REACHING_CALLS = 'getBuiltinModule loadEnvFile dlopen eval fetch glob Worker'.split(' ')

/** Follows imports, and reads each file once. */
export class Imports {
  private readonly resolvers: Resolver[]
  private readonly inProject = new ImportGraph((outline, file) =>
    isInstalled(file) ? [] : this.next(outline, file),
  )
  private readonly everywhere = new ImportGraph((outline, file) => this.next(outline, file))

  constructor(private readonly inputs: SharedInputs) {
    // A comment in a test file can give it the environment of a browser, and so that condition.
    this.resolvers = (inputs.rules ?? [{}]).flatMap((rules) => [
      new Resolver(rules),
      ...(inputs.rules
        ? [new Resolver({ ...rules, conditions: ['browser', ...(rules.conditions ?? [])] })]
        : []),
    ])
  }

  /** The files that a test file and the preloads lead to, and whether any of them may use further files. */
  of(test: string): { files: string[]; mayUseMore: boolean } {
    // Pages, styles and programs in other languages load their files in ways of their own.
    const isOpen = (file: string): boolean => !isCode(file) && !file.endsWith('.json')
    const roots = this.rootsFor(test)
    // Packages are slow to read, and mostly need not be.
    const near = [...this.inProject.reach(roots)]
    const files = near.some(isOpen) ? near : [...this.everywhere.reach(roots)]
    return { files, mayUseMore: !isCode(test) || files.some(isOpen) }
  }

  /** The files that a test file and the preloads lead to, without a look into packages. */
  ofProject(test: string): string[] {
    return [...this.inProject.reach(this.rootsFor(test))].filter(isAbsolute)
  }

  /** The configs, and the files that they lead to. */
  ofConfigs(): string[] {
    return [...this.inProject.reach(this.inputs.configs.map(realPath))].filter(isAbsolute)
  }

  private rootsFor(test: string): string[] {
    const base = join(this.inputs.cwd, '[import]')
    const preloads = this.inputs.preloads.map((name) => this.find(name, base) ?? this.find(`./${name}`, base))
    return [realPath(test), ...preloads.flatMap((files) => files ?? ANY_FILE)]
  }

  private next({ imports, hasComputedImport, calls, pragmas }: Outline, file: string): string[] {
    const isOpen =
      hasComputedImport ||
      calls.some((name) => REACHING_CALLS.includes(name)) ||
      pragmas.some((text) => /-environment-options|@jsxImportSource/.test(text))
    // What cannot be found here may still be found by a hook or a plugin.
    return [
      ...imports.flatMap((specifier) => this.find(specifier, file) ?? ANY_FILE),
      ...(isOpen ? [ANY_FILE] : []),
    ]
  }

  /** The files that a specifier may lead to, or nothing if that is not known. */
  private find(specifier: string, importer: string): string[] | undefined {
    const ids = this.resolvers.flatMap((resolver) => resolver.resolveAll(specifier, importer))
    // The rest are Node's modules and ours.
    const files = ids
      .map((id) => (entryAt(id) ? id : splitSuffix(id)[0]))
      .filter((id) => isAbsolute(id) && isUsersFile(id))
    if (SELF_CONTAINED.test(specifier)) return files.filter((file) => !isInstalled(file))
    if (files.length === 0) return undefined
    // A stand-in may take the place of any of them.
    const mocks = files.map((file) => join(dirname(file), '__mocks__', basename(file)))
    return [...files, ...mocks.filter(entryAt)]
  }
}
