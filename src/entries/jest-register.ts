// For `--import tapwright/jest/register`: runs the files of a Jest or Vitest suite as they are.
import { isMainThread } from 'node:worker_threads'
import { unsupported } from '../compat/jest/flavour.js'
import { hookModules } from '../compat/jest/modules/install.js'
import { host } from '../core/host.js'
import { withRun } from '../core/run.js'
import { watchForEarlyEnd } from '../hosts/node/index.js'
import { builtFile } from '../hosts/node/paths.js'

/** Makes a DOM global for a test file that asks for one in a comment. */
function setUpEnvironment(file: string): void {
  const [, name] = /@(?:jest|vitest)-environment[ \t]+([\w@./-]+)/.exec(host.readSource?.(file) ?? '') ?? []
  if (name === undefined || name === 'node') return
  const dom = (['jsdom', 'happy-dom'] as const).find((known) => name.includes(known))
  if (!dom) throw unsupported(`the environment ${name}`, 'use node, jsdom or happy-dom')
  const { installDom }: typeof import('../extensions/dom/global.js') = require('../extensions/dom/global.js')
  installDom(dom)
}

const globals: typeof import('../compat/jest/globals.js') = require('../compat/jest/globals.js')
Object.assign(globalThis, globals)
process.env.NODE_ENV ??= 'test'
hookModules({
  vitest: builtFile('compat/jest/vitest.js'),
  '@jest/globals': builtFile('compat/jest/globals.js'),
})

// The workers and forks of a test inherit the flag, but they are no test files.
if (isMainThread && !process.send) {
  watchForEarlyEnd()
  // Jest and Vitest end a file's process when its tests are done, so their suites leave timers behind.
  withRun((run) => run.forceExit())
  setUpEnvironment(process.argv[1] ?? '')
}
