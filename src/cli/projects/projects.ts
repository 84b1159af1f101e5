// The suite that a config of Jest or Vitest describes, as the command needs it.

import { versionOf } from '../../compat/jest/config/files.js'
import {
  type ConfigRequest,
  type ConfiguredProject,
  type ConfiguredSuite,
  escapePattern,
  type Findings,
} from '../../compat/jest/config/suite.js'
import { behaviourOf, noteOnVersion } from '../../compat/jest/differences.js'
import type { ProjectFile, ProjectSettings } from '../../compat/jest/project.js'
import { type Answerer, here } from '../../compat/jest/running/questions.js'
import type { RunSettings } from '../../core/session.js'
import type { Config, RunnerPlugin } from '../../features/config.js'
import { pathFrom } from '../../hosts/node/paths.js'
import { Module } from '../../loader/node-module.js'
import { realPath } from '../../support/files.js'
import { describeError } from '../settings/errors.js'
import { UsageError } from '../settings/usage.js'
import { divertStdout } from '../suite/stdout.js'
import { recordingCompilers } from '../watch/command-uses.js'
import type { SharedInputs } from '../watch/tracker.js'
import type { ProjectFlags } from './flags.js'

const isNamed = (name: string | undefined, pattern: string): boolean =>
  new RegExp(`^${escapePattern(pattern).replaceAll('\\*', '.*')}$`, 'i').test(name ?? '')

/** Chooses projects by the names on the command line, and can then tell which of those is wrong. */
function chooser(patterns: string[]): { isChosen: ConfigRequest['isChosen']; check(): void } {
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!'))
  const known: string[] = []
  return {
    isChosen(name) {
      if (name !== undefined) known.push(name)
      const isLeftOut = patterns.some((pattern) => pattern.startsWith('!') && isNamed(name, pattern.slice(1)))
      return !isLeftOut && (wanted.length === 0 || wanted.some((pattern) => isNamed(name, pattern)))
    },
    check() {
      const unknown = wanted.find((pattern) => !known.some((name) => isNamed(name, pattern)))
      const advice = known.length > 0 ? `The projects are ${known.join(', ')}` : 'None has a name'
      if (unknown !== undefined) throw new UsageError(`there is no project "${unknown}". ${advice}`)
    },
  }
}

/** The projects of a run, with their files. */
export class Projects {
  /** The files by their titles. One that is in several projects has the project's name after its path. */
  private readonly files = new Map<string, { path: string; project: ConfiguredProject }>()
  private readonly problems: string[] = []
  readonly plugins: RunnerPlugin[] = []
  readonly findings: Findings
  /** Set if test processes have questions for the command. */
  readonly answer: Answerer | undefined

  constructor(
    private readonly suite: ConfiguredSuite,
    private readonly flags: ProjectFlags,
    cwd: string,
  ) {
    const { findings, close } = suite
    const answer = suite.answer && recordingCompilers(suite.answer)
    this.findings = findings
    this.answer = answer as Answerer | undefined
    if (close) this.plugins.push({ name: 'vite', teardown: close })
    const found = suite.projects.flatMap((project, index) =>
      project
        .findFiles()
        .filter((path) => flags.exactFiles?.includes(realPath(path)) ?? true)
        .map((path) => ({ path, project, label: project.name ?? index + 1 })),
    )
    const counts = new Map<string, number>()
    for (const { path } of found) counts.set(path, (counts.get(path) ?? 0) + 1)
    for (const { label, ...file } of found) {
      let title = pathFrom(cwd, file.path)
      if (counts.get(file.path) !== 1)
        do title += ` [${label}]`
        while (this.files.has(title))
      this.files.set(title, file)
    }
    const stale = new Set(found.flatMap(({ project }) => project.staleSnapshots ?? []))
    for (const path of stale) {
      const text = `${pathFrom(cwd, path)} is obsolete, since its test file is gone: delete it`
      if (suite.updateSnapshots) findings.notes.add(text)
      else this.problems.push(text)
    }
    if (found.length === 0 && !suite.mayBeEmpty)
      this.problems.push(
        `found no test file${flags.patterns.length > 0 ? ` for ${flags.patterns.join(' ')}` : ''}`,
      )
    const busy = [suite.top ?? [], ...new Set(found.map(({ project }) => project))].flat()
    if (
      found.length > 0 &&
      busy.some((project) => project.globalSetup.length + project.globalTeardown.length > 0)
    ) {
      const { globalSetup }: typeof import('./global-setup.js') = require('./global-setup.js')
      this.plugins.push(globalSetup(busy))
    }
    if (suite.coverage) {
      const {
        ProjectCoverage,
      }: typeof import('../plugins/coverage/suites/plugin.js') = require('../plugins/coverage/suites/plugin.js')
      const coverage = new ProjectCoverage(suite.coverage, suite.projects, flags, findings)
      this.plugins.push(coverage)
      this.answer = (asked) => (asked.about === 'coverage' ? coverage.answer(asked.call) : answer?.(asked))
    }
    here.answer = this.answer
  }

