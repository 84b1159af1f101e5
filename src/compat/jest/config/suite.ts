// What reading a config of Jest or Vitest gives the command.

import { isObject } from '../../../core/values.js'
import type { ConfiguredCoverage } from '../coverage/formats.js'
import type { PatternData, ProjectSettings } from '../project.js'
import type { Answerer, ConfigQuestion } from '../running/questions.js'

// biome-ignore lint/suspicious/noExplicitAny: a config has many shapes, which differ between versions
export type RawConfig = Record<string, any>

/** What the command line says. */
export interface ConfigRequest {
  cwd: string
  /** The value of `--config`. */
  config: string | undefined
  /** The flags, as the keys of the config that they stand for. */
  overrides: RawConfig
  /** The patterns for the paths of the files to run. */
  patterns: string[]
  /** Whether the project of this name is to run. */
  isChosen(name: string | undefined): boolean
}

/** One project of a suite. */
export interface ConfiguredProject {
  name: string | undefined
  settings: ProjectSettings
  /** The absolute paths of its test files that the command line asks for. */
  findFiles(): string[]
  /** The snapshot files that have no test file any more, which Jest fails a run for. */
  staleSnapshots?: string[]
  snapshotPathOf?: ((file: string) => string) | undefined
  environmentOf?: ((file: string) => string | undefined) | undefined
  globalSetup: string[]
  globalTeardown: string[]
  /** What those files are told of the config. */
  config: RawConfig
}

/** A whole config. */
export interface ConfiguredSuite {
  projects: ConfiguredProject[]
  /** The config's own top level, where it has other projects and a global set-up of its own. */
  top?: ConfiguredProject | undefined
  /** Set if coverage is to be measured. */
  coverage: ConfiguredCoverage | undefined
  jobs: number | undefined
  bail: boolean
  namePattern: (PatternData & { separator?: string }) | undefined
  updateSnapshots: boolean
  allowsOnly?: boolean | undefined
  mayBeEmpty: boolean
  nodeArgs: string[]
  findings: Findings
  /** Globs for the files whose change makes every test run again. */
  rerunTriggers?: string[]
  /** Set if test processes have questions for the command. */
  answer?: Answerer<ConfigQuestion> | undefined
  /** Stops what reading the config has started. */
  close?: (() => unknown) | undefined
}

/** Whether a value turns its setting off, or is empty. */
export function isOff(value: unknown): boolean {
  return !value || (isObject(value) && !(value instanceof RegExp) && Object.values(value).every(isOff))
}

/** Keys that are often put into the other library's config, or on the wrong level, where they are not read. */
const STRAY =
  `testMatch testEnvironment testPathIgnorePatterns setupFilesAfterEnv moduleNameMapper moduleNameMapping
  transform transformIgnorePatterns collectCoverage collectCoverageFrom coverageThreshold resetMocks verbose preset
  environment globals include exclude mockReset reporter timeout setupFiles`.split(/\s+/)

/** What has come up while a config was read. */
export class Findings {
  /** The files that it was read from. */
  readonly files = new Set<string>()
  /** The settings that can change a verdict and are not honoured, each with what happens instead. */
  readonly lacking = new Map<string, string>()
  readonly notes = new Set<string>()
  /** The notes that are failures under `--strict-checks`. */
  readonly doubts = new Set<string>()

  lacks(setting: string, instead = 'The tests run without it'): void {
    this.lacking.set(setting, instead)
  }

  /** Takes a setting that is sent to the test processes as JSON, which loses functions and regular expressions. */
  judgeAsData(value: unknown, name: string, seen = new Set<unknown>()): void {
    if (typeof value === 'function' || value instanceof RegExp)
      this.lacks(name, 'Only plain data can be given there, so the tests run without it')
    else if (isObject(value) && !seen.has(value))
      for (const [key, inner] of Object.entries(value))
        this.judgeAsData(inner, `${name}.${key}`, seen.add(value))
  }

  /** Takes the settings that nothing has read. Those in `harmless` cannot change a verdict. */
  judge(unread: RawConfig, harmless: string, prefix = ''): void {
    for (const [key, value] of Object.entries(unread)) {
      // JSON has no comments, so people write them as keys.
      if (harmless.split(/\s+/).includes(key) || isOff(value) || /^[/$_#]/.test(key)) continue
      if (STRAY.includes(key) && ['', 'test.'].includes(prefix))
        this.notes.add(`${prefix}${key} is no setting in that place, so it has no effect`)
      else this.lacks(prefix + key)
    }
  }
}

/** A regular expression as data. */
export function patternOf(pattern: RegExp): PatternData {
  return { source: pattern.source, flags: pattern.flags.replace(/[gy]/g, '') }
}

/** A text as a part of a regular expression. */
export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')

/** How many files run at a time, for a number or a share of the cores such as `50%`. */
export function jobsOf(workers: unknown): number | undefined {
  if (workers === undefined) return undefined
  const count = Number.parseFloat(String(workers))
  if (!(count > 0)) throw new Error(`maxWorkers must be a number or a percentage, not "${workers}"`)
  const cores: number = require('node:os').availableParallelism()
  return Math.max(1, Math.floor(String(workers).endsWith('%') ? (cores * count) / 100 : count))
}
