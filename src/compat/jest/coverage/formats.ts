// What passes between test processes, the command, and the thread in which Jest or Vitest measures coverage.
import type { CompileOptions } from '../../../loader/registry/compile.js'
import type { ModuleScript } from '../../../loader/registry/scripts.js'
import type { Flavour } from '../flavour.js'

// biome-ignore lint/suspicious/noExplicitAny: a config has many shapes, which differ between versions
type Settings = Record<string, any>

/** How often a stretch of a script ran. */
export interface CountedRange {
  startOffset: number
  endOffset: number
  count: number
}

/** The counts of one function. The first range is the whole function, and the others lie within it. */
export interface FunctionProfile {
  functionName: string
  ranges: CountedRange[]
  isBlockCoverage: boolean
}

/** What a config says about coverage. */
export interface ConfiguredCoverage {
  /** The top level of Jest's config, or Vitest's `test.coverage`. */
  config: Settings
  root: string
  /** The config for Jest, where another tool has made it. */
  madeConfig?: Settings | undefined
}

/** What the tool is started with. */
export interface MeterSetup {
  cwd: string
  /** The value of `--config`, and the other flags as keys of the config. */
  config: string | undefined
  overrides: Settings
  flavour: Flavour
  /** The folder from which the tool is looked for. */
  root: string
  projects: { root: string; name: string | undefined }[]
  /** The names that `--project` gives. */
  projectFilters: string[]
  /** What `--changed` has found. */
  changed: string[] | undefined
  /** A folder that is removed after the run. */
  scratch: string
}

/** How the files of a project are measured. */
export interface Counting {
  /** The project's place in `MeterSetup.projects`. */
  project: number
  /** The global in which the code keeps its own counters. Without one, V8 counts. */
  variable: string | undefined
}

/** A test file that is running. `isWeb` says whether it has a page. */
export interface Asker {
  project: number
  isWeb: boolean
}

/** A module that a test file is about to run. */
export interface ModuleToMeasure {
  id: string
  options: Omit<CompileOptions, 'transform'>
}

/** The text of a function that runs a measured module. Its first line comes before the map's first. */
export interface MeasuredScript {
  facts: Omit<ModuleScript, 'run'>
  text: string
  map: string | undefined
}

/** What a test file has counted: Istanbul's counters, or V8's for each module. */
export interface CoverageCounts {
  counters: object
  profiles: { id: string; functions: FunctionProfile[]; isByNode?: boolean }[]
  hasFailed: boolean
}

/** Jest or Vitest, as far as it measures coverage. */
export interface Meter {
  variable: Counting['variable']
  /** It gives nothing for a module that is not measured. */
  scriptOf(asker: Asker, module: ModuleToMeasure): Promise<MeasuredScript | undefined>
  add(asker: Asker, counts: CoverageCounts): Promise<void>
  /** Prints and writes the reports, and gives a line for each threshold that is missed. */
  report(): Promise<string[]>
}

/** A call of one of the meter's methods. */
export type MeterCall = { [Name in Methods]: [Name, ...Parameters<Meter[Name]>] }[Methods]
type Methods = 'scriptOf' | 'add' | 'report'
