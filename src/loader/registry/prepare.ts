// Gives the text of a file's function. One cache entry has that and V8's bytecode, so that a warm run neither compiles
// nor parses it. The source map is larger than both, so it has an entry of its own, which is only read for a stack.
import { compileFunction } from 'node:vm'
import { Buffer, process } from '../../hosts/node/real.js'
import { recall, store, storeAside } from '../cache.js'
import { compilersFor } from '../compile/transpile.js'
import {
  declaredFormatOf,
  isInPackage,
  isTypeScript,
  parseJson,
  readSource,
  reusingReader,
  toJson,
} from '../disk.js'
import { TOOLS } from '../link/links.js'
import { mayCallImport, readOutline } from '../outline.js'
import { fingerprintOf, type Tsconfig, tsconfigsFor } from '../resolve/tsconfig.js'
import type { CompiledScript, CompileOptions } from './compile.js'

/** What an entry says of its code. */
export type ScriptFacts = Omit<CompiledScript, 'code' | 'map'> & { mapKey?: string }

const COMMON_JS = ['exports', 'require', 'module', '__filename', '__dirname']

/** The parameters of a module's function. */
export const parametersOf = (options: CompileOptions | undefined): string[] =>
  options?.asInNode ? [TOOLS] : [...COMMON_JS, TOOLS]
/** The text before its code, which is a line of its own. */
export const startOf = (options: CompileOptions | undefined): string =>
  `(function (${parametersOf(options).join(', ')}) {`
/** The text after its code. */
export const END = '\n})'
const PURPOSE = `script-${process.versions.v8}-${process.arch}`
const MAP = 'script-map'

const readBytes = reusingReader()

/** CommonJS of a package runs as it is. Anything else in it is compiled as a project's file is, but with no map. */
function asItIs(source: string): ScriptFacts | undefined {
  try {
    compileFunction(source.replace(/^#!/, '//'), COMMON_JS)
  } catch {
    return undefined
  }
  if (!source.includes('import(')) return {}
  return { callsImport: mayCallImport(readOutline(source, '.js')) }
}

/** What a file is compiled to. `text` is the whole function, and `map` is only there if it has just been made. */
interface Prepared {
  facts: ScriptFacts
  text: string
  map?: string
}

function compile(file: string, source: string, options: CompileOptions | undefined): Prepared {
  const wrap = (code: string): string => `${startOf(options)}\n${code.replace(/^#!/, '//')}${END}`
  const plain = !options && !isTypeScript(file) && asItIs(source)
  if (plain) return { facts: plain, text: wrap(source) }
  const { compileScript }: typeof import('./compile.js') = require('./compile.js')
  const isMapped = options !== undefined && !isInPackage(file)
  const { code, map, ...facts } = compileScript(
    file,
    source,
    options ?? {},
    configsOf(file, options),
    isMapped,
  )
  return { facts: { ...facts, mapKey: map && storeAside(file, MAP, map) }, text: wrap(code), map }
}

/** The text that a module is compiled from. */
export const sourceOf = (file: string, options: CompileOptions | undefined): string =>
  options?.transform?.isWhole ? '' : readSource(file)

const configsOf = (file: string, options: CompileOptions | undefined): Tsconfig[] =>
  options && !options.transform ? tsconfigsFor(file, options.tsconfig) : []

/** All that decides what a file is compiled to, apart from its bytes. */
export function keyOf(file: string, options: CompileOptions | undefined): string {
  if (!options) return ''
  const tsconfigs = configsOf(file, options)
  const compilers = compilersFor(tsconfigs, options.compilerOptions)
  return `${compilers} ${file} ${declaredFormatOf(file)} ${fingerprintOf(tsconfigs)} ${toJson(options)} ${options.transform?.keyOf(sourceOf(file, options))}\n`
}

/**
 * Gives a file from the cache if it can. `bytecode` and `saver`, which gives the way to store other bytecode, must be
 * used before the next file is read.
 */
export function prepare(
  file: string,
  options: CompileOptions | undefined,
  key = keyOf(file, options),
): Prepared & { bytecode?: Buffer; saver(): (bytecode: Buffer) => void } {
  const bytes = options?.transform?.isWhole ? Buffer.alloc(0) : readBytes(file)
  const inputNow = (): Buffer => Buffer.concat([Buffer.from(key), bytes])
  const saverOf =
    (input: Buffer, { facts, text }: Prepared) =>
    (bytecode?: Buffer) =>
      store(file, PURPOSE, input, [toJson(facts), text, ...(bytecode ? [bytecode] : [])])
  const [facts, text, bytecode] = recall(file, PURPOSE, key, bytes) ?? []
  if (facts) {
    const known = { facts: parseJson(String(facts)), text: String(text) }
    return { ...known, bytecode, saver: () => saverOf(inputNow(), known) }
  }
  const input = inputNow()
  const made = compile(file, readSource(file, bytes.toString()), options)
  const save = saverOf(input, made)
  // The other processes of this run need not wait for the bytecode.
  if (options || made.facts.callsImport) save()
  return { ...made, saver: () => save }
}

/** The source map of a file that has one. It is made again if its entry has been removed. */
export function recallMap(file: string, options: CompileOptions | undefined, mapKey: string): string {
  return String(recall(file, MAP, mapKey)?.[0] ?? compile(file, sourceOf(file, options), options).map)
}
