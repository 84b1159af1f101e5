// Whether a run without a config needs a registry for its modules. Without one, Node's own loader runs them.
import { statSync } from 'node:fs'
import { isAbsolute, join } from 'node:path'
import {
  declaredFormatOf,
  entryAt,
  isCode,
  isTypeScript,
  manifestOf,
  readSource,
  START,
} from '../../../loader/disk.js'
import { hasCompiler } from '../../../loader/esbuild.js'
import { ImportGraph } from '../../../loader/graph.js'
import { compileToCommonJs } from '../../../loader/hooks/compile.js'
import { formatOf } from '../../../loader/hooks/format.js'
import { isForBabel } from '../../../loader/hooks/suite-files.js'
import { type Outline, outlineOf } from '../../../loader/outline.js'
import { USUAL_RULES } from '../../../loader/registry/project.js'
import { isLibrary } from '../../../loader/registry/registry.js'
import { isPath } from '../../../loader/resolve/paths.js'
import { filesBelow } from '../../../support/files.js'
import { LIBRARIES } from './install.js'

/** A larger file of a package is a bundle, and no helper for tests. */
const LARGEST_HELPER = 200_000
/** In a larger project, an import of a computed name is taken to lead to a mock without looking. */
const MOST_FILES = 2000

const { resolver } = USUAL_RULES

/** The modules that Node's flags load before the main file. */
export function preloads(): string[] {
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS?.split(' ') ?? [])]
  return flags.flatMap((flag, index) => {
    const [, inline] = /^--(?:import|require)=(.*)/.exec(flag) ?? []
    return inline ?? (['--import', '--require', '-r'].includes(flag) ? (flags[index + 1] ?? []) : [])
  })
}

function isAboutTests(file: string): boolean {
  const { name, keywords, dependencies, peerDependencies } = manifestOf(file)?.fields ?? {}
  const words = [name, keywords, Object.keys({ ...Object(dependencies), ...Object(peerDependencies) })]
  return /test|jest|mock|setup/.test(String(words))
}

/** The outlines of the project's files that these lead to, and of the files of packages that may be helpers for tests. */
function outlinesFrom(roots: string[], isOwn: (file: string) => boolean): Map<string, Outline> {
  const outlines = new Map<string, Outline>()
  const isWorthReading = (id: string): boolean =>
    isAbsolute(id) && isCode(id) && !isLibrary(id) && (isOwn(id) || statSync(id).size < LARGEST_HELPER)
  const graph = new ImportGraph((outline, file) => {
    outlines.set(file, outline)
    const followed = isOwn(file) ? outline.imports : isAboutTests(file) ? outline.imports.filter(isPath) : []
    return followed
      .filter((specifier) => !Object.hasOwn(LIBRARIES, specifier))
      .flatMap((specifier) => resolver.resolveAll(specifier, file))
      .filter(isWorthReading)
  })
  graph.reach(roots.filter(isWorthReading))
  return outlines
}

const mayReplace = ({ replacesModules, spiesOnExports }: Outline): boolean =>
  replacesModules || spiesOnExports

/** Whether any file of the project may replace a module. An import of a computed name may lead to any of them. */
function projectMayReplace(): boolean {
  const skips = (name: string): boolean => name === 'node_modules' || name.startsWith('.')
  const files = filesBelow(START, { skips, onError() {} }).filter(isCode)
  const mayReplaceIn = (file: string): boolean => {
    const source = readSource(file)
    // Most files need no lexer to show that they do not.
    return /mock|spy|stub|replace|actual|isolate|hoisted/i.test(source) && mayReplace(outlineOf(file, source))
  }
  return files.length > MOST_FILES || files.some(mayReplaceIn)
}

/** Whether some of the project's files can only run in a registry, which needs no esbuild and can wait for any import. */
function isBeyondHooks(own: [string, Outline][], roots: string[]): boolean {
  const isCompiled = (file: string): boolean => isTypeScript(file) || isForBabel(file)
  if (!hasCompiler()) {
    const mixes = own.some(
      ([file, { usesCommonJs }]) => usesCommonJs || declaredFormatOf(file) === 'commonjs',
    )
    return own.some(([file, { hasJsx }]) => isTypeScript(file) || hasJsx || (mixes && isForBabel(file)))
  }
  const compiled = own.filter(([file]) => isCompiled(file) && declaredFormatOf(file) !== 'module')
  if (compiled.length === 0) return false
  const cannotBeRequired = ([file, { hasAwait }]: [string, Outline]): boolean =>
    (hasAwait && compileToCommonJs(file).code === '') ||
    (!declaredFormatOf(file) && isCompiled(file) && formatOf(file) === 'module')
  return own
    .filter(([file]) => !roots.includes(file) || declaredFormatOf(file) === 'commonjs')
    .some(cannotBeRequired)
}

/** Whether the run that starts with these test files and set-up modules needs a registry. In doubt, it does. */
export function needsRegistry(files: string[], setUp: string[], isOwn: (file: string) => boolean): boolean {
  const find = (specifier: string): string[] => resolver.resolveAll(specifier, join(START, '[import]'))
  try {
    const tests = files.flatMap(find)
    if (tests.length === 0 || tests.some((file) => entryAt(file) !== 'file' || !isOwn(file))) return true
    const roots = [...tests, ...setUp.flatMap(find)]
    const outlines = [...outlinesFrom(roots, isOwn)]
    const own = outlines.filter(([file]) => isOwn(file))
    const usesMocker = ([file, outline]: [string, Outline]): boolean =>
      isOwn(file) ? mayReplace(outline) : outline.namesMocker && mayReplace(outline)
    return (
      outlines.some(usesMocker) ||
      (own.some(([, { hasComputedImport }]) => hasComputedImport) && projectMayReplace()) ||
      isBeyondHooks(own, tests)
    )
  } catch {
    // The registry reports a file that cannot be read or compiled, when its turn comes.
    return true
  }
}
