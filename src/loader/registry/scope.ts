// What the code of a module can use to reach others: `require`, `import.meta`, and the tools of rewritten code.
import { pathToFileURL } from 'node:url'
import { loadLate, process } from '../../hosts/node/real.js'
import { Module, type NodeModule } from '../node-module.js'
import type { CompileOptions } from './compile.js'
import type { ModuleLoader } from './rules.js'

/** The `require` of a file. */
export function requireOf(loader: ModuleLoader, file: string, module: NodeModule): NodeJS.Require {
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

/** What rewritten code has in place of `import()` and `import.meta`. */
export function toolsOf(loader: ModuleLoader, module: NodeModule, options: CompileOptions = {}): object {
  let meta: object | undefined
  return {
    import: (specifier: unknown, more?: ImportCallOptions) =>
      loader.import(specifier, module.filename, more, options.asInNode),
    get meta(): object {
      meta ??= loadLate(() => metaOf(loader, module, options.isExternal))
      return meta
    },
  }
}

function metaOf(loader: ModuleLoader, module: NodeModule, isExternal = false): object {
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
    __proto__: null,
    url,
    filename: file,
    dirname: path,
    main: loader.main === module,
    resolve,
    ...(isExternal ? {} : loader.rules.importMeta),
  }
}
