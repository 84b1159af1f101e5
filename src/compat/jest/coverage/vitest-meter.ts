// Coverage by the project's own Vitest and its provider. It compiles, reports and judges, but runs no test.

import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { isFunction, parseProgram, walk } from '../../../loader/compile/syntax.js'
import { readSource, toJson } from '../../../loader/disk.js'
import { splitSuffix } from '../../../loader/resolve/paths.js'
import { withSlashes } from '../../../support/files.js'
import { needModule } from '../config/load.js'
import type { RawConfig } from '../config/suite.js'
import { behaviourOf } from '../differences.js'
import type { CoverageCounts, FunctionProfile, MeasuredScript, Meter, MeterSetup } from './formats.js'
import { matchProjects } from './projects.js'
import { VITE_HELPER, VITE_PARAMETERS } from './vite-module.js'

/** Vitest 2 takes it for granted that the code of a module starts at this offset. Later versions are told. */
const CODE_START = 185

/** A style has nothing to count. */
const STYLE = /\.(?:css|less|s[ac]ss|styl|stylus|pcss|postcss)(?:$|\?)/

/** Vite's code makes its imports and exports itself, as it runs. */
const NO_LINKS = { requests: [], imports: [], exports: [], stars: [], hasHoistedCalls: false }

/** Makes a function of Vite's code. Its imports yield where they awaited, and nothing moves. */
function scriptOf(viteCode: string, map: RawConfig | undefined): MeasuredScript {
  let code = viteCode.replace(/^#!/, '//')
  let hasAwait = false
  let isModule = false
  walk(parseProgram(code), (node) => {
    isModule ||= node.type === 'Identifier' && /^__vite_ssr_(?:import_|export)/.test(node.name)
    if (node.type === 'AwaitExpression' && Object(node.argument).callee?.name === '__vite_ssr_import__')
      code = `${code.slice(0, node.start)}yield*${code.slice(node.start + 'await '.length)}`
    else hasAwait ||= node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)
    return !isFunction(node)
  })
  const keyword = hasAwait ? 'async function*' : isModule ? 'function*' : 'function'
  return {
    facts: { links: hasAwait || isModule ? { ...NO_LINKS, hasAwait } : undefined },
    // In the inner block, the code may declare a name of CommonJS anew.
    text: `'use strict'; (${keyword} (${VITE_PARAMETERS}) {{\n${code}\n}})`,
    map: map?.mappings ? toJson({ version: 3, names: map.names, mappings: map.mappings }) : undefined,
  }
}

/** Has Vite leave the specifiers of imports as they are written, for the registry. It gives the way back. */
function keepSpecifiers(projects: RawConfig[]): () => void {
  const all: RawConfig[] = projects
    .flatMap((project) => (project.vite ?? project.server).config.plugins)
    .filter(({ name }) => name === 'vite:import-analysis')
  const hooks = new Map(all.map((plugin) => [plugin, plugin.transform]))
  for (const [plugin, hook] of hooks) {
    const analyse = hook.handler ?? hook
    // The line that Vite puts first for `import.meta.env` moves the code against its map, which the figures show.
    plugin.transform = async function (code: string, ...more: unknown[]) {
      const usual =
        code.includes('import.meta.env') && (await analyse.call(this, code, ...more).catch(() => {}))
      const [first] = /^import\.meta\.env = \{.*?\};/.exec(usual?.code) ?? []
      return first && { code: ' '.repeat(first.length) + code, map: null }
    }
  }
  return () => {
    for (const [plugin, hook] of hooks) plugin.transform = hook
  }
}

/** Before version 4, Vitest compiles through vite-node. */
async function compile(project: RawConfig, id: string, isWeb: boolean): Promise<RawConfig> {
  const { vitenode, vite } = project
  if (!vitenode) return vite.environments[isWeb ? 'client' : 'ssr'].transformRequest(id)
  const mode = isWeb ? 'web' : 'ssr'
  const fetched = await vitenode.fetchModule(id, mode)
  return fetched.externalize ? vitenode.transformRequest(id, id, mode) : fetched
}

