// The public types of `tapwright/jest`.
import '../../features/snapshots/register.js'
import '../../features/spies/register.js'
import type {
  Expectation,
  ExpectExtras,
  MatcherDefinitions,
  Matchers,
  PATTERNS,
} from '../../core/matchers.js'
import type { EqualityTester } from '../../core/values.js'
import type { spy, spyOn } from '../../features/spies/index.js'
import type { AnyFunction, Spy, Spyable, SpyControls } from '../../features/spies/types.js'
import type { MatcherAliases } from './expect/matchers.js'

// biome-ignore lint/suspicious/noExplicitAny: chai's chains, a template's columns and a thrown value have no types here
type Untyped = any
type Time = Date | number | string

/** A function that records its calls, as `jest.fn()` makes. */
export type Mock<Fn extends Spyable = AnyFunction> = Spy<Fn>

/** The record and the methods of a spy. */
export type MockInstance<Fn extends Spyable = AnyFunction> = SpyControls<Fn>

/** A function that is a spy, or an object whose methods are. */
export type Mocked<Value> = Value extends Spyable
  ? Spy<Value>
  : Value & { [Key in keyof Value]: Value[Key] extends Spyable ? Spy<Value[Key]> : Value[Key] }

/** The matchers of `tapwright/jest`: the root's, and these. Add your own to this interface or to `Matchers`. */
export interface JestMatchers<R> extends Matchers<R> {
  /** `typeof` gives this. */
  toBeTypeOf(
    type: 'bigint' | 'boolean' | 'function' | 'number' | 'object' | 'string' | 'symbol' | 'undefined',
  ): R
  /** Is `null` or `undefined`. */
  toBeNullable(): R
  /** Equals one of these. */
  toBeOneOf(choices: Iterable<unknown>): R
  /** The predicate holds for it. */
  toSatisfy(predicate: (value: Untyped) => boolean, description?: string): R
  /** The spy was called once, and with these arguments. */
  toHaveBeenCalledExactlyOnceWith(...args: unknown[]): R
  /** The spy's first call came before that of `other`. */
  toHaveBeenCalledBefore(other: MockInstance<Untyped>, needsCall?: boolean): R
  /** The spy's first call came after that of `other`. */
  toHaveBeenCalledAfter(other: MockInstance<Untyped>, needsCall?: boolean): R
  /** Is the text of the file at `path`, which starts from the folder of the test file. */
  toMatchFileSnapshot(path: string, hint?: string): Promise<void>
  /** These are like the `Returned` forms, for what the spy's promises resolved with. */
  toHaveResolved(): R
  toHaveResolvedTimes(count: number): R
  toHaveResolvedWith(value: unknown): R
  toHaveLastResolvedWith(value: unknown): R
  toHaveNthResolvedWith(n: number, value: unknown): R
}

type Methods<R> = JestMatchers<R> & {
  [Alias in keyof MatcherAliases]: Matchers<R>[MatcherAliases[Alias]]
} & {
  /** Starts a chain of chai's. */
  to: Untyped
}
type Negatable<Members> = Members & { not: Members }
type Checks = Negatable<Methods<void>> & Record<'resolves' | 'rejects', Negatable<Methods<Promise<void>>>>
type Patterns = typeof PATTERNS &
  JestMatchers<Expectation> & {
    /** Matches an array whose items all equal `item`. */
    arrayOf(item: unknown): Expectation
    /** Matches what a Standard Schema accepts. */
    schemaMatching(schema: object): Expectation
  }

/** How long to wait in all, and between two attempts, in milliseconds. The defaults are 1000 and 50. */
export interface WaitOptions {
  timeout?: number
  interval?: number
}

