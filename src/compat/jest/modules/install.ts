// Has `import` and `require` treat a suite's files as Jest and Vitest do.
import { builtFile } from '../../../hosts/node/paths.js'
import { isTypeScript } from '../../../loader/disk.js'
import { enableTypeScript, hasCompiler, hasHooksInThread } from '../../../loader/loader.js'
import { Module, runCompiled } from '../../../loader/require-hooks.js'
import { commonJsOf, type HookSettings } from './project.js'
import { modules } from './reset.js'

/**
 * Changes two of esbuild's helpers so that, as with tsc and Babel, a test can spy on a compiled module's exports:
 * they can be redefined, and `import * as` gives the exports themselves and no copy.
 */
function withOpenExports(code: string): string {
  return code
    .replace('__defProp(to, key, { get:', '__defProp(to, key, { configurable: true, get:')
    .replace('var __toESM = (mod, isNodeMode, target) =>', '$& !isNodeMode && mod?.__esModule ? mod :')
}

function hookRequire(settings: HookSettings): void {
  const { _resolveFilename: resolveFilename, _extensions: extensions } = Module
  Module._resolveFilename = function (request, ...rest) {
    const alias = Object.hasOwn(settings.aliases, request) && settings.aliases[request]
    return alias || resolveFilename.call(this, request, ...rest)
  }
  const compile = Module.prototype._compile
  Module.prototype._compile = function (code, ...rest) {
    return compile.call(this, this.importMeta ? withOpenExports(code) : code, ...rest)
  }
  const loadJavaScript = extensions['.js']
  extensions['.js'] = function (module, file) {
    const code = commonJsOf(file, settings)
    return code ? runCompiled(module, file, code) : loadJavaScript?.call(this, module, file)
  }
}

/** Installs the hooks, with the TypeScript loader behind them. `aliases` has the file that answers for each package. */
export function hookModules(aliases: Record<string, string>): void {
  if (modules.settings) return
  const resets = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
  const main = process.argv[1] ?? ''
  const installedAt = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(main)?.[0]
  const roots = [process.cwd(), installedAt ?? []].flat()
  const settings = { aliases, resets, roots, library: builtFile('.'), hasCompiler: hasCompiler() }
  modules.settings = settings
  // A suite in plain JavaScript does without esbuild.
  if (settings.hasCompiler || isTypeScript(main)) enableTypeScript()
  hookRequire(settings)
  const hooks: typeof import('./import-hooks.js') = require('./import-hooks.js')
  hooks.initialize(settings)
  if (hasHooksInThread()) Module.registerHooks?.({ resolve: hooks.resolve, load: hooks.load })
  else hooks.registerInThread(settings)
}
