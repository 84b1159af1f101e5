// For `--import tapwright/jest/register`: runs the files of a Jest or Vitest suite as they are.
import { isMainThread } from 'node:worker_threads'
import { withRun } from '../../core/extension.js'
import { host } from '../../core/host.js'
import { watchForEarlyEnd } from '../../hosts/node/index.js'
import { builtFile } from '../../hosts/node/paths.js'
import { unsupported } from './flavour.js'
import { hookModules } from './modules/install.js'

/** Makes a DOM global for a test file that asks for one in a comment. */
function setUpEnvironment(file: string): void {
  const [, name] = /@(?:jest|vitest)-environment[ \t]+([\w@./-]+)/.exec(host.readSource?.(file) ?? '') ?? []
  if (name === undefined || name === 'node') return
  const dom = (['jsdom', 'happy-dom'] as const).find((known) => name.includes(known))
  if (!dom) throw unsupported(`the environment ${name}`, 'use node, jsdom or happy-dom')
  const { installDom }: typeof import('../dom/global.js') = require('../dom/global.js')
  installDom(dom)
}

const globals: typeof import('./globals.js') = require('./globals.js')
Object.assign(globalThis, globals)
process.env.NODE_ENV ??= 'test'
hookModules({
  vitest: builtFile('extensions/jest/vitest.js'),
  '@jest/globals': builtFile('extensions/jest/globals.js'),
})

// The workers and forks of a test inherit the flag, but they are no test files.
if (isMainThread && !process.send) {
  watchForEarlyEnd()
  // Jest and Vitest end a file's process when its tests are done, so their suites leave timers behind.
  withRun((run) => run.forceExit())
  setUpEnvironment(process.argv[1] ?? '')
}
