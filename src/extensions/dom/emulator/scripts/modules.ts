import { placed, type Site, siteAt } from '../../../../core/run.js'
import type { Inner } from '../happy-dom.js'
import { loadResource } from '../network/resources.js'
import { type ScriptOrigin, startOf, type Visit } from '../visit.js'
import { evaluate } from './evaluate.js'
import { type Dependency, moduleCode } from './module-code.js'

type Getter = () => unknown
type Imports = Record<string, string>

/** A module that has been compiled. */
export interface Module {
  url: string
  filename: string
  /** Its own exports, and those that it passes on by name. */
  exports: Map<string, Getter>
  /** The scope in which its imports are variables. */
  scope: object
  dependencies: (Dependency & { target?: Module })[]
  /** Runs its own code. */
  run(): Promise<unknown>
  namespace?: object
  /** Resolves when it and all that it needs have run. */
  done?: Promise<unknown>
}

/** The ES modules of one window. */
export class Modules {
  private readonly byUrl = new Map<string, Promise<Module>>()
  private importMaps: [scope: string, imports: Imports][] = []

  constructor(
    private readonly visit: Visit,
    private readonly window: Inner,
  ) {}

  /** Takes the text of a `<script type="importmap">`. */
  addImportMap(json: string): void {
    const { imports = {}, scopes = {} } = JSON.parse(json)
    const scoped = Object.keys(scopes).map((scope): [string, Imports] => [
      this.absolute(scope),
      scopes[scope],
    ])
    this.importMaps = [...this.importMaps, ...scoped, ['', imports] as [string, Imports]].sort(longestFirst)
  }

  /** `import()`, as the code at `base` calls it. */
  async import(specifier: unknown, base: string, options?: { with?: { type?: string } }): Promise<object> {
    const module = await this.get(this.resolve(String(specifier), base), options?.with?.type)
    await this.link(module)
    await this.run(module)
    return namespaceOf(module)
  }

  /** The module at `url`. `site` is the line that wants it. */
  get(url: string, type?: string, site?: Site): Promise<Module> {
    const load = async (): Promise<Module> => {
      if (this.visit.settings.disableJavaScriptFileLoading)
        throw placed(new TypeError(`cannot import ${url}: disableJavaScriptFileLoading is set`), site)
      const { text, name } = await loadResource(this.visit, { url, site })
      return this.compile(type === undefined ? text : asDefaultExport(text, type), url, startOf(name))
    }
    const module = this.byUrl.get(`${type} ${url}`) ?? load()
    this.byUrl.set(`${type} ${url}`, module)
    return module
  }

  compile(code: string, url: string, place: ScriptOrigin): Module {
    const { head, body, dependencies } = moduleCode(code, place)
    const make = evaluate(this.window, head + body, {
      ...place,
      columnOffset: place.columnOffset - head.length,
    })
    const importer = Object.assign(
      (specifier: unknown, options: never) => this.import(specifier, url, options),
      {
        meta: { url, resolve: (specifier: string) => this.resolve(specifier, url) },
      },
    )
    const scope = Object.create(null)
    const exports = new Map<string, Getter>()
    let start = (): void => {}
    const ended: Promise<unknown> = (make as Inner).call(
      scope,
      importer,
    )((getters: [string, Getter][]) => {
      for (const [name, get] of getters) exports.set(name, get)
      return new Promise<void>((resolve) => {
        start = resolve
      })
    })
    const run = (): Promise<unknown> => {
      start()
      return ended
    }
    return { url, filename: place.filename, exports, scope, dependencies, run }
  }

  /** Loads all that a module needs, at any depth, and gives each module its imports. */
  async link(root: Module): Promise<void> {
    const graph = new Set([root])
    for (const module of graph) {
      for (const dependency of module.dependencies) {
        const site = siteAt({ file: module.filename, line: dependency.line, column: 1 })
        const url = this.resolve(dependency.specifier, module.url, site)
        const target = await this.get(url, dependency.type, site)
        dependency.target = target
        graph.add(target)
        for (const { imported, local, exported } of dependency.links) {
          const get = (): unknown =>
            imported === '*' ? namespaceOf(target) : Reflect.get(namespaceOf(target), imported)
          if (local !== undefined) Object.defineProperty(module.scope, local, { get, configurable: true })
          else if (exported !== '*') module.exports.set(exported as string, get)
        }
      }
    }
    for (const module of graph) checkImports(module)
  }

  /** Runs a linked module after those that it needs. `path` leads here, and breaks a cycle. */
  run(module: Module, path: Module[] = []): Promise<unknown> {
    const runAll = async (): Promise<unknown> => {
      for (const { target } of module.dependencies)
        if (target && target !== module && !path.includes(target)) await this.run(target, [...path, module])
      return module.run()
    }
    module.done ??= runAll()
    return module.done
  }

  private absolute(url: string): string {
    return new URL(url, this.window.document.baseURI).href
  }

  private resolve(specifier: string, base: string, site?: Site): string {
    for (const [scope, imports] of this.importMaps) {
      if (!base.startsWith(scope)) continue
      for (const [from, to] of Object.entries(imports).sort(longestFirst)) {
        if (from.endsWith('/') ? specifier.startsWith(from) : specifier === from)
          return this.absolute(to + specifier.slice(from.length))
      }
    }
    if (/^\.{0,2}\//.test(specifier) || URL.canParse(specifier)) return new URL(specifier, base).href
    const message = `cannot import "${specifier}": a page needs a path such as "./${specifier}.js", or an import map`
    throw placed(new TypeError(message), site)
  }
}

function longestFirst([a]: [string, unknown], [b]: [string, unknown]): number {
  return b.length - a.length
}

function asDefaultExport(text: string, type: string): string {
  const literal = JSON.stringify(text)
  if (type === 'json') return `export default JSON.parse(${literal})`
  if (type === 'css')
    return `const sheet = new CSSStyleSheet(); sheet.replaceSync(${literal}); export default sheet`
  throw new TypeError(`a module cannot be imported with the type "${type}"`)
}

function exportsOf(module: Module, seen = new Set<Module>()): Map<string, Getter> {
  if (seen.has(module)) return new Map()
  seen.add(module)
  const passedOn = module.dependencies.flatMap(({ links, target }) =>
    target && links[0]?.exported === '*'
      ? [...exportsOf(target, seen)].filter(([name]) => name !== 'default')
      : [],
  )
  return new Map([...passedOn, ...module.exports])
}

function namespaceOf(module: Module): object {
  module.namespace ??= Object.create(
    null,
    Object.fromEntries([...exportsOf(module)].map(([name, get]) => [name, { get, enumerable: true }])),
  ) as object
  return module.namespace
}

function checkImports({ dependencies, filename }: Module): void {
  for (const { links, target, specifier, line } of dependencies) {
    const missing = links.find(
      ({ imported }) => imported !== '*' && !(imported in namespaceOf(target as Module)),
    )
    if (missing)
      throw placed(
        new SyntaxError(`"${specifier}" has no export named "${missing.imported}"`),
        siteAt({ file: filename, line, column: 1 }),
      )
  }
}
