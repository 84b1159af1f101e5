// Loads all of Node that files share, before any file can patch what it is built from. It also guards the state that
// Node keeps where no property shows it.
import { setProperty } from '../../../hosts/node/global-window.js'
import { isLoadingLate } from '../../../hosts/node/real.js'
import { callerFile, isCalledByFetch } from '../../../hosts/node/stacks/callers.js'
import type { Baseline } from './baseline.js'

// biome-ignore lint/suspicious/noExplicitAny: these are private parts of Node, which differ between versions
type Untyped = any

/** Takes what the running file has done, and what to do about it at its end. */
export interface Ledger {
  /** Has the worker end. `reason` follows the words "a file". */
  endWorker(reason: string): void
  undoLater(undo: () => void): void
}

/** These change the process as they load, or have state that cannot be seen. A file that loads one ends its worker. */
const UNWATCHED = /^(?:node:|domain$|repl$|sys$|trace_events$|wasi$|_stream_wrap$)/

/** The calls that cannot be undone, by module. So it is with every function whose name starts with `set`. */
const LASTING: Record<string, string> = {
  // A program may leave others behind, which only end with the process group.
  child_process: 'spawnSync execSync execFileSync ChildProcess.prototype.spawn',
  diagnostics_channel: 'Channel.prototype.subscribe Channel.prototype.bindStore',
  inspector: 'open',
  module: 'register registerHooks',
  process: 'dlopen initgroups finalization.register finalization.registerBeforeExit',
  // A `let` at the top level of a script is a global that is no property.
  vm: 'Script.prototype.runInThisContext',
  worker_threads: 'locks.request',
  globalThis: 'Atomics.waitAsync',
}
const HARMLESS_SETTERS = /^set(?:Timeout|Interval|Immediate|MaxListeners|DefaultResultOrder)$/

const { builtinModules, isBuiltin }: typeof import('node:module') = require('node:module')
const loadedByNode: string[] = Reflect.get(process, 'moduleLoadList')

/** Calls `note` after each call of the function at `path` in `root`, if this version of Node has one. */
export function afterCalls(
  root: Untyped,
  path: string,
  note: (self: Untyped, result: Untyped) => void,
): void {
  const keys = path.split('.')
  const name = keys.pop() as string
  const holder = keys.reduce((outer, key) => outer?.[key], root)
  if (typeof holder?.[name] !== 'function') return
  const { apply } = Reflect
  const value = new Proxy(holder[name], {
    apply(target, self, args) {
      const result = apply(target, self, args)
      note(self, result)
      return result
    },
  })
  Reflect.defineProperty(holder, name, { value, writable: true, configurable: true })
}

function guardCalls(modules: Untyped, baseline: Baseline, { endWorker, undoLater }: Ledger): void {
  for (const [module, exports] of Object.entries<object>(modules)) {
    const setters = Object.keys(exports).filter((name) => /^set/.test(name) && !HARMLESS_SETTERS.test(name))
    for (const path of [...setters, ...(LASTING[module]?.split(' ') ?? [])])
      afterCalls(exports, path, () => isLoadingLate() || endWorker(`called ${module}.${path}()`))
  }
  const { async_hooks: hooks, inspector, perf_hooks: timing, v8 } = modules
  afterCalls(hooks, 'createHook', (_, hook) => undoLater(() => hook.disable()))
  const stores = new WeakSet()
  // Before Node 24, each store that is left on slows every promise.
  afterCalls(hooks, 'AsyncLocalStorage.prototype._enable', (store) => {
    if (!stores.has(store)) undoLater(() => store.disable())
    stores.add(store)
  })
  for (const name of ['onInit', 'onBefore', 'onAfter', 'onSettled'])
    afterCalls(v8, `promiseHooks.${name}`, (_, stop) => undoLater(stop))
  // Node's own async hooks come here too, and end theirs by themselves.
  afterCalls(v8, 'promiseHooks.createHook', (_, stop) => callerFile().startsWith('node:') || undoLater(stop))
  afterCalls(inspector, 'Session.prototype.connect', (session) => undoLater(() => session.disconnect()))
  afterCalls(timing, 'PerformanceObserver.prototype.observe', (observer) =>
    undoLater(() => observer.disconnect()),
  )
  afterCalls(process, 'binding', (_, binding) => baseline.watch({ 'a binding of Node': binding }))
}

/** The callback of a `FinalizationRegistry` could otherwise run during a later file. */
function guardFinalizers({ undoLater }: Ledger): void {
  const construct = (target: Untyped, [callback]: Untyped[], newTarget: Untyped): object => {
    const owner = { callback }
    undoLater(() => Object.assign(owner, { callback: undefined }))
    return Reflect.construct(target, [callIfStillThere(owner)], newTarget)
  }
  globalThis.FinalizationRegistry = new Proxy(FinalizationRegistry, { construct })
  FinalizationRegistry.prototype.constructor = FinalizationRegistry
}

