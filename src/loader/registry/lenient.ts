// Runs CommonJS, and ES modules by the rules of Babel and Vitest. There each import is loaded when its line runs, and a
// name that is missing, or is read too early in a cycle, is undefined.
import { type ImportEntry, type ModuleLinks, refuseAssignment, tooEarly } from '../link/links.js'
import type { Work } from '../link/work.js'
import { Module, type NodeModule } from '../node-module.js'
import type { CompileOptions } from './compile.js'
import type { ModuleLoader, ModuleRequest } from './rules.js'
import { requireOf, toolsOf } from './scope.js'
import type { ModuleScript } from './scripts.js'
import { asNamespace, defineExport, namespaceOf } from './tools.js'

type Exports = Record<string, unknown>

// These are taken now, because a test may spy on them.
const { create, defineProperty, hasOwn, keys } = Object
const { require: usualRequire } = Module.prototype

const orUndefined = (get: () => unknown) => (): unknown => {
  try {
    return get()
  } catch {
    return undefined
  }
}

/** What the code of an ES module calls to export its names and to import those of others. */
function linkingTools(
  loader: ModuleLoader,
  module: NodeModule,
  links: ModuleLinks,
  hasOwnDefault?: boolean,
): object {
  const { exports, filename } = module
  /** For each request that has been loaded, its exports, and their namespace once that is needed. */
  const loaded: { exports: Exports; namespace?: Exports }[] = []
  const readerOf =
    ({ name, request, taken }: ImportEntry) =>
    (): unknown => {
      const from = loaded[request]
      if (!from) throw tooEarly(name)
      // A name is read from the exports themselves, which is quick. The default and the namespace need a view of them.
      if (taken !== undefined && taken !== 'default') return from.exports[taken]
      from.namespace ??= namespaceOf(from.exports, hasOwnDefault)
      return taken ? from.namespace.default : from.namespace
    }
  return {
    exports,
    start(getters: (() => unknown)[]): object {
      defineProperty(asNamespace(exports), Symbol.toStringTag, { value: 'Module', configurable: true })
      for (const entry of links.exports) {
        const get = 'request' in entry ? readerOf(entry) : (getters[entry.getter] as () => unknown)
        defineExport(exports, entry.name, orUndefined(get))
      }
      const imported = create(null)
      for (const entry of links.imports)
        defineProperty(imported, entry.name, { get: readerOf(entry), set: refuseAssignment })
      return imported
    },
    request: (index: number) => loader.request(links.requests[index]?.specifier as string, filename, true),
    take(index: number, from: Exports): void {
      loaded[index] = { exports: from }
      for (const name of links.stars.includes(index) ? keys(Object(from)) : []) {
        if (name !== 'default' && name !== '__esModule' && !hasOwn(exports, name))
          defineExport(exports, name, () => from[name])
      }
    },
  }
}

/** Runs the function of a module. That of an ES module gives a generator, which yields each request. */
export function* runLeniently(
  loader: ModuleLoader,
  module: NodeModule,
  { links, run }: ModuleScript,
  options: CompileOptions | undefined,
  isSync: boolean,
): Work<void> {
  const { filename: file, exports } = module
  const require = requireOf(loader, file, module)
  const tools = options || links ? toolsOf(loader, module, options) : undefined
  if (links) Object.assign(tools as object, linkingTools(loader, module, links, options?.hasOwnDefault))
  const start = run.call(links ? undefined : exports, exports, require, module, file, module.path, tools)
  if (!links) return
  const body = (start as () => Generator<ModuleRequest, void, unknown>)()
  for (let sent: unknown; ; ) {
    const step: IteratorResult<ModuleRequest> = links.hasAwait
      ? yield body.next(sent) as never
      : body.next(sent)
    if (step.done) return
    const isPatched = isSync && module.require !== usualRequire
    sent = isPatched ? require(step.value.specifier) : yield* loader.load(step.value, isSync)
  }
}
