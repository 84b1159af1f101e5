// Decides whether a TypeScript file runs as an ES module or as CommonJS.
import { createRequire } from 'node:module'
import { dirname, extname, resolve } from 'node:path'
import { compileToCommonJs, hasModuleSyntax, type ModuleFormat } from './compile.js'
import { entryAt, nearestFinder, readSource } from './disk.js'
import { isPath } from './resolve.js'

/** An import, as esbuild writes it in CommonJS. */
const COMPILED_IMPORT = /^(?:var import_\S+ = (?:__toESM\()?|__reExport\(\S+ )require\("(.+?)"\)/gm
/** A use of what only CommonJS has. */
const COMMONJS_NAME = /(?<![\w$.])(?:require[.(]|module\.exports\b|exports\.\w|__dirname\b|__filename\b)/

const nearestManifest = nearestFinder('package.json')
const types = new Map<string, unknown>()
const needs = new Map<string, boolean>()

/** The `type` of the package that a file is in. */
export function packageTypeOf(file: string): unknown {
  const manifest = nearestManifest(dirname(file))
  if (manifest === undefined) return undefined
  if (!types.has(manifest)) types.set(manifest, JSON.parse(readSource(manifest)).type)
  return types.get(manifest)
}

/**
 * The extension decides, or else the package's `type`. Without either, tsc writes CommonJS, so that is the
 * default. Node itself would take such a file for an ES module, so it is one where the project is written for
 * Node: where it cannot be CommonJS, or an ES module imports it by its full name (`asNodeWould`).
 */
export function formatOf(file: string, asNodeWould = false): ModuleFormat {
  const extension = extname(file)
  if (extension === '.cts') return 'commonjs'
  const type = extension === '.mts' ? 'module' : packageTypeOf(file)
  if (type === 'module' || type === 'commonjs') return type
  return (asNodeWould && isPlainModule(readSource(file))) || needsModule(file) ? 'module' : 'commonjs'
}

function isPlainModule(source: string): boolean {
  return hasModuleSyntax(source) && (source.includes('import.meta') || !COMMONJS_NAME.test(source))
}

/** Whether the file, or one that it imports by its full name, has a top-level `await` or a package only for `import`. */
function needsModule(file: string): boolean {
  if (!needs.has(file)) {
    // The entry also ends a cycle of imports.
    needs.set(file, false)
    const code = compileToCommonJs(file)
    const imports = Array.from(code?.matchAll(COMPILED_IMPORT) ?? [], ([, specifier]) => specifier as string)
    needs.set(file, code === undefined || imports.some((specifier) => cannotRequire(specifier, file)))
  }
  return needs.get(file) as boolean
}

function cannotRequire(specifier: string, importer: string): boolean {
  if (isPath(specifier)) {
    const file = resolve(dirname(importer), specifier)
    return /\.m?ts$/.test(file) && entryAt(file) === 'file' && needsModule(file)
  }
  try {
    createRequire(importer).resolve(specifier)
    return false
  } catch (error) {
    return Object(error).code === 'ERR_PACKAGE_PATH_NOT_EXPORTED'
  }
}
