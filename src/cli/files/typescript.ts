// When the command turns the TypeScript loader on. Plain JavaScript runs without it, and so by Node's own rules.
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { builtFile } from '../../hosts/node/paths.js'
import { loadLate } from '../../hosts/node/real.js'
import { kindOf } from './kinds.js'
import { requireOnDeno } from './load.js'

const loader = (): typeof import('../../loader/hooks/install.js') =>
  loadLate(() => require('../../loader/hooks/install.js'))

/** A file with no `./` in it, and no string that ends in a dot, has no relative import, so nothing need be loaded to read it. */
function mayImportFiles(file: string): boolean {
  try {
    const bytes = readFileSync(file)
    // The second is how UTF-16 has it.
    return bytes.includes('./') || bytes.includes('.\0/') || bytes.includes(".'") || bytes.includes('."')
  } catch {
    return false
  }
}

/** Whether one of these modules is TypeScript, or is JavaScript whose relative imports lead to some. */
export function needsLoader(modules: string[], cwd: string): boolean {
  const files = modules.map((name) => (name.startsWith('file:') ? fileURLToPath(name) : resolve(cwd, name)))
  if (files.some((file) => kindOf(file) === 'typescript')) return true
  if (!files.some(mayImportFiles)) return false
  const { leadsToTypeScript }: typeof import('../../loader/hooks/need.js') = loadLate(() =>
    require('../../loader/hooks/need.js'),
  )
  return loadLate(() => leadsToTypeScript(files))
}

/** Whether the user has tsx loaded before the tests. It then does all the work. */
export function bringsTsx({ import: imports, nodeArgs }: { import: string[]; nodeArgs: string[] }): boolean {
  const flags = [...imports.map((name) => `--import ${name}`), ...nodeArgs, process.env.NODE_OPTIONS]
  return /(?:^| )--import[ =]tsx(?: |$)/.test(flags.join(' '))
}

/** The flags that give a test process the loader. It throws, with the install command, if `file` cannot be run. */
export function loaderFlags(file: string): string[] {
  loader().checkSupport(file)
  // With `--import`, Node would start every file as an ES module, which is slower.
  return ['--require', builtFile('loader/hooks/preload.js')]
}

/** Turns the loader on in this process. It throws, with the install command, if `file` cannot be run. */
export function startLoader(file: string): void {
  loader().checkSupport(file)
  loader().enableTypeScript()
}

/** What to add to an error from loading TypeScript, if esbuild is missing and might get past it. */
export function adviceOn(error: unknown): string | undefined {
  return loader().strippingAdvice(error)
}

/** Imports a config file. */
export async function importConfig(url: URL): Promise<Record<string, unknown>> {
  if (needsLoader([url.href], process.cwd())) startLoader(url.href)
  return requireOnDeno(url.href) ?? import(url.href)
}
