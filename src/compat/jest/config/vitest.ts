// Finds and reads the config of Vitest.

import { basename, dirname, isAbsolute, resolve } from 'node:path'
import { escapePath, globSync } from 'tinyglobby'
import { entryAt, manifestIn } from '../../../loader/disk.js'
import { withSlashes } from '../../../support/files.js'
import { listOf } from '../../../support/lists.js'
import { filesNamed, upwardsFrom, versionOf, vitestConfigIn } from './files.js'
import { ConfigLoader } from './load.js'
import { mergeConfig } from './merge.js'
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
import { readVitestProject } from './vitest-project.js'
import { vitestStandIns } from './vitest-stand-ins.js'

const LATEST = 4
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

const projectNameOf = ({ test }: RawConfig): string | undefined => test?.name?.label ?? test?.name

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

/** Reads the config that Vitest would take. */
export async function readVitestConfig(request: ConfigRequest, findings: Findings): Promise<ConfiguredSuite> {
  Object.assign(process.env, { VITEST: 'true', TEST: 'true' })
  const { root: namedRoot, mode = 'test', ...overrides } = request.overrides
  const start = resolve(request.cwd, namedRoot ?? '')
  const version = versionOf('vitest', start, LATEST)
  const loader = new ConfigLoader(vitestStandIns(version), findings)
  const load = async (file: string | undefined): Promise<RawConfig> =>
    file ? loader.configIn(file, { mode, command: 'serve', isSsrBuild: false, isPreview: false }) : {}
  const rootOf = (config: RawConfig, folder: string): string =>
    resolve(folder, config.test?.root ?? config.root ?? '')
  const read = (config: RawConfig, root: string, name?: string): Promise<ConfiguredProject> =>
    readVitestProject(
      mergeConfig(config, { test: overrides }, true),
      { root, mode, version, name },
      request,
      findings,
    )

  const file =
    request.config === undefined
      ? upwardsFrom(start).map(vitestConfigIn).find(Boolean)
      : resolve(start, request.config)
  if (file && entryAt(file) !== 'file') throw new Error(`--config ${request.config}: no such file`)
  const config = await load(file)
  const root = namedRoot ? start : rootOf(config, start)
  const own = await read(config, root, projectNameOf(config))
  const test = own.config

  // Vitest 4 no longer looks for that file, so a project that has one and names no version is taken for older.
  const workspace =
    typeof test.workspace === 'string'
      ? resolve(root, test.workspace)
      : versionOf('vitest', start, 3) < 4
        ? filesNamed(root, 'vitest.workspace', ['json'])[0]
        : undefined
  const entries = listOf<unknown>(test.projects ?? (workspace ? await load(workspace) : test.workspace))
  const globs = entries.filter((entry) => typeof entry === 'string')
  const projects: ConfiguredProject[] = []
  const add = async (one: RawConfig, folder: string, usualName: string): Promise<void> => {
    const name = projectNameOf(one) ?? usualName
    if (request.isChosen(name)) projects.push(await read(one, folder, name))
  }
  // These can only be set for the whole run.
  const { silent, passWithNoTests, snapshotFormat, resolveSnapshotPath } = test
  const inherited = { test: { silent, passWithNoTests, snapshotFormat, resolveSnapshotPath } }
  for (const [index, entry] of entries.entries()) {
    if (typeof entry === 'string') continue
    const inline: RawConfig = await (typeof entry === 'function' ? entry({ mode, command: 'serve' }) : entry)
    const base =
      inline.extends === true ? config : await load(inline.extends && resolve(root, inline.extends))
    const merged = mergeConfig(
      { ...base, test: { ...inherited.test, ...base.test, name: undefined } },
      inline,
    )
    await add(merged, rootOf(inline, root), String(index))
  }
  const paths =
    globs.length === 0
      ? []
      : globSync(globs, {
          cwd: root,
          absolute: true,
          dot: true,
          onlyFiles: false,
          expandDirectories: false,
          ignore: '**/node_modules/**',
        })
  const absent = globs.find((glob) => !/[*?{[!]/.test(glob) && !entryAt(resolve(root, glob)))
  if (absent) throw new Error(`projects names ${absent}, which is not there`)
  for (const path of paths.map((one) => resolve(one)).sort()) {
    const isFolder = entryAt(path) === 'folder'
    if (!isFolder && !/\.[cm]?[jt]s$/.test(path)) continue
    const folder = isFolder ? path : dirname(path)
    const found = await load(isFolder ? vitestConfigIn(path) : path)
    const name = String(manifestIn(folder)?.fields.name ?? basename(folder))
    await add(mergeConfig(inherited, found), rootOf(found, folder), name)
  }

  const all = entries.length > 0 ? projects : [own].filter(({ name }) => request.isChosen(name))
  for (const { settings } of projects) settings.dialect.hookOrder = own.settings.dialect.hookOrder
  const pools: RawConfig[] = Object.values(test.poolOptions ?? {})
  return {
    projects: all,
    top: entries.length > 0 ? own : undefined,
    coverage: test.coverage?.enabled ? coverageOf(test.coverage, root, all, findings) : undefined,
    jobs: [own, ...all]
      .map((project) => jobsFor(project.config))
      .filter((jobs) => jobs !== undefined)
      .sort((a, b) => a - b)[0],
    bail: Boolean(test.bail),
    namePattern: test.testNamePattern ? patternOf(new RegExp(test.testNamePattern)) : undefined,
    updateSnapshots: Boolean(test.update) && test.update !== 'none',
    allowsOnly: test.allowOnly,
    mayBeEmpty: Boolean(passWithNoTests),
    nodeArgs: [
      ...new Set(
        [...pools, ...all.map((project) => project.config)].flatMap((one) => listOf<string>(one.execArgv)),
      ),
    ],
  }
}
