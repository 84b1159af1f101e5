// Turns the config of one Jest project into our settings.

import { basename, delimiter, extname, resolve } from 'node:path'
import { escapePath } from 'tinyglobby'
import { entryAt, toJson } from '../../../loader/disk.js'
import { withSlashes } from '../../../support/files.js'
import { listOf } from '../../../support/lists.js'
import { behaviourOf } from '../differences.js'
import { environmentKindOf, nearestEnvironment, packageIn } from '../environments/names.js'
import { matchesAny, type ProjectSettings } from '../project.js'
import { versionOf } from './files.js'
import { filesInRoots, manualMocksIn, matcherOf, patternMatcherOf } from './jest-files.js'
import { JEST_DEFAULTS } from './jest-stand-ins.js'
import { type TransformedProject, transformRuleOf } from './jest-transforms.js'
import { type ConfigLoader, needModule } from './load.js'
import { type ConfigRequest, type ConfiguredProject, escapePattern, type RawConfig } from './suite.js'
import type { Transformer } from './transformer.js'

/** The keys that are about the whole run, and are read from the top level. */
const OF_THE_RUN = `projects preset bail maxWorkers runInBand passWithNoTests testNamePattern updateSnapshot collectCoverage
  collectCoverageFrom coverageDirectory coveragePathIgnorePatterns coverageReporters coverageThreshold`
const HARMLESS = `cacheDirectory changedFilesWithAncestor ci color colors coverageProvider dependencyExtractor displayName
  detectOpenHandles errorOnDeprecated expand forceCoverageMatch forceExit id json logHeapUsage maxConcurrency name
  noStackTrace notify notifyMode openHandlesTimeout outputFile prettierPath reporters seed showSeed slowTestThreshold
  testLocationInResults testResultsProcessor useStderr verbose waitForUnhandledRejections watchPathIgnorePatterns
  watchPlugins watchman workerGracefulExitTimeout workerIdleMemoryLimit workerThreads`
/** Resolvers that only add what ours does anyway. */
const USUAL_RESOLVER = /^(?:ts-jest-resolver|jest-ts-webcompat-resolver|@(?:nx|nrwl)\/jest)(?:\/|$)/

/** Each of these puts the root in the place of `<rootDir>`: in a path, a regular expression or a glob. */
export function rootFillersOf(root: string): Record<'path' | 'pattern' | 'glob', (text: string) => string> {
  const slashed = withSlashes(root)
  return {
    path: (text) =>
      text.startsWith('<rootDir>') ? resolve(root, `./${text.slice('<rootDir>'.length)}`) : text,
    pattern: (text) => text.replaceAll('<rootDir>', () => escapePattern(slashed)),
    glob: (text) =>
      text.replace(
        /^(!?)<rootDir>\/?((?:\.\.?\/)*)/,
        (_, not, up) => `${not}${escapePath(withSlashes(resolve(root, up)))}/`,
      ),
  }
}

/** The name of a project, if it has one. */
export const displayNameOf = ({ displayName }: RawConfig): string | undefined =>
  displayName?.name ?? displayName

