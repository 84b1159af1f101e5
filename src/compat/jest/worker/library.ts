// Gives each file a copy of this library of its own, so that none of our state outlives a file: matchers, mocks, clocks,
// snapshots, and whatever a test has put on `expect`. The code is compiled once.

import { isBuiltin } from 'node:module'
import { KEPT, slots } from '../../../core/host.js'
import { copies } from '../../../hosts/node/copies/copy-list.js'
import { builtFile } from '../../../hosts/node/paths.js'
import { realFs } from '../../../hosts/node/real.js'
import { Module, type NodeModule } from '../../../loader/node-module.js'

type Run = (exports: unknown, require: unknown, module: unknown, file: string, folder: string) => void

// These are taken now, because a test may mock them and then make us load a file.
const { dirname, join, sep }: typeof import('node:path') = require('node:path')
const { readFileSync } = realFs
const { _compile: compileByNode } = Module.prototype

const DIST = builtFile('.') + sep
const CORE = join(DIST, 'core.js')
const { createRequire } = Module
const { getBuiltinModule } = process

const compiled = new Map<string, Run>()
const resolved = new Map<string, string>()
let modules = new Map<string, { exports: unknown }>()

/** Node compiles it, since only then does its `import()` work. */
function compile(file: string): Run {
  // dist/core.js only brings a code cache.
  const source = file === CORE ? join(DIST, 'core-source.js') : file
  const code = `return function (exports, require, module, __filename, __dirname) {${readFileSync(source, 'utf8')}\n}`
  return Reflect.apply(compileByNode, new Module(source), [code, source]) as Run
}

function requireIn(file: string): unknown {
  const require = (specifier: string): unknown => {
    if (specifier.startsWith(DIST)) return loadOwn(specifier)
    // Each `require` of Node's has a module that holds on to all it has loaded, so none is kept.
    if (!specifier.startsWith('.'))
      return isBuiltin(specifier) ? getBuiltinModule(specifier) : createRequire(file)(specifier)
    const key = file + specifier
    if (!resolved.has(key)) resolved.set(key, join(dirname(file), specifier))
    return loadOwn(resolved.get(key) as string)
  }
  require.resolve = (specifier: string, options?: object) => createRequire(file).resolve(specifier, options)
  require.cache = Module._cache
  return require
}

/** The exports of one of our built files, in the copy of the running test file. */
export function loadOwn(file: string): unknown {
  let module = modules.get(file)
  if (!module) {
    module = { exports: {} }
    modules.set(file, module)
    if (!compiled.has(file)) compiled.set(file, compile(file))
    compiled.get(file)?.call(module.exports, module.exports, requireIn(file), module, file, dirname(file))
  }
  return module.exports
}

/** Has Node's `require` give the copy of the running test file too. */
export function shareWithNode(): void {
  const usual = Module._extensions['.js'] as (module: NodeModule, file: string) => unknown
  Module._extensions['.js'] = (module, file) => {
    if (!file.startsWith(DIST)) return usual(module, file)
    module.exports = loadOwn(file)
  }
}

/** Forgets the copy of the library that is loaded. */
export function forgetLibrary(): void {
  modules = new Map()
  copies.length = 0
  for (const name of slots.keys()) if (!name.startsWith(KEPT) && name !== 'loading late') slots.delete(name)
}