  /** The options of ours that the config has a say in. */
  get options(): Config {
    const { jobs, bail, nodeArgs } = this.suite
    return { ...(jobs && { jobs }), ...(bail && { bail }), nodeArgs }
  }

  /** What the core is told for each file. */
  get testSettings(): RunSettings {
    const { namePattern, updateSnapshots, allowsOnly } = this.suite
    return {
      namePattern,
      ...(updateSnapshots && { updateSnapshots }),
      ...(allowsOnly !== undefined && { forbidOnly: !allowsOnly }),
    }
  }

  /** Whether it is no fault if no test runs. */
  get mayBeEmpty(): boolean {
    return this.suite.mayBeEmpty
  }

  /** The titles of the files, and what is wrong with those that are there or are missing. */
  discover(): { files: string[]; problems: string[] } {
    return { files: [...this.files.keys()].sort(), problems: this.problems }
  }

  readonly pathOf = (title: string): string => this.files.get(title)?.path ?? title

  /** What is needed to run a file. `place` counts from 1, and differs between files that run at the same time. */
  fileOf(title: string, place: number): ProjectFile {
    const { path, project } = this.files.get(title) as { path: string; project: ConfiguredProject }
    const { settings } = project
    const names = behaviourOf(this.flags.flavour).workerVariables
    const env = { ...Object.fromEntries(names.map((name) => [name, String(place)])), ...settings.env }
    const environment = project.environmentOf?.(path) ?? settings.environment
    return {
      title,
      path,
      snapshotPath: project.snapshotPathOf?.(path),
      project: { ...settings, env, environment },
    }
  }

  /** What all files depend on, for `--watch` and `--changed`. */
  get sharedInputs(): Omit<SharedInputs, 'cwd'> {
    const all = [this.suite.top ?? [], this.suite.projects].flat()
    const preloads = all.flatMap(({ settings, globalSetup, globalTeardown }) => {
      const { loading, earlySetupFiles, setupFiles, snapshotSerializers } = settings
      const mocks = loading.flavour === 'jest' ? Object.values(loading.manualMocks) : []
      return [
        ...earlySetupFiles,
        ...setupFiles,
        ...snapshotSerializers,
        ...globalSetup,
        ...globalTeardown,
        ...mocks,
      ]
    })
    const rules = all.map(({ settings }) => settings.resolve)
    return { preloads, configs: [...this.findings.files], rules, rerunTriggers: this.suite.rerunTriggers }
  }
}

/** Looks at the options that a config hands on to other code. */
function judgeOptions(
  { loading, environmentOptions, snapshotFormat }: ProjectSettings,
  findings: Findings,
): void {
  const isJest = loading.flavour === 'jest'
  findings.judgeAsData(environmentOptions, isJest ? 'testEnvironmentOptions' : 'test.environmentOptions')
  findings.judgeAsData(snapshotFormat, isJest ? 'snapshotFormat' : 'test.snapshotFormat')
}

/** Reads the config. It throws a `UsageError` for one that cannot be used. */
export async function readProjects(flags: ProjectFlags): Promise<Projects> {
  process.env.NODE_ENV ??= 'test'
  divertStdout()
  const { isChosen, check } = chooser(flags.projects)
  const request = { ...flags, config: flags.config, cwd: process.cwd(), isChosen }
  try {
    const ofJest = (): typeof import('../../compat/jest/config/jest.js') =>
      require('../../compat/jest/config/jest.js')
    const ofVitest = (): typeof import('../../compat/jest/config/vitest.js') =>
      require('../../compat/jest/config/vitest.js')
    const read = flags.flavour === 'jest' ? ofJest().readJestConfig : ofVitest().readVitestConfig
    const { require: usualRequire } = Module.prototype
    const suite = await read(request)
    // Next patches it as a config loads, which would take `require` away from the registries of this process.
    Module.prototype.require = usualRequire
    check()
    for (const { settings } of suite.projects) {
      judgeOptions(settings, suite.findings)
      settings.dialect.isVersionAssumed = versionOf(flags.flavour, settings.root, 0) === 0
      const doubt = noteOnVersion(flags.flavour, settings.dialect.version)
      if (doubt) suite.findings.doubts.add(doubt)
    }
    return new Projects(suite, flags, request.cwd)
  } catch (error) {
    if (error instanceof UsageError) throw error
    throw new UsageError(`the config for --${flags.flavour} cannot be used: ${describeError(error)}`)
  }
}