/** A script that Node has loaded counts only if it is the file as it is written, and began in this test file. */
function isWhole({ id, functions, isByNode }: CoverageCounts['profiles'][number]): boolean {
  return !isByNode || (existsSync(id) && functions[0]?.ranges[0]?.endOffset === readSource(id).length)
}

function shifted(functions: FunctionProfile[], by: number): FunctionProfile[] {
  for (const range of functions.flatMap(({ ranges }) => ranges)) {
    range.startOffset = Math.max(0, range.startOffset + by)
    range.endOffset += by
  }
  return functions
}

/** Starts Vitest, with no port and no watcher. */
export async function startVitest(setup: MeterSetup): Promise<Meter> {
  const { overrides, changed, scratch } = setup
  const entry = needModule('vitest/node', setup.root, 'coverage', 'import')
  const { createVitest } = await import(pathToFileURL(entry).href)
  const options = {
    ...overrides,
    config: setup.config,
    project: setup.projectFilters.length > 0 ? setup.projectFilters : undefined,
    coverage: { ...overrides.coverage, enabled: true },
    reporters: ['dot'],
    watch: false,
    api: false,
    ui: false,
  }
  const vitest = await createVitest('test', options, { server: { ws: false } })
  if (changed) Object.assign(vitest.config, { changed: true, related: changed.map(withSlashes) })
  const provider = await vitest.initCoverageProvider()
  const { takesCountsAsFile } = behaviourOf('vitest', Number.parseInt(provider.version, 10))
  // Its own folder for the counts comes from `clean`, which also deletes whatever is among the reports.
  provider.coverageFilesDirectory = scratch
  await provider.onTestRunStart?.()
  const projects = matchProjects<RawConfig>(setup.projects, vitest.projects, ({ config }) => config)
  const resolveSpecifiers = keepSpecifiers(vitest.projects)
  const isIncluded = (file: string): boolean =>
    provider.testExclude?.shouldInstrument(file) ?? provider.isIncluded(file)
  const usesV8 = provider.name === 'v8'
  /** Where the code starts in the text of each script. */
  const starts = new Map<string, number>()
  let testFiles = 0
  let hasFailed = false

  return {
    variable: usesV8 ? undefined : '__VITEST_COVERAGE__',
    async scriptOf({ project, isWeb }, { id }) {
      if (STYLE.test(id)) return undefined
      if (!VITE_HELPER.test(id) && !isIncluded(splitSuffix(id)[0])) return undefined
      const { code, map } = await compile(projects[project] as RawConfig, withSlashes(id), isWeb)
      const script = scriptOf(code, map)
      starts.set(`${project} ${isWeb} ${id}`, script.text.indexOf('\n') + 1)
      return script
    },
    async add({ project, isWeb }, counts) {
      hasFailed ||= counts.hasFailed
      const result = counts.profiles.filter(isWhole).map(({ id, functions, isByNode }) => {
        const script = { scriptId: '0', url: pathToFileURL(id).href, startOffset: 0, functions }
        if (isByNode) return script
        const start = starts.get(`${project} ${isWeb} ${id}`) as number
        return { ...script, startOffset: CODE_START, functions: shifted(functions, CODE_START - start) }
      })
      const coverage = usesV8 ? { result } : counts.counters
      const file = join(scratch, `counts-${++testFiles}.json`)
      if (takesCountsAsFile) writeFileSync(file, toJson(coverage))
      await provider.onAfterSuiteRun({
        coverage: takesCountsAsFile ? file : coverage,
        testFiles: [file],
        projectName: projects[project]?.config.name,
        environment: isWeb ? 'client' : 'ssr',
        transformMode: isWeb ? 'web' : 'ssr',
      })
    },
    async report() {
      if (hasFailed && !provider.options.reportOnFailure) return []
      resolveSpecifiers()
      const map = await provider.generateCoverage({ allTestsRun: true })
      // Vitest tells of a missed threshold only by a message and the exit code.
      const messages: string[] = []
      vitest.logger.error = (message: unknown) => messages.push(String(message).replace(/^ERROR: /, ''))
      await provider.generateReports(map, true)
      return process.exitCode ? messages : []
    },
  }
}
