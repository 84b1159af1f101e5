// `--import tapwright/jest/register`: runs the files of a Jest or Vitest suite as they are, and reads no config.
import { isMainThread } from 'node:worker_threads'
import { currentRun, withRun } from '../../core/run.js'
import { watchForEarlyEnd } from '../../hosts/node/index.js'
import { warn } from '../../hosts/node/output/output.js'
import { declaredFormatOf, isTypeScript, START } from '../../loader/disk.js'
import { hasCompiler } from '../../loader/esbuild.js'
import { delegateTo, enableTypeScript } from '../../loader/hooks/install.js'
import { isInProject } from '../../loader/hooks/state.js'
import { scopeOf, USUAL_RULES } from '../../loader/registry/project.js'
import { takeAdviceOnUnread } from './config/files.js'
import { pragmasOf } from './environments/pragmas.js'
import { unsupported } from './flavour.js'
import { installRegistry, LIBRARIES, modules } from './modules/install.js'
import { viteEnvironment } from './modules/meta.js'

function runModulesInRegistry(main: string): void {
  const scope = scopeOf(main)
  const isOwn = (file: string): boolean => isInProject(file, scope)
  const registry = installRegistry(
    {
      ...USUAL_RULES,
      // JavaScript that was written for Babel has `import`, but gets what `require` would.
      kindOf: (file) => (declaredFormatOf(file) === 'module' ? 'import' : 'require'),
      optionsOf: (file) => (isOwn(file) ? {} : undefined),
      importMeta: { env: viteEnvironment() },
    },
    { root: START, isOwn },
  )
  // A suite in plain JavaScript does without esbuild.
  if (hasCompiler() || isTypeScript(main)) enableTypeScript()
  const importFile = async (id: string, isMain: boolean): Promise<unknown> => {
    const exports = await registry.importFile(id, isMain)
    // The process is ended when the queue goes idle, so that must have had work even if the file has no test.
    if (isMain) void currentRun()?.declareGroup({ name: '', site: undefined, limit: 0, body() {} })
    return exports
  }
  delegateTo({ importFile, runIn: registry.runIn.bind(registry) }, { ...scope, packages: LIBRARIES })
  registry.acceptHooks()
}

/** Sets the globals, and has the project's files run as they would in either library. `makePage` makes a DOM global. */
export function register(makePage: (dom: 'jsdom' | 'happy-dom') => void): void {
  const main = process.argv[1] ?? ''
  const globals: typeof import('./globals.js') = require('./globals.js')
  Object.assign(globalThis, globals)
  process.env.NODE_ENV ??= 'test'
  if (!modules.mocks) runModulesInRegistry(main)
  // The workers and forks of a test inherit the flag, but they are no test files.
  if (!isMainThread || process.send) return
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
