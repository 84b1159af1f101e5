// Everything that the core needs from its platform. An entry point sets the host before it uses the core.

export { KEPT, kept, PROTOCOL, shared, slots, stringify } from './shared.js'

/** A position in a file. Lines and columns count from 1. */
export interface Place {
  file: string
  line: number
  column: number
}

/** One frame of a stack: a place, and the name of the function there. */
export interface Frame extends Place {
  name: string
}

/** A value that follows the running code through timers and promises, as `AsyncLocalStorage` does. */
export interface AsyncContext<Store> {
  getStore(): Store | undefined
  run<Args extends unknown[], Result>(store: Store, fn: (...args: Args) => Result, ...args: Args): Result
}

/** A started timer. After `unref` it no longer keeps the run from ending. */
export interface Timer {
  ref(): Timer
  unref(): Timer
  refresh(): Timer
}

/** The options of Node's `util.inspect` that the core sets. */
export interface InspectOptions {
  customInspect: boolean
  depth: number
  maxArrayLength: number | null
  maxStringLength: number | null
  compact: boolean
  sorted: boolean
}

/** The tests of Node's `util.types` that the core uses. They must work for values of any realm. */
export interface TypeTests {
  isAnyArrayBuffer(value: unknown): boolean
  isArgumentsObject(value: unknown): boolean
  isBoxedPrimitive(value: unknown): boolean
  isDataView(value: unknown): boolean
  isDate(value: unknown): boolean
  isGeneratorFunction(value: unknown): boolean
  isKeyObject(value: unknown): boolean
  isMap(value: unknown): value is Map<unknown, unknown>
  isNativeError(value: unknown): boolean
  isPromise(value: unknown): boolean
  isProxy(value: unknown): boolean
  isRegExp(value: unknown): boolean
  isSet(value: unknown): value is Set<unknown>
  isTypedArray(value: unknown): boolean
}

/** What a platform gives the core. */
export interface Host {
  /** A value as text, without colour and without wrapping long lines. */
  inspect(value: unknown, options: InspectOptions): string
  types: TypeTests
  sameBytes(left: Uint8Array, right: Uint8Array): boolean

  /** The real timers and clock, taken before any test can replace them. */
  timers: {
    setTimeout(callback: () => void, delay: number): Timer
    clearTimeout(timer: Timer | undefined): void
    setImmediate(callback: () => void): unknown
    /** Calls `callback` before the event loop next turns. */
    nextTick(callback: () => void): void
    /** Milliseconds since some fixed moment. */
    now(): number
  }
  createContext<Store>(): AsyncContext<Store>
  /** Hears of each promise that a task waits for, where a context cannot follow promises. None rejects. */
  follow?(promise: Promise<unknown>): void

  stacks: {
    /** Records up to `limit` frames, from the caller of `callee` outwards. */
    capture(callee: (...args: never[]) => unknown, limit: number): { stack?: unknown }
    /** The frames of an error or a capture that a user can act on, each as `locate` gives it. Never throws. */
    read(holder: unknown): Frame[]
    /** A place as the user knows it: at its line in the source, and with a short path. */
    locate(place: Place): Place
    /** The text of a file that a frame names, if it can be read. Never throws. */
    source(file: string): string | undefined
    /** Where a function is written, if the platform can tell. It may be slow. */
    find?: ((fn: object) => Place | undefined) | undefined
  }

  /** Whether a debugger may pause the program. No time limit ends a test then. */
  isDebugged?(): boolean
  /** The module `node:assert`, where there is one. */
  nodeAssert?(): object
  /** What a test file imports, and the names that it calls, where the file can be read at once. */
  outlineOf?(path: string): { imports: string[]; calls: string[] } | undefined
  /** Runs a `require` of code that is only loaded when it is needed, out of reach of a test's mocks. */
  load<Module>(require: () => Module): Module
}

/** The host of this copy of the library. */
export const host = {} as Host

/** Gives the core its host, which must also be a `RunHost` if tests are to be declared. */
export function setHost<Platform extends Host>(platform: Platform): void {
  Object.assign(host, platform)
}
