// The options of coverage, and the rules for their values.
import { listOf } from '../../../support/lists.js'
import { BOOLEAN, isRecord, TEXT, TEXTS, type ValueCheck } from '../../settings/usage.js'

/** One of the four things that coverage counts. */
export type CoverageMetric = 'lines' | 'statements' | 'functions' | 'branches'

/** The lowest percentage that passes for each metric, and whether each file must reach it on its own. */
export type CoverageLimits = Partial<Record<CoverageMetric, number>> & { perFile?: boolean | undefined }

const EDITORS = ['vscode', 'vscode-insiders', 'cursor', 'windsurf', 'jetbrains'] as const

/** The options of `coverage`. Each wins over the same key in a coverage config file. */
export interface CoverageOptions {
  /** Whether to measure only when `--coverage` is passed. */
  requireFlag?: boolean | undefined
  /** Istanbul's reporters by name, or `'v8'` for the raw profiles. The default is `['text', 'lcov']`. */
  reporter?: string | string[] | undefined
  /** The default is `coverage`. */
  reportsDirectory?: string | undefined
  /** Globs for the source files to report. The default is all. */
  include?: string | string[] | undefined
  /** Globs for the source files to leave out. The test files are always left out. */
  exclude?: string | string[] | undefined
  /** Whether files that no test loaded count too. */
  all?: boolean | undefined
  /** The lowest percentage that passes: one for all four metrics, or one for each. */
  checkCoverage?: number | CoverageLimits | undefined
  /** Whether each file must reach the thresholds on its own. */
  perFile?: boolean | undefined
  /** Whether the text report leaves out the files that are fully covered. */
  skipFull?: boolean | undefined
  /** Whether the text report, and `perFile`, leave out the files that have no code to run. */
  skipEmpty?: boolean | undefined
  /** For each metric, the percentages at which reports turn yellow and green. */
  watermarks?: Partial<Record<CoverageMetric, [number, number]>> | undefined
  /** Whether file names in the text report are links on a terminal, or the editor that they open. */
  hyperlinks?: boolean | (typeof EDITORS)[number] | undefined
  /** Whether the globs apply to the files that source maps lead to, which is the default, or to those that ran. */
  excludeAfterRemap?: boolean | undefined
  /** A folder for the raw profiles, which stay there after the run. */
  tempDirectory?: string | undefined
  /** Whether to remove the raw profiles after the run. The default is `true`, unless `tempDirectory` is set. */
  clean?: boolean | undefined
  /** A file with more options, or `false` for none. By default `.coveragerc` and its like are looked for. */
  config?: string | false | undefined
}

/** @internal Thresholds as Jest and Vitest have them. A negative one is the most uncovered items that pass. */
export interface PathThresholds {
  /**
   * By Jest's rule, a folder is checked in sum and a glob for each file, and their files leave the global sum
   * unless that leaves none.
   * By Vitest's, a glob is checked in sum, and its files stay in the global sum.
   */
  rule: 'jest' | 'vitest'
  global?: CoverageLimits | undefined
  /** The thresholds for each path or glob. */
  paths?: Record<string, CoverageLimits> | undefined
  /** The folder that those start from. The default is the working directory. */
  root?: string | undefined
}

/** @internal A reporter's name, and its options. */
export type CoverageReporter = [name: string, options: Record<string, unknown>]

/** @internal The options, and what only the configs of Jest and Vitest can ask for. */
export interface CoverageSettings extends Omit<CoverageOptions, 'reporter'> {
  reporter?: string | (string | CoverageReporter)[] | undefined
  /** These take the place of `checkCoverage`. */
  thresholds?: PathThresholds | undefined
}

/** @internal What the figures and the reports of a run are made with. */
export interface Measurement {
  settings: CoverageSettings
  /** The path of the package c8. */
  c8: string
  /** The folder for the reports. */
  reports: string
}

/** The reporter that keeps V8's profiles as they are. */
export const RAW = 'v8'

/** @internal The reporters of a run. */
export function reportersOf({ reporter = ['text', 'lcov'] }: CoverageSettings): CoverageReporter[] {
  return listOf<string | CoverageReporter>(reporter).map((one) =>
    typeof one === 'string' ? [one, {}] : [one[0], one[1] ?? {}],
  )
}

export const METRICS: CoverageMetric[] = ['lines', 'statements', 'functions', 'branches']

const isPercentage = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value <= 100
const perMetric = (value: unknown, accepts: ValueCheck[1]): boolean =>
  isRecord(value) &&
  Object.entries(value).every(([key, item]) => METRICS.includes(key as CoverageMetric) && accepts(item))

function isThresholds(value: unknown): boolean {
  if (!isRecord(value)) return isPercentage(value)
  const { perFile = false, ...metrics } = value
  return typeof perFile === 'boolean' && perMetric(metrics, isPercentage)
}

/** The rules for the options that a config file may have. */
export const FILE_OPTIONS: Record<Exclude<keyof CoverageOptions, 'config'>, ValueCheck> = {
  requireFlag: BOOLEAN,
  reporter: TEXTS,
  reportsDirectory: TEXT,
  include: TEXTS,
  exclude: TEXTS,
  all: BOOLEAN,
  checkCoverage: [`a percentage, or an object with one for any of ${METRICS.join(', ')}`, isThresholds],
  perFile: BOOLEAN,
  skipFull: BOOLEAN,
  skipEmpty: BOOLEAN,
  watermarks: [
    `an object with [low, high] for any of ${METRICS.join(', ')}`,
    (value) =>
      perMetric(value, (pair) => Array.isArray(pair) && pair.length === 2 && pair.every(isPercentage)),
  ],
  hyperlinks: [
    `true, false or one of ${EDITORS.join(', ')}`,
    (value) => BOOLEAN[1](value) || EDITORS.some((editor) => editor === value),
  ],
  excludeAfterRemap: BOOLEAN,
  tempDirectory: TEXT,
  clean: BOOLEAN,
}

/** The rules for the options of the plugin. */
export const OPTIONS: Record<keyof CoverageOptions, ValueCheck> = {
  ...FILE_OPTIONS,
  config: ['the name of a file, or false', (value) => value === false || (TEXT[1](value) && value !== '')],
}
