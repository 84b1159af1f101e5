// Where Jest and Vitest differ, from each other and from version to version. Other code asks this table, and does not
// look at the name or the version of the tool.
import { kept } from '../../core/host.js'
import { dialect, type Flavour } from './flavour.js'

/**
 * The major versions that are followed. A suite that names none is run as `assumed`, which never changes: a project
 * that has moved here may have removed the tool, and must keep its verdicts.
 */
export const VERSIONS = {
  jest: { title: 'Jest', oldest: 27, newest: 30, assumed: 30 },
  vitest: { title: 'Vitest', oldest: 2, newest: 5, assumed: 4 },
} as const

/** A value for each tool. A key with a number, such as `vitest3`, gives the value from that version on. */
type Row<Value> = Record<Flavour, Value> & { [since: `${Flavour}${number}`]: Value }

const row = <Value>(values: Row<Value>): Row<Value> => values

const JEST = row({ jest: true, vitest: false })
const VITEST = row({ jest: false, vitest: true })
const vitestSince = (version: number): Row<boolean> => ({
  jest: false,
  vitest: false,
  [`vitest${version}`]: true,
})
const jestSince = (version: number): Row<boolean> => ({
  jest: false,
  vitest: false,
  [`jest${version}`]: true,
})
const vitestBefore = (version: number): Row<boolean> => ({ ...VITEST, [`vitest${version}`]: false })

const JEST_GLOBALS = 'fit xit xtest fdescribe xdescribe'
const VITEST_GLOBALS =
  'suite vi vitest assert chai expectTypeOf assertType onTestFailed onTestFinished aroundAll aroundEach'

