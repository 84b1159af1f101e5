// Decides whether a TypeScript file runs as an ES module or as CommonJS.
import { createRequire } from 'node:module'
import { dirname, resolve } from 'node:path'
import { declaredFormatOf, entryAt } from '../disk.js'
import { outlineOf } from '../outline.js'
import { isPath } from '../resolve/paths.js'
import { compileToCommonJs } from './compile.js'

const needs = new Map<string, boolean>()

/**
 * The extension decides, or else the package's `type`. Without either, tsc writes CommonJS, so that is the
 * default. Node itself would take such a file for an ES module, so it is one where the project is written for
 * Node: where it cannot be CommonJS, or an ES module imports it by its full name (`asNodeWould`).
 */
export function formatOf(file: string, asNodeWould = false): 'module' | 'commonjs' {
  return (
    declaredFormatOf(file) ??
    ((asNodeWould && isPlainModule(file)) || needsModule(file) ? 'module' : 'commonjs')
  )
}

function isPlainModule(file: string): boolean {
  const { isModule, hasImportMeta, usesCommonJs } = outlineOf(file)
  return isModule && (hasImportMeta || !usesCommonJs)
}

/** Whether the file, or one that it imports by its full name, has a top-level `await` or a package only for `import`. */
function needsModule(file: string): boolean {
  if (!needs.has(file)) {
    // The entry also ends a cycle of imports.
    needs.set(file, false)
    const { code, imports } = compileToCommonJs(file)
    needs.set(file, code === '' || imports.some((specifier) => cannotRequire(specifier, file)))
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
