// Coverage by the project's own Jest: its transformers instrument, and its reporter reports and judges.

import { createRequire } from 'node:module'
import { entryAt, isCode, readSource, toJson } from '../../../loader/disk.js'
import { type CompiledScript, compileScript } from '../../../loader/registry/compile.js'
import { END, startOf } from '../../../loader/registry/prepare.js'
import type { RawConfig } from '../config/suite.js'
import { behaviourOf } from '../differences.js'
import type { FunctionProfile, Meter, MeterSetup } from './formats.js'
import { translatorOf } from './offsets.js'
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
  const { wrapsCommonJs } = behaviourOf('jest', Number.parseInt(load('@jest/core/package.json').version, 10))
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
    const found = { ...changes, repos: { git: new Set([setup.cwd]) } }
    const searches = contexts.map((context) => new (load('@jest/core').SearchSource)(context))
    const sources = await Promise.all(
      searches.map((one) => one.findRelatedSourcesFromTestsInChangedFiles(found)),
    )
    changes.sourcesRelatedToTestsInChangedFiles = new Set(sources.flat())
  }
  const measuring = { ...run, ...changes, globalRootDir: run.rootDir }
  const reporter = new (load('@jest/reporters').CoverageReporter)(run, changes)
  // It would print the missed thresholds, which become a failing point.
  reporter.log = () => {}
  /** For each file that V8 counts, the way from its profile to what the reporter takes. */
  const converters = new Map<string, (functions: FunctionProfile[]) => object>()
  const hasVmModules = 'SourceTextModule' in require('node:vm')

  return {
    variable: usesV8 ? undefined : '__coverage__',
    async scriptOf({ project }, { id, options }) {
      const config = configs[project]
      const isMeasured = shouldInstrument(id, measuring, config)
      // Our stand-in for ts-jest would load a file of types that another exports again, and so cover it.
      const mayLoadTypes =
        options.hasAnyTsconfig &&
        shouldInstrument(
          id,
          { ...run, collectCoverageFrom: [] },
          { ...config, coveragePathIgnorePatterns: [] },
        )
      if (!isMeasured && !mayLoadTypes) return undefined
      const isModule = options.asInNode === true
      const request = {
        ...measuring,
        supportsDynamicImport: hasVmModules,
        supportsExportNamespaceFrom: isModule,
        supportsStaticESM: isModule,
        supportsTopLevelAwait: isModule,
      }
      const method = isModule ? 'transformAsync' : 'transform'
      const transformed = await transformers[project][method](
        id,
        request,
        isCode(id) ? readSource(id) : undefined,
      )
      const rewrite = (map?: string): CompiledScript => {
        const transform = { keyOf: String, run: () => ({ code: transformed.code, map }) }
        return compileScript(id, transformed.code, { ...options, transform }, [], true)
      }
      const start = `${startOf(options)}\n`
      if (usesV8 && isMeasured) {
        const translate = translatorOf(rewrite(), transformed.code, start.length, wrapsCommonJs && !isModule)
        converters.set(`${project} ${id}`, (functions) => ({
          codeTransformResult: transformed,
          result: { scriptId: '0', url: id, functions: translate(functions) },
        }))
      }
      const { sourceMapPath: mapFile } = transformed
      const { code, map, ...facts } = rewrite(mapFile && entryAt(mapFile) ? readSource(mapFile) : undefined)
      return { facts, text: start + code + END, map }
    },
    async add({ project }, { counters, profiles }) {
      const v8Coverage = profiles.flatMap(
        ({ id, functions }) => converters.get(`${project} ${id}`)?.(functions) ?? [],
      )
      reporter.onTestResult(undefined, usesV8 ? { v8Coverage } : { coverage: counters })
    },
    async report() {
      await reporter.onRunComplete(new Set(contexts), {})
      const missed: string[] = reporter.getLastError()?.message.split('\n') ?? []
      return missed.map((line) => line.replace(/^Jest: /, ''))
    },
  }
}
