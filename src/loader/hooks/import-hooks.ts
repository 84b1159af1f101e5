// The hooks for `import`. They run in this thread where Node allows it, and otherwise in Node's loader thread,
// where the next hook answers with a promise.
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { isCode, isTypeScript, readSource, realFile, toJson } from '../disk.js'
import { hasCompiler } from '../esbuild.js'
import { isPath, resolveAfter, resolveAlias, resolvePath, splitSuffix } from '../resolve/paths.js'
import { compileToModule } from './compile.js'
import { formatOf } from './format.js'
import { RUNTIME_CODE } from './runtime.js'
import { catchUp, isDelegated, isLeftToNode, state, tell } from './state.js'

/** What a hook gives: a promise in Node's loader thread, and otherwise the value. */
type HookAnswer<Value> = Value | Promise<Value>
/** The hook that comes next. */
type Next<Context, Value> = (target: string, context: Context) => HookAnswer<Value>

/** The URLs of the files that were loaded as ES modules. */
const modules = new Set<string>()
/** The URLs that an ES module has imported by their full name, which is the only way that Node itself knows. */
const importedInFull = new Set<string>()
/** The URLs that TypeScript has imported. */
const importedByTypeScript = new Set<string>()
let mainUrl: string | undefined

/** In this thread the hooks also see each `require`, which has hooks of its own. */
const isRequire = ({ conditions }: { conditions?: Iterable<string> }): boolean =>
  conditions !== undefined && ![...conditions].includes('import')

/** The path of a `file:` URL. */
const pathOf = (url = ''): string | undefined => (url.startsWith('file:') ? fileURLToPath(url) : undefined)

/** Gives the next hook the file that TypeScript would take for the specifier. */
export function resolve(
  specifier: string,
  context: ResolveHookContext,
  next: Next<ResolveHookContext, ResolveFnOutput>,
): HookAnswer<ResolveFnOutput> {
  if (isRequire(context)) return next(specifier, context)
  catchUp()
  const { packages = {} } = state.suite ?? {}
  if (Object.hasOwn(packages, specifier))
    return { url: pathToFileURL(packages[specifier] as string).href, shortCircuit: true }
  const { parentURL } = context
  const parent = pathOf(parentURL)
  const importer = parent && parentURL?.endsWith('/') ? join(parent, '[import]') : parent
  const [name, suffix] = splitSuffix(specifier)
  const urlOf = (file: string): string => pathToFileURL(file).href + suffix

  const note = (result: ResolveFnOutput): ResolveFnOutput => {
    if (parentURL === undefined) mainUrl ??= result.url
    else if (name.endsWith('.ts') && modules.has(parentURL)) importedInFull.add(result.url)
    if (importer && isTypeScript(importer)) importedByTypeScript.add(result.url)
    const file = importer && isLeftToNode(importer) && pathOf(result.url)
    const url = file ? suiteFiles().urlInSuite(result.url, file, specifier, parentURL as string) : result.url
    if (url === result.url) return result
    return url.startsWith('data:') ? { url, shortCircuit: true } : { ...result, url }
  }
  const ask = (
    target: string,
    from: ResolveHookContext,
    otherwise: (error: unknown) => string | undefined,
  ): HookAnswer<ResolveFnOutput> => {
    const retry = (error: unknown): HookAnswer<ResolveFnOutput> => {
      const file = resolveAfter(error) ?? otherwise(error)
      if (file === undefined) throw error
      return whenAnswered(next(urlOf(file), context), note)
    }
    try {
      return whenAnswered(next(target, from), note, retry)
    } catch (error) {
      return retry(error)
    }
  }

  if (!importer) return ask(specifier, context, () => undefined)
  const decoded = decode(name)
  const target = isPath(decoded) ? resolvePath(decoded, importer) : resolveAlias(decoded, importer)
  if (typeof target === 'object')
    return ask(
      target.specifier,
      { ...context, parentURL: pathToFileURL(`${target.folder}/`).href },
      () => target.file,
    )
  if (target && state.isLast && isTypeScript(target))
    return note({ url: urlOf(realFile(target)), shortCircuit: true })
  return ask(target ? urlOf(target) : specifier, context, () => {
    const json = isPath(decoded) ? undefined : resolveAlias(decoded, importer, true)
    return typeof json === 'string' ? json : undefined
  })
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
  catchUp()
  const type = context.importAttributes?.type
  const answer = (source: string): LoadFnOutput => ({ format: 'module', source, shortCircuit: true })
  const [, suffix] = splitSuffix(url)
  const noteModule = (): void => {
    modules.add(url)
    if (!suffix) tell({ imported: file })
  }
  const inSuite = (code: string): string =>
    isLeftToNode(file) ? suiteFiles().moduleOfSuite(file, url, code, url === mainUrl) : code
  const load = type === undefined && isCode(file) ? howToLoad(file, url, suffix) : undefined
  if (load) return answer(facades().codeFacade(file, load, url === mainUrl))
  if (isTypeScript(file) && type === undefined && hasCompiler()) {
    noteModule()
    if (state.isLast) return answer(inSuite(moduleCode(file, readSource(file))))
    return whenAnswered(next(url, { ...context, format: 'module' }), ({ source }) => {
      // Yarn's hook leaves the reading to whoever comes next.
      return answer(inSuite(moduleCode(file, readSource(file, textOf(source)))))
    })
  }
  if (file.endsWith('.json') && (type === undefined || (type === 'json' && importedByTypeScript.has(url))))
    return answer(facades().jsonFacade(file))
  return whenAnswered(next(url, context), (result) => {
    if (result.format !== 'module') return result
    noteModule()
    return isLeftToNode(file)
      ? { ...result, source: inSuite(readSource(file, textOf(result.source))) }
      : result
  })
}

