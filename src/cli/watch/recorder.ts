// Records what a process uses: the paths that it reads, lists or looks for, and whether it starts something that
// might read anything. It watches the native layer below `node:fs`, so the functions that tests see are Node's own.
//
// The command copies the built file into a folder of its own, and gives the copy to `node --require`. So this file
// imports nothing of ours, and each process that loads the copy writes its log beside it.
import type { RecorderMessage } from '../../support/uses.js'

const fs: typeof import('node:fs') = require('node:fs')
const { openSync, writeSync } = fs
const { O_WRONLY } = fs.constants
const { isAbsolute, resolve, sep }: typeof import('node:path') = require('node:path')
const channels: typeof import('node:diagnostics_channel') = require('node:diagnostics_channel')
const { apply, construct } = Reflect
const { captureStackTrace } = Error
const { cwd } = process

/**
 * How a path was used. `stat` asks what is there, and `require` asks that for each extension too. `anything` has no
 * path, and stands for reading that cannot be seen, such as that of another process.
 */
export type UseKind = 'read' | 'stat' | 'list' | 'require' | 'write' | 'anything'

/**
 * A log is a list of entries, each ended by a zero byte. An entry is a kind, a space and a path. Beside the kinds of
 * use there are `program`, for the file that the process was started with, `module` for one that a test asks for, and
 * `tool` for one of a compiler's, such as a plugin of Babel. The entries between `start` and `end` belong to the one
 * test file that these name, and the others to the whole process.
 */
export type EntryKind = UseKind | 'program' | 'module' | 'tool' | 'start' | 'end'

type Note = (kind: UseKind, path: string) => void
type Callable = (...args: unknown[]) => unknown

/** The native functions that take a path, by what they learn of it. */
const NATIVE_USES: [UseKind, RegExp][] = [
  ['read', /^(?:open|openFileHandle|readFileUtf8|ReadFileJob|copyFile|link|rename|internalModuleReadJSON)$/],
  ['stat', /^(?:access|existsSync|l?stat|internalModuleStat|readlink|realpath)$/],
  ['list', /^readdir$/],
  ['write', /^(?:writeFileUtf8|WriteFileJob)$/],
]
/** The native functions that read no file by its name. One that a later Node adds counts as reading anything. */
const HARMLESS =
  /^(?:close|read|readBuffers|write(?:Buffers?|String)|f[a-z]+|statfs|mk.*|rm.*|unlink|symlink|l?(?:chmod|chown|utimes)|getFormat.*|legacyMainResolve|StatWatcher|FSReqCallback|FileHandle)$/
/** The parts of Node that open files by themselves. */
const NATIVE_READERS = /^NativeModule (?:sqlite|wasi|ffi)$/
const PACKAGES = `${sep}node_modules${sep}`
const CACHES = `${PACKAGES}.cache${sep}`

function bindingOf(name: string): Record<string, Callable> {
  // With --pending-deprecation, the call would print a warning.
  const isSilent = process.noDeprecation
  Reflect.set(process, 'noDeprecation', true)
  try {
    return Reflect.get(process, 'binding')(name)
  } finally {
    if (!isSilent) Reflect.deleteProperty(process, 'noDeprecation')
  }
}

/** Takes the frame of a watching function out of the stack of a system error. */
function withoutFrame(error: unknown, watcher: (...args: never[]) => unknown, _mark: string): unknown {
  if (Object(error).syscall) captureStackTrace(error as object, watcher)
  return error
}

