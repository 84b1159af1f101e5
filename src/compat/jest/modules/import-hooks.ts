// The hooks for `import`. They go in front of the TypeScript loader's, in this thread where Node allows it, and
// otherwise in Node's loader thread, where the next hook answers with a promise.
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from 'node:module'
import { register } from 'node:module'
import { pathToFileURL } from 'node:url'
import { entryAt, readSource } from '../../../loader/disk.js'
import { type HookAnswer, isRequire, type Next, pathOf, whenAnswered } from '../../../loader/import-hooks.js'
import { resolveImport } from '../../../loader/resolve.js'
import { commonJsOf, type HookSettings, isCommonJsPackage, isOwn } from './project.js'
import { standInFor, withPrelude } from './vite.js'

let settings: HookSettings
let mainUrl: string | undefined

/** Gives the hooks their settings. Node calls this in its loader thread. */
export function initialize(given: HookSettings): void {
  settings = given
}

/** Has Node load this file in its loader thread. */
export function registerInThread(data: HookSettings): void {
  register(pathToFileURL(__filename), { data })
}

/** Answers for `vitest` and `@jest/globals`, and gives the project's modules new URLs after `resetModules`. */
export function resolve(
  specifier: string,
  context: ResolveHookContext,
  next: Next<ResolveHookContext, ResolveFnOutput>,
): HookAnswer<ResolveFnOutput> {
  if (isRequire(context)) return next(specifier, context)
  if (Object.hasOwn(settings.aliases, specifier))
    return { url: pathToFileURL(settings.aliases[specifier] as string).href, shortCircuit: true }
  // Without esbuild there is no TypeScript loader to complete an import that has no extension.
  const importer = settings.hasCompiler ? undefined : pathOf(context.parentURL)
  const completed = importer && specifier.startsWith('.') && resolveImport(specifier, importer)
  return whenAnswered(next(completed ? pathToFileURL(completed).href : specifier, context), (result) => {
    if (context.parentURL === undefined) mainUrl ??= result.url
    const resets = Atomics.load(settings.resets, 0)
    const [file, parent] = [pathOf(result.url), pathOf(context.parentURL)]
    if (!file || !parent || !isOwn(parent, settings)) return result
    if (!isOwn(file, settings)) {
      // The parent of an `--import` is a folder.
      const mayNeedOne = isCommonJsPackage(file) && entryAt(parent) === 'file'
      const standIn = mayNeedOne && standInFor(specifier, result.url, readSource(parent))
      return standIn ? { url: standIn, shortCircuit: true } : result
    }
    if (resets === 0 || entryAt(parent) !== 'file') return result
    const url = new URL(result.url)
    url.searchParams.set('reset', String(resets))
    return { ...result, url: url.href }
  })
}

/** Loads JavaScript that was written for Babel as CommonJS, and gives ES modules the names that Vitest does. */
export function load(
  url: string,
  context: LoadHookContext,
  next: Next<LoadHookContext, LoadFnOutput>,
): HookAnswer<LoadFnOutput> {
  const file = isRequire(context) ? undefined : pathOf(url)
  if (file === undefined || !isOwn(file, settings)) return next(url, context)
  if (commonJsOf(file, settings) !== undefined) {
    const {
      commonJsFacade,
    }: typeof import('../../../loader/facade.js') = require('../../../loader/facade.js')
    return { format: 'module', source: commonJsFacade(file, url === mainUrl), shortCircuit: true }
  }
  return whenAnswered(next(url, context), (result) =>
    result.format === 'module' && result.source ? { ...result, source: withPrelude(result.source) } : result,
  )
}