const textOf = (source: LoadFnOutput['source']): string | undefined =>
  typeof source === 'string' || !source ? (source ?? undefined) : Buffer.from(source as Uint8Array).toString()

/** The expression that gives the exports of a file, unless Node is to run it as an ES module. */
function howToLoad(file: string, url: string, suffix: string): string | undefined {
  const isMain = url === mainUrl
  // A tool such as esmock asks Node for a copy of its own, by a query.
  if (isDelegated(file) && (!suffix || (isTypeScript(file) && !hasCompiler())))
    return `await ${RUNTIME_CODE}.suite.importFile(${toJson(file + suffix)}, ${isMain})`
  const isCommonJs = isTypeScript(file)
    ? hasCompiler() && formatOf(file, importedInFull.has(url)) === 'commonjs'
    : isLeftToNode(file) && suiteFiles().commonJsOf(file) !== undefined
  // Each query gives a copy of its own, as it does of an ES module. After `resetModules`, `require` has a new one.
  if (suffix && !(isCommonJs && suffix === `?reset=${state.resets}`))
    return isCommonJs
      ? `((copy) => (copy.load(copy.id), copy.exports))(new Module(${toJson(file)}))`
      : undefined
  return isCommonJs || state.required.has(file)
    ? `Module._load(${toJson(file)}, undefined, ${isMain})`
    : undefined
}

function moduleCode(file: string, source: string): string {
  const compiled = compileToModule(file, source)
  if (compiled.possibleTypes.length === 0) return compiled.code
  const { withoutTypeImports }: typeof import('./exported-names.js') = require('./exported-names.js')
  return withoutTypeImports(file, source, compiled)
}

function suiteFiles(): typeof import('./suite-files.js') {
  return require('./suite-files.js')
}

function facades(): typeof import('./facade.js') {
  return require('./facade.js')
}

/** Goes on with a hook's answer, at once or when it has come. */
function whenAnswered<Value>(
  answer: HookAnswer<Value>,
  onValue: (value: Value) => Value,
  onError?: (error: unknown) => HookAnswer<Value>,
): HookAnswer<Value> {
  return answer instanceof Promise ? answer.then(onValue, onError) : onValue(answer)
}