const TABLE = {
  // The command line and the config
  /** Whether a flag that takes a list also takes the words that follow its first value. */
  listFlagsTakeManyWords: JEST,
  /** Whether any setting can be given as a flag, with dots in its name. */
  hasDottedFlags: VITEST,
  /** What joins the names of groups and of a test, in the text that `-t` is matched against. */
  filterSeparator: row({ jest: ' ', vitest: ' ', vitest5: ' > ' }),
  defaultEnvironment: row({ jest: 'jsdom', jest27: 'node', vitest: 'node' }),
  /** Whether a path pattern that starts with `./` only matches from the root on. */
  anchorsPathPatterns: row({ jest: false, jest30: true, vitest: false }),
  /** Whether Babel looks for `babel.config.js` in `rootDir`, and not in the working directory. */
  givesBabelRootDir: row({ jest: false, jest29: true, vitest: false }),
  clearsMocksByDefault: vitestSince(5),
  /** Whether `dist`, `cypress` and config files are left out by default, beside `node_modules` and `.git`. */
  excludesBuildFolders: vitestBefore(4),
  /** Whether Vite's `base` counts for `BASE_URL` and the URLs of assets. */
  keepsBase: vitestBefore(4),
  readsWorkspaceFile: vitestBefore(4),
  findsConfigInParents: row({ jest: true, vitest: true, vitest5: false }),
  inlineProjectsExtendRoot: vitestSince(5),
  hasNestedProjects: vitestSince(5),
  /** Whether `globalSetup` gets the project, with `provide`, and may return its teardown. Otherwise it gets configs. */
  globalSetupGetsProject: VITEST,
  workerVariables: row({ jest: ['JEST_WORKER_ID'], vitest: ['VITEST_POOL_ID', 'VITEST_WORKER_ID'] }),

  // Coverage
  /** Whether V8 counts the function that the tool puts around CommonJS as one of the file's. */
  wrapsCommonJs: row({ jest: true, jest30: false, vitest: false }),
  takesCountsAsFile: vitestSince(5),

  // Running a file
  packageName: row({ jest: '@jest/globals', vitest: 'vitest' }),
  mockerName: row({ jest: 'jest', vitest: 'vi' }),
  /** The globals beside `describe`, `test`, `it`, `expect` and the hooks. */
  moreGlobals: row({ jest: JEST_GLOBALS.split(' '), vitest: VITEST_GLOBALS.split(' ') }),
  /** Whether the set-up files that run before the globals are there already have `jest`. */
  hasEarlyMocker: JEST,
  callsSetupExport: JEST,
  setsSsrVariable: VITEST,
  /** Whether `environmentOptions` has a key for each environment. */
  nestsEnvironmentOptions: VITEST,
  /** Whether the DOM comes with a package for the environment, and its window is the global object. */
  windowIsGlobal: JEST,
  /** Where a value goes that is assigned to a global which the window provides. */
  assignmentsGoTo: row<'window' | 'global' | 'both'>({ jest: 'window', vitest: 'global', vitest5: 'both' }),
  /** Where a test file may name its environment. */
  pragmaPlace: row<'docblock' | 'anywhere'>({ jest: 'docblock', vitest: 'anywhere' }),
  pageUrl: row({ jest: 'http://localhost/', vitest: 'http://localhost:3000' }),

  // Module mocks
  /** Whether a mock is an ES module, which only the project's own `import` gets, and whose missing exports throw. */
  mocksAreModules: VITEST,
  /** Whether a mock that has been made stays until the modules are reset, even if it is mocked anew. */
  keepsMadeMocks: JEST,
  /** Whether resetting the modules also forgets packages and mocks. */
  resetForgetsPackages: JEST,
  /** Whether an automatic mock runs the module apart, and copies no symbols. */
  automocksApart: JEST,
  /** Whether mocking a package that is not there needs `{ virtual: true }`. */
  hasVirtualOption: JEST,
  /** Whether `mock`, `unmock` and `hoisted` are refused anywhere but at the top level. */
  refusesNestedHoisting: vitestSince(5),

  // Tests and hooks
  /** Whether a test gets a context. Otherwise it may ask for `done`. */
  passesContext: VITEST,
  /** Whether the body of a `describe` runs only after the code around it, and may be async. */
  defersGroups: VITEST,
  refusesEmptyGroups: VITEST,
  hooksReturnCleanUps: VITEST,
  hookLimit: row({ jest: 5000, vitest: 10_000 }),
  /** Whether the `after` hooks of one group run in reverse. */
  reversesAfterHooks: row({ jest: false, vitest: false, vitest2: true }),
  /** Whether a function fails that has passed its time limit without giving the timer a turn. */
  timesSyncCode: vitestSince(3),
  /** From when on `setTimeout` or `setConfig` no longer changes the limit of a test. */
  limitsAreFixed: row<'when declared' | 'when collected'>({
    jest: 'when collected',
    vitest: 'when declared',
  }),
  /** About how many rounds of promise reactions pass between a hook and a test. */
  microtasksBetweenSteps: row({ jest: 8, vitest: 20 }),
  groupsHaveLimits: VITEST,
  /** Whether a wrong argument, a returned value and any declaration after the start of the tests are refused. */
  checksDeclarations: jestSince(27),
  /** The declarations that throw inside a test. */
  refusedInTests: row<string[]>({ jest: [], vitest: ['test'], vitest4: ['test', 'describe'] }),
  takesOptionsLast: row({ jest: true, vitest: true, vitest4: false }),
  hasSequential: row({ jest: true, vitest: true, vitest5: false }),
  /** Whether the failure of a `beforeAll` hook is that of each test. Otherwise it stands alone, and they are skipped. */
  beforeAllFailsTests: JEST,
  /** Whether `process.exit` throws. */
  trapsExit: VITEST,

  // The names of tests
  nameSeparator: row({ jest: ' ', vitest: ' > ' }),
  titlePrinter: row({ jest: 'jest', vitest: 'loupe', vitest5: 'pretty-format' }),
  /** Whether `%$` is the number of the row, and in Vitest `$0` its first value. */
  titlesHaveNumbers: row({ jest: false, jest30: true, vitest: false, vitest3: true }),
  titlesCallToString: vitestSince(3),
  /** Whether a `$key` in a value stays as it is, and each `%` takes a value, even one that is not there. */
  titlesFillInOnePass: vitestSince(4),

  // Matchers
  /** Whether two errors are equal by their message, also by their fields, or also by their class. */
  errorsEqualBy: row<'message' | 'fields' | 'class'>({
    jest: 'message',
    vitest: 'message',
    vitest3: 'class',
    vitest4: 'fields',
  }),
  /** What `toThrow(error)` compares: messages, also those of causes, also classes and the fields of causes, or all. */
  thrownErrorsEqualBy: row<'message' | 'causes' | 'outline' | 'equality'>({
    jest: 'message',
    jest29: 'causes',
    jest30: 'outline',
    vitest: 'message',
    vitest3: 'equality',
  }),
  /** Whether `toThrow('')` wants an empty message. */
  emptyTextIsExact: vitestBefore(5),
  /** Whether `.rejects.toThrow` wants an `Error`, and `.resolves.toThrow` takes one for thrown. */
  settledErrorsAreThrown: JEST,
  /** Whether a key that one side lacks may be matched by a pattern, and an own `undefined` counts as a key. */
  patternsMatchAbsentKeys: row({ jest: false, jest28: true, vitest: false }),
  /** Whether `toEqual` tells `[1]` from `[1, undefined]`. */
  lengthCounts: row({ jest: true, jest28: false, vitest: true }),
  /** Whether a `Buffer` can equal a `Uint8Array`. */
  bytesIgnoreClass: jestSince(30),
  /** Whether `toStrictEqual` takes an instance of a subclass of `Array` for an array. */
  arraysIgnoreClass: row({ jest: false, jest29: true, vitest: false }),
  invalidDatesAreEqual: VITEST,
  objectContainingNeedsObject: jestSince(30),
  /** Whether a value of the wrong type is refused, in a matcher or as its `pass`. Vitest makes do with it. */
  checksTypes: JEST,
  /** Whether `toHaveProperty('a.b')` also finds a key with that whole name. */
  findsDottedKeys: VITEST,
  /** Whether names such as `toBeCalled` are still there. */
  hasMatcherAliases: row({ jest: true, jest30: false, vitest: true }),
  /** Whether `expect.assertions` counts the calls of `expect` up to the end of the test's function. */
  countsChecksBeforeHooks: VITEST,
  /** Which async checks fail their test if nothing awaits them. */
  mustAwait: row<'none' | 'polls' | 'all'>({
    jest: 'none',
    vitest: 'none',
    vitest3: 'polls',
    vitest5: 'all',
  }),

  // Snapshots
  /** Whether a snapshot that differs fails its test without throwing. */
  snapshotsAreSoft: JEST,
  /** Whether a snapshot names plain objects and arrays, and escapes the quotes in a string. */
  snapshotsHaveOldFormat: row({ jest: true, jest29: false, vitest: false }),
  snapshotsShowCauses: jestSince(30),
  trimsFileSnapshots: vitestBefore(3),
  obsoleteSnapshotsFail: row<'always' | 'in CI' | 'never'>({
    jest: 'always',
    vitest: 'never',
    vitest4: 'in CI',
  }),

  // Spies and timers
  spyName: row({ jest: 'jest.fn()', vitest: 'spy', vitest4: 'vi.fn()' }),
  /** Whether `spyOn` names the spy after its method, which it calls whenever it has no implementation. */
  spiesStandForMethods: VITEST,
  /** For how long a spy that is reset does not call its first implementation. */
  resetForgetsOriginal: row<'for good' | 'until restored' | false>({
    jest: 'for good',
    vitest: 'until restored',
    vitest3: false,
  }),
  /** Whether an arrow function can be the implementation for a call with `new`. */
  arrowsConstruct: row({ jest: true, vitest: true, vitest4: false }),
  /** Whether a spy handles the promises that it returns, to record how they settle. */
  recordsSettling: VITEST,
  spyingAgainClears: vitestBefore(4),
  restoreAllResets: vitestBefore(4),
  timerLimit: row({ jest: 100_000, vitest: 10_000 }),
  fakesTicks: JEST,
  /** What is not faked unless it is named, beside `nextTick` and `queueMicrotask`. */
  sparedTimers: row<string[]>({
    jest: [],
    vitest: [
      'performance',
      'hrtime',
      'requestAnimationFrame',
      'cancelAnimationFrame',
      'requestIdleCallback',
      'cancelIdleCallback',
    ],
    vitest3: [],
  }),
  /** Whether `setSystemTime` works without fake timers, and new fake timers start at a time that has been set. */
  fakesDateAlone: VITEST,
  /** Whether moving a clock that is not fake throws. Jest only warns, and suites rely on that in their clean-up. */
  refusesRealTimers: VITEST,
}

