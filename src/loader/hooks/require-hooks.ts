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
import type { runtime as Runtime, SuiteRuntime } from './runtime.js'
import { catchUp, importListeners, isDelegated, isLeftToNode, state, tell } from './state.js'

const suiteFiles = (): typeof import('./suite-files.js') => require('./suite-files.js')

/** Lets `require` find and load TypeScript. */
export function hookRequire(runtime: typeof Runtime): void {
  importListeners.push(markInCache)
  const { _resolveFilename: resolveFilename, _extensions: extensions } = Module
  Module._resolveFilename = function (request, parent, isMain, options) {
    catchUp()
    const { packages = {} } = state.suite ?? {}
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
      const { suite } = runtime
      // A tool that has put its own `_compile` on the module wants to see the text.
      if (isDelegated(file) && !Object.hasOwn(module, '_compile')) return suite?.runIn?.(module, file)
      const byNode = (): unknown => usual.call(this, module, file)
      if (extension !== '.js' && hasCompiler()) loadTypeScript(module, file, suite)
      else loadJavaScriptFile(module, file, suite, byNode)
      if (module.id === '.' && isLeftToNode(file)) suite?.onMainLoaded()
    }
  }
}

function loadJavaScriptFile(
  module: NodeModule,
  file: string,
  suite: SuiteRuntime | undefined,
  byNode: () => unknown,
): unknown {
  const asCommonJs = (): string => {
    const source = /\.m?js$/.test(file) && !isInPackage(file) ? readSource(file) : ''
    return source && outlineOf(file, source).isModule ? compileToCommonJs(file, source).code : ''
  }
  const isInSuite = isLeftToNode(file)
  // Node's own `require` of an ES module would pass by the hooks for what that module imports.
  const code =
    (isInSuite && suiteFiles().commonJsOf(file)) ||
    ('importMeta' in Object(module.parent) && hasCompiler() && asCommonJs())
  if (code) return runOnce(module, file, code, suite)
  try {
    return byNode()
  } catch (error) {
    const isUnfound = /^ERR_(?:MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT|UNKNOWN_FILE_EXTENSION)$/.test(
      Object(error).code,
    )
    const other = isInSuite && isUnfound && hasCompiler() && asCommonJs()
    if (!other) throw error
    return runOnce(module, file, other, suite)
  }
}

/**
 * Gives a file that Node has imported a hidden, empty entry in `require.cache`. A test deletes a file's entry to have it
 * run again, and without one that could not be told from a first `require`.
 */
function markInCache(file: string): void {
  const cache = Module._cache
  if (file in cache) return
  const set = (value: NodeModule): void => {
    Reflect.defineProperty(cache, file, { value, writable: true, enumerable: true })
    mayBeImported.add(value)
  }
  Reflect.defineProperty(cache, file, { get: () => undefined, set, configurable: true })
}

/** The modules that have taken the place of such an entry. */
const mayBeImported = new WeakSet<NodeModule>()

function loadTypeScript(module: NodeModule, file: string, suite: SuiteRuntime | undefined): unknown {
  // For the main file, Node then starts again with `import`.
  if (module.id === '.' && formatOf(file) === 'module') return module._compile('', file, 'module')
  const { code } = compileToCommonJs(file)
  if (code !== '') return runOnce(module, file, code, suite)
  const message =
    `${file} has a top-level await, so it cannot be loaded as CommonJS. ` +
    'Load it with import(), or set "type": "module" in package.json.'
  throw Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' })
}

/** Runs compiled code, unless Node has run the file as an ES module. One that left `require.cache` is to run again. */
function runOnce(module: NodeModule, file: string, code: string, suite: SuiteRuntime | undefined): unknown {
  if (mayBeImported.has(module)) {
    try {
      // Node finds the module that it has, and so does not read the text.
      return module._compile("throw new Error('not loaded')", file, 'module')
    } catch {
      // It is still loading, or it has failed.
    }
  } else if (!state.imported.has(file)) tell({ required: file })
  return runCompiled(module, file, code, suite?.env)
}

function runCompiled(module: NodeModule, file: string, code: string, env: object | undefined): unknown {
  module.importMeta = {
    ...(env && { env }),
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
