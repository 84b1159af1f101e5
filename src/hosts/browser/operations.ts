// What a browser does in the background for a page, such as hashing or writing to a database. Node stays alive for
// such work. A browser does not tell of it, so the functions that start it are watched.
import { type Interceptor, intercept } from './real.js'

/** Hears that an operation has started, and returns the function to call when it has ended. */
type OnStart = (name: string) => () => void

const BODY = 'arrayBuffer blob bytes formData json text'

/** The methods that return a promise which the browser settles by itself, by their class or namespace. */
const PROMISES: Record<string, string> = {
  SubtleCrypto:
    'decrypt deriveBits deriveKey digest encrypt exportKey generateKey importKey sign unwrapKey verify wrapKey',
  Blob: 'arrayBuffer bytes text',
  Request: BODY,
  Response: BODY,
  IDBFactory: 'databases',
  CacheStorage: 'delete has keys match open',
  Cache: 'add addAll delete keys match matchAll put',
  CookieStore: 'delete get getAll set',
  StorageManager: 'estimate getDirectory persisted',
  FileSystemDirectoryHandle: 'getDirectoryHandle getFileHandle removeEntry resolve',
  FileSystemFileHandle: 'createWritable getFile',
  FileSystemWritableFileStream: 'seek truncate write',
  WritableStream: 'close',
  HTMLImageElement: 'decode',
  OffscreenCanvas: 'convertToBlob',
  FontFace: 'load',
  FontFaceSet: 'load',
  BaseAudioContext: 'decodeAudioData',
  OfflineAudioContext: 'startRendering',
  Scheduler: 'postTask yield',
  WebAssembly: 'compile compileStreaming instantiate instantiateStreaming',
  window: 'createImageBitmap',
}

/** The methods whose work ends with one of these events, at the object that they return or else belong to. */
const EVENTS: [owner: string, methods: string, events: string[]][] = [
  ['IDBFactory', 'deleteDatabase open', ['success', 'error']],
  ['IDBDatabase', 'transaction', ['complete', 'abort']],
  ['FileReader', 'readAsArrayBuffer readAsBinaryString readAsDataURL readAsText', ['load', 'error', 'abort']],
]

/** Starts to tell `onStart` of each operation that the page starts. */
export function watchOperations(onStart: OnStart): void {
  for (const [owner, methods] of Object.entries(PROMISES)) {
    interceptAll(owner, methods, (name, proceed, args) => {
      const promise = proceed(...args) as Promise<unknown>
      // The caller gets a promise of its own, which stays unhandled unless the caller handles it.
      return promise.finally(onStart(name))
    })
  }
  for (const [owner, methods, events] of EVENTS) {
    interceptAll(owner, methods, (name, proceed, args, self) => {
      const result = proceed(...args)
      const target = (result ?? self) as EventTarget
      const end = onStart(name)
      for (const type of events) target.addEventListener(type, end, { once: true, capture: true })
      return result
    })
  }
  interceptAll('HTMLCanvasElement', 'toBlob', (name, proceed, [callback, ...rest]) => {
    if (typeof callback !== 'function') return proceed(callback, ...rest)
    proceed(
      (blob: unknown) => {
        end()
        callback(blob)
      },
      ...rest,
    )
    const end = onStart(name)
    return undefined
  })
}

function interceptAll(
  owner: string,
  methods: string,
  around: (name: string, ...call: Parameters<Interceptor>) => unknown,
): void {
  const found = Reflect.get(globalThis, owner)
  if (!found) return
  const holder = typeof found === 'function' ? found.prototype : found
  for (const method of methods.split(' '))
    intercept(holder, method, (...call) => around(`${owner}.${method}`, ...call))
}
