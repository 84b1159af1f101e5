// The hooks for `import`. They go in front of the TypeScript loader's, in this thread where Node allows it, and
// otherwise in Node's loader thread, where the next hook answers with a promise.
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from 'node:module'
import { register } from 'node:module'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { resolveImport } from '../../typescript/resolve.js'
import { commonJsOf, type HookSettings, isOwn } from './project.js'

type Answer<Value> = Value | Promise<Value>
type Next<Context, Value> = (target: string, context: Context) => Answer<Value>

/** What Vitest gives each ES module of the project, by the name that shows a need for it. */
const PRELUDES = {
  __dirname: 'const __dirname = import.meta.dirname;',
  __filename: 'const __filename = import.meta.filename;',
  require: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);",
}
const ENV =
  "import.meta.env = new Proxy({ MODE: 'test', DEV: true, PROD: false, SSR: true }, " +
  '{ get: (vite, key) => process.env[key] ?? vite[key], set: (_, key, value) => Reflect.set(process.env, key, value) });'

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

const isImport = ({ conditions }: { conditions?: Iterable<string> }): boolean =>
  conditions === undefined || [...conditions].includes('import')

const pathOf = (url = ''): string | undefined => (url.startsWith('file:') ? fileURLToPath(url) : undefined)

function after<Value>(answer: Answer<Value>, change: (value: Value) => Value): Answer<Value> {
  return answer instanceof Promise ? answer.then(change) : change(answer)
}

/** Answers for `vitest` and `@jest/globals`, and gives the project's modules new URLs after `resetModules`. */
export function resolve(
  specifier: string,
  context: ResolveHookContext,
  next: Next<ResolveHookContext, ResolveFnOutput>,
): Answer<ResolveFnOutput> {
  if (!isImport(context)) return next(specifier, context)
  if (Object.hasOwn(settings.aliases, specifier))
    return { url: pathToFileURL(settings.aliases[specifier] as string).href, shortCircuit: true }
  // Without esbuild there is no TypeScript loader to complete an import that has no extension.
  const importer = settings.hasCompiler ? undefined : pathOf(context.parentURL)
  const completed = importer && specifier.startsWith('.') && resolveImport(specifier, importer)
  return after(next(completed ? pathToFileURL(completed).href : specifier, context), (result) => {
    if (context.parentURL === undefined) mainUrl ??= result.url
    const resets = Atomics.load(settings.resets, 0)
    const [file, parent] = [pathOf(result.url), pathOf(context.parentURL)]
    if (resets === 0 || !file || !parent || !isOwn(file, settings) || !isOwn(parent, settings)) return result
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
): Answer<LoadFnOutput> {
  const file = isImport(context) ? pathOf(url) : undefined
  if (file === undefined || !isOwn(file, settings)) return next(url, context)
  if (commonJsOf(file, settings) !== undefined) {
    const {
      commonJsFacade,
    }: typeof import('../../typescript/facade.js') = require('../../typescript/facade.js')
    return { format: 'module', source: commonJsFacade(file, url === mainUrl), shortCircuit: true }
  }
  return after(next(url, context), (result) =>
    result.format === 'module' && result.source ? { ...result, source: withPrelude(result.source) } : result,
  )
}

/** Defines those names that the module uses and does not declare. All goes on its first line, so no line moves. */
function withPrelude(given: NonNullable<LoadFnOutput['source']>): string {
  const source = typeof given === 'string' ? given : new TextDecoder().decode(given)
  const lacks = (name: string): boolean =>
    new RegExp(`(?<![\\w$.])${name}(?:${name === 'require' ? '[.(]' : '\\b'})`).test(source) &&
    !new RegExp(
      `(?:\\b(?:const|let|var|function|import|as)\\s+(?:\\{[^}]*)?|,\\s*(?=${name}\\s*=))\\b${name}\\b`,
    ).test(source)
  const names = Object.entries(PRELUDES).filter(([name]) => lacks(name))
  const prelude = names.map(([, code]) => code).join('') + (source.includes('import.meta.env') ? ENV : '')
  return source.replace(/^(?:#!.*\n)?/, (shebang) => shebang + prelude)
}
