// What the package root asks of the loader. Every test loads this file, so the loader is only loaded at first use.
import { host } from '../core/host.js'
import { callers } from '../hosts/node/stacks/callers.js'

host.outlineOf = (path) => {
  try {
    return host.load(() => {
      const { outlineOf }: typeof import('../loader/outline.js') = require('../loader/outline.js')
      return outlineOf(path)
    })
  } catch {
    return undefined
  }
}

/**
 * Imports a fresh copy of a module. In it, and in the project's modules that it imports, each module that
 * `replacements` names is replaced by the exports given for it. All specifiers are relative to the calling file.
 *
 * @example
 * const app = await importWith<typeof import('./app.js')>('./app.js', { './db.js': { find: spy(() => 'Ada') } })
 */
// biome-ignore lint/suspicious/noExplicitAny: without its type, a module is as untyped as a computed import()
export async function importWith<Module = any>(
  specifier: string,
  replacements: Record<string, unknown> = {},
): Promise<Module> {
  const stack = callers()
  const { importCopy }: typeof import('./import-with.js') = host.load(() => require('./import-with.js'))
  return importCopy(specifier, replacements, stack) as Promise<Module>
}
