// The registry under `--vitest`. It runs the project's files and CommonJS, and leaves most ES modules of packages to Node.
import { loadLate } from '../../../hosts/node/real.js'
import { declaredFormatOf, isCode, manifestOf, readSource } from '../../../loader/disk.js'
import { isInProject } from '../../../loader/hooks/state.js'
import { outlineOf } from '../../../loader/outline.js'
import type { CompileOptions } from '../../../loader/registry/compile.js'
import { scopeOf } from '../../../loader/registry/project.js'
import type { Registry } from '../../../loader/registry/registry.js'
import { Resolver } from '../../../loader/resolve/resolver.js'
import { missing } from '../flavour.js'
import { installRegistry } from '../modules/install.js'
import { viteEnvironment } from '../modules/meta.js'
import { matchesAny, type ProjectSettings, type ViteLoading } from '../project.js'

/** The ids that a registry or Node can load as they are. */
const PLAIN = /^(?:node|data|virtual):|\.(?:[cm]?[jt]s|[jt]sx|json|node)$|[\\/][^.?]+$/

const assets = (): typeof import('./assets.js') => loadLate(() => require('./assets.js'))

/** Whether an ES module of a package is meant for tests. Node would give it the real Vitest. */
function needsVitest(file: string): boolean {
  if (String(manifestOf(file)?.fields.name).includes('vitest')) return true
  const source = readSource(file)
  return source.includes('vitest') && outlineOf(file, source).imports.includes('vitest')
}

/** Installs the registry for one test file. Node cannot forget a module, so with `isShared` none is left to it. */
export function installVitestModules(
  { root, resolve }: ProjectSettings,
  loading: ViteLoading,
  testFile: string,
  isShared: boolean,
): Registry {
  const scope = scopeOf(testFile)
  const isOwn = (file: string): boolean => isInProject(file, scope) || matchesAny(loading.inlined, file)
  function optionsOf(file: string): CompileOptions | undefined {
    if (isOwn(file)) return loading.compile
    const isModule = isCode(file) && declaredFormatOf(file) === 'module'
    return isModule && (isShared || loadLate(() => needsVitest(file))) ? {} : undefined
  }
  const registry: Registry = installRegistry(
    {
      resolver: new Resolver(resolve, loadLate),
      kindOf: () => 'import',
      optionsOf,
      loadOther: (request) =>
        PLAIN.test(request.id) ? undefined : assets().loadAsset(request, registry, root, loading),
      importMeta: { env: viteEnvironment(), ...missing('import.meta.', 'glob', 'import the files by name') },
    },
    { root, isOwn },
    // What Node imports must meet the same copies of CommonJS packages, such as React.
    isShared ? Object.create(null) : undefined,
  )
  return registry
}
