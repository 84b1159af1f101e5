// Runs modules itself, in place of Node's loaders. So it can give any import a replacement, run a module again, and
// keep the bytecode of each. Its modules are those of Node's `require`, and by default they are in `require.cache`.
import { dirname, extname, sep } from 'node:path'
import { pathToFileURL } from 'node:url'
import { builtFile } from '../../hosts/node/paths.js'
import { loadLate } from '../../hosts/node/real.js'
import { declaredFormatOf, isCode, isTypeScript, parseJson, readSource } from '../disk.js'
import { Module, type NodeModule } from '../node-module.js'
import { splitSuffix } from '../resolve/paths.js'
import type { RequestKind, Resolver } from '../resolve/resolver.js'
import type { CompileOptions } from './compile.js'
import { requireOf, toolsOf } from './scope.js'
import { type ModuleScript, scriptOf } from './scripts.js'
import { namespaceOf } from './tools.js'
import { doAtOnce, doInTime, Loading, type Work } from './work.js'

/** What a registry does with each file. */
export interface RegistryRules {
  resolver: Resolver
  /** The file that answers for each of these packages, whether it is installed or not. */
  packages?: Record<string, string>
  /** The conditions for the imports of a file. */
  kindOf(file: string): RequestKind
  /** How a file is compiled. It gives nothing for a package's, which runs as it is if it is CommonJS, or else is Node's. */
  optionsOf(file: string): CompileOptions | undefined
  /** The work that loads a module in some other way, such as a style or one that is not this registry's. */
  loadOther?(request: ModuleRequest, isSync: boolean): Work | undefined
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
  /** The id for a specifier that leads to no module, if it has a replacement all the same. */
  idOfMissing?(specifier: string, importer: string): string | undefined
  /** The work that gives the replacement, if there is one. */
  replace(request: ModuleRequest, isSync: boolean): Work | undefined
}

/** The modules of a registry, by id. */
export type ModuleTable = Record<string, NodeModule | undefined>

const { require: usualRequire } = Module.prototype
const { _load: usualLoad } = Module
const LIBRARY = builtFile('.') + sep
const searchPaths = new Map<string, string[]>()
const loadings = new WeakMap<NodeModule, Loading>()

const hooksOfNode = (): unknown[] => [Module._load, Module._resolveFilename, Module._extensions['.js']]

/** Loads a module with Node's own loaders. */
export function* loadByNode({ id }: ModuleRequest, isSync: boolean): Work {
  const [file, suffix] = splitSuffix(id)
  const isUrl = /^(?:node|data):/.test(id)
  if (isSync || id.startsWith('node:') || (!isUrl && !/\.m?js$/.test(file))) return usualLoad(id)
  return yield import(isUrl ? id : pathToFileURL(file).href + suffix)
}

/** A table of modules, and the way to load them. */
export class Registry {
  /** The module of the test file. */
  main: NodeModule | undefined
  replacements: Replacements | undefined
  /** The calls of `import()` that have not settled. */
  readonly imports = new Set<Promise<unknown>>()
  private hooks = hooksOfNode()

  constructor(
    readonly rules: RegistryRules,
    public modules: ModuleTable = Module._cache,
  ) {}

  /** Finds the module for a specifier. It throws if there is none. */
  request(specifier: string, importer: string, isImport: boolean): ModuleRequest {
    const { resolver, kindOf, packages = {} } = this.rules
    let id: string | undefined
    if (Object.hasOwn(packages, specifier))
      return { specifier, id: packages[specifier] as string, importer, isImport }
    try {
      id = resolver.resolve(
        specifier,
        importer,
        isImport ? loadLate(() => kindOf(importer)) : 'require',
        isImport,
      )
    } catch (error) {
      id = this.replacements?.idOfMissing?.(specifier, importer)
      if (id === undefined) throw error
    }
    return { specifier, id, importer, isImport }
  }

  /** Gives the exports of a module, or what replaces them. */
  load(request: ModuleRequest, isSync: boolean): Work {
    return this.replacements?.replace(request, isSync) ?? this.loadActual(request, isSync)
  }

  /** Gives the exports of a module, which runs if it is not in the table. */
  *loadActual(request: ModuleRequest, isSync: boolean, isMain = false): Work {
    const { id } = request
    const importer = this.modules[request.importer]
    const waiter = importer && loadings.get(importer)
    const known = this.modules[id]
    if (known) {
      const loading = loadings.get(known)
      // In a cycle, the exports are given as far as they have come.
      if (loading && !isSync && !loading.leadsTo(waiter))
        yield* waitingFor(loading, waiter, waitUntilOver(loading))
      return known.exports
    }
    const other = this.rules.loadOther?.(request, isSync)
    if (other) return yield* other
    const [file] = isCode(id) ? [id] : splitSuffix(id)
    if (isLibrary(file)) return usualLoad(file)
    const prepared = /^(?:node|data):/.test(id) ? undefined : loadLate(() => this.prepare(id, file, importer))
    if (!prepared) return yield* loadByNode(request, isSync)
    const { module, options } = prepared
    if (isMain) this.main = module
    const { modules } = this
    modules[id] = module
    const loading = new Loading()
    loadings.set(module, loading)
    try {
      yield* waitingFor(loading, waiter, this.run(module, options, isSync))
      module.loaded = true
      return module.exports
    } catch (error) {
      if (modules[id] === module) delete modules[id]
      loading.end({ error })
      throw error
    } finally {
      loadings.delete(module)
      loading.end()
    }
  }

  /** Does what `require` does in a file. */
  require(specifier: string, importer: string): unknown {
    return this.atOnce(this.load(this.request(specifier, importer, false), true), specifier)
  }

