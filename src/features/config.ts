// biome-ignore-all lint/suspicious/noTsIgnore: the types must also compile for a user without @types/node
import type { Place } from '../core/host.js'
import type { Diagnostic } from '../core/run.js'

/** @ts-ignore */
type ChildProcess = import('node:child_process').ChildProcess

/** What `tapwright.config.js` exports. A flag wins over the key of the same name. */
export interface Config {
  /** The files, folders and globs to run when the command line names none. */
  include?: string | string[] | undefined
  /** Globs, or patterns on the relative path, for files that folders and globs must not bring in. */
  exclude?: string | RegExp | (string | RegExp)[] | undefined
  /** `'process'`, the default, gives each file its own process. `'none'` loads all into the command's. */
  isolation?: 'process' | 'none' | undefined
  /** How many files run at a time. The default is the number of cores. */
  jobs?: number | undefined
  /** The limit for one file, in milliseconds. The default is 5 minutes, and 0 means none. */
  timeout?: number | undefined
  /** Whether to end a finished file that open handles keep alive, and accept its results. */
  forceExit?: boolean | undefined
  /** Text that a test's full name must contain. */
  grep?: string | undefined
  /** Whether to run nothing but what has `.only`, on any level or on the one named. */
  only?: boolean | 'describe' | 'it' | undefined
  /** Whether to stop at the first failure. */
  bail?: boolean | undefined
  /** Whether to fail the tests that pass without checking what their author meant. */
  strictChecks?: boolean | undefined
  /** Modules to load before the tests: paths, file URLs or package names. */
  import?: string | string[] | undefined
  /** The default is `'spec'` on a terminal, and `'tap'` elsewhere. */
  reporter?: 'tap' | 'spec' | Reporter | undefined
  /** A file to write the results to as JUnit XML, beside the normal output. */
  junit?: string | undefined
  /** Flags for Node in each test process, such as `--expose-gc`. */
  nodeArgs?: string | string[] | undefined
  /** Whether to run the files in a real browser. A string is the path of the browser to use. */
  browser?: boolean | string | undefined
  /** With `browser`, whether to show its window, which stays open. */
  headed?: boolean | undefined
  /** Whether to measure coverage, as with `--coverage`. */
  coverage?: boolean | undefined
  /** The file that holds the options for coverage. */
  coverageConfig?: string | undefined
  plugins?: RunnerPlugin[] | undefined
}

/** The config with the flags applied and the defaults filled in. */
export interface ResolvedConfig extends Config {
  include: string[]
  exclude: (string | RegExp)[]
  isolation: 'process' | 'none'
  jobs: number
  timeout: number
  import: string[]
  nodeArgs: string[]
  reporter: 'tap' | 'spec' | Reporter
  plugins: RunnerPlugin[]
}

/** What a plugin's `setup` and `teardown` receive. */
export interface PluginContext {
  /** The settings of the run. Changes in `setup` take effect, except to `isolation`, `reporter` and `plugins`. */
  readonly configs: ResolvedConfig
  readonly runtime: 'node' | 'bun' | 'deno'
  readonly cwd: string
  /** @internal The test files of all shards, which are known once every `setup` has run. */
  files?: string[]
  /** @internal Those of them that this run is to start. */
  selected?: string[]
}

/** A plugin of the `tapwright` command. A `file` is a path relative to the working directory. */
export interface RunnerPlugin {
  name: string
  /** Runs before the files are looked for. */
  setup?: ((context: PluginContext) => unknown) | undefined
  /** Runs after the last file, also after a failure or Ctrl-C. */
  teardown?: ((context: PluginContext) => unknown) | undefined
  /** Rewrites the command that runs a file. Only the first plugin that has one is asked. */
  runner?: ((command: string[], file: string) => string[]) | undefined
  /** Whether each test process gets a channel for `process.send`. */
  ipc?: boolean | undefined
  /** Called with each test process as soon as it is started. */
  onTestProcess?: ((child: ChildProcess, file: string) => unknown) | undefined
}

/** One verdict, as a reporter receives it. It has failed if it has a `diagnostic`. */
export interface ReportedPoint {
  /** Unset for a point about the run as a whole. */
  file: string | undefined
  heading: string
  name: string
  /** Why it did not run. It may be empty. */
  skip?: string | undefined
  diagnostic?: Diagnostic | undefined
  /** Where it failed, if that is known. */
  place?: Place | undefined
  /** How long it took. Of a test with several points, each has the time since the last. */
  durationMs?: number | undefined
}

/** How many points ended each way, and how long they took. */
export interface Counts {
  passed: number
  failed: number
  skipped: number
  durationMs: number
}

/** The outcome of one file. */
export interface FileResult extends Counts {
  file: string
}

/** The outcome of the run. */
export interface RunResult extends Counts {
  files: FileResult[]
}

/** What shows a run. Its methods are synchronous, and are called in file order. */
export interface Reporter {
  onRunStart?(run: { files: string[] }): void
  onFileStart?(start: { file: string }): void
  onPoint?(point: ReportedPoint): void
  /** One line that a test or a plugin wrote to stdout. */
  onLog?(log: { file: string | undefined; heading: string; line: string }): void
  onFileResult?(result: FileResult): void
  onRunResult?(result: RunResult): void
  /** @internal A test has asked for a heading. */
  onHeading?(text: string): void
  /** @internal How many files have finished, and which are running. */
  onProgress?(progress: { finished: number; running: string[] }): void
  /** @internal Something is about to be written to stderr. */
  beforeStderr?(): void
}

/**
 * Gives a config its type.
 *
 * @example
 * export default defineConfig({ include: 'test', strictChecks: true })
 */
export function defineConfig(config: Config): Config {
  return config
}

/**
 * Gives a plugin its type.
 *
 * @example
 * const database = definePlugin({ name: 'database', setup: startDatabase, teardown: stopDatabase })
 */
export function definePlugin(plugin: RunnerPlugin): RunnerPlugin {
  return plugin
}
