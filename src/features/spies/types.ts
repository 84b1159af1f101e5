// biome-ignore lint/suspicious/noExplicitAny: a spy with no implementation stands in for any function
export type AnyFunction = (...args: any[]) => any

/** What a spy can stand in for: a function or a class. */
// biome-ignore lint/suspicious/noExplicitAny: a class declares the arguments that it wants
export type Spyable = AnyFunction | (new (...args: any[]) => unknown)

type ArgumentsOf<Fn> = Fn extends (...args: infer Args) => unknown
  ? Args
  : Fn extends new (
        ...args: infer Args
      ) => unknown
    ? Args
    : never
type ValueOf<Fn> = Fn extends (...args: never[]) => infer Value
  ? Value
  : Fn extends new (
        ...args: never[]
      ) => infer Instance
    ? Instance
    : never
type Implementation<Fn> = Fn | ((...args: ArgumentsOf<Fn>) => ValueOf<Fn>)

/** How one call of a spy ended. It is `incomplete` while the call is still running. */
export type SpyResult<Value = unknown> =
  | { type: 'return'; value: Value }
  | { type: 'throw'; value: unknown }
  | { type: 'incomplete'; value: undefined }

/** What a spy has seen. Each list has one item for each call. */
export interface SpyRecord<Fn> {
  calls: ArgumentsOf<Fn>[]
  /** The arguments of the last call. */
  readonly lastCall: ArgumentsOf<Fn> | undefined
  results: SpyResult<ValueOf<Fn>>[]
  /** The `this` of each call. */
  contexts: unknown[]
  /** The object that each call with `new` made. */
  instances: unknown[]
  /** The place of each call among the calls of all spies. */
  invocationCallOrder: number[]
}

/** The record of a spy, and the methods that set what it does. A `Once` form applies to one call, in turn. */
export interface SpyControls<Fn> {
  readonly mock: SpyRecord<Fn>
  mockImplementation(fn?: Implementation<Fn>): this
  mockImplementationOnce(fn: Implementation<Fn>): this
  mockReturnValue(value: ValueOf<Fn>): this
  mockReturnValueOnce(value: ValueOf<Fn>): this
  mockResolvedValue(value: Awaited<ValueOf<Fn>>): this
  mockResolvedValueOnce(value: Awaited<ValueOf<Fn>>): this
  mockRejectedValue(reason: unknown): this
  mockRejectedValueOnce(reason: unknown): this
  mockReturnThis(): this
  /** Uses `fn` while `during` runs, or until its promise resolves. */
  withImplementation(fn: Implementation<Fn>, during: () => PromiseLike<unknown>): Promise<unknown>
  withImplementation(fn: Implementation<Fn>, during: () => unknown): void
  getMockImplementation(): Fn | undefined
  /** Names the spy in failures and snapshots. */
  mockName(name: string): this
  getMockName(): string
  /** Forgets the calls. */
  mockClear(): this
  /** Forgets the calls, and goes back to the first implementation. */
  mockReset(): this
  /** Does what `mockReset` does, and puts back what `spyOn` replaced. */
  mockRestore(): void
}

/** A function that records its calls. */
export type Spy<Fn extends Spyable = AnyFunction> = Fn & SpyControls<Fn>

/** A clock that moves only when it is told to. */
export interface FakeClock {
  /** Moves on by `ms` milliseconds, and runs the timers that fall due. */
  tick(ms: number): void
  /** Like `tick`, but lets promises settle before and after each timer. */
  tickAsync(ms: number): Promise<void>
  /** Runs timers until none is left. */
  runAll(): void
  /** Sets the date without running a timer, as when the system's clock is set. */
  setSystemTime(time: Date | number | string): void
  /** Puts the real timers back, and drops the fake ones that still wait. */
  restore(): void
}
