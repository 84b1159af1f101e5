// What a registry is told, and what its parts know of it.
import type { Work } from '../link/work.js'
import type { NodeModule } from '../node-module.js'
import type { RequestKind, Resolver } from '../resolve/resolver.js'
import type { CompileOptions } from './compile.js'

/** What a registry does with each file. */
export interface RegistryRules {
  resolver: Resolver
  /** The file that answers for each of these packages, whether it is installed or not. */
  packages?: Record<string, string>
  /** The conditions for the imports of a file. */
  kindOf(file: string): RequestKind
  /** How a module is compiled. `id` has any query. It gives nothing for a package's, which runs as it is if it is CommonJS, or else is Node's. */
  optionsOf(file: string, id?: string): CompileOptions | undefined
  /** The work that loads a module in some other way, such as a style or one that is not this registry's. */
  loadOther?(request: ModuleRequest, isSync: boolean): Work | undefined
  /** Whether Node is asked for an import that we cannot find or read, since a hook of the project's may know it. */
  asksNode?: boolean
  /** Whether an ES module may import any name from this CommonJS, and gets its own `default`, as under Vitest. */
  isLenientTo?(id: string): boolean
  /** What `import.meta` has beside Node's properties. */
  importMeta?: object
  /** What is added to a file's name in stacks and coverage, where the process may run another copy of it. */
  scriptSuffix?: string
}

/** One `import` or `require`. */
export interface ModuleRequest {
  specifier: string
  /** The real path of the module with any query, or its URL. */
  id: string
  importer: string
  isImport: boolean
}

/** What takes the place of modules. */
export interface Replacements {
  /** A number that changes with each module that is replaced, or no longer is. */
  readonly revision?: number
  /** The id for a specifier that leads to no module, if it has a replacement all the same. */
  idOfMissing?(specifier: string, importer: string): string | undefined
  /** Whether it is an error for an ES module to import a name that this replacement lacks. */
  isComplete?(id: string): boolean
  /** The work that gives the replacement, if there is one. */
  replace(request: ModuleRequest, isSync: boolean): Work | undefined
}

/** The modules of a registry, by id. */
export type ModuleTable = Record<string, NodeModule | undefined>

/** What the code of a module needs from its registry. */
export interface ModuleLoader {
  readonly rules: RegistryRules
  main: NodeModule | undefined
  modules: ModuleTable
  request(specifier: string, importer: string, isImport: boolean): ModuleRequest
  load(request: ModuleRequest, isSync: boolean): Work
  require(specifier: string, importer: string): unknown
  import(
    specifier: unknown,
    importer: string,
    options?: ImportCallOptions,
    asInNode?: boolean,
  ): Promise<unknown>
  isPatched(module: NodeModule): boolean
}