  /** Does what `import()` does in a file. */
  async import(specifier: unknown, importer: string): Promise<unknown> {
    const request = this.request(`${specifier}`, importer, true)
    // The code that follows the call comes first, as it does in Node.
    await undefined
    const loaded = doInTime(this.load(request, false))
    this.imports.add(loaded)
    return namespaceOf((await loaded.finally(() => this.imports.delete(loaded))).value)
  }

  /** Runs a file that Node's own `import` has been asked for, or that is to be a test or a set-up file. */
  async importFile(id: string, isMain = false): Promise<unknown> {
    const request = { specifier: id, id, importer: '', isImport: true }
    return (await doInTime(this.loadActual(request, false, isMain))).value
  }

  /** Runs a file in the module that Node's own `require` has made for it. */
  runIn(module: NodeModule, file: string): unknown {
    const options = this.rules.optionsOf(file)
    // For the main file, Node then starts again with `import`.
    if (module.id === '.' && this.scriptOf(file, options).kind !== 'commonjs') {
      delete this.modules[file]
      return module._compile('', file, 'module')
    }
    return this.atOnce(this.run(module, options, true), file)
  }

  /** Does work for a caller that cannot wait. */
  atOnce(work: Work, name: string): unknown {
    return doAtOnce(work, () => cannotWait(name))
  }

  /** Resolves when a file is no longer loading, however that ends. */
  async whenLoaded(file: string): Promise<void> {
    const module = this.modules[file]
    await (module && loadings.get(module))?.whenOver().catch(() => {})
  }

  /** The `require` of a file. */
  requireOf(file: string, module = new Module(file)): NodeJS.Require {
    return requireOf(this, file, module)
  }

  /** Whether a tool such as proxyquire has patched Node's `require`, which must then be asked. */
  isPatched(module: NodeModule): boolean {
    const [load, resolve, compile] = this.hooks
    return (
      module.require !== usualRequire ||
      Module._load !== load ||
      Module._resolveFilename !== resolve ||
      Module._extensions['.js'] !== compile
    )
  }

  /** Takes Node's `require` as it is now for one that nobody has patched. */
  acceptHooks(): void {
    this.hooks = hooksOfNode()
  }

  /** The module for a file and how to compile it, unless it is one for Node to load. */
  private prepare(
    id: string,
    file: string,
    importer: NodeModule | undefined,
  ): { module: NodeModule; options: CompileOptions | undefined } | undefined {
    const options = this.rules.optionsOf(file)
    const isForNode = isCode(file)
      ? !options && !isTypeScript(file) && declaredFormatOf(file) === 'module'
      : hasOwnLoader(file) && !options?.transform
    if (isForNode) return undefined
    const module = Object.assign(new Module(id, importer), {
      filename: file,
      path: dirname(file),
      paths: foldersOfPackages(dirname(file)),
    })
    return { module, options }
  }

  private scriptOf(file: string, options: CompileOptions | undefined): ModuleScript {
    return loadLate(() => scriptOf(file, options, file + (this.rules.scriptSuffix ?? '')))
  }

  private *run(module: NodeModule, options: CompileOptions | undefined, isSync: boolean): Work<void> {
    const { filename: file, exports } = module
    if (file.endsWith('.json') && !options?.transform) {
      module.exports = loadLate(() => readJson(file))
      return
    }
    const { kind, run } = this.scriptOf(file, options)
    if (kind === 'async module' && isSync) throw cannotWait(file)
    const require = this.requireOf(file, module)
    const tools = options || kind !== 'commonjs' ? toolsOf(this, module, options?.hasOwnDefault) : undefined
    const start = run.call(
      kind === 'commonjs' ? exports : undefined,
      exports,
      require,
      module,
      file,
      module.path,
      tools,
    )
    if (kind === 'commonjs') return
    const body = (start as () => Generator<ModuleRequest, void, unknown>)()
    for (let sent: unknown; ; ) {
      const step: IteratorResult<ModuleRequest> =
        kind === 'module' ? body.next(sent) : yield body.next(sent) as never
      if (step.done) return
      const isPatched = isSync && module.require !== usualRequire
      sent = isPatched ? require(step.value.specifier) : yield* this.load(step.value, isSync)
    }
  }
}

/** Any copy of this library is loaded by Node, so that no replacement reaches it. */
export function isLibrary(file: string): boolean {
  return file.startsWith(LIBRARY) || /[\\/]node_modules[\\/]tapwright[\\/]dist[\\/]/.test(file)
}

/** Whether Node's `require` has been taught this kind of file, as it has addons. */
function hasOwnLoader(file: string): boolean {
  const extension = extname(file)
  return extension !== '.json' && extension in Module._extensions
}

function foldersOfPackages(folder: string): string[] {
  if (!searchPaths.has(folder)) searchPaths.set(folder, Module._nodeModulePaths(folder))
  return [...(searchPaths.get(folder) as string[])]
}

function* waitUntilOver(loading: Loading): Work<void> {
  yield loading.whenOver()
}

/** Does `work`, and records meanwhile that `waiter` waits for `loading`. */
function* waitingFor(loading: Loading, waiter: Loading | undefined, work: Work<void>): Work<void> {
  waiter?.waitsFor.add(loading)
  try {
    yield* work
  } finally {
    waiter?.waitsFor.delete(loading)
  }
}

function cannotWait(name: string): Error {
  const message = `${name} has a top-level await, or an async mock, so it cannot be loaded by require(). Load it with import().`
  return Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' })
}

function readJson(file: string): unknown {
  try {
    return parseJson(readSource(file))
  } catch (error) {
    throw Object.assign(error as Error, { message: `${file}: ${(error as Error).message}` })
  }
}
