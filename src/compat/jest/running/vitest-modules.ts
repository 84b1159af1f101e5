// The registry under `--vitest`. It runs the project's files and CommonJS, and leaves most ES modules of packages to Node.

import { dirname, join } from 'node:path'
import { loadLate } from '../../../hosts/node/real.js'
import { worker } from '../../../hosts/node/worker.js'
import {
  declaredFormatOf,
  isCode,
  isInPackage,
  manifestOf,
  nearestFinder,
  readSource,
} from '../../../loader/disk.js'
import { isInProject } from '../../../loader/hooks/state.js'
import type { Work } from '../../../loader/link/work.js'
import { outlineOf } from '../../../loader/outline.js'
import type { CompileOptions } from '../../../loader/registry/compile.js'
import { scopeOf } from '../../../loader/registry/project.js'
import type { ModuleRequest, Registry } from '../../../loader/registry/registry.js'
import { packageNameOf } from '../../../loader/resolve/paths.js'
import { type RequestKind, Resolver } from '../../../loader/resolve/resolver.js'
import { tsconfigsFor } from '../../../loader/resolve/tsconfig.js'
import { behaviourOf } from '../differences.js'
import { installRegistry } from '../modules/install.js'
import { viteEnvironment } from '../modules/meta.js'
import { matchesAny, type ProjectSettings, type ViteLoading } from '../project.js'
import type { GlobCall } from './glob.js'
import { VIRTUAL } from './questions.js'
import type { ViteClient } from './vite-client.js'

/** The ids that a registry or Node can load as they are. */
const PLAIN = /^(?:node|data|virtual):|\.(?:[cm]?[jt]s|[jt]sx|json|node)$|[\\/][^.?]+$/
/** What Vite's code for a page may call on `import.meta.hot`. */
const HOT = ['accept', 'acceptExports', 'dispose', 'prune', 'decline', 'invalidate', 'on', 'off', 'send']

const assets = (): typeof import('./assets.js') => loadLate(() => require('./assets.js'))

/** Whether an ES module of a package is meant for tests. Node would give it the real Vitest. */
function needsVitest(file: string): boolean {
  if (String(manifestOf(file)?.fields.name).includes('vitest')) return true
  const source = readSource(file)
  return source.includes('vitest') && outlineOf(file, source).imports.includes('vitest')
}

const nearestTsconfig = nearestFinder('tsconfig.json')

/** Vite asks only the nearest tsconfig.json, and those that it refers to for the files that they include. */
function compileOptionsFor(file: string, { compile, compileJsx }: ViteLoading): CompileOptions {
  const options = file.endsWith('.jsx') ? compileJsx : compile
  const tsconfig = nearestTsconfig(dirname(file))
  const isSolution = tsconfigsFor(file, tsconfig)[0]?.config.files?.length === 0
  return { ...options, tsconfig, hasAnyTsconfig: Boolean(options.hasAnyTsconfig) && !isSolution }
}

function resolverFor(
  { root, resolve }: ProjectSettings,
  { webConditions, deduped }: ViteLoading,
  isWeb: boolean,
): Resolver {
  class Deduping extends Resolver {
    override resolve(
      specifier: string,
      importer: string,
      kind: RequestKind,
      isImport = kind === 'import',
    ): string {
      const isDeduped = isImport && !isInPackage(importer) && deduped.includes(packageNameOf(specifier))
      return super.resolve(specifier, isDeduped ? join(root, 'package.json') : importer, kind, isImport)
    }
  }
  const rules = isWeb ? { ...resolve, conditions: webConditions } : resolve
  return deduped.length > 0 ? new Deduping(rules, loadLate) : new Resolver(rules, loadLate)
}

/** Installs the registry for one test file. Node cannot forget a module, so none is left to it where files follow. */
export function installVitestModules(
  project: ProjectSettings,
  loading: ViteLoading,
  testFile: string,
  isShared: boolean,
  isWeb = false,
): Registry {
  const { root } = project
  const scope = scopeOf(testFile)
  const usual = resolverFor(project, loading, isWeb)
  let vite: ViteClient | undefined
  if (loading.server !== undefined) {
    const client: typeof import('./vite-client.js') = require('./vite-client.js')
    vite = new client.ViteClient(usual, { server: loading.server, isWeb })
  }
  const isOwn = (file: string): boolean =>
    (isInProject(file, scope) && !matchesAny(loading.external, file)) ||
    matchesAny(loading.inlined, file) ||
    Boolean(vite?.has(file))

  const { refusesNestedHoisting } = behaviourOf('vitest')
  function optionsOf(file: string, id = file): CompileOptions | undefined {
    if (vite?.has(id)) return { ...vite.optionsOf(id), refusesNestedHoisting }
    if (isOwn(file)) return { ...compileOptionsFor(file, loading), refusesNestedHoisting }
    const isModule = isCode(file) && declaredFormatOf(file) === 'module'
    if (isModule && loadLate(() => needsVitest(file))) return {}
    return isModule && (isShared || worker.current) ? { asInNode: true, isExternal: true } : undefined
  }

  function* fetchAndLoad(request: ModuleRequest, isSync: boolean): Work {
    yield* (vite as ViteClient).fetch(request.id)
    return yield* registry.loadActual(request, isSync, request.id === testFile)
  }

  function loadOther(request: ModuleRequest, isSync: boolean): Work | undefined {
    const { id, isImport } = request
    if (vite?.has(id)) return undefined
    const isVirtual = vite !== undefined && id.startsWith(VIRTUAL)
    if (PLAIN.test(id) && !isVirtual) {
      const isForVite = vite && isImport && !/^(?:node|data|virtual):|\.node$/.test(id) && isOwn(id)
      return isForVite ? fetchAndLoad(request, isSync) : undefined
    }
    if (vite && isImport && !assets().isUnreadStyle(id, loading)) return fetchAndLoad(request, isSync)
    return assets().loadAsset(request, registry, root, loading)
  }

  const globber = (): typeof import('./glob.js') => loadLate(() => require('./glob.js'))
  const globs = {
    glob(this: ImportMeta, ...call: GlobCall) {
      return globber().importGlob(call, this.filename, project, registry)
    },
    globRequests(this: ImportMeta, ...call: GlobCall) {
      return globber().globRequests(call, this.filename, project, registry)
    },
  }
  const hot = vite &&
    isWeb && { hot: { ...Object.fromEntries(HOT.map((name) => [name, () => {}])), data: {} } }
  const registry: Registry = installRegistry(
    {
      resolver: vite ?? usual,
      kindOf: () => 'import',
      optionsOf,
      loadOther,
      importMeta: { env: viteEnvironment(), ...globs, ...hot },
    },
    { root, isOwn },
    // What Node imports must meet the same copies of CommonJS packages, such as React.
    isShared ? Object.create(null) : undefined,
  )
  return registry
}
