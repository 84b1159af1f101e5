// What Vitest lets an ES module of the project do, beyond Node's rules.
import type { LoadFnOutput } from 'node:module'

/** What Vitest gives each ES module of the project, by the name that shows a need for it. */
const PRELUDES = {
  __dirname: 'const __dirname = import.meta.dirname;',
  __filename: 'const __filename = import.meta.filename;',
  require: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);",
}
const ENV =
  "import.meta.env = new Proxy({ MODE: 'test', DEV: true, PROD: false, SSR: true }, " +
  '{ get: (vite, key) => process.env[key] ?? vite[key], set: (_, key, value) => Reflect.set(process.env, key, value) });'

const USE = /__dirname\b|__filename\b|require(?=[.(])/g

function declares(source: string, name: string): boolean {
  const keyword = String.raw`\b(?:const|let|var|function|import|as)\s+(?:\{[^}]*)?`
  return new RegExp(String.raw`${keyword}\b${name}\b|,\s*${name}\s*=`).test(source)
}

/** Defines those names that the module uses and does not declare. All goes on its first line, so no line moves. */
export function withPrelude(given: NonNullable<LoadFnOutput['source']>): string {
  const source = typeof given === 'string' ? given : new TextDecoder().decode(given)
  const used: string[] = source.match(USE) ?? []
  const names = Object.entries(PRELUDES).filter(([name]) => used.includes(name) && !declares(source, name))
  const prelude = names.map(([, code]) => code).join('') + (source.includes('import.meta.env') ? ENV : '')
  return prelude === '' ? source : source.replace(/^(?:#!.*\n)?/, (shebang) => shebang + prelude)
}

/** An `import` statement's default name, its names in braces, and its package. */
const IMPORT = /\bimport\s+([\w$]+)?[\s,]*(?:\{([^}]*)\})?\s*from\s*['"]([^'"]+)['"]/g

/**
 * The URL of a stand-in for a CommonJS package, with the names that `importer` takes from it. Node only finds the
 * names that it can see in the package's text, and does not honour `__esModule`.
 */
export function standInFor(specifier: string, url: string, importer: string): string | undefined {
  const statements = [...importer.matchAll(IMPORT)].filter((match) => match[3] === specifier)
  if (statements.length === 0) return undefined
  const listed = statements.flatMap(([, , list = '']) =>
    list.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '').split(','),
  )
  const names = new Set(
    listed.flatMap((item) => /^\s*(?:type\s+)?(?!default\b)([\w$]+)/.exec(item)?.[1] ?? []),
  )
  const from = JSON.stringify(url)
  const lines = [
    `import * as all from ${from}; export * from ${from}`,
    "export default all.default?.__esModule && 'default' in all.default ? all.default.default : all.default",
    ...[...names].map(
      (name) => `const _${name} = all.${name} ?? all.default?.${name}; export { _${name} as ${name} }`,
    ),
  ]
  return `data:text/javascript,${encodeURIComponent(lines.join('\n'))}`
}
