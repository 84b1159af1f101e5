// Turns the config of one Vitest project into our settings.

import { isAbsolute, relative, resolve, sep } from 'node:path'
import picomatch from 'picomatch'
import { globSync } from 'tinyglobby'
import { withSlashes } from '../../../support/files.js'
import { listOf } from '../../../support/lists.js'
import { behaviourOf } from '../differences.js'
import { environmentKindOf, nearestEnvironment } from '../environments/names.js'
import { NO_RETRIES } from '../flavour.js'
import type { ProjectSettings } from '../project.js'
import { needModule } from './load.js'
import type { ConfigRequest, ConfiguredProject, Findings, RawConfig } from './suite.js'
import { vitestDefaults } from './vitest-stand-ins.js'

/** The keys that are read with Vite's part of the config, or for the whole run. */
const READ_ELSEWHERE = `name alias css deps server env root mode projects workspace coverage bail maxWorkers fileParallelism
  poolOptions execArgv testNamePattern update allowOnly threads singleThread maxThreads onConsoleLog disableConsoleIntercept
  forceRerunTriggers`
const HARMLESS = `api attachmentsDir benchmark cache clearScreen detectAsyncLeaks diff
  expandSnapshotDiff fsModuleCache fsModuleCachePath hideSkippedTests includeTaskLocation isolate logHeapUsage maxConcurrency minThreads
  minWorkers onStackTrace open outputFile poolMatchGlobs printConsoleTrace reporters sharedViteServer slowTestThreshold
  teardownTimeout ui uiBase vmMemoryLimit watch watchExclude watchTriggerPatterns`

const HARMLESS_FOR_PACKAGES =
  'inline external optimizer web cacheDir fallbackCJS interopDefault registerNodeLoader'

const HARMLESS_EXPERIMENTS = `diagnostics fsModuleCache fsModuleCachePath importDurations openTelemetry preParse
  printImportBreakdown recordDependencies traceTimeline vcsProvider viteModuleRunner`

/** Whether a file is asked for on the command line, where a pattern is a part of its path. */
function isAskedFor(file: string, folder: string, { patterns, cwd }: ConfigRequest): boolean {
  const path = withSlashes(relative(folder, file)).toLowerCase()
  const forms = (pattern: string): string[] =>
    [pattern, relative(folder, resolve(cwd, pattern)) + (pattern.endsWith('/') ? '/' : '')].map((one) =>
      withSlashes(one).toLowerCase(),
    )
  return (
    patterns.length === 0 ||
    patterns.some(
      (pattern) =>
        file.startsWith(isAbsolute(pattern) ? pattern : resolve(cwd, pattern) + sep) ||
        forms(pattern).some((one) => path.includes(one)),
    )
  )
}

