// Makes the function for a file, in the way that its stacks, coverage or a debugger need.

import { compileFunction, Script } from 'node:vm'
import { kept } from '../../core/host.js'
import { loadLate, process } from '../../hosts/node/real.js'
import { addSourceMap } from '../../hosts/node/stacks/source-maps.js'
import { worker } from '../../hosts/node/worker.js'
import { withFirstLine, withMapInside } from '../compile/code.js'
import { warnOfNoMetadata } from '../compile/transpile.js'
import { isMeasured } from '../disk.js'
import { service } from '../esbuild.js'
import { Module } from '../node-module.js'
import { isUnchanged, keepResolvedPaths } from '../resolve/earlier-paths.js'
import type { CompileOptions } from './compile.js'
import {
  END,
  keyOf,
  parametersOf,
  prepare,
  recallMap,
  type ScriptFacts,
  sourceOf,
  startOf,
} from './prepare.js'
import { mapStacksOf } from './stacks.js'

/** A file as a function, with the parameters of CommonJS and then the tools. One that is linked as in Node has only the tools. */
export interface ModuleScript
  extends Pick<ScriptFacts, 'links' | 'callsMocks' | 'knownNames' | 'callsImport' | 'mapKey'> {
  run(...args: unknown[]): unknown
}

/** A debugger, like coverage, only finds the source maps that Node knows of. */
const IS_DEBUGGED =
  /--inspect/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`) ||
  'VSCODE_INSPECTOR_OPTIONS' in process.env

if (worker.current) {
  keepResolvedPaths()
  service.state = kept('esbuild', () => service.state)
}

/** The functions that a worker calls again for each test file, so that V8 keeps what it has learnt about them. */
const scripts = kept('scripts', () => new Map<string, { key: string; script: ModuleScript }>())

/** The entries that still lack bytecode. By the end V8 has compiled the functions that were called, so it is saved then. */
const unsaved = new Map<string, () => void>()

function saveAtExit(file: string, save: () => void): void {
  if (unsaved.size === 0) {
    process.once('exit', () => {
      for (const each of unsaved.values()) loadLate(each)
    })
  }
  unsaved.set(file, save)
}

/** Has Node compile the function, so that it knows the map and can answer an `import()`. */
function compileByNode(code: string, name: string): ModuleScript['run'] {
  return new Module(name)._compile(code, name, 'commonjs') as ModuleScript['run']
}

/**
 * The function for a file. Without `options` it is CommonJS of a package. With a `name` it runs under that, beside a
 * copy that has the file's own name.
 */
export function scriptOf(file: string, options: CompileOptions | undefined, name = file): ModuleScript {
  const key = keyOf(file, options)
  if (!worker.current || name !== file || isMeasured() || IS_DEBUGGED)
    return makeScript(file, options, name, key)
  const known = scripts.get(file)
  if (known?.key !== key || !(options?.transform?.isWhole || isUnchanged(file))) {
    const script = makeScript(file, options, name, key)
    if (!script.callsImport || !script.mapKey) scripts.set(file, { key, script })
    return script
  }
  const { mapKey } = known.script
  if (mapKey) mapStacksOf(file, () => loadLate(() => recallMap(file, options, mapKey)))
  return known.script
}

function makeScript(
  file: string,
  options: CompileOptions | undefined,
  name: string,
  key: string,
): ModuleScript {
  const { facts, text, map, bytecode, saver } = prepare(file, options, key)
  const { mapKey } = facts
  const start = startOf(options)
  if (facts.wantsMetadata) warnOfNoMetadata()
  const made = (run: unknown): ModuleScript => ({ ...facts, run: run as ModuleScript['run'] })
  const code = (): string => text.slice(start.length + 1, -END.length)
  const readMap = (): string => map ?? loadLate(() => recallMap(file, options, mapKey as string))

  const isWatched = (isMeasured() || IS_DEBUGGED) && options !== undefined
  if (mapKey && (isWatched || facts.callsImport || name !== file)) {
    const whole = withFirstLine({ code: code() + END, map: readMap() }, `return ${start}`)
    // Unless Node maps stacks, whoever reads one must.
    if (name !== file) addSourceMap(name, file, whole.map as string)
    else if (!process.sourceMapsEnabled) mapStacksOf(file, () => whole.map as string)
    return made(compileByNode(withMapInside(whole, file, sourceOf(file, options)), name))
  }
  // Coverage counts by offsets in the text, so nothing may come before it.
  if (isMeasured() && !facts.callsImport)
    return made(compileFunction(code(), parametersOf(options), { filename: file }))
  if (facts.callsImport) return made(compileByNode(`return ${start}${code()}${END}`, file))
  const script = new Script(text, { filename: file, lineOffset: -1, cachedData: bytecode })
  if (!bytecode || script.cachedDataRejected) {
    const save = saver()
    saveAtExit(file, () => save(script.createCachedData()))
  }
  if (mapKey) mapStacksOf(file, readMap)
  return made(script.runInThisContext())
}
