// The modules that a suite has mocked, and what stands for each.

import { AsyncLocalStorage } from 'node:async_hooks'
import { basename, dirname, extname, join, resolve } from 'node:path'
import { host } from '../../../core/host.js'
import { misuse } from '../../../core/matchers.js'
import { atFileEnd, currentFile, currentRun } from '../../../core/run.js'
import { isPlain, print } from '../../../core/values.js'
import { shortPath } from '../../../hosts/node/paths.js'
import { isInPackage } from '../../../loader/disk.js'
import { doInTime, type Work } from '../../../loader/link/work.js'
import {
  isLibrary,
  type ModuleRequest,
  type Registry,
  type Replacements,
} from '../../../loader/registry/registry.js'
import { namespaceOf } from '../../../loader/registry/tools.js'
import { complete, isPath } from '../../../loader/resolve/paths.js'
import { behaviourByFlag, behaviourOf } from '../differences.js'
import { dialect, type Flavour } from '../flavour.js'
import { matchesAny } from '../project.js'
import { asModule, withHoistingAdvice } from './factories.js'

/** A mock whose exports come from a function of the test's. */
export interface FactoryMock {
  kind: 'factory'
  factory(importOriginal: () => Promise<unknown>): unknown
  /** Whether the factory gives the exports of an ES module, and may be async. Vitest's always does. */
  isModule: boolean
  /** Whether the call that set it was moved above the imports. */
  isHoisted: boolean
}

/**
 * How a module is mocked. For `automock`, a file in `__mocks__` stands for it, or else a copy in which each function
 * is a spy. For `autospy` it is such a copy, whose spies call the functions that they stand for.
 */
export type MockRule = (FactoryMock | { kind: 'automock' | 'autospy' }) & {
  flavour: Flavour
  /** Whether the module need not exist. */
  isVirtual?: boolean | undefined
}

/** What a config says about mocks. */
export interface MockSettings {
  /** The folder whose `__mocks__` has the stand-ins for packages. */
  root: string
  /** The files that stand for packages even without a call of `mock`, by the package's name, as in Jest. */
  manualMocks?: Record<string, string> | undefined
  /** Whether every module is mocked unless a test says otherwise. */
  automock?: boolean | undefined
  /** Patterns for the files that this leaves alone. */
  unmocked?: string[] | undefined
  /** Whether a file is the project's own. */
  isOwn(file: string): boolean
}

