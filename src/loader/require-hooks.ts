// The hooks for `require`. They are the same on every Node, and need no thread.
import { createRequire, isBuiltin } from 'node:module'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { compileToCommonJs, hasModuleSyntax, isMeasured } from './compile.js'
import { isInPackage, readSource } from './disk.js'
import { formatOf } from './format.js'
import { resolveAfter, resolveImport } from './resolve.js'

/** A module of `require`, with the parts that every tool of this kind relies on. */
export interface RequiredModule extends NodeJS.Module {
  _compile(code: string, file: string, format?: string): unknown
  /** What compiled code has for `import.meta`. */
  importMeta?: object
}

/** The class of those modules. */
export const Module: {
  prototype: RequiredModule
  _extensions: Record<string, (module: RequiredModule, file: string) => unknown>
  _resolveFilename(request: string, parent?: RequiredModule, isMain?: boolean, options?: object): string
  runMain(file?: string): unknown
  register(...args: unknown[]): void
  registerHooks?(hooks: object): unknown
} = require('node:module')

/** Lets `require` find and load TypeScript. */
export function hookRequire(): void {
  const { _resolveFilename: resolveFilename, _extensions: extensions } = Module
  Module._resolveFilename = function (request, parent, isMain, options) {
    const importer = Object(options).paths ? undefined : parent?.filename
    const file = importer && resolveImport(request, importer)
    try {
      return resolveFilename.call(this, file || request, parent, isMain, options)
    } catch (error) {
      const missed = resolveAfter(error)
      if (missed === undefined) throw error
      return resolveFilename.call(this, missed, parent, isMain, options)
    }
  }

  for (const extension of ['.ts', '.tsx', '.jsx', '.mts', '.cts']) extensions[extension] = loadTypeScript
  const loadJavaScript = extensions['.js']
  extensions['.js'] = function (module, file) {
    // Node's own `require` of an ES module would pass by the hooks for what that module imports.
    const mayBeModule = 'importMeta' in Object(module.parent) && /\.m?js$/.test(file) && !isInPackage(file)
    const source = mayBeModule ? readSource(file) : ''
    const code = hasModuleSyntax(source) && compileToCommonJs(file, source)
    return code ? runCompiled(module, file, code) : loadJavaScript?.call(this, module, file)
  }
}

function loadTypeScript(module: RequiredModule, file: string): unknown {
  // For the main file, Node then starts again with `import`.
  if (module.id === '.' && formatOf(file) === 'module') return module._compile('', file, 'module')
  const code = compileToCommonJs(file)
  if (code !== undefined) return runCompiled(module, file, code)
  const message =
    `${file} has a top-level await, so it cannot be loaded as CommonJS. ` +
    'Load it with import(), or set "type": "module" in package.json.'
  throw Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' })
}

/** Runs what `compileToCommonJs` gave as the code of `module`. */
export function runCompiled(module: RequiredModule, file: string, code: string): unknown {
  module.importMeta = {
    url: pathToFileURL(file).href,
    filename: file,
    dirname: dirname(file),
    main: module.id === '.',
    resolve(specifier: string): string {
      if (isBuiltin(specifier)) return specifier.replace(/^(?:node:)?/, 'node:')
      if (/^\.\.?\//.test(specifier) && !resolveImport(specifier, file))
        return new URL(specifier, pathToFileURL(file)).href
      return pathToFileURL(createRequire(file).resolve(specifier)).href
    },
  }
  // c8 adds up the ranges of all scripts with one name, and another test may run this file as an ES module, which
  // has other ranges. The source map still leads to the real file.
  const name = isMeasured() && module.id !== '.' ? `${file}.cjs` : file
  return module._compile(code, name, 'commonjs')
}
