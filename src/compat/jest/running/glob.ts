// `import.meta.glob` for a project whose files do not go through Vite.
import { dirname, join, relative, resolve } from 'node:path'
import { escapePath, globSync } from 'tinyglobby'
import { misuse } from '../../../core/matchers.js'
import { loadLate } from '../../../hosts/node/real.js'
import type { ModuleRequest, Registry } from '../../../loader/registry/registry.js'
import { namespaceOf } from '../../../loader/registry/tools.js'
import { withSlashes } from '../../../support/files.js'
import { listOf } from '../../../support/lists.js'
import { unsupported } from '../flavour.js'
import type { ProjectSettings } from '../project.js'

/** The options of Vite's. */
interface GlobOptions {
  eager?: boolean
  import?: string
  query?: string | Record<string, string>
  as?: string
  base?: string
  exhaustive?: boolean
}

/** The arguments of a call. */
export type GlobCall = [patterns: string | string[], options?: GlobOptions]

/** One file that a glob has found. */
interface Match {
  key: string
  specifier: string
  /** The export to take, in place of the whole module. */
  name: string | undefined
}

/** The files for a call in `importer`, in the order of their paths. */
function matchesOf([patterns, options = {}]: GlobCall, importer: string, project: ProjectSettings): Match[] {
  const { root } = project
  const { eager: _, as, query = as ?? '', import: wanted, base, exhaustive = false, ...others } = options
  for (const name of Object.keys(others))
    throw unsupported(`the option ${name} of import.meta.glob`, 'leave it out')
  const inFolder = (folder: string, glob: string): string => {
    const [, up = '', rest] = /^((?:\.\.?\/)*)(.*)/s.exec(glob) as string[]
    return `${escapePath(withSlashes(resolve(folder, up)))}/${rest}`
  }
  const start = base?.startsWith('/') ? join(root, base) : resolve(dirname(importer), base ?? '')
  function absolute(glob: string): string {
    if (glob.startsWith('/')) return inFolder(root, glob.slice(1))
    if (/^\.\.?\//.test(glob)) return inFolder(start, glob)
    if (glob.startsWith('**')) return glob
    for (const { pattern, targets } of project.resolve.aliases ?? []) {
      const mapped = withSlashes(
        glob.replace(new RegExp(pattern.source, pattern.flags), targets[0] as string),
      )
      if (mapped === glob) continue
      return mapped.startsWith(withSlashes(root)) ? inFolder(root, mapped.slice(root.length + 1)) : mapped
    }
    throw misuse(`the glob "${glob}" must start with "/", "./" or an alias`)
  }
  const globs = listOf(patterns)
  const included = globs.filter((glob) => !glob.startsWith('!'))
  const excluded = globs.filter((glob) => glob.startsWith('!')).map((glob) => absolute(glob.slice(1)))
  const fromRoot = (glob: string): string => (glob.startsWith('**') ? inFolder(root, glob) : glob)
  const files = globSync(included.map(absolute).map(fromRoot), {
    cwd: root,
    absolute: true,
    dot: exhaustive,
    expandDirectories: false,
    ignore: [
      ...excluded,
      ...(exhaustive || included.some((glob) => glob.includes('node_modules')) ? [] : ['**/node_modules/**']),
    ],
  })
  const isRelative = base !== undefined || globs.every((glob) => '.!'.includes(glob[0] as string))
  const keyOf = (file: string): string => {
    const path = withSlashes(relative(isRelative ? start : root, file))
    return path.startsWith('../') ? path : `${isRelative ? '.' : ''}/${path}`
  }
  const search = (typeof query === 'string' ? query : String(new URLSearchParams(query))).replace(
    /^\??(?=.)/,
    '?',
  )
  const name = wanted ?? (as === 'raw' || as === 'url' ? 'default' : undefined)
  return files
    .filter((file) => resolve(file) !== importer)
    .sort()
    .map((file) => ({ key: keyOf(file), specifier: file + search, name: name === '*' ? undefined : name }))
}

/** The modules of an eager call. The importer's code asks for them first, at a point where it can wait. */
export function globRequests(
  call: GlobCall,
  importer: string,
  project: ProjectSettings,
  registry: Registry,
): ModuleRequest[] {
  const matches = call[1]?.eager ? loadLate(() => matchesOf(call, importer, project)) : []
  return matches.map(({ specifier }) => registry.request(specifier, importer, true))
}

/** What a call gives: for each file its exports, or a function that imports it. */
export function importGlob(
  call: GlobCall,
  importer: string,
  project: ProjectSettings,
  registry: Registry,
): object {
  const entries = loadLate(() => matchesOf(call, importer, project)).map(({ key, specifier, name }) => {
    const pick = (exports: unknown): unknown => (name ? namespaceOf(exports)[name] : namespaceOf(exports))
    if (!call[1]?.eager) return [key, () => registry.import(specifier, importer).then(pick)]
    return [
      key,
      pick(registry.atOnce(registry.load(registry.request(specifier, importer, true), true), specifier)),
    ]
  })
  return Object.fromEntries(entries)
}
