import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { currentRunState, type RunState } from '../../core/session.js'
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
  const url = pathToFileURL(path).href
  return 'bun' in process.versions ? importOnBun(url) : (requireOnDeno(url) ?? import(url))
}

/** Bun runs a module outside the async context of its `import()`, so its tests would belong to no file. */
async function importOnBun(url: string): Promise<unknown> {
  const run = currentRunState() as RunState
  run.defaultGroup = run.group
  try {
    return await import(url)
  } finally {
    run.defaultGroup = undefined
  }
}

/** Deno's `import` takes a `.js` file for an ES module, whatever its text. This loads one that is CommonJS. */
export function requireOnDeno(url: string): Promise<{ default: unknown }> | undefined {
  if (!('deno' in process.versions) || !/^file:.*\.js$/.test(url)) return undefined
  const { outlineOf }: typeof import('../../loader/outline.js') = require('../../loader/outline.js')
  const path = fileURLToPath(url)
  const { isModule, usesCommonJs } = outlineOf(path)
  return usesCommonJs && !isModule ? Promise.resolve({ default: require(path) }) : undefined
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
  return requireOnDeno(specifier) ?? importer.exports(specifier)
}
