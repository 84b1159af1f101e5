// `--import tapwright/jest/register`: runs the files of a Jest or Vitest suite as they are, and reads no config.

import { isMainThread } from 'node:worker_threads'
import { currentRun, withRun } from '../../core/run.js'
import { watchForEarlyEnd } from '../../hosts/node/index.js'
import { warn } from '../../hosts/node/output/output.js'
import { declaredFormatOf, isCode, isTypeScript, START } from '../../loader/disk.js'
import { hasCompiler } from '../../loader/esbuild.js'
import { enableTypeScript, serveSuite } from '../../loader/hooks/install.js'
import type { SuiteRuntime } from '../../loader/hooks/runtime.js'
import { isInProject, tell } from '../../loader/hooks/state.js'
import { isStrayCommonJs } from '../../loader/hooks/suite-files.js'
import type { CompileOptions } from '../../loader/registry/compile.js'
import { scopeOf, USUAL_RULES } from '../../loader/registry/project.js'
import { sharedRun } from '../../loader/registry/state.js'
import { takeAdviceOnUnread } from './config/files.js'
import { pragmasOf } from './environments/pragmas.js'
import { unsupported } from './flavour.js'
import { installRegistry, LIBRARIES, modules } from './modules/install.js'
import { viteEnvironment } from './modules/meta.js'
import { needsRegistry, preloads } from './modules/need.js'

/** The workers and forks of a test inherit the flag, but they are no test files. */
const isTestProcess = isMainThread && !process.send

/** The process is ended when the queue goes idle, so that must have had work even if the file has no test. */
function onMainLoaded(): void {
  if (isTestProcess) void currentRun()?.declareGroup({ name: '', site: undefined, limit: 0, body() {} })
}

function optionsOf(file: string): CompileOptions {
  const asInNode = isCode(file) && declaredFormatOf(file) === 'module' && !isStrayCommonJs(file)
  return asInNode ? { asInNode, hasCommonJsNames: true } : {}
}

function serveModules(main: string): void {
  const scope = scopeOf(main)
  const isOwn = (file: string): boolean => isInProject(file, scope)
  const { files = [main], imports = [] } = sharedRun
  // A suite in plain JavaScript does without esbuild.
  if (hasCompiler() || isTypeScript(main)) enableTypeScript()
  const suite = { ...scope, packages: LIBRARIES, hasRegistry: false }
  const functions: SuiteRuntime = { env: viteEnvironment(), onMainLoaded }
  serveSuite(suite, functions)
  modules.isOwn = isOwn
  if (!needsRegistry(files, [...preloads(), ...imports], isOwn)) return
  const registry = installRegistry(
    {
      ...USUAL_RULES,
      // JavaScript that was written for Babel has `import`, but gets what `require` would.
      kindOf: (file) => (declaredFormatOf(file) === 'module' ? 'import' : 'require'),
      optionsOf: (file) => (isOwn(file) ? optionsOf(file) : undefined),
      asksNode: true,
      isLenientTo: (id) => isCode(id) && !isOwn(id) && declaredFormatOf(id) !== 'module',
      importMeta: { env: functions.env },
    },
    { root: START, isOwn },
  )
  functions.runIn = (module, file) => registry.runIn(module, file)
  functions.importFile = async (id, isMain) => {
    const exports = await registry.importFile(id, isMain)
    if (isMain) onMainLoaded()
    return exports
  }
  tell({ suite: { ...suite, hasRegistry: true } })
}

/** Sets the globals, and has the project's files run as they would in either library. `makePage` makes a DOM global. */
export function register(makePage: (dom: 'jsdom' | 'happy-dom') => void): void {
  const main = process.argv[1] ?? ''
  const globals: typeof import('./globals.js') = require('./globals.js')
  Object.assign(globalThis, globals)
  process.env.NODE_ENV ??= 'test'
  if (!modules.mocks && !modules.isOwn) serveModules(main)
  if (!isTestProcess) return
  watchForEarlyEnd()
  // Jest and Vitest end a file's process when its tests are done, so their suites leave timers behind.
  withRun((run) => run.forceExit())
  const advice = takeAdviceOnUnread(START)
  if (advice)
    withRun((run) => (run.settings.strictChecks ? run.fail(advice, { message: advice }) : warn(advice)))
  const { name } = pragmasOf(main)
  if (name === undefined || name === 'node') return
  const dom = (['jsdom', 'happy-dom'] as const).find((known) => name.includes(known))
  if (!dom) throw unsupported(`the environment ${name}`, 'use node, jsdom or happy-dom')
  makePage(dom)
}
