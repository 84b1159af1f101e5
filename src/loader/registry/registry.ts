// Runs modules itself, in place of Node's loaders. So it can give any import a replacement, run a module again, and
// keep the bytecode of each. Its modules are those of Node's `require`, and by default they are in `require.cache`.

import { dirname, extname, sep } from 'node:path'
import { builtFile } from '../../hosts/node/paths.js'
import { loadLate } from '../../hosts/node/real.js'
import { runTool } from '../../hosts/node/worker.js'
import { noteModule } from '../../support/uses.js'
import { declaredFormatOf, isCode, isTypeScript, parseJson, readSource } from '../disk.js'
import { evaluate } from '../link/evaluate.js'
import { ForeignModule } from '../link/foreign.js'
import type { StaticRequest } from '../link/links.js'
import type { SourceModule } from '../link/module.js'
import { doAtOnce, doInTime, Loading, type Work } from '../link/work.js'
import { Module, type NodeModule } from '../node-module.js'
import { splitSuffix } from '../resolve/paths.js'
import { importByNode, loadByNode } from './by-node.js'
import type { CompileOptions } from './compile.js'
import { runLeniently } from './lenient.js'
import { asRequired, linkedModuleOf, makeLinked } from './linked.js'
import type { ModuleRequest, ModuleTable, RegistryRules, Replacements } from './rules.js'
import { requireOf } from './scope.js'
import { type ModuleScript, scriptOf } from './scripts.js'
import { namespaceOf } from './tools.js'

export type { ModuleRequest, ModuleTable, RegistryRules, Replacements }
export { loadByNode }

const { require: usualRequire } = Module.prototype
const LIBRARY = builtFile('.') + sep
const searchPaths = new Map<string, string[]>()
const loadings = new WeakMap<NodeModule, Loading>()

const hooksOfNode = (): unknown[] => [Module._load, Module._resolveFilename, Module._extensions['.js']]
const fileOf = (id: string): string => (isCode(id) ? id : splitSuffix(id)[0])
const loadingOf = (module: NodeModule | undefined): Loading | undefined =>
  module && (loadings.get(module) ?? linkedModuleOf(module)?.progress?.visitor)