/** Calls `note` for each use from now on, and gives the function that stops that. */
function observe(note: Note): () => void {
  const undo: (() => unknown)[] = []
  const anything = (): void => note('anything', '')
  const notePath = (kind: UseKind, target: unknown): void => {
    const isUrl = Object(target).protocol === 'file:'
    if (!isUrl && typeof target !== 'string' && !(target instanceof Uint8Array)) return
    const path: string = isUrl ? require('node:url').fileURLToPath(target) : `${target}`
    note(kind, isAbsolute(path) ? path : resolve(cwd(), path))
    if (kind === 'stat' && path.endsWith('.node')) anything()
  }

  /** Has `before` see the arguments of each call. The function keeps its text, and its errors keep their stacks. */
  const watch = (holder: object, name: PropertyKey, before: (args: unknown[]) => void): void => {
    const original: Callable | undefined = Reflect.get(holder, name)
    if (!original) return
    const call = (target: Callable, self: unknown, args: unknown[]): unknown => {
      before(args)
      try {
        return apply(target, self, args)
      } catch (error) {
        // The text keeps Node from quoting this line above an uncaught error.
        throw withoutFrame(error, call, 'node-do-not-add-exception-line')
      }
    }
    const watched = new Proxy(original, {
      apply: call,
      construct(target, args) {
        before(args)
        return construct(target, args)
      },
      get: (target, key) => (key === 'toString' ? () => `${target}` : Reflect.get(target, key)),
    })
    Reflect.set(holder, name, watched)
    undo.push(() => Reflect.set(holder, name, original))
  }

  const native = bindingOf('fs')
  for (const name of Object.keys(native)) {
    if (typeof native[name] !== 'function' || HARMLESS.test(name)) continue
    const [kind] = NATIVE_USES.find(([, names]) => names.test(name)) ?? []
    watch(native, name, ([first, second]) => {
      // Some versions of Node pass the binding itself ahead of the path.
      const path = first === native ? second : first
      const isWriteOnly = name.startsWith('open') && (second as number) & O_WRONLY
      if (!kind) anything()
      else notePath(isWriteOnly ? 'write' : kind, path)
      if (name === 'rename' || name === 'copyFile') notePath('write', second)
    })
  }

  // These do not go through that layer.
  watch(fs, 'openAsBlob', ([path]) => notePath('read', path))
  watch(process, 'loadEnvFile', ([path = '.env']) => notePath('read', path))
  if (native.ReadFileJob) watch(fs, 'readFile', ([path]) => notePath('read', path))
  for (const name of ['read', 'readSync', 'entries', Symbol.asyncIterator])
    watch(fs.Dir.prototype, name, anything)
  if (Number.parseInt(process.versions.node, 10) < 24)
    watch(module.constructor, '_findPath', ([request, folders]) => {
      const name = `${request}`
      if (name.startsWith('.') || isAbsolute(name)) note('require', resolve(Object(folders)[0] ?? '', name))
    })

  // Nothing announces these modules. But a test's result is written after it has loaded one.
  const loaded: string[] = Reflect.get(process, 'moduleLoadList')
  let checked = loaded.length
  for (const name of ['writeBuffer', 'writeString'])
    watch(native, name, () => {
      while (checked < loaded.length && !NATIVE_READERS.test(loaded[checked] as string)) checked++
      if (checked < loaded.length) anything()
    })

  watch(bindingOf('spawn_sync'), 'spawn', anything)
  watch((bindingOf('process_wrap').Process as Callable).prototype, 'spawn', anything)
  // Node's loader thread loads this file too, and keeps the record itself.
  const onWorker = (message: unknown): unknown =>
    Object(message).worker.constructor.name === 'InternalWorker' || anything()
  channels.subscribe('worker_threads', onWorker)
  undo.push(() => channels.unsubscribe('worker_threads', onWorker))
  return () => {
    for (const step of undo) step()
  }
}

/** Calls `note` for each use, as `observe` does, and also for what the loader tells. `onMessage` gets the rest. */
export function record(note: Note, onMessage?: (message: RecorderMessage) => void): () => void {
  let compilers = 0
  const listen = (data: unknown): void => {
    const message = data as RecorderMessage
    if (message.type === 'compiling') compilers += message.isCompiling ? 1 : -1
    else if (message.type === 'use') note('read', message.path)
    else onMessage?.(message)
  }
  const stop = observe((kind, path) => {
    if (kind === 'anything' && compilers > 0) return
    // Neither the search for a package counts, nor the caches of tools.
    const isSearch = kind === 'stat' || kind === 'require'
    if (!path.includes(isSearch ? PACKAGES : CACHES)) note(kind, path)
  })
  channels.subscribe('tapwright:uses', listen)
  return () => {
    stop()
    channels.unsubscribe('tapwright:uses', listen)
  }
}

/** Writes each new use to the log at once, since a process may end without warning. */
function recordToLog(): void {
  const logFile = `${__dirname}${sep}${process.pid}.log`
  const log = openSync(logFile, 'a')
  const logged = new Set<string>()
  let file: { entries: Set<string>; isLoader(): boolean } | undefined
  const write = (text: string): void => {
    try {
      writeSync(log, `${text}\0`)
    } catch {
      // The disk is full. A log that lacks an entry must not count.
      fs.rmSync(logFile, { force: true })
    }
  }
  const note: Note = (kind, path) => {
    const isInPackage = path.includes(PACKAGES)
    const isLoader = file?.isLoader()
    if (kind === 'anything' && isLoader) return
    const entry = `${kind} ${path}`
    if (!isInPackage) file?.entries.add(entry)
    const mayBeCached = !file || isLoader || isInPackage || kind === 'stat' || kind === 'require'
    if (!mayBeCached || logged.has(entry)) return
    logged.add(entry)
    write(entry)
  }
  write(`program ${process.argv.at(-1)}`)
  record(note, (message) => {
    if (message.type === 'start') file = { entries: new Set(), isLoader: message.isLoader }
    if (message.type === 'module' && !message.path.includes(PACKAGES))
      file?.entries.add(`${file.isLoader() ? 'tool' : 'module'} ${message.path}`)
    if (message.type !== 'end' || !file) return
    write([`start ${message.title}`, ...file.entries, `end ${message.title}`].join('\0'))
    file = undefined
  })
}

/** Takes the copy out of what a test can see of its process, and so out of the flags that a child would inherit. */
function hide(): void {
  const at = process.execArgv.indexOf(`--require=${__filename}`)
  if (at !== -1) process.execArgv.splice(at, 1)
  const preloads: string[] = Reflect.get(process, '_preload_modules') ?? []
  Reflect.defineProperty(process, '_preload_modules', { value: preloads.filter((one) => one !== __filename) })
  delete require.cache[__filename]
}

if (__filename.endsWith('.cjs')) {
  hide()
  recordToLog()
}
