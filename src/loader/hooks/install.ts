// Turns the loader on. It loads nothing of the core, so it also serves files that use another test library.
import { join, sep } from 'node:path'
import { isTypeScript, manifestOf } from '../disk.js'
import { findCompiler, hasCompiler } from '../esbuild.js'
import { Module } from '../node-module.js'
import { mayCallImport, outlineOf } from '../outline.js'
import { formatOf } from './format.js'
import { load, resolve } from './import-hooks.js'
import { hookRequire } from './require-hooks.js'
import { publishRuntime, type SuiteRuntime } from './runtime.js'
import { type SuiteScope, state, tell } from './state.js'

/** Set on the global object, so that two copies of the package do not both hook into Node. */
const ENABLED = Symbol.for('tapwright.typescript')

/** For each major version of Node, the first release whose `registerHooks` works beside CommonJS and `register`. */
const HOOKS_IN_THREAD: Record<string, string> = { 22: '22.22.3', 23: '24', 24: '24.11.1', 25: '25.1' }

/** What Node says about TypeScript that needs more than its types removed: enums, imports without extension, … */
const BEYOND_STRIPPING =
  /ERR_UNSUPPORTED_(?:TYPESCRIPT_SYNTAX|DIR_IMPORT|NODE_MODULES_TYPE_STRIPPING)|ERR_UNKNOWN_FILE_EXTENSION|ERR_IMPORT_ATTRIBUTE|MODULE_NOT_FOUND|SyntaxError|is not defined in ES module scope/

/** The flags of Node that may bring hooks ahead of the loader's, or change how a file is resolved. */
const EARLIER_HOOKS = /(?:^| )-r |--(?:require|(?:experimental-)?loader|preserve-symlinks)/

const STRIPS_TYPES = Boolean(Reflect.get(process.features, 'typescript'))
/** Bun and Deno run all of TypeScript by themselves. */
const IS_OTHER_RUNTIME = 'bun' in process.versions || 'deno' in process.versions

/** Throws, with the install command, if there is no esbuild and the runtime cannot do without. */
export function checkSupport(file = ''): void {
  if (IS_OTHER_RUNTIME || (STRIPS_TYPES && !/\.[jt]sx$/.test(file))) return
  if (!hasCompiler()) throw findCompiler()
}

/** What to tell the user about an error, if Node is only stripping types and esbuild might get past it. */
export function strippingAdvice(error: unknown): string | undefined {
  const { name, code, message } = Object(error)
  const compiler = findCompiler()
  if (!(compiler instanceof Error) || !STRIPS_TYPES) return undefined
  if (!BEYOND_STRIPPING.test(`${name} ${code} ${message}`)) return undefined
  return `Node only strips types. The rest of ${compiler.message}`
}

/**
 * Lets this thread load TypeScript. Without esbuild that is left to Node, and it throws if Node cannot.
 * `beforeMain` says that the program's main file is yet to be started.
 */
export function enableTypeScript(beforeMain = false): void {
  if (ENABLED in globalThis || IS_OTHER_RUNTIME || isLoaderThreadOf22()) return
  checkSupport()
  Object.defineProperty(globalThis, ENABLED, { value: true })
  if (!hasCompiler()) {
    process.on('uncaughtExceptionMonitor', adviseOnCrash)
    return
  }
  process.setSourceMapsEnabled(true)
  installHooks(beforeMain)
}

/** Has `import` and `require` serve a Jest or Vitest suite. If a registry runs its files, they leave those to it. */
export function serveSuite(suite: SuiteScope, functions: SuiteRuntime): void {
  publishRuntime().suite = functions
  tell({ suite })
  installHooks(false)
  if (hasHooksInThread()) return
  startThread()
  const { register } = Module
  Module.register = (...args) => {
    tell({ isRegistering: true })
    try {
      register(...args)
    } finally {
      tell({ isRegistering: false })
    }
  }
  require('node:module').syncBuiltinESMExports()
}

let hasHooks = false

function installHooks(beforeMain: boolean): void {
  if (hasHooks) return
  hasHooks = true
  hookRequire(publishRuntime())
  if (beforeMain && !EARLIER_HOOKS.test(flagsOfNode())) assumeNoOtherHooks()
  if (hasHooksInThread()) Module.registerHooks?.({ resolve, load })
  else if (beforeMain) startThreadWhenNeeded()
  else startThread()
}

/** Another tool's loader thread also runs what `--require` names, and on Node 22 `registerHooks` would break it. */
function isLoaderThreadOf22(): boolean {
  return (
    process.versions.node.startsWith('22.') &&
    hasHooksInThread() &&
    require('node:worker_threads').isInternalThread
  )
}

/** Holds until a tool calls `register`, whose hooks Node may ask after these. */
function assumeNoOtherHooks(): void {
  const { register } = Module
  state.isLast = true
  Module.register = (...args) => {
    if (!hasThread) state.isLast = false
    register(...args)
  }
}

function flagsOfNode(): string {
  // The first `--require` is the loader's own.
  return [process.execArgv.join(' ').replace('--require', ''), process.env.NODE_OPTIONS].join(' ')
}

function adviseOnCrash(error: unknown): void {
  const advice = strippingAdvice(error)
  if (advice) process.stderr.write(`tapwright: ${advice}\n`)
}

/** Whether the hooks for `import` can run in this thread. */
function hasHooksInThread(): boolean {
  const numbers = (version: string): number[] => version.split('.').map((part) => Number.parseInt(part, 10))
  const have = numbers(process.versions.node)
  const difference = numbers(HOOKS_IN_THREAD[have[0] as number] ?? '22')
    .map((part, index) => (have[index] as number) - part)
    .find((part) => part !== 0)
  return (difference ?? 0) >= 0
}

let hasThread = false

function startThread(): void {
  if (hasThread) return
  hasThread = true
  const thread: typeof import('./thread.js') = require('./thread.js')
  thread.startThread()
}

/** The thread costs as much as starting Node, and a CommonJS program needs it only once some code may call `import()`. */
function startThreadWhenNeeded(): void {
  const { runMain } = Module
  // Node does not call this in the loader thread, which also runs what `--require` names.
  Module.runMain = function (file = process.argv[1] as string) {
    if (startsAsCommonJs(file)) startThreadAtImport()
    else startThread()
    return runMain.call(this, file)
  }
}

function startThreadAtImport(): void {
  const compile = Module.prototype._compile
  // The library's own `import()` is only ever given modules that are loaded already.
  const library = join(require.resolve('tapwright/package.json'), '..', 'dist', sep)
  Module.prototype._compile = function (code, file, format) {
    const mayImport = (): boolean =>
      format === 'module' || (code.includes('import') && mayCallImport(outlineOf(`${file}.js`, code)))
    if (!hasThread && !file.startsWith(library) && mayImport()) startThread()
    return compile.call(this, code, file, format)
  }
}

function startsAsCommonJs(file: string): boolean {
  if (!isTypeScript(file) || /--(?:import|(?:experimental-)?loader)\b/.test(flagsOfNode())) return false
  const main = require.resolve(file)
  // In such a package Node starts even a `.cts` file with `import`.
  return manifestOf(main)?.fields.type !== 'module' && formatOf(main) === 'commonjs'
}
