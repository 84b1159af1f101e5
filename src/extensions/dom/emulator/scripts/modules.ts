// Finds and fetches a page's ES modules. The loader rewrites, links and runs them.
import type { Program } from 'acorn'
import { placed, type Site, siteAt } from '../../../../core/run.js'
import { parseModule } from '../../../../loader/compile/syntax.js'
import { evaluate as evaluateModule } from '../../../../loader/link/evaluate.js'
import { type ModuleLinks, type StaticRequest, TOOLS } from '../../../../loader/link/links.js'
import { SourceModule } from '../../../../loader/link/module.js'
import { rewrite } from '../../../../loader/link/rewrite.js'
import { doInTime } from '../../../../loader/link/work.js'
import type { Inner } from '../happy-dom.js'
import { loadResource } from '../network/resources.js'
import { type ScriptOrigin, startOf, type Visit } from '../visit.js'
import { evaluate } from './evaluate.js'

type Imports = Record<string, string>

/** A module that has been compiled. */
export interface Module {
  url: string
  source: SourceModule
  /** What it imports, as far as that has been fetched. */
  fetched: Map<StaticRequest, Module>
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
    await this.fetchImports(module)
    await this.run(module)
    return module.source.namespace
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

  compile(code: string, url: string, { filename, lineOffset, columnOffset }: ScriptOrigin): Module {
    // The code is put where it stands in its file, but a line lower: the first line is for what is added to it.
    const text = '\n'.repeat(lineOffset + 1) + ' '.repeat(columnOffset) + code.replace(/^#!/, '//')
    const program = parse(text, filename)
    const noHoisting = { firsts: new Map([[program, []]]), typedPaths: [], callsMocks: false }
    const rewritten = rewrite({ code: text }, program, { asInNode: true }, false, noHoisting)
    const links = rewritten.links as ModuleLinks
    for (const request of links.requests) request.line--
    const place = { filename, lineOffset: -1, columnOffset: 0 }
    const make: Inner = evaluate(this.window, `(function (${TOOLS}) {${rewritten.code}})`, place)
    const tools = {
      import: (specifier: unknown, options: never) => this.import(specifier, url, options),
      meta: { url, resolve: (specifier: string) => this.resolve(specifier, url) },
    }
    const fetched: Module['fetched'] = new Map()
    const dependency = (request: StaticRequest): SourceModule => (fetched.get(request) as Module).source
    const host = { file: filename, dependency, isFrozen: true }
    return { url, fetched, source: new SourceModule(links, host, (start) => make({ ...tools, start })()) }
  }

  /** Fetches all that a module needs, at any depth. */
  async fetchImports(root: Module): Promise<void> {
    const graph = new Set([root])
    for (const { url, source, fetched } of graph) {
      for (const request of source.links.requests) {
        const site = siteAt({ file: source.host.file, line: request.line, column: request.column })
        const target = await this.get(this.resolve(request.specifier, url, site), request.type, site)
        fetched.set(request, target)
        graph.add(target)
      }
    }
  }

  /** Runs a module whose imports have been fetched. */
  run({ source }: Module): Promise<unknown> {
    return doInTime(evaluateModule(source, false))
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

function parse(text: string, file: string): Program {
  try {
    return parseModule(text)
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number } }
    const site = siteAt({ file, line: (loc?.line ?? 2) - 1, column: (loc?.column ?? 0) + 1 })
    throw placed(new SyntaxError(message.replace(/ \(\d+:\d+\)$/, '')), site)
  }
}