/** Reads the `test` of a project, whose other settings `ofVite` has. `version` is that of Vitest. */
export function readVitestProject(
  config: RawConfig,
  ofVite: Pick<ProjectSettings, 'resolve' | 'loading' | 'defines' | 'env'>,
  { root, mode, version, name }: { root: string; mode: string; version: number; name?: string | undefined },
  request: ConfigRequest,
  findings: Findings,
): ConfiguredProject {
  const behaviour = behaviourOf('vitest', version)
  const defaults = vitestDefaults(version)
  const {
    dir = '',
    include = defaults.include,
    exclude = defaults.exclude,
    cliExclude = [],
    globals = false,
    environment = 'node',
    environmentOptions = {},
    environmentMatchGlobs = [],
    setupFiles,
    globalSetup,
    provide,
    clearMocks = behaviour.clearsMocksByDefault,
    mockReset,
    restoreMocks,
    unstubEnvs,
    unstubGlobals,
    testTimeout,
    hookTimeout,
    fakeTimers,
    sequence = {},
    snapshotFormat,
    snapshotSerializers,
    resolveSnapshotPath,
    expect = {},
    silent,
    passWithNoTests,
    retry,
    typecheck,
    browser,
    dangerouslyIgnoreUnhandledErrors,
    onUnhandledError,
    chaiConfig,
    pool = 'forks',
    injectCjsGlobals,
    experimental = {},
    taskTitleValueFormatTruncate,
    ...unread
  } = config.test ?? {}
  const { hooks, shuffle, ...ofSequence } = sequence
  const { requireAssertions, ...ofExpect } = expect
  findings.judge(unread, `${READ_ELSEWHERE} ${HARMLESS}`, 'test.')
  findings.judge(ofSequence, 'concurrent seed setupFiles', 'test.sequence.')
  findings.judge({ ...unread.deps, ...unread.server?.deps }, HARMLESS_FOR_PACKAGES, 'test.deps.')
  findings.judge(ofExpect, '', 'test.expect.')
  findings.judge(experimental, HARMLESS_EXPERIMENTS, 'test.experimental.')
  // These are on unless the config says otherwise.
  const switches = {
    injectCjsGlobals,
    'deps.interopDefault': unread.deps?.interopDefault,
    'experimental.viteModuleRunner': experimental.viteModuleRunner,
  }
  for (const [key, value] of Object.entries(switches))
    if (value === false) findings.lacks(`test.${key}: false`)
  if (!/^(?:forks|threads|vmForks|vmThreads)$/.test(pool)) findings.lacks(`test.pool ${pool.name ?? pool}`)
  if (typecheck?.enabled) findings.lacks('test.typecheck', 'Run tsc --noEmit to check the types')
  if (browser?.enabled) findings.lacks('test.browser', `The tests run in ${environment}`)
  if (!environmentKindOf(environment))
    findings.lacks(`test.environment ${environment}`, `The tests run in ${nearestEnvironment(environment)}`)
  if (retry) findings.notes.add(NO_RETRIES)
  if (shuffle) findings.notes.add('sequence.shuffle is not applied: tests run in the order of their file')
  if (dangerouslyIgnoreUnhandledErrors || onUnhandledError)
    findings.notes.add('an unhandled error is red, whatever the config says')

  const modulesOf = (names: string | string[] | undefined, setting: string): string[] =>
    listOf(names).map((one) => needModule(one, root, setting, 'import'))
  const settings: ProjectSettings = {
    root,
    dialect: {
      flavour: 'vitest',
      version,
      hookOrder: (hooks ? hooks === 'stack' : behaviour.reversesAfterHooks) ? 'last first' : 'inner first',
      testTimeout,
      hookTimeout,
      fakeTimers,
      provided: { ...provide },
      mayBeEmpty: passWithNoTests,
      titleWidth: taskTitleValueFormatTruncate ?? chaiConfig?.truncateThreshold,
    },
    ...ofVite,
    environment,
    environmentOptions,
    hasGlobals: globals,
    earlySetupFiles: [],
    setupFiles: modulesOf(setupFiles, 'setupFiles'),
    resets: [
      restoreMocks && 'restoreAllMocks',
      mockReset && 'resetAllMocks',
      clearMocks && 'clearAllMocks',
      unstubEnvs && 'unstubAllEnvs',
      unstubGlobals && 'unstubAllGlobals',
    ].filter(Boolean),
    requiresAssertions: requireAssertions,
    snapshotFormat: { ...snapshotFormat },
    snapshotSerializers: modulesOf(snapshotSerializers, 'snapshotSerializers'),
    isSilent: silent === true,
  }
  const folder = resolve(root, dir)
  const ignore = [...exclude, ...cliExclude]
  return {
    name,
    settings,
    findFiles: () =>
      globSync(include, { cwd: folder, ignore, dot: true, expandDirectories: false })
        .map((file) => resolve(folder, file))
        .filter((file) => isAskedFor(file, folder, request)),
    snapshotPathOf:
      resolveSnapshotPath &&
      ((file) => resolve(root, resolveSnapshotPath(file, '.snap', { config: { root, name } }))),
    environmentOf: (file) =>
      (environmentMatchGlobs as string[][]).find(([glob = '']) =>
        [file, relative(root, file)].some((path) =>
          picomatch.isMatch(withSlashes(path), glob, { dot: true }),
        ),
      )?.[1],
    globalSetup: modulesOf(globalSetup, 'globalSetup'),
    globalTeardown: [],
    config: { ...config.test, root, mode, env: settings.env },
  }
}
