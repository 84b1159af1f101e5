// What the hooks do for a Jest or Vitest suite whose modules Node loads. Node's rules hold for all that Node can run. These
// only add what it would refuse: JavaScript that was written for Babel, and what Vitest allows in an ES module.
import { pathToFileURL } from 'node:url'
import { cached } from '../cache.js'
import { declaredFormatOf, isCode, isTypeScript, readSource, toJson } from '../disk.js'
import { hasCompiler } from '../esbuild.js'
import { outlineOf } from '../outline.js'
import { compileToCommonJs, compileToModule } from './compile.js'
import { exportsOf } from './exported-names.js'
import { formatOf } from './format.js'
import { RUNTIME_CODE } from './runtime.js'
import { isInSuite, state } from './state.js'

/** What an ES module needs from the hooks. */
interface Needs {
  /** Those of `require`, `__filename` and `__dirname` that it uses. */
  commonJsNames: string[]
  hasEnv: boolean
  /** For each specifier, the names that it takes. */
  taken: [specifier: string, names: string[]][]
}

const DEFINITIONS: Record<string, string> = {
  require: "process.getBuiltinModule('node:module').createRequire(import.meta.url)",
  __filename: 'import.meta.filename',
  __dirname: 'import.meta.dirname',
}

/** For each ES module of the suite, by its URL, the names that it takes from each specifier. */
const takenByUrl = new Map<string, Map<string, string[]>>()

/** Whether Jest takes a file for CommonJS, although its package is one of ES modules. */
export function isStrayCommonJs(file: string): boolean {
  if (!file.endsWith('.js') || declaredFormatOf(file) !== 'module') return false
  const { isModule, hasImportMeta, usesCommonJs } = outlineOf(file)
  if (isModule || hasImportMeta || !usesCommonJs) return false
  return cached(file, 'is-script', readSource(file), () => {
    try {
      return Boolean(require('node:vm').compileFunction(readSource(file).replace(/^#!/, '//')))
    } catch {
      return false
    }
  })
}

/** Whether a JavaScript file is one that Babel would turn into CommonJS. */
export function isForBabel(file: string): boolean {
  if (!file.endsWith('.js') || declaredFormatOf(file) === 'module') return false
  const { isModule, hasJsx } = outlineOf(file)
  return isModule || hasJsx
}

/** The CommonJS that is run for a JavaScript file of the suite, where Node would do otherwise. */
export function commonJsOf(file: string): string | undefined {
  if (isStrayCommonJs(file)) return readSource(file)
  if (!hasCompiler() || !isForBabel(file) || formatOf(file) === 'module') return undefined
  return compileToCommonJs(file).code || undefined
}

function readNeeds(code: string): Needs {
  const { parseModule, walk }: typeof import('../compile/syntax.js') = require('../compile/syntax.js')
  const { commonJsNamesIn }: typeof import('../compile/references.js') = require('../compile/references.js')
  const { readLinks }: typeof import('../link/read-links.js') = require('../link/read-links.js')
  try {
    const program = parseModule(code)
    const { requests, imports, exports } = readLinks(program, code, 'default')
    const taken = new Map<string, string[]>()
    for (const entry of [...imports, ...exports]) {
      if (!('request' in entry) || entry.taken === undefined) continue
      const specifier = requests[entry.request]?.specifier as string
      taken.set(specifier, [...new Set([...(taken.get(specifier) ?? []), entry.taken])])
    }
    let [hasMeta, namesEnv] = [false, false]
    walk(program, (node) => {
      hasMeta ||= node.type === 'MetaProperty'
      namesEnv ||= node.type === 'Identifier' && node.name === 'env'
    })
    return { commonJsNames: commonJsNamesIn(program), hasEnv: hasMeta && namesEnv, taken: [...taken] }
  } catch {
    // Node says what is wrong with it.
    return { commonJsNames: [], hasEnv: false, taken: [] }
  }
}

/** The code of an ES module, with the names that Vitest gives it. They go on its first line, so no line moves. */
export function moduleOfSuite(file: string, url: string, source: string, isMain: boolean): string {
  const hasJsx = !isTypeScript(file) && hasCompiler() && outlineOf(file).hasJsx
  const code = hasJsx ? compileToModule(file, source).code : source
  const { commonJsNames, hasEnv, taken } = cached(file, 'needs', code, () => readNeeds(code))
  // A tool such as esmock marks its copies by a query, and must see the real URLs of what they import.
  if (!/\?(?!reset=\d+$)/.test(url)) takenByUrl.set(url, new Map(taken))
  const definitions = commonJsNames.map((name) => `const ${name} = ${DEFINITIONS[name]};`)
  if (hasEnv) definitions.push(`import.meta.env = ${RUNTIME_CODE}.suite.env;`)
  const ending = isMain ? `\n;${RUNTIME_CODE}.suite.onMainLoaded()` : ''
  return definitions.join('') + code.replace(/^#!/, '//') + ending
}

/**
 * The URL that an ES module of the suite gets for an import. After `resetModules` the project's files have new ones. For
 * CommonJS it may be a stand-in, since Node only finds the names that it can see in the text.
 */
export function urlInSuite(url: string, file: string, specifier: string, parentUrl: string): string {
  const isOwn = isInSuite(file)
  const fresh =
    isOwn && state.resets > 0 ? `${url}${url.includes('?') ? '&' : '?'}reset=${state.resets}` : url
  const taken = takenByUrl.get(parentUrl)?.get(specifier)
  if (!taken || !isCode(file) || isTypeScript(file) || declaredFormatOf(file) === 'module') return fresh
  if (!isOwn)
    return url === pathToFileURL(file).href && !isOurs(file) ? standIn(url, specifier, taken, true) : url
  if (isForBabel(file)) return fresh
  const { names, assigned, isComplete } = exportsOf(file)
  const unseen = taken.filter((name) => name !== 'default' && !assigned.includes(name))
  const possible = isComplete ? unseen.filter((name) => names.includes(name)) : unseen
  return possible.length > 0 ? standIn(fresh, specifier, possible, false) : fresh
}

const isOurs = (file: string): boolean => file.startsWith(state.suite?.library as string)

/** Of a package, as under Vitest, any name may be imported, and the default is its own if it has `__esModule`. */
function standIn(url: string, specifier: string, names: string[], isPackage: boolean): string {
  const from = toJson(url)
  const own = isPackage ? "all.default?.__esModule && 'default' in all.default ? all.default.default : " : ''
  const lines = [`import * as all from ${from}`, `export * from ${from}`, `export default ${own}all.default`]
  for (const [index, name] of names.filter((one) => one !== 'default').entries()) {
    const key = toJson(name)
    const missing = toJson(`The requested module '${specifier}' does not provide an export named '${name}'`)
    if (!isPackage)
      lines.push(`if (!(${key} in all || ${key} in Object(all.default))) throw new SyntaxError(${missing})`)
    lines.push(
      `const _${index} = ${key} in all ? all[${key}] : all.default?.[${key}]`,
      `export { _${index} as ${key} }`,
    )
  }
  return `data:text/javascript,${encodeURIComponent([...lines, '//# sourceURL=node:tapwright/facade'].join('\n'))}`
}
