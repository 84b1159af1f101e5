// Whether JavaScript needs the loader. Without it, it runs by Node's own rules.
import { isInPackage, isTypeScript } from '../disk.js'
import { hasCompiler } from '../esbuild.js'
import { ImportGraph } from '../graph.js'
import { resolvePath, splitSuffix } from '../resolve/paths.js'

const graph = new ImportGraph(({ imports }, file) =>
  imports
    .filter((specifier) => specifier.startsWith('.'))
    .flatMap((specifier) => resolvePath(splitSuffix(specifier)[0], file) ?? [])
    .filter((path) => !isInPackage(path)),
)

/** Whether the relative imports of these files lead to TypeScript that the loader can compile. */
export function leadsToTypeScript(files: string[]): boolean {
  return [...graph.reach(files)].some(isTypeScript) && hasCompiler()
}
