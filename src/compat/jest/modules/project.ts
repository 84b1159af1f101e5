// Tells the files that Jest or Vitest would transform from those that they leave to Node.
import { sep } from 'node:path'
import { compileFunction } from 'node:vm'
import { compileToCommonJs, hasModuleSyntax } from '../../../loader/compile.js'
import { isInPackage, readSource } from '../../../loader/disk.js'
import { packageTypeOf } from '../../../loader/format.js'

/** What the hooks need to know. On older versions of Node they run in a thread, which gets a copy. */
export interface HookSettings {
  /** The file that answers for each package. */
  aliases: Record<string, string>
  /** The working directory, and the test file's package if that is an installed one. */
  roots: string[]
  /** The folder of our own built files, which is in no `node_modules` when the package is linked. */
  library: string
  hasCompiler: boolean
  /** One number, which counts the calls of `resetModules`. */
  resets: Int32Array
}

/** Whether the file is the project's own. The project itself may lie in a `node_modules`. */
export function isOwn(file: string, { roots, library }: HookSettings): boolean {
  const isInRoot = (root: string): boolean =>
    file.startsWith(root + sep) && !isInPackage(file.slice(root.length))
  return !file.startsWith(library + sep) && (!isInPackage(file) || roots.some(isInRoot))
}

/**
 * The CommonJS that Jest would run for a JavaScript file, where Node would do otherwise. A file that was written
 * for Babel may mix `import` with `require`, have JSX, and expect `__esModule` to be honoured.
 */
export function commonJsOf(file: string, settings: HookSettings): string | undefined {
  if (!settings.hasCompiler || !file.endsWith('.js') || !isOwn(file, settings)) return undefined
  const source = readSource(file)
  if (packageTypeOf(file) === 'module') {
    // Jest takes a file with `require` for CommonJS, whatever its package says.
    const usesCommonJs = !hasModuleSyntax(source) && /\brequire\(|\bmodule\.exports\b/.test(source)
    return usesCommonJs && isCommonJs(source) ? source : undefined
  }
  const mayNeedBabel = hasModuleSyntax(source) || /<\/[\w.]*>|\/>/.test(source)
  return mayNeedBabel && !isCommonJs(source) ? compileToCommonJs(file, source) : undefined
}

/** Whether a file of an installed package is CommonJS by its name or its package's `type`. */
export function isCommonJsPackage(file: string): boolean {
  return file.endsWith('.cjs') || (file.endsWith('.js') && packageTypeOf(file) !== 'module')
}

/** What looks like an import or a tag may be part of a comment or a string. */
function isCommonJs(source: string): boolean {
  try {
    return Boolean(compileFunction(source.replace(/^#!/, '//')))
  } catch {
    return false
  }
}
