// The options of coverage, and the rules for their values.
import { BOOLEAN, isRecord, TEXT, TEXTS, type ValueCheck } from '../../settings/usage.js'

/** One of the four things that coverage counts. */
export type CoverageMetric = 'lines' | 'statements' | 'functions' | 'branches'

type Thresholds = Partial<Record<CoverageMetric, number>> & { perFile?: boolean | undefined }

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
  checkCoverage?: number | Thresholds | undefined
  /** Whether each file must reach the thresholds on its own. */
  perFile?: boolean | undefined
  /** Whether the text report leaves out the files that are fully covered. */
  skipFull?: boolean | undefined
  /** Whether the text report, and `perFile`, leave out the files that have no code to run. */
  skipEmpty?: boolean | undefined
  /** For each metric, the percentages at which reports turn yellow and green. */
  watermarks?: Partial<Record<CoverageMetric, [number, number]>> | undefined
  /** A file with more options, or `false` for none. By default `.coveragerc` and its like are looked for. */
  config?: string | false | undefined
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
}

/** The rules for the options of the plugin. */
export const OPTIONS: Record<keyof CoverageOptions, ValueCheck> = {
  ...FILE_OPTIONS,
  config: ['the name of a file, or false', (value) => value === false || (TEXT[1](value) && value !== '')],
}