/** Reads a project whose `rootDir` is absolute, and whose preset has been merged in. */
export async function readJestProject(
  given: RawConfig,
  { patterns, cwd }: ConfigRequest,
  loader: ConfigLoader,
  transformers: Transformer[],
): Promise<ConfiguredProject> {
  const { findings } = loader
  const config: RawConfig = { ...JEST_DEFAULTS, ...given }
  const version = versionOf('jest', config.rootDir)
  const behaviour = behaviourOf('jest', version)
  const {
    rootDir: root,
    roots,
    testMatch,
    testRegex,
    testPathIgnorePatterns,
    modulePathIgnorePatterns,
    moduleFileExtensions,
    moduleNameMapper,
    modulePaths,
    moduleDirectories,
    resolver,
    extensionsToTreatAsEsm = [],
    transform = { '\\.[jt]sx?$': 'babel-jest' },
    transformIgnorePatterns,
    automock = false,
    unmockedModulePathPatterns = [],
    testEnvironment = behaviour.defaultEnvironment,
    testEnvironmentOptions,
    testURL,
    globals = {},
    injectGlobals = true,
    setupFiles,
    setupFilesAfterEnv,
    globalSetup,
    globalTeardown,
    resetModules,
    clearMocks,
    resetMocks,
    restoreMocks,
    testTimeout,
    fakeTimers = {},
    timers,
    snapshotFormat,
    snapshotSerializers = [],
    snapshotResolver,
    silent,
    testRunner,
    runner,
    randomize,
    cache = true,
    ...unread
  } = config
  findings.judge(unread, `${OF_THE_RUN} ${HARMLESS}`)
  const fill = rootFillersOf(root)
  const modulesOf = (names: string | string[] | undefined, setting: string): string[] =>
    listOf(names).map((name) => needModule(fill.path(name), root, setting))
  const { enableGlobally, legacyFakeTimers, ...timerOptions } = fakeTimers
  const { 'ts-jest': tsJestGlobals, ...values } = globals

  if (resolver && !USUAL_RESOLVER.test(packageIn(resolver))) findings.lacks('resolver')
  if (testRunner && !testRunner.includes('jest-circus')) findings.lacks('testRunner')
  // The files of another runner, such as a linter, are no tests, and may be scripts that do anything.
  const hasOtherRunner = runner && packageIn(runner) !== 'jest-runner'
  if (hasOtherRunner) findings.lacks(`runner ${runner}`, 'Its files are not run')
  if (legacyFakeTimers || timers === 'legacy') findings.lacks('legacyFakeTimers', 'The modern ones are used')
  if (randomize) findings.notes.add('randomize is not applied: tests run in the order of their file')
  if (!environmentKindOf(testEnvironment))
    findings.lacks(
      `testEnvironment ${testEnvironment}`,
      `The tests run in ${nearestEnvironment(testEnvironment)}`,
    )
  if (given.testMatch && listOf(testRegex).length > 0)
    throw new Error('testMatch and testRegex cannot be used together')

  const everything = filesInRoots(
    roots.map((name: string) => resolve(root, fill.path(name))),
    modulePathIgnorePatterns.map(fill.pattern),
  )
  const extensions = moduleFileExtensions.map((name: string) => `.${name}`)
  const files = everything.filter((file) => extensions.includes(extname(file)))
  const aliases = Object.entries<string | string[]>(moduleNameMapper).map(([source, targets]) => ({
    pattern: { source: new RegExp(source).source, flags: '' },
    targets: listOf(targets).map((target) => target.replace('<rootDir>', () => root)),
    isWhole: true,
  }))
  const transformed: TransformedProject = {
    root,
    babelRoot: behaviour.givesBabelRootDir ? root : cwd,
    files: everything,
    tsJestGlobals,
    salt: cache ? '' : String(Math.random()),
    config: {
      rootDir: root,
      cwd,
      globals,
      moduleFileExtensions,
      extensionsToTreatAsEsm,
      testMatch,
      testRegex: [],
      testEnvironment,
      moduleDirectories,
      moduleNameMapper: aliases.map(({ pattern, targets }) => [pattern.source, targets[0]]),
      cacheDirectory: resolve(root, 'node_modules', '.cache', 'jest'),
    },
    transformers,
    findings,
  }
  const transforms = Object.entries<string | [string, RawConfig]>(transform).map(([pattern, entry]) => {
    const [name, options = {}] = listOf<unknown>(entry) as [string, RawConfig?]
    return { pattern, ...transformRuleOf(fill.path(name), options, transformed) }
  })
  const [snapshots] = modulesOf(snapshotResolver, 'snapshotResolver')
  const paths = snapshots && (await loader.configIn(snapshots))

  const settings: ProjectSettings = {
    root,
    dialect: { flavour: 'jest', version, testTimeout, hookTimeout: testTimeout, fakeTimers: timerOptions },
    resolve: {
      aliases,
      extensions,
      moduleDirectories: moduleDirectories.map(fill.path),
      modulePaths: [...listOf<string>(modulePaths), ...(process.env.NODE_PATH?.split(delimiter) ?? [])]
        .filter(Boolean)
        .map((name) => resolve(root, fill.path(name))),
      reachesPackages: true,
      hasPathsLast: true,
    },
    loading: {
      flavour: 'jest',
      transforms,
      untransformed: transformIgnorePatterns.map(fill.pattern),
      moduleExtensions: extensionsToTreatAsEsm,
      manualMocks: manualMocksIn(files),
      automock,
      unmocked: unmockedModulePathPatterns.map(fill.pattern),
    },
    environment: testEnvironment,
    environmentOptions: { ...(testURL && { url: testURL }), ...testEnvironmentOptions },
    hasGlobals: injectGlobals,
    defines: Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, toJson(value) ?? 'undefined']),
    ),
    env: {},
    earlySetupFiles: modulesOf(setupFiles, 'setupFiles'),
    setupFiles: modulesOf(setupFilesAfterEnv, 'setupFilesAfterEnv'),
    resets: [
      resetModules && 'resetModules',
      clearMocks && 'clearAllMocks',
      resetMocks && 'resetAllMocks',
      restoreMocks && 'restoreAllMocks',
    ].filter(Boolean),
    startsWithFakeTimers: enableGlobally || (timers !== undefined && timers !== 'real'),
    snapshotFormat: { ...snapshotFormat },
    snapshotSerializers: modulesOf(snapshotSerializers, 'snapshotSerializers'),
    isSilent: Boolean(silent),
  }

  const ignored = testPathIgnorePatterns.map(fill.pattern)
  function isStale(snapshot: string): boolean {
    const test = paths
      ? paths.resolveTestPath(snapshot, '.snap')
      : resolve(snapshot, '../..', basename(snapshot, '.snap'))
    return !matchesAny(ignored, test) && !entryAt(test)
  }

  function findFiles(): string[] {
    const expressions = listOf<string | RegExp>(testRegex).map((one) => new RegExp(one))
    const matchesGlobs = matcherOf(listOf<string>(testMatch).map(fill.glob))
    const isTest = (file: string): boolean =>
      expressions.length > 0 ? expressions.some((one) => one.test(withSlashes(file))) : matchesGlobs(file)
    return files
      .filter((file) => isTest(file) && !matchesAny(ignored, file))
      .filter(patternMatcherOf(patterns, [root, cwd], behaviour.anchorsPathPatterns))
  }

  return {
    name: displayNameOf(config),
    settings,
    findFiles: hasOtherRunner ? () => [] : findFiles,
    staleSnapshots: everything.filter((file) => file.endsWith('.snap') && isStale(file)),
    snapshotPathOf: paths ? (file) => paths.resolveSnapshotPath(file, '.snap') : undefined,
    globalSetup: modulesOf(globalSetup, 'globalSetup'),
    globalTeardown: modulesOf(globalTeardown, 'globalTeardown'),
    config,
  }
}
