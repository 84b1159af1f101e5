// Reads the settings of Vitest that are about the whole run.

import { isAbsolute, posix } from 'node:path'
import { escapePath } from 'tinyglobby'
import { withSlashes } from '../../../support/files.js'
import { listOf } from '../../../support/lists.js'
import type { Answerer, ConfigQuestion } from '../running/questions.js'
import { type ConfigRequest, type ConfiguredSuite, jobsOf, patternOf, type RawConfig } from './suite.js'
import type { ViteServer } from './vite-server.js'
import { VitestReader } from './vitest-reader.js'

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

function answererFor(servers: ViteServer[], { onConsoleLog }: RawConfig): Answerer<ConfigQuestion> {
  return (question) => {
    if (question.about === 'log') return onConsoleLog(question.text, question.stream) !== false
    if (question.about === 'module') return servers[question.server]?.fetch(question.id, question.isWeb)
    if (question.about !== 'specifier') return undefined
    return servers[question.server]?.resolve(question.specifier, question.importer, question.isWeb)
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
    coverage: test.coverage?.enabled ? { config: test.coverage, root } : undefined,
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
