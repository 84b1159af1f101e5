// What a config of Jest or Vitest comes to. All of it is plain data, which the command passes to each test process.

import type { CompileOptions } from '../../loader/registry/compile.js'
import type { ResolveRules } from '../../loader/resolve/resolver.js'
import { withSlashes } from '../../support/files.js'
import type { Counting } from './coverage/formats.js'
import type { DialectSettings } from './flavour.js'

/** A regular expression as data. */
export interface PatternData {
  source: string
  flags: string
}

/** What Jest's `transform` says of the files that match a pattern. */
export interface TransformRule {
  pattern: string
  /** How our own loader compiles the files that get no `transformer`. */
  compile: Omit<CompileOptions, 'transform'>
  /** The number by which the command knows the project's transformer. */
  transformer?: number
  /** If this is set, the transformer only gets the files that have one of these names in them. */
  onlyWith?: string[]
}

/** How modules load under `--jest`. */
export interface JestLoading {
  flavour: 'jest'
  transforms: TransformRule[]
  /** Patterns for the files that no rule of `transforms` applies to. */
  untransformed: string[]
  /** The extensions of the files that are ES modules, whatever their package says. */
  moduleExtensions: string[]
  manualMocks: Record<string, string>
  automock: boolean
  unmocked: string[]
}

/** How modules load under `--vitest`. */
export interface ViteLoading {
  flavour: 'vitest'
  /** If the files go through the project's Vite, the number by which the command knows that server. */
  server?: number | undefined
  compile: Omit<CompileOptions, 'transform'>
  /** The same for `.jsx` files. */
  compileJsx: Omit<CompileOptions, 'transform'>
  /** The conditions of `exports` in an environment with a page. */
  webConditions: string[]
  /** The files of packages that are treated as the project's own. */
  inlined: PatternData[]
  /** The project's files that are treated as those of a package. */
  external: PatternData[]
  /** The packages that are always looked for from the root. */
  deduped: string[]
  /** More files that import as their URL. */
  assets: PatternData[]
  /** The start of the URL of each file. */
  base: string
  /** The folder whose files have a URL without its name. */
  publicFolder: string
  /** Which styles are read. The others import as if they were empty. */
  styles: { include: PatternData[]; exclude: PatternData[]; hasPlainNames: boolean }
}

/** The settings for the test files of one project. */
export interface ProjectSettings {
  root: string
  dialect: DialectSettings
  resolve: ResolveRules
  loading: JestLoading | ViteLoading
  environment: string
  environmentOptions: Record<string, unknown>
  /** Whether `test`, `expect` and the rest are global. */
  hasGlobals: boolean
  /** The code for the value of each further global. A name may have dots. */
  defines: Record<string, string>
  env: Record<string, string>
  /** Jest's `setupFiles`, which run before the globals are there. */
  earlySetupFiles: string[]
  setupFiles: string[]
  /** The methods of `jest` or `vi` that are called before each test, in order. */
  resets: string[]
  startsWithFakeTimers?: boolean | undefined
  requiresAssertions?: boolean | undefined
  snapshotFormat: object
  snapshotSerializers: string[]
  isSilent: boolean
  /** Set if Jest or Vitest itself measures coverage. */
  coverage?: Counting
  /** Whether the config has `onConsoleLog`. */
  watchesConsole?: boolean
}

/** One test file to run. */
export interface ProjectFile {
  title: string
  path: string
  snapshotPath?: string | undefined
  project: ProjectSettings
}

/** Whether any of the patterns is found in a file's path. Configs write them with `/` for every system. */
export function matchesAny(patterns: (string | PatternData)[], file: string): boolean {
  const path = withSlashes(file)
  return patterns.some((one) =>
    (typeof one === 'string' ? new RegExp(one) : new RegExp(one.source, one.flags)).test(path),
  )
}