/** The type of `expect`. */
export interface JestExpect extends Patterns, ExpectExtras {
  (actual: unknown, message?: string): Checks
  not: Patterns
  /** Like `expect`, but the test goes on after a failure. */
  soft(actual: unknown, message?: string): Checks
  /** Checks what `read` gives, again and again, until the check passes or the time is up. */
  poll(read: () => unknown, options?: WaitOptions & { message?: string }): Negatable<Methods<Promise<void>>>
  /** Fails, for a line that must not be reached. */
  unreachable(message?: string): never
  /** The `assert` of chai. */
  assert: Untyped
  /** Fails with this message. */
  fail(message?: string): never
  /** Adds matchers, from an object or a module's namespace. */
  extend(definitions: MatcherDefinitions | { default: object }): void
  /** Adds functions that are asked first whether two values are equal. */
  addEqualityTesters(
    testers: ((this: Untyped, ...args: Parameters<EqualityTester>) => boolean | undefined)[],
  ): void
  getState(): { currentTestName: string | undefined; testPath: string | undefined; assertionCalls: number }
  setState(state: object): void
}

/** What a test gets from `.for` and `test.extend`, and every test of `vitest`. */
export interface TestContext {
  expect: JestExpect
  task: { name: string }
  /** Aborted when the test is over. */
  signal: AbortSignal
  /** Stops the test, and reports it as skipped. With a condition, only if that holds. */
  skip(...args: [note?: string] | [condition: boolean, note?: string]): void
  onTestFinished(listener: () => unknown): void
  onTestFailed(listener: () => unknown): void
}

type Done = ((error?: unknown) => void) & { fail(error?: unknown): void }
type Name = string | number | Spyable
type Options = { timeout?: number } & Partial<
  Record<'skip' | 'only' | 'todo' | 'fails' | 'concurrent' | 'sequential', boolean>
>

interface Declare<Args extends readonly unknown[]> {
  (name: Name, fn?: (...args: Args) => unknown, limit?: number | Options): void
  (name: Name, options: Options, fn?: (...args: Args) => unknown): void
}

/** The modifiers that `test` and `describe` have in common. `Last` is what follows a row of `.each`. */
interface Modified<Last extends unknown[], Context extends unknown[]> {
  skip: this
  only: this
  todo: this
  /** Changes nothing: tests always run one after the other. */
  concurrent: this
  sequential: this
  skipIf(condition: unknown): this
  runIf(condition: unknown): this
  /** Declares it once for each row. Rows that are arrays are spread, and `%s` or `$key` in the name is filled in. */
  each(table: TemplateStringsArray, ...values: unknown[]): Declare<[row: Untyped, ...Last]>
  each<Row extends readonly unknown[] | []>(rows: readonly Row[]): Declare<[...Row]>
  each<Row>(rows: readonly Row[]): Declare<[row: Row, ...Last]>
  /** Like `each`, but the function gets its row whole. */
  for(table: TemplateStringsArray, ...values: unknown[]): Declare<[row: Untyped, ...Context]>
  for<Row>(rows: readonly Row[]): Declare<[row: Row, ...Context]>
}

type Fixtures<Added, Context> = {
  [Key in keyof Added]:
    | Fixture<Added[Key], Context & Added>
    | [
        Fixture<Added[Key], Context & Added>,
        { auto?: boolean; scope?: 'test' | 'file' | 'worker'; injected?: boolean },
      ]
}
type Fixture<Value, Context> = ((context: Context, use: (value: Value) => Promise<void>) => unknown) | Value

/** The type of `test` and `it`. */
export interface JestTest<First = Done, Context = TestContext>
  extends Declare<[First]>,
    Modified<[done: Done], [context: Context]> {
  /** Passes only if the test fails. */
  fails: this
  failing: this
  /** A `test` whose tests get these fixtures, by naming them in an object pattern. */
  extend<Added extends object>(fixtures: Fixtures<Added, Context>): JestTest<Context & Added, Context & Added>
  /** Replaces some of its fixtures, for the tests of the current group. */
  override(fixtures: Partial<Fixtures<Context, Context>>): this
}

