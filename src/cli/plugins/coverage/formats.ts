// The data that coverage passes on: V8's profiles as Node writes them, and as much of Istanbul's map as is used.
import type { CountedRange, FunctionProfile } from '../../../compat/jest/coverage/formats.js'
import type { CoverageMetric } from './options.js'

export type { CountedRange, FunctionProfile }

/** The counts of one script. Its first function is the script as a whole. */
export interface ScriptProfile {
  scriptId: string
  url: string
  functions: FunctionProfile[]
}

/** The counts of one process. */
export interface ProcessProfile {
  result: ScriptProfile[]
  'source-map-cache'?: Record<string, { data: unknown; lineLengths: number[] }>
  /** For each file that ran but has no counts, the reason. This key is ours. */
  unmeasured?: Record<string, string>
}

/** Istanbul's figures for a file, or for several. */
export interface CoverageSummary
  extends Record<CoverageMetric, { pct: number; total: number; covered: number }> {
  isEmpty(): boolean
  merge(other: CoverageSummary): CoverageSummary
}

/** Istanbul's figures for each file. */
export interface CoverageMap {
  files(): string[]
  fileCoverageFor(file: string): { toSummary(): CoverageSummary }
  merge(other: CoverageMap): void
}
