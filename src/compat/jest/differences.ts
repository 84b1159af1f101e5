// Where Jest and Vitest differ, from each other and from version to version. Other code asks this table, and does not
// look at the name or the version of the tool.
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
  /** Whether `run` or `watch` may come first on the command line. */
  hasSubcommands: VITEST,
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
  readsWorkspaceFile: vitestBefore(4),
  findsConfigInParents: row({ jest: true, vitest: true, vitest5: false }),
  inlineProjectsExtendRoot: vitestSince(5),
  hasNestedProjects: vitestSince(5),
  /** Whether `globalSetup` gets the project, with `provide`, and may return its teardown. Otherwise it gets configs. */
  globalSetupGetsProject: VITEST,
  workerVariables: row({ jest: ['JEST_WORKER_ID'], vitest: ['VITEST_POOL_ID', 'VITEST_WORKER_ID'] }),

  // Coverage
  /** Whether a threshold may name a path, whose files then do not count for the global one. */
  thresholdsTakeFilesOut: JEST,
  /** Whether the threshold for a glob applies to each of its files: `true`, `false`, or as the top level says. */
  globThresholdsPerFile: row<boolean | 'inherited'>({ jest: true, vitest: 'inherited', vitest5: false }),
  /** Whether files that no test loads are counted, even if the config names no files. */
  coversUntestedFiles: vitestBefore(4),
  /** Whether `coverage.include` and `exclude` match anywhere in the absolute path. */
  coverageGlobsMatchAnywhere: vitestBefore(5),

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
  nameSeparator: row({ jest: ' ', vitest: ' > ' }),

  // Spies and timers
  /** Whether a spy that is reset does nothing, and only one that is restored gets its first implementation back. */
  resetForgetsOriginal: vitestBefore(3),
  restoreAllResets: vitestBefore(4),
  timerLimit: row({ jest: 100_000, vitest: 10_000 }),
  fakesTicks: JEST,
  /** Whether moving a clock that is not fake throws. Jest only warns, and suites rely on that in their clean-up. */
  refusesRealTimers: VITEST,
}

/** How one version of one tool behaves. */
export type Behaviour = { readonly [Name in keyof typeof TABLE]: (typeof TABLE)[Name]['jest'] }

const known: Record<Flavour, Behaviour[]> = { jest: [], vitest: [] }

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

/** What to tell a project whose version of the tool is not followed. */
export function noteOnVersion(flavour: Flavour, version: number): string | undefined {
  const { title, oldest, newest } = VERSIONS[flavour]
  if (version >= oldest && version <= newest) return undefined
  return `this project has ${title} ${version}, but Tapwright follows ${title} ${oldest} to ${newest}: a verdict may differ`
}