/** The type of `describe`. */
export interface JestDescribe extends Declare<[]>, Modified<[], []> {}

/** The type of the four hooks. */
export type JestHook = (fn: (done: Done) => unknown, limit?: number) => void

/** The options of `useFakeTimers`, under the names of either library. */
export interface FakeTimerOptions {
  now?: Time
  toFake?: string[]
  toNotFake?: string[]
  doNotFake?: string[]
  advanceTimers?: boolean | number
  shouldAdvanceTime?: boolean
  advanceTimeDelta?: number
  timerLimit?: number
  loopLimit?: number
}

type MockFactory = (importOriginal: <Module = Untyped>() => Promise<Module>) => unknown

/** The type of `jest` and `vi`. Each method does what it does in those libraries. */
export interface Mocker {
  fn: typeof spy
  spyOn: typeof spyOn
  isMockFunction(value: unknown): value is Mock
  mocked<Value>(value: Value, options?: unknown): Mocked<Value>
  replaceProperty<Target, Key extends keyof Target>(
    object: Target,
    key: Key,
    value: Target[Key],
  ): { restore(): void; replaceValue(value: Target[Key]): unknown }
  clearAllMocks(): this
  resetAllMocks(): this
  restoreAllMocks(): this

  mock(
    specifier: string | Promise<unknown>,
    factory?: MockFactory | { spy: true },
    options?: { virtual?: boolean },
  ): this
  doMock: this['mock']
  unstable_mockModule: this['mock']
  setMock(specifier: string, exports: unknown): this
  unmock(specifier: string | Promise<unknown>): this
  doUnmock: this['unmock']
  dontMock: this['unmock']
  deepUnmock: this['unmock']
  unstable_unmockModule: this['unmock']
  enableAutomock(): this
  disableAutomock(): this
  hoisted<Value>(fn: () => Value): Value
  requireActual<Module = Untyped>(specifier: string): Module
  requireMock<Module = Untyped>(specifier: string): Module
  createMockFromModule<Module = Untyped>(specifier: string): Mocked<Module>
  importActual<Module = Untyped>(specifier: string): Promise<Module>
  importMock<Module = Untyped>(specifier: string): Promise<Mocked<Module>>
  mockObject<Value>(value: Value, options?: { spy?: boolean }): Mocked<Value>
  resetModules(): this
  isolateModules(fn: () => void): this
  isolateModulesAsync(fn: () => Promise<void>): Promise<void>
  dynamicImportSettled(): Promise<void>

  stubGlobal(name: PropertyKey, value: unknown): this
  stubEnv(name: string, value: string | boolean | undefined): this
  unstubAllGlobals(): this
  unstubAllEnvs(): this

  setTimeout(limit: number): this
  setConfig(config: { testTimeout?: number; hookTimeout?: number }): this
  resetConfig(): this
  waitFor<Value>(fn: () => Value, options?: number | WaitOptions): Promise<Awaited<Value>>
  waitUntil<Value>(fn: () => Value, options?: number | WaitOptions): Promise<NonNullable<Awaited<Value>>>

  useFakeTimers(options?: FakeTimerOptions): this
  useRealTimers(): this
  isFakeTimers(): boolean
  advanceTimersByTime(ms: number): this
  advanceTimersByTimeAsync(ms: number): Promise<void>
  advanceTimersToNextTimer(steps?: number): this
  advanceTimersToNextTimerAsync(steps?: number): Promise<void>
  advanceTimersToNextFrame(): this
  runAllTimers(): this
  runAllTimersAsync(): Promise<void>
  runOnlyPendingTimers(): this
  runOnlyPendingTimersAsync(): Promise<void>
  runAllTicks(): this
  clearAllTimers(): this
  getTimerCount(): number
  setTimerTickMode(mode: string | { mode: string; delta?: number }, interval?: number): this
  setSystemTime(time?: Time): this
  getMockedSystemTime(): Date | null
  getRealSystemTime(): number
  now(): number
}
