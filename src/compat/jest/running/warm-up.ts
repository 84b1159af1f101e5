// Loading Babel takes far longer than transforming a file with it. With a cold cache every test process would load it,
// so the command transforms what the tests import, once for each state of the transformers.
import { isAbsolute } from 'node:path'
import { cached } from '../../../loader/cache.js'
import { isInPackage, readSource, toJson } from '../../../loader/disk.js'
import { ImportGraph } from '../../../loader/graph.js'
import type { JestLoading, ProjectSettings } from '../project.js'
import { installJestModules } from './jest-modules.js'

/** For fewer test files than this, it does not pay. */
const MANY_FILES = 4

/** Fills the cache for these test files. */
export function warmUp(project: ProjectSettings, loading: JestLoading, files: string[]): void {
  if (files.length < MANY_FILES) return
  cached(files[0] as string, 'warm', toJson(loading.transforms), () => {
    const { resolver, optionsOf } = installJestModules(project, loading, project.root, ['node']).rules
    const graph = new ImportGraph(({ imports }, file) =>
      imports
        .flatMap((name) => resolver.resolveAll(name, file))
        .filter((id) => isAbsolute(id) && !isInPackage(id)),
    )
    for (const file of graph.reach([...project.earlySetupFiles, ...project.setupFiles, ...files])) {
      try {
        optionsOf(file)?.transform?.run(readSource(file))
      } catch {
        // A test that loads the file reports what is wrong with it.
      }
    }
    return true
  })
}
