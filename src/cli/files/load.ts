import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { kindOf } from './kinds.js'

/** Why `require` may refuse an ES module that `import` can load. */
const NEEDS_IMPORT = /^ERR_(?:REQUIRE_|INTERNAL_ASSERTION)/

/**
 * Declares the tests of a file in this process. `path` is absolute. `require` is much faster than
 * `import`, but passes by module hooks, so it is only tried where the caller knows of none.
 */
export async function loadTestFile(path: string, mayHaveHooks = true): Promise<unknown> {
  switch (kindOf(path)) {
    case 'html': {
      const pages: typeof import('../../extensions/dom/html-file.js') = require('../../extensions/dom/html-file.js')
      return pages.runHtmlFile(path)
    }
    case 'json': {
      const suites: typeof import('../../extensions/dom/json-file.js') = require('../../extensions/dom/json-file.js')
      return suites.runJsonFile(path)
    }
    case 'yaml': {
      const exercises: typeof import('../../extensions/exercises/file.js') = require('../../extensions/exercises/file.js')
      return exercises.runExerciseFile(path)
    }
    case 'script':
      if (!mayHaveHooks && tryRequire(path)) return undefined
  }
  return import(pathToFileURL(path).href)
}

function tryRequire(path: string): boolean {
  try {
    require(path)
    return true
  } catch (error) {
    if (NEEDS_IMPORT.test(Object(error).code)) return false
    throw error
  }
}

/** A module to preload as Node's `--import` wants it: a file as a URL, and a package by its name. */
export function specifierOf(module: string, cwd: string): string {
  const path = resolve(cwd, module)
  const isFile = /\.\w+$/.test(module) && existsSync(path)
  return isFile ? pathToFileURL(path).href : module
}

/** Imports a module as a file in `cwd` would, which is how Node's `--import` finds it. */
export function importFrom(cwd: string, specifier: string): Promise<unknown> {
  const Module = require('node:module')
  const importer = new Module(join(cwd, '[import]'))
  importer._compile('module.exports = (specifier) => import(specifier)', importer.id)
  return importer.exports(specifier)
}