const callIfStillThere = (owner: { callback: Untyped }): unknown =>
  typeof owner.callback === 'function' ? (held: unknown) => owner.callback?.(held) : owner.callback

/**
 * Loads Node's `fetch`, which puts its pool of connections on the global object. The package undici looks there too,
 * and must find nothing, so that it makes a pool of its own as it would in a new process.
 */
function loadFetch({ endWorker }: Ledger): void {
  const { defineProperty } = Object
  Object.defineProperty = (object, key, property) =>
    defineProperty(object, key, object === globalThis ? { ...property, configurable: true } : property)
  if (globalThis.Response) new Response()
  Object.defineProperty = defineProperty
  for (const key of Object.getOwnPropertySymbols(globalThis)) {
    if (!key.description?.startsWith('undici.globalDispatcher')) continue
    const pool = Reflect.get(globalThis, key)
    const get = (): unknown => {
      if (isCalledByFetch()) return pool
      if (/[\\/]undici[\\/]/.test(callerFile())) return undefined
      endWorker('used the dispatcher of fetch')
      return pool
    }
    defineProperty(globalThis, key, {
      get,
      set: (value) => setProperty(globalThis, key, value),
    })
  }
}

/**
 * Node loads some parts of itself at their first use, and those keep the functions that they then find in `fs`,
 * `timers` and other modules, even a spy. It adds each to a list, which is the only sign that it gives.
 */
function guardLateParts(modules: Untyped, baseline: Baseline, { endWorker }: Ledger): void {
  const sources: Record<string, string> = Reflect.get(process, 'binding')('natives')
  const names = Object.keys(modules)
  const set = (list: object, key: string, entry: string, receiver: object): boolean => {
    const source = sources[`${entry}`.replace('NativeModule ', '')]
    const patched = names.find(
      (name) => source?.includes(`require('${name}')`) && baseline.hasChanged(modules[name]),
    )
    if (patched) endWorker(`had patched ${patched} when Node loaded a part of itself`)
    return Reflect.set(list, key, entry, receiver)
  }
  // This part is needed so often that it is loaded now.
  modules.fs.rmSync(`${__filename}.none`, { force: true })
  Object.setPrototypeOf(loadedByNode, new Proxy(Array.prototype, { set }))
}

/** The prototypes that no export leads to. */
async function hiddenPrototypes({ timers, fs }: Untyped): Promise<unknown[]> {
  const file = await fs.promises.open(__filename)
  await file.close()
  const [timeout, immediate] = [timers.setTimeout(() => {}), timers.setImmediate(() => {})]
  timers.clearTimeout(timeout)
  const kinds = [Array, String, Map, Set, URLSearchParams, globalThis.Headers, globalThis.FormData]
  const lists = kinds.filter(Boolean).map((Kind: Untyped) => new Kind())
  const iterators = [...lists.map((list) => list[Symbol.iterator]()), ''.matchAll(/./g)]
  const functions = [async () => {}, function* () {}, async function* () {}]
  return [file, timeout, immediate, ...iterators, ...functions].map(Object.getPrototypeOf)
}

/** Loads and guards Node's modules, and gives all that is to be watched, by name. */
export async function loadBuiltIns(baseline: Baseline, ledger: Ledger): Promise<Record<string, unknown>> {
  loadFetch(ledger)
  const names = builtinModules.filter((name) => !UNWATCHED.test(name) && !name.startsWith('_'))
  const modules: Untyped = { globalThis, ...Object.fromEntries(names.map((name) => [name, require(name)])) }
  guardLateParts(modules, baseline, ledger)
  guardCalls(modules, baseline, ledger)
  guardFinalizers(ledger)
  // Node's own setter would keep the value out of sight.
  if (Object.hasOwn(globalThis, 'localStorage'))
    Object.defineProperty(globalThis, 'localStorage', {
      set: (value) => setProperty(globalThis, 'localStorage', value),
    })
  const { cwd, chdir, umask } = process
  baseline.watchSetting('the working folder', cwd, chdir)
  baseline.watchSetting('the umask', () => umask(), umask)
  baseline.watchSetting(
    'the order of DNS results',
    modules.dns.getDefaultResultOrder,
    modules.dns.setDefaultResultOrder,
  )
  baseline.ignore(loadedByNode)
  return { ...modules, subtle: crypto.subtle, 'a prototype of Node': await hiddenPrototypes(modules) }
}

let checked = 0

/** A module that Node has loaded since the last call, and that a later file could not get afresh. */
export function lastingModule(): string | undefined {
  const names = loadedByNode.slice(checked).map((entry) => entry.replace('NativeModule ', ''))
  checked = loadedByNode.length
  return names.find((name) => UNWATCHED.test(name) || (isBuiltin(`node:${name}`) && !isBuiltin(name)))
}
