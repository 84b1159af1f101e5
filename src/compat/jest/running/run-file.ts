// Runs one test file by its project's settings: the environment, the set-up files, and then the file itself.
import { host } from '../../../core/host.js'
import { atFileEnd, type Task, theRun } from '../../../core/run.js'
import { sweepSnapshots } from '../../../features/snapshots/register.js'
import type { Registry } from '../../../loader/registry/registry.js'
import { namespaceOf } from '../../../loader/registry/tools.js'
import { behaviourOf } from '../differences.js'
import { type EnvironmentKind, environmentKindOf, nearestEnvironment } from '../environments/names.js'
import { pragmasOf } from '../environments/pragmas.js'
import { dialect, unsupported } from '../flavour.js'
import { libraryOf } from '../library.js'
import { LIBRARIES } from '../modules/install.js'
import type { ProjectFile, ProjectSettings } from '../project.js'
import { collectFirst } from '../tests/collect.js'
import { beginFile } from '../tests/file.js'
import { installJestModules } from './jest-modules.js'
import { installVitestModules } from './vitest-modules.js'

const GLOBALS = 'describe test it expect beforeAll afterAll beforeEach afterEach'.split(' ')
/** The conditions for the `exports` of packages, where they are not Node's. */
const CONDITIONS: Partial<Record<EnvironmentKind, string[]>> = {
  jsdom: ['browser'],
  'happy-dom': ['browser'],
  'fixed-jsdom': [],
}
const CONSOLE_METHODS = 'log info debug warn error trace dir table group groupCollapsed'.split(' ')

/** Installs the registry for a file of a project, or for its global set-up. */
export function installModules(
  project: ProjectSettings,
  file: string,
  {
    conditions = ['node', 'node-addons'],
    isShared = false,
    isWeb = false,
  }: { conditions?: string[]; isShared?: boolean; isWeb?: boolean } = {},
): Registry {
  const { loading } = project
  return loading.flavour === 'jest'
    ? installJestModules(project, loading, file, conditions)
    : installVitestModules(project, loading, file, isShared, isWeb)
}

function environmentOf({ path, project }: ProjectFile): [EnvironmentKind, Record<string, unknown>] {
  const { pragmaPlace, nestsEnvironmentOptions } = behaviourOf(project.dialect.flavour)
  const { name, options, ignored } = pragmasOf(path, pragmaPlace)
  if (ignored)
    theRun().note(
      `the pragma for ${ignored} is ignored, as in Jest: put it in a /** comment */ at the very top`,
    )
  if (name !== undefined && !environmentKindOf(name))
    throw unsupported(`the environment ${name}`, 'use node, jsdom or happy-dom')
  const kind = nearestEnvironment(name ?? project.environment)
  const all = project.environmentOptions
  const own = nestsEnvironmentOptions ? all[kind === 'jsdom' ? kind : 'happyDOM'] : all
  return [kind, { ...Object(own), ...options }]
}

/** Has the globals and the variables be as they are now when the file has ended. */
function restoreAtFileEnd(): void {
  for (const holder of [globalThis, process.env, console]) {
    const before = Object.getOwnPropertyDescriptors(holder)
    atFileEnd(() => {
      for (const name of Object.getOwnPropertyNames(holder))
        if (!Object.hasOwn(before, name)) Reflect.deleteProperty(holder, name)
      for (const [name, property] of Object.entries(before)) Reflect.defineProperty(holder, name, property)
    })
  }
  const { env } = process
  atFileEnd(() => Object.assign(process, { env }))
}

function define(name: string, code: string): void {
  const keys = name.split('.')
  const last = keys.pop() as string
  const holder = keys.reduce((outer, key) => (outer[key] ??= {}), Object(globalThis))
  holder[last] = host.load(() => require('node:vm').runInThisContext(`(${code})`))
}

function addGlobals({ dialect: { flavour } }: ProjectSettings): void {
  const { packageName, moreGlobals } = behaviourOf(flavour)
  const library = require(LIBRARIES[packageName] as string)
  for (const name of [...GLOBALS, ...moreGlobals]) Reflect.set(globalThis, name, library[name])
}

