// An ES module that is linked as the language says. Its code has been rewritten as a generator, which hands over its
// exports and stops. So its function declarations exist, and its other variables do not, until it is resumed.
import { ForeignModule } from './foreign.js'
import {
  type ImportEntry,
  type ModuleLinks,
  refuseAssignment,
  type StaticRequest,
  tooEarly,
} from './links.js'
import { type ExportBinding, Lookup, ModuleRecord, type Resolution } from './record.js'
import type { Loading } from './work.js'

/** What a module needs from whoever loads it. */
export interface ModuleHost {
  /** The name that its stack frames have. */
  file: string
  /** The module for one of its requests. Nothing is run. It throws if there is none. */
  dependency(request: StaticRequest): SourceModule | ForeignModule
  /** A number that changes whenever `dependency` may give another answer, as after a call of `mock`. */
  revision?(): number
  /** Whether its code may replace modules. */
  callsMocks?: boolean | undefined
  isFrozen?: boolean | undefined
}

/** What rewritten code calls first, with the functions that read its exported variables. It gets the imported names. */
export type Start = (getters: (() => unknown)[]) => object

/** The generator of a module, which is async if it has a top-level `await`. */
export interface ModuleBody {
  next(): unknown
}

/** How far the evaluation of a module has come. The fields are those of the specification's algorithm. */
export interface Progress {
  /** The evaluation that has it on its stack, until the whole cycle that it is in has been visited. */
  visitor: Loading | undefined
  index: number
  lowestIndex: number
  /** The first module of that cycle. */
  root: SourceModule | undefined
  /** Set while it waits for a top-level `await`, its own or another's. Those that can go on do so in this order. */
  asyncOrder: number | undefined
  pending: number
  waiters: SourceModule[]
  failure: { error: unknown } | undefined
  /** Called when it has ended, however it did. */
  listeners: (() => void)[]
}

const NOTHING: ExportBinding = { owner: undefined, key: undefined, read: () => undefined }

/** A module with its code. */
export class SourceModule extends ModuleRecord {
  readonly body: ModuleBody
  /** Until this has resolved, an async generator would put off its next step. */
  started: PromiseLike<unknown> | undefined
  isLinked = false
  progress: Progress | undefined
  private getters: (() => unknown)[] = []
  private readonly exported: Map<string, ModuleLinks['exports'][number]>
  private readonly dependencies: { module: SourceModule | ForeignModule; revision: number | undefined }[] = []

  constructor(
    readonly links: ModuleLinks,
    readonly host: ModuleHost,
    instantiate: (start: Start) => ModuleBody,
  ) {
    super()
    this.isFrozen = host.isFrozen ?? false
    this.exported = new Map(links.exports.map((entry) => [entry.name, entry]))
    this.body = instantiate((getters) => {
      this.getters = getters
      return this.importedNames()
    })
    const first = this.body.next()
    if (links.hasAwait) this.started = first as Promise<unknown>
  }

  /** The module for a request. With `isFinal`, it is about to run, so a mock that has been set since must count. */
  dependency(index: number, isFinal = false): SourceModule | ForeignModule {
    const known = this.dependencies[index]
    const revision = this.host.revision?.()
    if (known && (!isFinal || known.revision === revision)) return known.module
    try {
      const module = this.host.dependency(this.links.requests[index] as StaticRequest)
      this.dependencies[index] = { module, revision }
      return module
    } catch (error) {
      throw this.placed(error, index)
    }
  }

  /** Throws for a name that is missing or ambiguous. It says whether every name could be judged yet. */
  checkNames(): boolean {
    let isDecided = true
    for (const entry of [...this.links.imports, ...this.links.exports]) {
      if (!('request' in entry)) continue
      const lookup = new Lookup()
      const found = this.follow(entry, lookup)
      if (found === 'ambiguous' || (!found && !lookup.isUndecided && !entry.mayBeType))
        throw this.linkError(entry, found)
      isDecided &&= !lookup.isUndecided
    }
    return isDecided
  }

  names(seen: Set<ModuleRecord>): string[] {
    if (seen.has(this)) return []
    seen.add(this)
    const passedOn = this.links.stars.flatMap((index) => this.dependency(index).names(seen))
    return [...this.exported.keys(), ...passedOn.filter((name) => name !== 'default')]
  }

  protected find(name: string, lookup: Lookup): Resolution {
    const entry = this.exported.get(name)
    if (entry) return 'request' in entry ? this.follow(entry, lookup) : this.variable(entry.getter)
    let first: ExportBinding | undefined
    for (const index of name === 'default' ? [] : this.links.stars) {
      const found = this.dependency(index).resolve(name, lookup)
      if (found === 'ambiguous') return found
      if (first && found && (first.owner !== found.owner || first.key !== found.key)) return 'ambiguous'
      first ??= found
    }
    return first
  }

  /** Adds the line of a request to an error that has no frame in this module. */
  placed(error: unknown, index: number): unknown {
    const { line, column } = this.links.requests[index] as StaticRequest
    if (error instanceof Error) error.stack = `${error}\n    at ${this.host.file}:${line}:${column}`
    return error
  }

  private variable(getter: number): ExportBinding {
    const get = this.getters[getter] as () => unknown
    const read = (name: string): unknown => {
      try {
        return get()
      } catch {
        throw tooEarly(name)
      }
    }
    return { owner: this, key: getter, read }
  }

  private follow({ request, taken }: ImportEntry, lookup: Lookup): Resolution {
    const module = this.dependency(request)
    if (taken === undefined) return module.namespaceBinding
    const found = module.resolve(taken, lookup)
    if (found || !(module instanceof ForeignModule && module.source.hasAnyName) || lookup.isUndecided)
      return found
    // A mock may have its own error for a name that it lacks.
    return { owner: module, key: taken, read: () => Reflect.get(module.namespace, taken) }
  }

  private linkError({ request, taken }: ImportEntry, found: 'ambiguous' | undefined): unknown {
    const { specifier } = this.links.requests[request] as StaticRequest
    const fault = found ? 'contains conflicting star exports for name' : 'does not provide an export named'
    return this.placed(new SyntaxError(`The requested module '${specifier}' ${fault} '${taken}'`), request)
  }

  /** An object with a getter for each imported name. Each is looked up when it is first read. */
  private importedNames(): object {
    const names = Object.create(null)
    for (const entry of this.links.imports) {
      let binding: ExportBinding | undefined
      const get = (): unknown => {
        if (binding) return binding.read(entry.name)
        const lookup = new Lookup()
        const found = this.follow(entry, lookup)
        const current = typeof found === 'object' ? found : NOTHING
        if (!lookup.isUndecided) binding = current
        return current.read(entry.name)
      }
      Reflect.defineProperty(names, entry.name, { get, set: refuseAssignment })
    }
    return names
  }
}
