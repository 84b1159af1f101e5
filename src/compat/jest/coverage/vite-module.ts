// Runs a module in the form that Vite gives it for Vitest. The figures of coverage depend on that very text.
import type { ModuleRequest } from '../../../loader/registry/rules.js'
import type { ModuleScript } from '../../../loader/registry/scripts.js'
import { defineExport, namespaceOf } from '../../../loader/registry/tools.js'

/** The names by which Vite's code imports and exports, and then those of CommonJS. */
export const VITE_PARAMETERS = [
  ...['import', 'dynamic_import', 'import_meta', 'exports', 'exportName', 'exportAll'].map(
    (name) => `__vite_ssr_${name}__`,
  ),
  ...['exports', 'require', 'module', '__filename', '__dirname'],
]

/** What Vite's own compilers add imports of. These are in no file. */
export const VITE_HELPER = /^\0vite\/|^@oxc-project\/runtime\//

interface Tools {
  start(getters: []): void
  import(specifier: unknown): Promise<unknown>
  meta: object
}

type Body = Generator<ModuleRequest, unknown, unknown>

/** How a module gets at others. */
interface Imports {
  request(specifier: string): ModuleRequest
  helperOf(specifier: string): ModuleScript
}

/** Makes a function with `VITE_PARAMETERS` one that the registry can run. */
export function fromViteModule({ links, run }: ModuleScript, imports: Imports): ModuleScript['run'] {
  return (...args) => {
    const [exports, tools] = [args[0] as object, args.at(-1) as Tools]
    function* importOf(specifier: string): Body {
      if (!VITE_HELPER.test(specifier)) return namespaceOf(yield imports.request(specifier))
      const helper = {}
      yield* (imports.helperOf(specifier).run(helper, ...args.slice(1)) as () => Body)()
      return helper
    }
    const exportName = (name: string, get: () => unknown): void => defineExport(exports, name, get)
    function exportAll(from: Record<string, unknown>): void {
      for (const name of Object.keys(from))
        if (name !== 'default' && name !== '__esModule' && !(name in exports))
          exportName(name, () => from[name])
    }
    // Older versions of Vite define each export themselves, in a way that no spy could replace.
    const definer = new Proxy(exports, {
      defineProperty(_, name, property) {
        if (!property.get) return Reflect.defineProperty(exports, name, property)
        exportName(name as string, property.get)
        return true
      },
    })
    const ofVite = [importOf, tools.import, tools.meta, definer, exportName, exportAll]
    if (!links) return run.call(exports, ...ofVite, ...args)
    tools.start([])
    return () => run(...ofVite, ...args)
  }
}