const MOCK_FILES = { extensions: ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.mts', '.cts', '.tsx', '.json'] }
const AUTOMATIC: MockRule = { kind: 'automock', flavour: 'jest' }

const automocker = (): typeof import('./automock.js') => host.load(() => require('./automock.js'))
/** Under a flag, each file has a registry of its own. */
const servesManyFiles = (): boolean => !dialect.flavour && currentRun()?.group.top.parent !== undefined
const virtualId = (specifier: string, importer: string): string =>
  `virtual:${isPath(specifier) ? resolve(dirname(importer), specifier) : specifier}`

/** Takes the project's modules out of a table, and for Jest those of packages too. */
export function forgetModules(
  table: Record<string, unknown>,
  flavour: Flavour,
  isOwn: (id: string) => boolean,
  isKept: (id: string) => boolean = () => false,
): void {
  const { resetForgetsPackages } = behaviourOf(flavour)
  for (const id of Object.getOwnPropertyNames(table)) {
    // An addon cannot be loaded twice.
    const isForgotten = (resetForgetsPackages ? !isLibrary(id) : isOwn(id)) && !id.endsWith('.node')
    if (isForgotten && !isKept(id)) delete table[id]
  }
}

/**
 * The modules whose mocks are being made. All files of a process have this one store, since before Node 24 each store
 * slows every promise from then on.
 */
const making = new AsyncLocalStorage<string[]>()

/** The mocks of one process. */
export class ModuleMocks implements Replacements {
  /** What tests have said of each module. `false` stands for the module itself. */
  private readonly rules = new Map<string, MockRule | false>()
  /** The mocks that have been made, and those that are being made and must be waited for. */
  private made = new Map<string, { exports: unknown } | Promise<{ exports: unknown }>>()
  /** For each test file that shares this process, the modules that it has asked for. */
  private readonly requested = new WeakMap<object, Set<string>>()
  private readonly mockingFiles = new WeakSet<object>()
  revision = 0
  /** What `onGenerateMock` was given. */
  readonly listeners: ((path: string, mock: unknown) => unknown)[] = []

  constructor(
    readonly registry: Registry,
    readonly settings: MockSettings,
  ) {}

  /** Mocks a module from now until the current file ends, or with `false` stops that. */
  set(specifier: string, importer: string, rule: MockRule | false): void {
    this.keepFilesApart(rule ? rule.flavour : 'jest')
    this.revision++
    for (const id of this.idsOf(specifier, importer, rule)) {
      const before = this.rules.get(id)
      this.rules.set(id, rule)
      // Jest keeps a mock that it has made until the modules are reset.
      if (!rule || !behaviourOf(rule.flavour).keepsMadeMocks || !dialect.flavour) this.made.delete(id)
      atFileEnd(() => void (before === undefined ? this.rules.delete(id) : this.rules.set(id, before)))
    }
  }

  idOfMissing(specifier: string, importer: string): string | undefined {
    const id = virtualId(specifier, importer)
    return this.rules.get(id) || this.manualMockOf(specifier) ? id : undefined
  }

  isComplete(id: string): boolean {
    const rule = this.rules.get(id)
    // That is a mock from `unstable_mockModule`, which Jest links like any ES module.
    return Boolean(
      rule && rule.kind === 'factory' && rule.isModule && behaviourByFlag()?.mocksAreModules === false,
    )
  }

  replace(request: ModuleRequest, isSync: boolean): Work | undefined {
    const { id, importer, isImport, specifier } = request
    if (servesManyFiles()) this.requestsOfFile().add(id)
    const rule =
      this.rules.get(id) ?? (this.manualMockOf(specifier) || this.isAutomatic(request) ? AUTOMATIC : false)
    if (!rule || making.getStore()?.includes(id)) return undefined
    // Vitest leaves `require` and the imports of packages to Node.
    if (behaviourOf(rule.flavour).mocksAreModules && (!isImport || !this.settings.isOwn(importer)))
      return undefined
    return this.mockOf(request, rule, isSync)
  }

  /** The mock for a module, whether or not a test has asked for one. */
  load(request: ModuleRequest, flavour: Flavour, isSync: boolean): Work {
    return this.mockOf(request, this.rules.get(request.id) || { kind: 'automock', flavour }, isSync)
  }

  /** A new automatic mock of a module. Jest runs the module apart for that, so its state is not shared. */
  *generate(request: ModuleRequest, { kind, flavour }: MockRule, isSync: boolean): Work {
    const automock = (exports: unknown): unknown =>
      automocker().automock(exports, flavour, kind === 'autospy')
    if (!behaviourOf(flavour).automocksApart)
      return automock(namespaceOf(yield* this.registry.loadActual(request, isSync)))
    const rejoin = this.isolate(new Map())
    try {
      const mock = automock(yield* this.registry.loadActual(request, isSync))
      return this.listeners.reduce((last, listener) => listener(request.id, last), mock)
    } finally {
      rejoin()
    }
  }

  /** Has the next request for a module run it again. Jest forgets mocks as well. */
  reset(flavour: Flavour, isKept?: (id: string) => boolean): void {
    if (behaviourOf(flavour).resetForgetsPackages) this.made.clear()
    forgetModules(this.registry.modules, flavour, this.settings.isOwn, isKept)
  }

  /** Starts on an empty table of modules, until the returned function is called. The mocks made so far stay. */
  isolate(mocks = new Map(this.made)): () => void {
    const { registry, made } = this
    const { modules } = registry
    registry.modules = Object.create(null)
    this.made = mocks
    return () => {
      registry.modules = modules
      this.made = made
    }
  }

  private *mockOf(request: ModuleRequest, rule: MockRule, isSync: boolean): Work {
    const { id } = request
    const { made } = this
    let mock = made.get(id)
    if (mock === undefined) {
      const ids = [...(making.getStore() ?? []), id]
      const work = this.make(request, rule, isSync)
      mock = making.run(ids, () =>
        isSync
          ? { exports: this.registry.atOnce(work, request.specifier) }
          : doInTime(work).then(({ value }) => ({ exports: value })),
      )
      made.set(id, mock)
      if (mock instanceof Promise) {
        const pending = mock
        pending.then(
          (done) => made.get(id) === pending && made.set(id, done),
          () => made.delete(id),
        )
      }
    }
    return (mock instanceof Promise ? yield mock : mock).exports
  }

  private *make(request: ModuleRequest, rule: MockRule, isSync: boolean): Work {
    const { registry } = this
    if (rule.kind !== 'factory') {
      const file = rule.kind === 'automock' && this.mockFileOf(request)
      return yield* file
        ? registry.loadActual({ ...request, id: file }, isSync)
        : this.generate(request, rule, isSync)
    }
    const importOriginal = async (): Promise<unknown> =>
      namespaceOf((await doInTime(registry.loadActual(request, false))).value)
    // Where no flag has said which library the suite is for, the global `vi` is `jest`.
    const mayBeModule = rule.isModule || !dialect.flavour
    let exports: unknown
    try {
      exports = rule.factory(importOriginal)
      if (mayBeModule && exports instanceof Promise) exports = yield exports
    } catch (error) {
      throw rule.isHoisted ? withHoistingAdvice(error, request.specifier, rule.flavour) : error
    }
    if (rule.isModule) return asModule(exports, request.specifier, rule.flavour)
    return mayBeModule && isPlain(exports) && 'default' in exports && request.isImport && !exports.__esModule
      ? Object.defineProperty(exports, '__esModule', { value: true })
      : exports
  }

  private mockFileOf({ id, specifier }: ModuleRequest): string | undefined {
    const isFile = !/^(?:node|virtual):/.test(id) && (isPath(specifier) || !isInPackage(id))
    const beside = isFile ? join(dirname(id), '__mocks__', basename(id)) : undefined
    const name = specifier.replace(/^node:/, '')
    const paths = [
      beside,
      beside?.slice(0, -extname(id).length),
      !isPath(name) && join(this.settings.root, '__mocks__', name),
    ]
    return (
      host.load(() => paths.map((path) => path && complete(path, MOCK_FILES)).find(Boolean)) ||
      this.manualMockOf(name, true)
    )
  }

  /** Node's own modules are only replaced when a test asks for it. */
  private manualMockOf(specifier: string, isAsked = false): string | undefined {
    const { manualMocks } = this.settings
    if (!manualMocks || !Object.hasOwn(manualMocks, specifier)) return undefined
    return isAsked || !require('node:module').isBuiltin(specifier) ? manualMocks[specifier] : undefined
  }

  private isAutomatic({ id, importer }: ModuleRequest): boolean {
    const { automock, unmocked = [], isOwn } = this.settings
    if (!automock || id.startsWith('node:') || isLibrary(id) || !isOwn(importer)) return false
    return !matchesAny(unmocked, id)
  }

  private idsOf(specifier: string, importer: string, rule: MockRule | false): string[] {
    const { resolver, kindOf, packages = {} } = this.registry.rules
    const ids = Object.hasOwn(packages, specifier)
      ? [packages[specifier] as string]
      : resolver.resolveAll(specifier, importer)
    if (ids.length > 0) return ids
    try {
      return [resolver.resolve(specifier, importer, kindOf(importer), true)]
    } catch (error) {
      // Vitest has no option for it, and its suites mock packages that only exist at build time or in a host program.
      const hasVirtualOption = rule && behaviourOf(rule.flavour).hasVirtualOption
      const isAbsent =
        rule && !hasVirtualOption && rule.kind === 'factory' && !isPath(specifier) && !Object(error).isAliased
      if (!rule || rule.isVirtual || isAbsent || this.manualMockOf(specifier))
        return [virtualId(specifier, importer)]
      const advice = hasVirtualOption ? 'Check its spelling, or pass { virtual: true }' : 'Check its spelling'
      throw Object.assign(
        misuse(
          `cannot mock ${print(specifier)}: there is no such module, seen from ${shortPath(importer)}. ${advice}`,
        ),
        { code: 'MODULE_NOT_FOUND' },
      )
    }
  }

  private requestsOfFile(): Set<string> {
    const file = currentFile()
    if (!this.requested.has(file)) this.requested.set(file, new Set())
    return this.requested.get(file) as Set<string>
  }

  /** Where files share a process, the modules of earlier ones lack this file's mocks, and later ones must not get them. */
  private keepFilesApart(flavour: Flavour): void {
    const file = currentFile()
    if (!servesManyFiles() || this.mockingFiles.has(file)) return
    this.mockingFiles.add(file)
    const own = this.requestsOfFile()
    this.reset(flavour, (id) => id === file.path || own.has(id))
    atFileEnd(() => {
      this.reset(flavour)
      this.made.clear()
    })
  }
}