/** A table of modules, and the way to load them. */
export class Registry {
  /** The module of the test file. */
  main: NodeModule | undefined
  replacements: Replacements | undefined
  /** Gives another function for a module, as coverage does for the files that it measures. */
  scriptFor: ((id: string, options: CompileOptions, isSync: boolean) => ModuleScript | undefined) | undefined
  /** The calls of `import()` that have not settled. */
  readonly imports = new Set<Promise<unknown>>()
  private readonly hooks = hooksOfNode()
  /** What linked modules see of the others, by id, with the entry that the table had when each had loaded. */
  private readonly foreign = new Map<string, { module: ForeignModule; entry?: NodeModule | undefined }>()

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
      const kind = isImport ? loadLate(() => kindOf(importer)) : 'require'
      id = resolver.resolve(specifier, importer, kind, isImport)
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
    const known = this.modules[id]
    const other = known ? undefined : this.rules.loadOther?.(request, isSync)
    if (other) return yield* other
    const made = known ? undefined : this.create(request)
    const module = known ?? made?.module
    if (!module) return yield* loadByNode(request, isSync || isLibrary(id))
    if (isMain && made) this.main = module
    const waiter = loadingOf(this.modules[request.importer])
    const linked = linkedModuleOf(module)
    if (linked) {
      yield* evaluate(linked, isSync, waiter)
      module.loaded = true
      return request.isImport ? linked.namespace : asRequired(linked)
    }
    if (made) return yield* this.runFirst(module, made.options, isSync, waiter)
    const loading = loadings.get(module)
    // In a cycle, the exports are given as far as they have come.
    if (loading && !isSync && !loading.leadsTo(waiter))
      yield* waiter?.waitFor(loading, loading.untilOver()) ?? loading.untilOver()
    return module.exports
  }

  /** Does what `require` does in a file. */
  require(specifier: string, importer: string): unknown {
    return this.atOnce(this.load(this.request(specifier, importer, false), true), specifier)
  }

  /** Does what `import()` does in a file. `asInNode` says that the file sees CommonJS as Node's ES modules do. */
  async import(
    specifier: unknown,
    importer: string,
    options?: ImportCallOptions,
    asInNode = false,
  ): Promise<unknown> {
    const name = `${specifier}`
    const request = this.findImport(name, importer)
    // The code that follows the call comes first, as it does in Node.
    await undefined
    const loaded = doInTime(
      request ? this.loadNamespace(request, asInNode) : importByNode(name, importer, options?.with?.type),
    )
    this.imports.add(loaded)
    return (await loaded.finally(() => this.imports.delete(loaded))).value
  }

  /** Runs a file that Node's own `import` has been asked for, or that is to be a test or a set-up file. */
  async importFile(id: string, isMain = false): Promise<unknown> {
    noteModule(id)
    const request = { specifier: id, id, importer: '', isImport: true }
    const { value } = await doInTime(this.loadActual(request, false, isMain))
    return value
  }

  /** Runs a file in the module that Node's own `require` has made for it. */
  runIn(module: NodeModule, file: string): unknown {
    const options = this.rules.optionsOf(file, file)
    // For the main file, Node then starts again with `import`.
    if (module.id === '.' && this.scriptOf(module, options).links) {
      delete this.modules[file]
      return module._compile('', file, 'module')
    }
    if (!options?.asInNode) return this.atOnce(this.run(module, options, true), file)
    return this.atOnce(evaluate(this.link(module, options), true), file)
  }

  /** Does work for a caller that cannot wait. */
  atOnce(work: Work, name: string): unknown {
    return doAtOnce(work, () => cannotWait(name))
  }

  /** Resolves when a file is no longer loading, however that ends. */
  async whenLoaded(file: string): Promise<void> {
    if (this.modules[file]) await this.importFile(file).catch(() => {})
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

  /** The request for an import, unless that is left to Node. */
  private findImport(specifier: string, importer: string): ModuleRequest | undefined {
    if (!this.rules.asksNode) return this.request(specifier, importer, true)
    try {
      const request = this.request(specifier, importer, true)
      const isOurs = /^(?:node|virtual):|\.(?:json|node)$/.test(request.id) || isCode(fileOf(request.id))
      return isOurs || this.isReplaced(request) ? request : undefined
    } catch {
      return undefined
    }
  }

  /** The module that a linked ES module imports. Nothing is run. */
  private dependencyOf(importer: string, { specifier, type }: StaticRequest): SourceModule | ForeignModule {
    const request = this.findImport(specifier, importer)
    if (!request)
      return new ForeignModule({
        load: () => importByNode(specifier, importer, type),
        isEager: true,
      })
    if (this.isReplaced(request)) return this.foreignFor(request)
    const known = this.modules[request.id]
    const made = known || this.rules.loadOther?.(request, false) ? undefined : this.create(request)
    const linked = linkedModuleOf(known ?? made?.module)
    const isOwnCode = made?.options && !request.id.endsWith('.json')
    return (
      linked ?? this.foreignFor(request, isOwnCode ? this.scriptOf(made.module, made.options) : undefined)
    )
  }

  private isReplaced(request: ModuleRequest): boolean {
    return this.replacements?.replace(request, false) !== undefined
  }

  private *loadNamespace(request: ModuleRequest, asInNode: boolean): Work {
    if (!asInNode) return namespaceOf(yield* this.load(request, false))
    const module = this.foreignFor(request)
    yield* module.load(false)
    return module.namespace
  }

  private foreignFor(request: ModuleRequest, script?: ModuleScript): ForeignModule {
    const { id } = request
    const load = (isSync: boolean): Work => this.load(request, isSync)
    if (this.isReplaced(request))
      return new ForeignModule({ load, namespaceOf, hasAnyName: !this.replacements?.isComplete?.(id) })
    const known = this.foreign.get(id)
    if (known && (!known.module.isLoaded || known.entry === this.modules[id])) return known.module
    const hasAnyName = this.rules.isLenientTo?.(id)
    const module = new ForeignModule({
      load: (isSync) => this.loadForeign(request, isSync),
      namespaceOf: hasAnyName || isLibrary(id) ? namespaceOf : undefined,
      hasAnyName,
      knownNames: script?.knownNames,
      callsMocks: script?.callsMocks,
      isEager: id.startsWith('node:'),
    })
    this.foreign.set(id, { module })
    return module
  }

  private *loadForeign(request: ModuleRequest, isSync: boolean): Work {
    const known = this.foreign.get(request.id)
    const exports = yield* this.loadActual(request, isSync)
    if (known) known.entry = this.modules[request.id]
    return exports
  }

  /** A new module and how to compile it, unless it is one for Node to load. An ES module is put into the table at once. */
  private create({
    id,
    importer,
  }: ModuleRequest): { module: NodeModule; options: CompileOptions | undefined } | undefined {
    if (/^(?:node|data):/.test(id) || isLibrary(id)) return undefined
    return loadLate(() => {
      const file = fileOf(id)
      const options = this.rules.optionsOf(file, id)
      const isForNode = isCode(file)
        ? !options && !isTypeScript(file) && declaredFormatOf(file) === 'module'
        : hasOwnLoader(file) && !options?.transform
      if (isForNode) return undefined
      const module = new Module(id, this.modules[importer])
      Object.assign(module, { filename: file, path: dirname(file), paths: foldersOfPackages(dirname(file)) })
      if (options?.asInNode) this.link(module, options)
      return { module, options }
    })
  }

  private link(module: NodeModule, options: CompileOptions): SourceModule {
    const linked = makeLinked(this, module, this.scriptOf(module, options), options, {
      dependency: (request) => this.dependencyOf(module.filename, request),
      revision: () => this.replacements?.revision ?? 0,
    })
    this.modules[module.id === '.' ? module.filename : module.id] = module
    return linked
  }

  private scriptOf(
    { id, filename: file }: NodeModule,
    options: CompileOptions | undefined,
    isSync = false,
  ): ModuleScript {
    const name = file + (this.rules.scriptSuffix ?? '')
    const make = (): ModuleScript =>
      (options && this.scriptFor?.(id, options, isSync)) ?? scriptOf(file, options, name)
    return loadLate(() => runTool(make))
  }

  /** Puts a module into the table and runs it. One that throws is taken out, so that it can be tried again. */
  private *runFirst(
    module: NodeModule,
    options: CompileOptions | undefined,
    isSync: boolean,
    waiter?: Loading,
  ): Work {
    const { modules } = this
    const loading = new Loading()
    modules[module.id] = module
    loadings.set(module, loading)
    try {
      const work = this.run(module, options, isSync)
      yield* waiter?.waitFor(loading, work) ?? work
      module.loaded = true
      return module.exports
    } catch (error) {
      if (modules[module.id] === module) delete modules[module.id]
      loading.end({ error })
      throw error
    } finally {
      loadings.delete(module)
      loading.end()
    }
  }

  private *run(module: NodeModule, options: CompileOptions | undefined, isSync: boolean): Work<void> {
    const { filename: file } = module
    const isMeasured = (): unknown => options && loadLate(() => this.scriptFor?.(module.id, options, isSync))
    if (file.endsWith('.json') && !options?.transform && !isMeasured()) {
      module.exports = loadLate(() => readJson(file))
      return
    }
    const script = this.scriptOf(module, options, isSync)
    if (script.links?.hasAwait && isSync) throw cannotWait(file)
    yield* runLeniently(this, module, script, options, isSync)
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
