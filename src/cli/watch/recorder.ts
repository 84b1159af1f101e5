// Records what a process uses: the paths that it reads, lists or looks for, and whether it starts something that
// might read anything. It watches the native layer below `node:fs`, so the functions that tests see are Node's own.
//
// The command copies the built file into a folder of its own, and gives the copy to `node --require`. So this file
// imports nothing of ours, and each process that loads the copy writes its log beside it. Every test process pays for
// its start, so it has no regular expressions, and leaves the large parts of Node unloaded.
import type { Recorder } from '../../support/uses.js'

const fs: typeof import('node:fs') = require('node:fs')
const { isAbsolute, resolve, sep }: typeof import('node:path') = require('node:path')
// Taken now, because a test may replace them.
const { openSync, writeSync } = fs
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
 * use there are `program`, for the file that the process was started with, and `module`. The entries between `start`
 * and `end` belong to the one test file that these name, and the others to the whole process.
 */
export type EntryKind = UseKind | 'program' | 'module' | 'start' | 'end'

type Note = (kind: UseKind, path: string) => void
type Callable = (...args: unknown[]) => unknown

/** The native functions that take a path, by what they do with it. */
const READS = ' open openFileHandle readFileUtf8 ReadFileJob copyFile link rename internalModuleReadJSON '
const STATS = ' access existsSync stat lstat internalModuleStat readlink realpath '
const WRITES = ' writeFileUtf8 WriteFileJob '
/** Those that read no file by its name. One that a later Node adds counts as reading anything. */
const HARMLESS =
  ` close read readBuffers writeBuffer writeBuffers writeString fdatasync fsync ftruncate fstat statfs mkdir
  mkdtemp mkstemp rmdir rmSync unlink symlink chmod fchmod chown fchown lchown utimes futimes lutimes legacyMainResolve
  getFormatOfExtensionlessFile StatWatcher FSReqCallback FileHandle `.replaceAll('\n', ' ')
const PACKAGES = `${sep}node_modules${sep}`
const CACHES = `${PACKAGES}.cache${sep}`

/** The names of the parts of Node that have been loaded. */
const loaded: string[] = Reflect.get(process, 'moduleLoadList')

function bindingOf(name: string): Record<string, Callable> {
  const { binding } = process as unknown as { binding(name: string): Record<string, Callable> }
  if (binding.name !== 'deprecated' || process.noDeprecation) return binding(name)
  // With --pending-deprecation, the call would print a warning.
  process.noDeprecation = true
  const found = binding(name)
  Reflect.deleteProperty(process, 'noDeprecation')
  return found
}

/** Takes the frame of a watching function out of the stack of a system error. */
function withoutFrame(error: unknown, watcher: (...args: never[]) => unknown, _mark: string): unknown {
  if (Object(error).syscall) captureStackTrace(error as object, watcher)
  return error
}

/** Watches this thread until it is stopped. */
export class Observer implements Recorder {
  compilers = 0
  private readonly undo: (() => unknown)[] = []

  constructor(private readonly onUse: Note) {
    this.watchFiles()
    for (const name of ['internal/child_process', 'internal/worker'])
      if (loaded.includes(`NativeModule ${name}`)) this.watchPart(`NativeModule ${name}`)
    // Node adds to that list as soon as it has loaded a part. An array asks its prototype before it takes a new item.
    const onLoad = (array: string[], key: PropertyKey, value: string, list: object): boolean => {
      const isSet = Reflect.set(array, key, value, list)
      this.watchPart(value)
      return isSet
    }
    Reflect.set(loaded, Symbol.for('tapwright.recorder'), this)
    Object.setPrototypeOf(loaded, new Proxy([], { set: onLoad }))
  }

  stop(): void {
    Object.setPrototypeOf(loaded, Array.prototype)
    Reflect.deleteProperty(loaded, Symbol.for('tapwright.recorder'))
    for (const step of this.undo) step()
  }

  note(kind: UseKind, path = ''): void {
    if (kind === 'anything' && this.compilers > 0) return
    // Neither the search for a package counts, nor the caches of tools.
    if (!path.includes(kind === 'stat' || kind === 'require' ? PACKAGES : CACHES)) this.onUse(kind, path)
  }

  private notePath(kind: UseKind, target: unknown): void {
    let path = target
    if (target instanceof Uint8Array) path = `${target}`
    else if (Object(target).protocol === 'file:') path = require('node:url').fileURLToPath(target)
    if (typeof path !== 'string') return
    this.note(kind, isAbsolute(path) ? path : resolve(cwd(), path))
  }

