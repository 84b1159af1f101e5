// What the code of a module can use to reach others: `require`, `import.meta`, and the tools of rewritten code.
import { pathToFileURL } from 'node:url'
import { loadLate, process } from '../../hosts/node/real.js'
import { Module, type NodeModule } from '../node-module.js'
import { asNamespace, defineExport, exportAll, namespaceOf } from './tools.js'

/** What these need from the registry. */
interface Loader {
  readonly rules: { importMeta?: object }
  main: NodeModule | undefined
  modules: object
  request(specifier: string, importer: string, isImport: boolean): { id: string }
  require(specifier: string, importer: string): unknown
  import(specifier: unknown, importer: string): Promise<unknown>
  isPatched(module: NodeModule): boolean
}

/** The `require` of a file. */
export function requireOf(loader: Loader, file: string, module: NodeModule): NodeJS.Require {
  function require(specifier: string): unknown {
    return typeof specifier !== 'string' || loader.isPatched(module)
      ? module.require(specifier)
      : loader.require(specifier, file)
  }
  function resolve(specifier: string, options?: { paths?: string[] }): string {
    if (options?.paths) return Module._resolveFilename(specifier, module, false, options)
    const { id } = loader.request(specifier, file, false)
    return id === `node:${specifier}` ? specifier : id
  }
  resolve.paths = (specifier: string) => Module.createRequire(file).resolve.paths(specifier)
  require.resolve = resolve
  require.main = loader.main ?? process.mainModule
  require.cache = loader.modules
  require.extensions = Module._extensions
  return require as NodeJS.Require
}

/** What rewritten code calls. */
export function toolsOf(loader: Loader, module: NodeModule, hasOwnDefault?: boolean): object {
  const { filename: file, exports } = module
  let meta: object | undefined
  return {
    exports,
    define(getters: [string, () => unknown][]): void {
      Object.defineProperty(asNamespace(exports), Symbol.toStringTag, { value: 'Module', configurable: true })
      for (const [name, get] of getters) defineExport(exports, name, get)
    },
    exportAll: (from: Record<string, unknown>) => exportAll(exports, from),
    nameDefault: (fn: object) => Object.defineProperty(fn, 'name', { value: 'default' }),
    namespaceOf: (other: unknown) => namespaceOf(other, hasOwnDefault),
    request: (specifier: string) => loader.request(specifier, file, true),
    import: (specifier: unknown) => loader.import(specifier, file),
    get meta(): object {
      meta ??= loadLate(() => metaOf(loader, module))
      return meta
    },
  }
}

function metaOf(loader: Loader, module: NodeModule): object {
  const { filename: file, id, path } = module
  const url = pathToFileURL(file).href + (id.startsWith(file) ? id.slice(file.length) : '')
  const resolve = (specifier: string): string => {
    try {
      const found = loader.request(specifier, file, true).id
      return /^(?:node|data):/.test(found) ? found : pathToFileURL(found).href
    } catch (error) {
      if (!/^\.\.?\//.test(specifier)) throw error
      return new URL(specifier, url).href
    }
  }
  return {
    url,
    filename: file,
    dirname: path,
    main: loader.main === module,
    resolve,
    ...loader.rules.importMeta,
  }
}
