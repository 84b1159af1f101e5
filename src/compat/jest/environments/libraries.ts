// Loads the project's own jsdom or happy-dom. A registry keeps their bytecode, and keeps mocks away from them.

import { join } from 'node:path'
import { kept } from '../../../core/host.js'
import { loadLate } from '../../../hosts/node/real.js'
import { runTool, worker } from '../../../hosts/node/worker.js'
import { declaredFormatOf, readSource } from '../../../loader/disk.js'
import type { CompileOptions } from '../../../loader/registry/compile.js'
import { Registry } from '../../../loader/registry/registry.js'
import { Resolver } from '../../../loader/resolve/resolver.js'
import type { Behaviour } from '../differences.js'

// biome-ignore lint/suspicious/noExplicitAny: the packages are optional, and their interfaces differ between versions
export type Untyped = any

const HOLDERS = { jsdom: 'jest-environment-jsdom', 'happy-dom': '@happy-dom/jest-environment' }
const OF_JSDOM = /[\\/]jsdom[\\/]lib[\\/]jsdom[\\/](?!living[\\/]generated)/
const TIMERS = 'setTimeout, clearTimeout, setInterval, clearInterval, setImmediate, clearImmediate'

/** In Jest, jsdom runs outside the tests' globals. So its own timers are Node's, whatever a test fakes or spies on. */
const WITH_NODE_TIMERS: CompileOptions = {
  transform: {
    keyOf: () => TIMERS,
    run: (source) => ({ code: `'use strict'; const { ${TIMERS} } = require('node:timers'); {${source}\n}` }),
  },
}

const resolver = new Resolver({}, loadLate)
/** What each jsdom exports, by its file. It serves all the files of a worker, since each window has its own classes. */
const loaded = kept('jsdom', () => new Map<string, Untyped>())

function optionsOf(file: string, windowIsGlobal: boolean): CompileOptions | undefined {
  if (declaredFormatOf(file) === 'module') return {}
  const mayUseTimers = windowIsGlobal && OF_JSDOM.test(file) && file.endsWith('.js')
  return mayUseTimers && /(?:set|clear)(?:Timeout|Interval|Immediate)/.test(readSource(file))
    ? WITH_NODE_TIMERS
    : undefined
}

/** The exports of the library. Under Jest, it is the copy that the package for the environment brings. */
export async function loadDom(
  name: keyof typeof HOLDERS,
  root: string,
  { windowIsGlobal }: Behaviour,
): Promise<Untyped> {
  const inRoot = join(root, 'package.json')
  const holder = windowIsGlobal ? resolver.tryResolve(HOLDERS[name], inRoot, 'require') : undefined
  const file = resolver.tryResolve(name, holder ?? inRoot, 'require')
  if (!file)
    throw new Error(
      `the environment ${name} needs a package that is not installed. Run: npm install --save-dev ${name}`,
    )
  const registry = new Registry(
    {
      resolver,
      kindOf: (one) => (declaredFormatOf(one) === 'module' ? 'import' : 'require'),
      optionsOf: (one) => optionsOf(one, windowIsGlobal),
    },
    Object.create(null),
  )
  // All the windows of happy-dom have the same classes, so each file gets its own copy.
  if (name === 'happy-dom') return registry.importFile(file)
  if (!loaded.has(file)) {
    loaded.set(file, await runTool(() => registry.importFile(file)))
    // The objects behind a window's have common classes, which tests reach through a symbol to patch `location`.
    for (const module of Object.values(registry.modules))
      worker.current?.watch(module?.exports?.implementation, 'a class of jsdom')
  }
  return loaded.get(file)
}
