// The hooks for `require`. They are the same on every Node, and need no thread. Node 20 has no public ones.
import { createRequire, isBuiltin } from 'node:module'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { isInPackage, isMeasured, readSource } from '../disk.js'
import { hasCompiler } from '../esbuild.js'
import { Module, type NodeModule } from '../node-module.js'
import { outlineOf } from '../outline.js'
import { isPath, resolveAfter, resolveAlias, resolvePath } from '../resolve/paths.js'
import { compileToCommonJs } from './compile.js'
import { formatOf } from './format.js'
import { catchUp, isDelegated, REGISTRY, state, tell } from './state.js'

/** Lets `require` find and load TypeScript. */
export function hookRequire(): void {
  const { _resolveFilename: resolveFilename, _extensions: extensions } = Module
  Module._resolveFilename = function (request, parent, isMain, options) {
    const { packages = {} } = state.delegation ?? {}
    if (Object.hasOwn(packages, request)) return packages[request] as string
    const importer = (!Object(options).paths && parent?.filename) || undefined
    const find = (orJson: boolean): ReturnType<typeof resolveAlias> =>
      importer && (isPath(request) ? resolvePath(request, importer) : resolveAlias(request, importer, orJson))
    const target = find(false)
    try {
      if (typeof target === 'object')
        return resolveFilename.call(this, target.specifier, parent, isMain, { paths: [target.folder] })
      return resolveFilename.call(this, target || request, parent, isMain, options)
    } catch (error) {
      const other = resolveAfter(error) ?? find(true)
      const file = typeof other === 'object' ? other.file : other
      if (!file) throw error
      return resolveFilename.call(this, file, parent, isMain, options)
    }
  }

  const loadJavaScript = extensions['.js'] as (typeof extensions)[string]
  for (const extension of ['.js', '.ts', '.tsx', '.jsx', '.mts', '.cts']) {
    const usual = extensions[extension] ?? loadJavaScript
    extensions[extension] = function (module, file) {
      // A tool that has put its own `_compile` on the module wants to see the text.
      if (isDelegated(file) && !Object.hasOwn(module, '_compile'))
        return Reflect.get(globalThis, Symbol.for(REGISTRY)).runIn(module, file)
      if (extension !== '.js' && hasCompiler()) return loadTypeScript(module, file)
      // Node's own `require` of an ES module would pass by the hooks for what that module imports.
      const mayBeModule = 'importMeta' in Object(module.parent) && /\.m?js$/.test(file) && !isInPackage(file)
      const source = mayBeModule ? readSource(file) : ''
      const code = source && outlineOf(file, source).isModule && compileToCommonJs(file, source).code
      return code ? runOnce(module, file, code) : usual.call(this, module, file)
    }
  }
}

function loadTypeScript(module: NodeModule, file: string): unknown {
  // For the main file, Node then starts again with `import`.
  if (module.id === '.' && formatOf(file) === 'module') return module._compile('', file, 'module')
  const { code } = compileToCommonJs(file)
  if (code !== '') return runOnce(module, file, code)
  const message =
    `${file} has a top-level await, so it cannot be loaded as CommonJS. ` +
    'Load it with import(), or set "type": "module" in package.json.'
  throw Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' })
}

/** Runs compiled code, unless Node has run the file as an ES module. One that left `require.cache` is to run again. */
function runOnce(module: NodeModule, file: string, code: string): unknown {
  catchUp()
  if (state.imported.delete(file)) {
    try {
      // Node finds the module that it has, and so does not read the text.
      return module._compile("throw new Error('not loaded')", file, 'module')
    } catch {
      // It is still loading, or it has failed.
    }
  } else tell({ required: file })
  return runCompiled(module, file, code)
}

function runCompiled(module: NodeModule, file: string, code: string): unknown {
  module.importMeta = {
    url: pathToFileURL(file).href,
    filename: file,
    dirname: dirname(file),
    main: module.id === '.',
    resolve(specifier: string): string {
      if (isBuiltin(specifier)) return specifier.replace(/^(?:node:)?/, 'node:')
      if (/^\.\.?\//.test(specifier) && !resolvePath(specifier, file))
        return new URL(specifier, pathToFileURL(file)).href
      return pathToFileURL(createRequire(file).resolve(specifier)).href
    },
  }
  // c8 adds up the ranges of all scripts with one name, and another test may run this file as an ES module, which
  // has other ranges. The source map still leads to the real file.
  const name = isMeasured() && module.id !== '.' ? `${file}.cjs` : file
  return module._compile(code, name, 'commonjs')
}