/** How one version of one tool behaves. */
export type Behaviour = { readonly [Name in keyof typeof TABLE]: (typeof TABLE)[Name]['jest'] }

const known = kept('behaviours', (): Record<Flavour, Behaviour[]> => ({ jest: [], vitest: [] }))

function valueIn(values: Row<unknown>, flavour: Flavour, version: number): unknown {
  for (let since = version; since > 0; since--)
    if (`${flavour}${since}` in values) return values[`${flavour}${since}`]
  return values[flavour]
}

/** How a tool behaves. Without `version`, that is the one of the running file. */
export function behaviourOf(flavour: Flavour, version?: number): Behaviour {
  const major =
    version ?? (dialect.flavour === flavour ? dialect.version : undefined) ?? VERSIONS[flavour].assumed
  known[flavour][major] ??= Object.fromEntries(
    Object.entries(TABLE).map(([name, values]) => [name, valueIn(values, flavour, major)]),
  ) as Behaviour
  return known[flavour][major]
}

/** How the tool behaves that `--jest` or `--vitest` names. Without either flag there is none. */
export function behaviourByFlag(): Behaviour | undefined {
  return dialect.flavour && behaviourOf(dialect.flavour)
}

/** The same, but only if the project names its version. What a version has removed stays for a suite that names none. */
export function behaviourIfNamed(): Behaviour | undefined {
  return dialect.isVersionAssumed ? undefined : behaviourByFlag()
}

/** What to tell a project whose version of the tool is not followed. */
export function noteOnVersion(flavour: Flavour, version: number): string | undefined {
  const { title, oldest, newest } = VERSIONS[flavour]
  if (version >= oldest && version <= newest) return undefined
  return `this project has ${title} ${version}, but Tapwright follows ${title} ${oldest} to ${newest}: a verdict may differ`
}
