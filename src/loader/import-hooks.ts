// The hooks for `import`. They run in this thread where Node allows it, and otherwise in Node's loader thread,
// where the next hook answers with a promise.
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { compileToModule } from './compile.js'
import { isRealPath, isTypeScript, readSource } from './disk.js'
import { formatOf } from './format.js'
import { isPath, resolveAfter, resolveImport } from './resolve.js'

/** What a hook gives: a promise in Node's loader thread, and otherwise the value. */
export type HookAnswer<Value> = Value | Promise<Value>
/** The hook that comes next. */
export type Next<Context, Value> = (target: string, context: Context) => HookAnswer<Value>

/** The URLs of the files that were loaded as ES modules. */
const modules = new Set<string>()
/** The URLs that an ES module has imported by their full name, which is the only way that Node itself knows. */
const importedInFull = new Set<string>()
/** The URLs that TypeScript has imported. */
const importedByTypeScript = new Set<string>()
let mainUrl: string | undefined

/**
 * `isLast` says that only Node's own hooks follow these. They would repeat work that is done here, so they are then
 * skipped for TypeScript. Another tool's hooks, such as those that mock modules, are always asked.
 */
export const chain = { isLast: false }

/** In this thread the hooks also see each `require`, which has hooks of its own. */
export const isRequire = ({ conditions }: { conditions?: Iterable<string> }): boolean =>
  conditions !== undefined && ![...conditions].includes('import')

/** The path of a `file:` URL. */
export const pathOf = (url = ''): string | undefined =>
  url.startsWith('file:') ? fileURLToPath(url) : undefined

/** Gives the next hook the file that TypeScript would take for the specifier. */
export function resolve(
  specifier: string,
  context: ResolveHookContext,
  next: Next<ResolveHookContext, ResolveFnOutput>,
): HookAnswer<ResolveFnOutput> {
  if (isRequire(context)) return next(specifier, context)
  const { parentURL } = context
  const parent = pathOf(parentURL)
  const importer = parent && parentURL?.endsWith('/') ? join(parent, '[import]') : parent
  const [, name = specifier, suffix = ''] = /^(.+?)([?#].*)$/s.exec(specifier) ?? []
  const urlOf = (file: string): string => pathToFileURL(file).href + suffix

  const note = (result: ResolveFnOutput): ResolveFnOutput => {
    if (parentURL === undefined) mainUrl ??= result.url
    else if (name.endsWith('.ts') && modules.has(parentURL)) importedInFull.add(result.url)
    if (importer && isTypeScript(importer)) importedByTypeScript.add(result.url)
    return result
  }
  const retry = (error: unknown): HookAnswer<ResolveFnOutput> => {
    const missed = resolveAfter(error)
    if (missed === undefined) throw error
    return whenAnswered(next(urlOf(missed), context), note)
  }

  const file = importer && resolveImport(decode(name), importer)
  if (file && chain.isLast && isTypeScript(file) && isRealPath(file))
    return note({ url: urlOf(file), shortCircuit: true })
  try {
    return whenAnswered(next(file ? urlOf(file) : specifier, context), note, retry)
  } catch (error) {
    return retry(error)
  }
}

/** A path in an `import` is a URL, in which a space may be `%20`. */
function decode(name: string): string {
  try {
    return pathOf(name) ?? (isPath(name) ? decodeURIComponent(name) : name)
  } catch {
    // Node says what is wrong with it.
    return name
  }
}

/** Compiles TypeScript, and lets JSON be imported as TypeScript allows. */
export function load(
  url: string,
  context: LoadHookContext,
  next: Next<LoadHookContext, LoadFnOutput>,
): HookAnswer<LoadFnOutput> {
  const file = isRequire(context) ? undefined : pathOf(url)
  if (file === undefined) return next(url, context)
  const type = context.importAttributes?.type
  const answer = (source: string): LoadFnOutput => ({ format: 'module', source, shortCircuit: true })
  if (isTypeScript(file) && type === undefined) {
    if (formatOf(file, importedInFull.has(url)) === 'commonjs')
      return answer(facades().commonJsFacade(file, url === mainUrl))
    modules.add(url)
    if (chain.isLast) return answer(compileToModule(file))
    return whenAnswered(next(url, { ...context, format: 'module' }), ({ source }) => {
      const text = typeof source === 'string' ? source : Buffer.from(source as Uint8Array).toString()
      return answer(compileToModule(file, readSource(file, text)))
    })
  }
  if (file.endsWith('.json') && (type === undefined || (type === 'json' && importedByTypeScript.has(url))))
    return answer(facades().jsonFacade(file))
  return whenAnswered(next(url, context), (result) => {
    if (result.format === 'module') modules.add(url)
    return result
  })
}

function facades(): typeof import('./facade.js') {
  return require('./facade.js')
}

/** Goes on with a hook's answer, at once or when it has come. */
export function whenAnswered<Value>(
  answer: HookAnswer<Value>,
  onValue: (value: Value) => Value,
  onError?: (error: unknown) => HookAnswer<Value>,
): HookAnswer<Value> {
  return answer instanceof Promise ? answer.then(onValue, onError) : onValue(answer)
}