function addHooks({ dialect: { flavour }, resets, requiresAssertions }: ProjectSettings): void {
  if (resets.length === 0 && !requiresAssertions) return
  const { mocker, expect } = libraryOf(flavour)
  const body = (): void => {
    for (const method of resets) Reflect.get(mocker, method)()
    if (requiresAssertions) expect.hasAssertions()
  }
  theRun().declareHook('beforeEach', { body, site: undefined, limit: 0 })
}

async function setUpSnapshots(
  project: ProjectSettings,
  registry: Registry,
  isShared: boolean,
): Promise<void> {
  const { snapshotFormat, snapshotSerializers } = project
  if (!isShared && Object.keys(snapshotFormat).length + snapshotSerializers.length === 0) return
  const printing: typeof import('../../../features/snapshots/print.js') = host.load(() =>
    require('../../../features/snapshots/print.js'),
  )
  replaceContents(printing.snapshotFormat, snapshotFormat)
  // The first in the config is asked first.
  for (const file of snapshotSerializers.toReversed())
    printing.addSerializer(namespaceOf(await registry.importFile(file), true).default)
}

function replaceContents(target: object, contents: object): void {
  for (const key of Object.keys(target)) Reflect.deleteProperty(target, key)
  Object.assign(target, contents)
}

async function load(file: ProjectFile, isShared: boolean): Promise<void> {
  const { project, path } = file
  const { flavour } = project.dialect
  const { mocker } = libraryOf(flavour)
  const behaviour = behaviourOf(flavour)
  beginFile(behaviour)
  const [kind, options] = environmentOf(file)
  if (isShared) restoreAtFileEnd()
  // As in both libraries, so that a stack reaches through a framework to the test.
  Error.stackTraceLimit = 100
  Object.assign(process.env, behaviour.setsSsrVariable && { SSR: kind === 'node' ? '1' : '' }, project.env)
  if (project.watchesConsole) {
    const { watchConsole }: typeof import('./console.js') = require('./console.js')
    watchConsole()
  }
  if (project.isSilent) for (const name of CONSOLE_METHODS) Reflect.set(console, name, () => {})
  if (kind !== 'node') {
    const { openPage }: typeof import('../environments/open.js') = require('../environments/open.js')
    const close = await openPage(kind, options, project.root, flavour)
    if (isShared) atFileEnd(close)
  }
  for (const [name, code] of Object.entries(project.defines)) define(name, code)
  const conditions = (options.customExportConditions as string[]) ?? CONDITIONS[kind]
  const registry = installModules(project, path, { conditions, isShared, isWeb: kind !== 'node' })
  if (project.coverage) {
    const { countCoverage }: typeof import('../coverage/count.js') = host.load(() =>
      require('../coverage/count.js'),
    )
    countCoverage(registry, project.coverage, kind === 'jsdom' || kind === 'happy-dom')
  }
  const setUp = async (files: string[]): Promise<void> => {
    for (const one of files) {
      const exports = await registry.importFile(one)
      if (behaviour.callsSetupExport && typeof exports === 'function') await exports()
    }
  }

  if (behaviour.hasEarlyMocker && project.hasGlobals) Reflect.set(globalThis, 'jest', mocker)
  await setUp(project.earlySetupFiles)
  if (project.hasGlobals) addGlobals(project)
  await setUpSnapshots(project, registry, isShared)
  const { useFakeTimers: fakeTheTimers } = mocker
  if (project.startsWithFakeTimers) fakeTheTimers()
  addHooks(project)
  await setUp(project.setupFiles)
  await registry.importFile(path, true)
}

/** Puts the file on the queue, and resolves when its tests and hooks have run. With `isShared`, other files follow. */
export function runProjectFile(file: ProjectFile, isShared: boolean): Promise<unknown> {
  const { title, path, snapshotPath, project } = file
  const run = theRun()
  replaceContents(dialect, project.dialect)
  const body = async ({ group }: Task): Promise<void> => {
    const collected = collectFirst(() => loading.catch(() => {}))
    const loading = load(file, isShared)
    await loading
    await collected
    if (group.file.failed) return
    if (group.countTests() === 0 && !project.dialect.mayBeEmpty)
      run.fail(`${title} has no test`, {
        message: `${title} has no test: add one, or have the config leave it out`,
      })
    else if (run.settings.updateSnapshots) sweepSnapshots()
  }
  return run.declareGroup({ name: '', file: { title, path, snapshotPath }, site: undefined, limit: 0, body })
}
