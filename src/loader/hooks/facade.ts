// An ES module that stands in for a JSON file, or for a file that does not run as an ES module of Node's. It takes
// the values from the one copy that the process has. Node cannot do this itself, as it looks for the exported names
// in the text on disk.

import { isAbsolute } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parseJson, readSource, toJson } from '../disk.js'
import { exportedNames } from './exported-names.js'
import { RUNTIME_CODE } from './runtime.js'

/** The stand-in for a JSON file. Its keys are exports too, as they are in TypeScript. */
export function jsonFacade(file: string): string {
  let names: string[] = []
  try {
    const value = parseJson(readSource(file))
    if (value?.constructor === Object) names = Object.keys(value).filter((name) => !/\p{Cs}/u.test(name))
  } catch {
    // `require` reports that, with the file's name.
  }
  return facade(`Module.createRequire(import.meta.url)(${toJson(file)})`, 'all', names)
}

/** The stand-in for code. `load` is the expression that gives its exports. Nothing imports from the main file. */
export function codeFacade(file: string, load: string, isMain: boolean): string {
  const { names = [], others = [] } = isMain ? {} : exportedNames(file)
  const urls = others.map((id) => (isAbsolute(id) ? pathToFileURL(id).href : id))
  return facade(
    load,
    "all?.__esModule || all?.[Symbol.toStringTag] === 'Module' ? all.default : all",
    [...names],
    urls,
  )
}

function facade(load: string, defaultValue: string, names: string[], others: string[] = []): string {
  const named = names.filter((name) => name !== 'default').map((name) => toJson(name))
  return [
    "const Module = process.getBuiltinModule('node:module')",
    `const all = ${load}`,
    // Node's loader thread, which may import such a file for another tool's hooks, has no runtime.
    `const follow = ${RUNTIME_CODE}?.follow ?? ((update) => update())`,
    `let main; follow(() => { main = ${defaultValue} }); export { main as default }`,
    ...named.map(
      (name, index) =>
        `let _${index}; follow(() => { _${index} = all?.[${name}] }); export { _${index} as ${name} }`,
    ),
    ...others.map((url) => `export * from ${toJson(url)}`),
    // Under the file's own URL, this code would count in the file's coverage.
    '//# sourceURL=node:tapwright/facade',
  ].join('\n')
}
