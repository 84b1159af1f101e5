// Coverage by the project's own Jest: its transformers instrument, and its reporter reports and judges.
import { createRequire } from 'node:module'
import { entryAt, readSource, toJson } from '../../../loader/disk.js'
import { type CompiledScript, compileScript } from '../../../loader/registry/compile.js'
import { END, startOf } from '../../../loader/registry/prepare.js'
import type { RawConfig } from '../config/suite.js'
import type { Meter, MeterSetup, ModuleToMeasure } from './formats.js'
import { type ProfileTranslator, translatorOf } from './offsets.js'
import { findJestCore, matchProjects } from './projects.js'

/** The flags as Jest's own parser gives them, where an object is still JSON. */
function argvOf({ config, overrides }: MeterSetup): RawConfig {
  const flags = Object.entries(overrides).map(([name, value]) => [
    name,
    typeof value === 'object' && !Array.isArray(value) ? toJson(value) : value,
  ])
  return { _: [], ...Object.fromEntries(flags), config, collectCoverage: true }
}

/** Reads the config anew with Jest, and loads its transformers. */
export async function startJest(setup: MeterSetup): Promise<Meter> {
  const load = createRequire(findJestCore(setup.root) as string)
  const { createScriptTransformer, shouldInstrument } = load('@jest/transform')
  const argv = argvOf(setup)
  const read = await load('jest-config').readConfigs(argv, argv.projects ?? [setup.cwd])
  const run = { ...read.globalConfig, maxWorkers: 1 }
  const usesV8 = run.coverageProvider === 'v8'
  const configs = matchProjects<RawConfig>(setup.projects, read.configs, ({ rootDir, displayName }) => ({
    root: rootDir,
    name: displayName?.name,
  }))
  const transformers = await Promise.all(configs.map((config) => createScriptTransformer(config)))
  /** A context knows all files of a project, so it is only made if untested files count or some have changed. */
  const contexts = await Promise.all(
    (run.collectCoverageFrom?.length || setup.changed ? configs : []).map((config) => {
      load('jest-util').createDirectory(config.cacheDirectory)
      return load('jest-runtime').default.createContext(config, { maxWorkers: 1, watchman: false })
    }),
  )
  const changes: RawConfig = {}
  if (setup.changed) {
    changes.changedFiles = new Set(setup.changed)
    const searches = contexts.map((context) => new (load('@jest/core').SearchSource)(context))
    const sources = await Promise.all(
      searches.map((one) => one.findRelatedSourcesFromTestsInChangedFiles(changes)),
    )
    changes.sourcesRelatedToTestsInChangedFiles = new Set(sources.flat())
  }
  const measuring = { ...run, ...changes, globalRootDir: run.rootDir }
  const reporter = new (load('@jest/reporters').CoverageReporter)(run, changes)
  // It would print the missed thresholds, which become a failing point.
  reporter.log = () => {}
  /** For each file that V8 counts, what Jest made of it, and the way back to that text. */
  const counted = new Map<string, { transformed: RawConfig; translate: ProfileTranslator }>()

  function transform(
    project: number,
    { id, options: { asInNode: isModule = false } }: ModuleToMeasure,
  ): Promise<RawConfig> | RawConfig {
    const abilities = ['DynamicImport', 'ExportNamespaceFrom', 'StaticESM', 'TopLevelAwait']
    const options = {
      ...measuring,
      ...Object.fromEntries(abilities.map((one) => [`supports${one}`, isModule])),
    }
    options.supportsDynamicImport ||= 'SourceTextModule' in require('node:vm')
    return transformers[project][isModule ? 'transformAsync' : 'transform'](id, options, readSource(id))
  }

  return {
    variable: usesV8 ? undefined : '__coverage__',
    async scriptOf({ project }, module) {
      const { id, options } = module
      if (!shouldInstrument(id, measuring, configs[project])) return undefined
      const transformed = await transform(project, module)
      const { code: given, sourceMapPath } = transformed
      const compile = (map?: string): CompiledScript =>
        compileScript(
          id,
          given,
          { ...options, transform: { keyOf: String, run: () => ({ code: given, map }) } },
          [],
          true,
        )
      const { code, map, ...facts } = compile(
        sourceMapPath && entryAt(sourceMapPath) ? readSource(sourceMapPath) : undefined,
      )
      if (usesV8)
        counted.set(`${project} ${id}`, {
          transformed,
          translate: translatorOf(
            compile(),
            given,
            startOf(options).length + 1,
            setup.version < 30 && !options.asInNode,
          ),
        })
      return { facts, text: `${startOf(options)}\n${code}${END}`, map }
    },
    async add({ project }, { counters, profiles }) {
      const v8Coverage = profiles.map(({ id, functions }) => {
        const { transformed, translate } = counted.get(`${project} ${id}`) as NonNullable<
          ReturnType<typeof counted.get>
        >
        return {
          codeTransformResult: transformed,
          result: { scriptId: '0', url: id, functions: translate(functions) },
        }
      })
      reporter.onTestResult(undefined, usesV8 ? { v8Coverage } : { coverage: counters })
    },
    async report() {
      await reporter.onRunComplete(new Set(contexts), {})
      const missed: string[] = reporter.getLastError()?.message.split('\n') ?? []
      return missed.map((line) => line.replace(/^Jest: /, ''))
    },
  }
}
