// biome-ignore-all lint/suspicious/noExplicitAny: tape's API takes and gives any value

/** The options of a test. */
export interface TestOptions {
  skip?: boolean | string
  /** Failures are allowed, and print as skipped. */
  todo?: boolean | string
  /** The time limit in milliseconds. There is none unless it is set. */
  timeout?: number
  /** Set it to `false` to fail a test that blocks past its time limit. */
  ignoreSyncTimeout?: boolean
  /** Accepted, and without effect: values print by this library's rules. */
  objectPrintDepth?: number
  /** Accepted, and without effect. */
  multilineStrings?: boolean
}

/** The options of one assertion. */
export interface AssertOptions {
  skip?: boolean | string
  todo?: boolean | string
  message?: string
}

/** One call of a captured function. */
export interface Call {
  args: any[]
  receiver: any
  returned?: any
  threw?: true
}

/** One read or write of an intercepted property. */
export interface Access {
  type: 'get' | 'set'
  success: boolean
  value?: any
  args: any[]
  receiver: any
  threw?: true
}

/** Gives the entries since it was last called. */
export type Results<Entry> = (() => Entry[]) & { restore(): void }

/** A function that lists its calls. */
export type Spied<Fn> = Fn & { calls: Call[] }

/** The body of a test. If it returns a promise, the test ends when that settles. */
export type TestCase = (this: Test, t: Test) => unknown

/** Declares a test. */
export interface Declare<Result> {
  (name: string, body?: TestCase): Result
  (name: string, options: TestOptions, body?: TestCase): Result
  (options: TestOptions, body: TestCase): Result
  (body: TestCase): Result
}

type Tail = [message?: string, options?: AssertOptions]
type Methods<Names extends string, Args extends unknown[]> = Record<Names, (...args: Args) => void>
type Equalities =
  | `${'equal' | 'strictEqual' | 'notEqual' | 'notStrictEqual' | 'looseEqual' | 'notLooseEqual'}${'' | 's'}`
  | `${'deepEqual' | 'notDeepEqual'}${'' | 's'}`
  | `is${'' | 'Not' | 'Equal' | 'NotEqual' | 'Inequal' | 'Equivalent' | 'NotEquivalent' | 'Inequivalent' | 'NotDeepEqual' | 'NotDeeply'}`
  | `not${'' | 'Equivalent' | 'Deeply' | 'Same' | 'DeepLooseEqual'}`
  | 'doesNotEqual'
  | 'same'
  | 'deepLooseEqual'
type Truths =
  'ok' | 'true' | 'assert' | 'notOk' | 'false' | 'notok' | 'error' | 'ifError' | 'ifErr' | 'iferror'

/** The `t` of a tape test. */
export interface Test
  extends Methods<'pass' | 'fail' | 'skip', Tail>,
    Methods<Truths, [value: unknown, ...Tail]>,
    Methods<Equalities, [actual: unknown, expected: unknown, ...Tail]>,
    Methods<'match' | 'doesNotMatch', [text: string, pattern: RegExp, ...Tail]>,
    Methods<'throws' | 'doesNotThrow', [fn: () => unknown, expected?: object | string, ...Tail]> {
  name: string
  /** How many assertions and subtests there have been so far. */
  readonly assertCount: number
  /** Declares a subtest, which runs when this test's own body is over. */
  test: Declare<void>
  /** Ends the test after `count` assertions and subtests. */
  plan(count: number): void
  /** Ends the test. An error fails it. */
  end(error?: unknown): void
  /** Runs `fn` after the test and its subtests, first added first. */
  teardown(fn: () => unknown): void
  /** Fails and ends the test if it has not ended `ms` from now. */
  timeoutAfter(ms: number): void
  /** Prints a line. */
  comment(message: unknown): void
  /** Replaces a method until the test is over, and records its calls. */
  capture(target: object, key: PropertyKey, implementation?: (...args: any[]) => unknown): Results<Call>
  /** Wraps a function, and records its calls. */
  captureFn<Fn extends (...args: any[]) => unknown>(original: Fn): Spied<Fn>
  /** Replaces a property until the test is over, and records each read and write. */
  intercept(
    target: object,
    key: PropertyKey,
    descriptor?: PropertyDescriptor,
    strictMode?: boolean,
  ): Results<Access>
  /** Calls a custom assertion with this test as `this`. */
  assertion<Args extends unknown[], Result>(fn: (this: Test, ...args: Args) => Result, ...args: Args): Result
}

/** The function that `tapwright/tape` exports. */
export interface Tape extends Declare<Test> {
  test: Tape
  only: Declare<Test>
  skip: Declare<Test>
  /** Runs `fn` when all tests have finished. */
  onFinish(fn: () => unknown): void
  /** Runs `fn` at each failure. */
  onFailure(fn: () => unknown): void
  /** Holds back the tests that follow until `run` is called. */
  wait(): void
  /** Lets go of the tests that `wait` held back. */
  run(): void
}
