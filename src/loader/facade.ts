// An ES module that stands in for a JSON file, or for TypeScript that runs as CommonJS. It takes the values from
// `require`, so the process has one copy of them. Node cannot do this itself, as it looks for the exported names
// in the text on disk.
import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { compileToCommonJs } from './compile.js'
import { isTypeScript, readSource } from './disk.js'
import { resolveImport } from './resolve.js'

/** esbuild lists a module's exports in this form, which is also how people write them. */
const EXPORTS_OBJECT = /\bmodule\.exports = (\{.*\n(?: .*\n)*)/g
const KEY =
  /[{,\n]\s*(?:async |get )?(?:([\p{ID_Start}$_][\p{ID_Continue}$]*)|("[^"\\]*"))(?=\s*(?:[,:(}]|$))/gu
const SPREAD = /\.\.\.require\(("[^"]+")\)/g
const ASSIGNED = /\bexports\.([\w$]+) =/g

// Taken now, because a test may replace them and then import a module.
const { parse, stringify } = JSON

/** The stand-in for a JSON file. Its keys are exports too, as they are in TypeScript. */
export function jsonFacade(file: string): string {
  let names: string[] = []
  try {
    const value = parse(readSource(file))
    if (value?.constructor === Object) names = Object.keys(value).filter((name) => !/\p{Cs}/u.test(name))
  } catch {
    // `require` reports that, with the file's name.
  }
  return facade(`Module.createRequire(import.meta.url)(${stringify(file)})`, 'all', names)
}

/** The stand-in for TypeScript that runs as CommonJS. */
export function commonJsFacade(file: string, isMain: boolean): string {
  const found = { names: [], others: [], seen: new Set<string>() }
  collectExports(file, found)
  const load = `Module._load(${stringify(file)}, undefined, ${isMain})`
  return facade(load, 'all?.__esModule ? all.default : all', found.names, found.others)
}

function facade(load: string, defaultValue: string, names: string[], others: string[] = []): string {
  const named = [...new Set(names)].filter((name) => name !== 'default').map((name) => stringify(name))
  return [
    "const Module = process.getBuiltinModule('node:module')",
    `const all = ${load}`,
    `export default ${defaultValue}`,
    ...named.map((name, index) => `const _${index} = all?.[${name}]; export { _${index} as ${name} }`),
    ...others.map((url) => `export * from ${stringify(url)}`),
    // Under the file's own URL, this code would count in the file's coverage.
    '//# sourceURL=node:tapwright/facade',
  ].join('\n')
}

/** Adds the names that the file exports to `names`, and the JavaScript that it exports all of to `others`. */
function collectExports(file: string, found: { names: string[]; others: string[]; seen: Set<string> }): void {
  if (found.seen.has(file)) return
  found.seen.add(file)
  const code = compileToCommonJs(file) ?? ''
  for (const [, name] of code.matchAll(ASSIGNED)) found.names.push(name as string)
  for (const [, object = ''] of code.matchAll(EXPORTS_OBJECT)) {
    for (const [, name, quoted] of object.matchAll(KEY)) found.names.push(name ?? parse(quoted as string))
    for (const [, quoted] of object.matchAll(SPREAD)) {
      const specifier: string = parse(quoted as string)
      const other = resolveImport(specifier, file) ?? createRequire(file).resolve(specifier)
      if (isTypeScript(other)) collectExports(other, found)
      else found.others.push(other === specifier ? other : pathToFileURL(other).href)
    }
  }
}
