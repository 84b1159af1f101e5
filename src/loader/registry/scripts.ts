// Makes the function for a file. One cache entry has its code and V8's bytecode, so that a warm run neither compiles nor
// parses it. The source map is larger than both, so it has an entry of its own, which is only read for a stack.
import { compileFunction, Script } from 'node:vm'
import { loadLate, process } from '../../hosts/node/real.js'
import { addSourceMap } from '../../hosts/node/source-maps.js'
import { recall, store } from '../cache.js'
import { withFirstLine, withMapInside } from '../compile/code.js'
import { compilersFor, warnOfNoMetadata } from '../compile/transpile.js'
import {
  declaredFormatOf,
  isInPackage,
  isMeasured,
  isTypeScript,
  parseJson,
  readSource,
  toJson,
} from '../disk.js'
import { Module } from '../node-module.js'
import { readOutline } from '../outline.js'
import { fingerprintOf, tsconfigsFor } from '../resolve/tsconfig.js'
import type { CompiledScript, CompileOptions } from './compile.js'
import type { ScriptKind } from './rewrite.js'
import { mapStacksOf } from './stacks.js'
import { TOOLS } from './tools.js'

/** A file as a function, with the parameters of CommonJS and then the tools. */
export interface ModuleScript {
  kind: ScriptKind
  run(...args: unknown[]): unknown
}

/** What an entry says of its code. `callsImport` is set for CommonJS that keeps its own `import()`. */
type Facts = Omit<CompiledScript, 'code' | 'map'> & { hasMap?: boolean; callsImport?: boolean }

const PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname', TOOLS]
const START = `(function (${PARAMETERS.join(', ')}) {`
const PURPOSE = `script-${process.versions.v8}-${process.arch}`
const MAP = 'script-map'
/** A debugger, like coverage, only finds the source maps that Node knows of. */
const IS_DEBUGGED =
  /--inspect/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`) ||
  'VSCODE_INSPECTOR_OPTIONS' in process.env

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

/** CommonJS of a package runs as it is. Anything else in it is compiled as a project's file is, but with no map. */
function asItIs(source: string): Facts | undefined {
  try {
    compileFunction(source.replace(/^#!/, '//'), PARAMETERS)
  } catch {
    return undefined
  }
  if (!source.includes('import(')) return { kind: 'commonjs' }
  // The code in a string may be evaluated.
  const { hasImportCall, strings } = readOutline(source)
  return { kind: 'commonjs', callsImport: hasImportCall || strings.some((text) => text.includes('import(')) }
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
  const source = readSource(file)
  const tsconfigs = options && !options.transform ? tsconfigsFor(file, options.tsconfig) : []
  const key =
    options &&
    `${compilersFor(tsconfigs, options.compilerOptions)} ${file} ${declaredFormatOf(file)} ${fingerprintOf(tsconfigs)} ${toJson(options)} ${options.transform?.keyOf(source)}\n`
  const input = key ? key + source : source
  const entry = recall(file, PURPOSE, input)
  let newMap: string | undefined
  const parts: (string | Buffer)[] = entry?.slice(0, 2) ?? compile()
  const facts: Facts = parseJson(String(parts[0]))
  const code = parts[1]?.length ? String(parts[1]) : source.replace(/^#!/, '//')
  const map = facts.hasMap ? readMap : undefined
  const { kind } = facts
  if (facts.wantsMetadata) warnOfNoMetadata()

  function compile(): string[] {
    const plain = !options && !isTypeScript(file) && asItIs(source)
    if (plain) return [toJson(plain), '']
    const { compileScript }: typeof import('./compile.js') = require('./compile.js')
    const {
      code,
      map = '',
      ...facts
    } = compileScript(file, source, options ?? {}, tsconfigs, options !== undefined && !isInPackage(file))
    const made = [toJson({ ...facts, hasMap: map !== '' }), code === source ? '' : code]
    newMap = map
    if (map) store(file, MAP, input, [map])
    // The other processes of this run need not wait for the bytecode.
    store(file, PURPOSE, input, made)
    return made
  }

  function readMap(): string {
    return loadLate(() => {
      newMap ??= recall(file, MAP, input)?.[0]?.toString()
      // The entry may have been removed, or replaced after an edit.
      if (newMap === undefined) compile()
      return newMap as string
    })
  }

  const isWatched = (isMeasured() || IS_DEBUGGED) && options !== undefined
  if (map && (isWatched || name !== file)) {
    const whole = withFirstLine({ code: `${code}\n})`, map: map() }, `return ${START}`)
    // Unless Node maps stacks, whoever reads one must.
    if (name !== file) addSourceMap(name, file, whole.map as string)
    else if (!process.sourceMapsEnabled) mapStacksOf(file, () => whole.map as string)
    return { kind, run: compileByNode(withMapInside(whole, file, source), name) }
  }
  // Coverage counts by offsets in the text, so nothing may come before it.
  if (isMeasured() && !facts.callsImport)
    return { kind, run: compileFunction(code, PARAMETERS, { filename: file }) as ModuleScript['run'] }
  if (facts.callsImport) {
    if (!entry) store(file, PURPOSE, input, parts)
    return { kind, run: compileByNode(`return ${START}${code}\n})`, file) }
  }
  if (map) mapStacksOf(file, map)
  const cachedData = entry?.[2]
  const script = new Script(`${START}\n${code}\n})`, { filename: file, lineOffset: -1, cachedData })
  if (!cachedData || script.cachedDataRejected)
    saveAtExit(file, () => store(file, PURPOSE, input, [...parts, script.createCachedData()]))
  return { kind, run: script.runInThisContext() }
}
