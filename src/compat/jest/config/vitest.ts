// Reads the settings of Vitest that are about the whole run.

import { isAbsolute, posix, resolve } from 'node:path'
import { escapePath } from 'tinyglobby'
import { withSlashes } from '../../../support/files.js'
import { listOf } from '../../../support/lists.js'
import type { Answerer } from '../running/questions.js'
import {
  type ConfigRequest,
  type ConfiguredCoverage,
  type ConfiguredProject,
  type ConfiguredSuite,
  type Findings,
  isOff,
  jobsOf,
  patternOf,
  type RawConfig,
} from './suite.js'
import type { ViteServer } from './vite-server.js'
import { VitestReader } from './vitest-reader.js'

const METRICS = ['lines', 'statements', 'functions', 'branches']
const HARMLESS_FOR_COVERAGE = `enabled provider clean cleanOnRerun reportOnFailure processingConcurrency excludeAfterRemap all extension
  ignoreEmptyLines experimentalAstAwareRemapping htmlDir`

function coverageOf(
  given: RawConfig,
  root: string,
  projects: ConfiguredProject[],
  findings: Findings,
): ConfiguredCoverage {
  const {
    include,
    exclude,
    reporter = ['text', 'html', 'clover', 'json'],
    reportsDirectory = 'coverage',
    thresholds = {},
    skipFull,
    watermarks,
    lines,
    statements,
    functions,
    branches,
    ...unread
  } = given
  const {
    perFile,
    autoUpdate,
    100: isFull,
    ...limits
  } = { lines, statements, functions, branches, ...thresholds } as RawConfig
  findings.judge(unread, HARMLESS_FOR_COVERAGE, 'test.coverage.')
  if (autoUpdate)
    findings.notes.add('coverage.thresholds.autoUpdate is not applied: the config stays as it is')
  const limitsOf = (from: RawConfig, isAll = from[100]): RawConfig =>
    Object.fromEntries([...METRICS.map((name) => [name, isAll ? 100 : from[name]]), ['perFile', perFile]])
  const paths = Object.entries(limits).filter(([key]) => !METRICS.includes(key))
  const start = escapePath(withSlashes(root))
  const inRoot = (glob: string): string => (isAbsolute(glob) ? glob : `${start}/${glob.replace(/^\.\//, '')}`)
  const [included, excluded] = [listOf<string>(include), listOf<string>(exclude)]
  const ownFiles = projects.flatMap(({ settings, globalSetup }) => [...settings.setupFiles, ...globalSetup])
  return {
    include: included.filter((glob) => !glob.startsWith('!')).map(inRoot),
    exclude: [
      ...[...excluded, ...included.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1))].map(
        inRoot,
      ),
      ...[...ownFiles, ...findings.files].map((file) => escapePath(withSlashes(file))),
    ],
    reporters: listOf(reporter),
    folder: resolve(root, reportsDirectory),
    thresholds:
      isFull || !isOff(limits)
        ? {
            root,
            global: limitsOf(limits, isFull),
            paths: Object.fromEntries(paths.map(([glob, own]) => [glob, limitsOf(own)])),
          }
        : undefined,
    skipFull,
    watermarks,
  }
}

function jobsFor({
  maxWorkers,
  maxThreads,
  fileParallelism,
  singleThread,
  threads,
  poolOptions = {},
}: RawConfig): number | undefined {
  const pool = Object.assign({}, ...Object.values(poolOptions))
  const isSerial =
    fileParallelism === false || threads === false || singleThread || pool.singleThread || pool.singleFork
  return isSerial ? 1 : jobsOf(pool.maxForks ?? pool.maxThreads ?? maxWorkers ?? maxThreads)
}

function answererFor(servers: ViteServer[], { onConsoleLog }: RawConfig): Answerer {
  return (question) => {
    if (question.about === 'log') return onConsoleLog(question.text, question.stream) !== false
    const server = servers[question.server] as ViteServer
    if (question.about === 'module') return server.fetch(question.id, question.isWeb)
    return server.resolve(question.specifier, question.importer, question.isWeb)
  }
}

/** Reads the config that Vitest would take. */
export async function readVitestConfig(request: ConfigRequest): Promise<ConfiguredSuite> {
  Object.assign(process.env, { VITEST: 'true', TEST: 'true', VITEST_MODE: 'RUN' })
  const reader = new VitestReader(request)
  const { findings, servers, behaviour } = reader
  const { own, listed } = await reader.readAll()
  const test = own.config
  const all = listed ?? [own].filter(({ name }) => request.isChosen(name))
  const watchesConsole = Boolean(test.onConsoleLog) && !test.disableConsoleIntercept
  for (const { settings } of all) {
    // These can only be set for the whole run.
    settings.dialect.hookOrder = own.settings.dialect.hookOrder
    settings.watchesConsole = watchesConsole
    settings.env = { ...own.settings.env, ...settings.env }
  }
  if (test.update === 'new')
    findings.notes.add('update: "new" is not applied: a missing snapshot is red until -u writes it')
  const pools: RawConfig[] = Object.values(test.poolOptions ?? {})
  const {
    root,
    testNamePattern,
    forceRerunTriggers = ['**/package.json', '**/{vitest,vite}.config.*'],
  } = test
  return {
    projects: all,
    top: listed && own,
    coverage: test.coverage?.enabled ? coverageOf(test.coverage, root, all, findings) : undefined,
    jobs: [own, ...all]
      .map((project) => jobsFor(project.config))
      .filter((jobs) => jobs !== undefined)
      .sort((a, b) => a - b)[0],
    bail: Boolean(test.bail),
    namePattern: testNamePattern
      ? { ...patternOf(new RegExp(testNamePattern)), separator: behaviour.filterSeparator }
      : undefined,
    updateSnapshots: test.update === true || test.update === 'all',
    allowsOnly: test.allowOnly,
    mayBeEmpty: Boolean(test.passWithNoTests),
    nodeArgs: [
      ...new Set(
        [...pools, ...all.map((project) => project.config)].flatMap((one) => listOf<string>(one.execArgv)),
      ),
    ],
    findings,
    rerunTriggers: forceRerunTriggers.map((glob: string) =>
      isAbsolute(glob) || glob.startsWith('**') ? glob : posix.join(escapePath(withSlashes(root)), glob),
    ),
    answer: watchesConsole || servers.length > 0 ? answererFor(servers, test) : undefined,
    close: servers.length > 0 ? () => Promise.all(servers.map((server) => server.close())) : undefined,
  }
}