  private watchFiles(): void {
    const native = bindingOf('fs')
    for (const name of Object.keys(native)) {
      const word = ` ${name} `
      if (HARMLESS.includes(word)) continue
      const kind = READS.includes(word)
        ? 'read'
        : STATS.includes(word)
          ? 'stat'
          : WRITES.includes(word) && 'write'
      this.watch(native, name, ([first, second]) => {
        // Some versions of Node pass the binding itself ahead of the path.
        const path = first === native ? second : first
        const isWriteOnly = name.startsWith('open') && (second as number) & fs.constants.O_WRONLY
        if (kind) this.notePath(isWriteOnly ? 'write' : kind, path)
        else if (name === 'readdir') this.notePath('list', path)
        else this.note('anything')
        if (name === 'rename' || name === 'copyFile') this.notePath('write', second)
      })
    }
    // These do not go through that layer.
    this.watch(fs, 'openAsBlob', ([path]) => this.notePath('read', path))
    this.watch(process, 'loadEnvFile', ([path = '.env']) => this.notePath('read', path))
    for (const name of ['read', 'readSync', 'entries', Symbol.asyncIterator])
      this.watch(fs.Dir.prototype, name, () => this.note('anything'))
    // An addon opens files by itself.
    this.watch(process, 'dlopen', () => this.note('anything'))
    if (native.ReadFileJob) this.watch(fs, 'readFile', ([path]) => this.notePath('read', path))
    if (Number.parseInt(process.versions.node, 10) >= 24) return
    this.watch(module.constructor, '_findPath', ([request, folders]) => {
      const name = `${request}`
      if (name.startsWith('.') || isAbsolute(name))
        this.note('require', resolve(Object(folders)[0] ?? '', name))
    })
  }

  /** Watches a part of Node that has been loaded, if it can read what is not seen here. */
  private watchPart(entry: string): void {
    const anything = (): void => this.note('anything')
    if (entry === 'NativeModule internal/child_process') {
      this.watch(bindingOf('spawn_sync'), 'spawn', anything)
      this.watch((bindingOf('process_wrap').Process as Callable).prototype, 'spawn', anything)
    } else if (entry === 'NativeModule internal/worker') {
      const {
        subscribe,
        unsubscribe,
      }: typeof import('node:diagnostics_channel') = require('node:diagnostics_channel')
      // Node's loader thread loads this file too, and keeps the record itself.
      const onWorker = (message: unknown): unknown =>
        Object(message).worker.constructor.name === 'InternalWorker' || anything()
      subscribe('worker_threads', onWorker)
      this.undo.push(() => unsubscribe('worker_threads', onWorker))
    } else if (entry === 'NativeModule sqlite' || entry === 'NativeModule wasi') this.note('anything', entry)
  }

  /** Has `before` see the arguments of each call. The function keeps its text, and its errors keep their stacks. */
  private watch(holder: object, name: PropertyKey, before: (args: unknown[]) => void): void {
    const original: unknown = Reflect.get(holder, name)
    if (typeof original !== 'function') return
    const call = (target: Callable, self: unknown, args: unknown[]): unknown => {
      before(args)
      try {
        return apply(target, self, args)
      } catch (error) {
        // The text keeps Node from quoting this line above an uncaught error.
        throw withoutFrame(error, call, 'node-do-not-add-exception-line')
      }
    }
    const watched = new Proxy(original as Callable, {
      apply: call,
      construct(target, args) {
        before(args)
        return construct(target, args)
      },
      get: (target, key) => (key === 'toString' ? () => `${target}` : Reflect.get(target, key)),
    })
    Reflect.set(holder, name, watched)
    this.undo.push(() => Reflect.set(holder, name, original))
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
  write(`program ${process.argv.at(-1)}`)
  const recorder: Recorder = new Observer((kind, path) => {
    const isLoader = file?.isLoader()
    if (kind === 'anything' && isLoader) return
    const entry = `${kind} ${path}`
    // A package or a part of Node is read only once, for all the files that follow.
    const isKept = path.includes(PACKAGES) || (kind === 'anything' && path !== '')
    if (!isKept) file?.entries.add(entry)
    const mayBeCached = !file || isLoader || isKept || kind === 'stat' || kind === 'require'
    if (!mayBeCached || logged.has(entry)) return
    logged.add(entry)
    write(entry)
  })
  recorder.noteModule = (path) => {
    if (file && !path.includes(PACKAGES)) file.entries.add(`module ${path}`)
  }
  recorder.startFile = (title, isLoader) => {
    const entries = new Set<string>()
    file = { entries, isLoader }
    return () => {
      file = undefined
      write([`start ${title}`, ...entries, `end ${title}`].join('\0'))
    }
  }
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
