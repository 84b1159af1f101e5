// Finds and reads the config of Jest.

import { basename, dirname, join, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { entryAt, manifestIn, parseJson, toJson } from '../../../loader/disk.js'
import { listOf } from '../../../support/lists.js'
import type { Answerer, ConfigQuestion, TransformRequest } from '../running/questions.js'
import { jestConfigsIn, upwardsFrom } from './files.js'
import { displayNameOf, readJestProject, rootFillersOf } from './jest-project.js'
import { JEST_STAND_INS, knownPreset } from './jest-stand-ins.js'
import { ConfigLoader, findModule, refuseEncoding } from './load.js'
import { mergeConfig } from './merge.js'
import { reactScriptsConfig } from './react-scripts.js'
import {
  type ConfigRequest,
  type ConfiguredSuite,
  Findings,
  jobsOf,
  patternOf,
  type RawConfig,
} from './suite.js'
import type { Transformer } from './transformer.js'

function configFileIn(folder: string): string | undefined {
  const found = jestConfigsIn(folder)
  if (found.length > 1)
    throw new Error(
      `found ${found.map((file) => basename(file)).join(' and ')}, which both have a config: remove one, or pass --config`,
    )
  return found[0]
}

async function withPreset(config: RawConfig, loader: ConfigLoader): Promise<RawConfig> {
  if (!config.preset) return config
  const name = rootFillersOf(config.rootDir).path(config.preset)
  const file = (): string | undefined =>
    findModule(`${name}/jest-preset`, config.rootDir) ?? findModule(name, config.rootDir)
  const read = async (found = file()): Promise<RawConfig> => {
    if (!found) throw new Error(`preset names ${config.preset}, which is not there`)
    return loader.configIn(found)
  }
  const preset = knownPreset(name) ?? (await read())
  const merged = { ...preset, ...config }
  for (const key of ['setupFiles', 'setupFilesAfterEnv', 'modulePathIgnorePatterns'])
    merged[key] = [...listOf(preset[key]), ...listOf(config[key])]
  // The config's own entries are tried first, and win.
  for (const key of ['moduleNameMapper', 'transform'])
    if (preset[key] && config[key]) merged[key] = { ...config[key], ...preset[key], ...config[key] }
  return { ...merged, globals: mergeConfig(preset.globals ?? {}, config.globals ?? {}) }
}

/** The config in a file or a folder, with the folder that its paths start from. */
async function configAt(path: string, loader: ConfigLoader): Promise<[RawConfig, string]> {
  const file = entryAt(path) === 'folder' ? configFileIn(path) : path
  if (file === undefined) return [{}, path]
  if (basename(file) !== 'package.json') return [await loader.configIn(file), dirname(file)]
  const config = manifestIn(dirname(file))?.fields.jest ?? {}
  if (toJson(config).includes('\ufffd')) refuseEncoding(file)
  return typeof config === 'string'
    ? configAt(resolve(dirname(file), config), loader)
    : [config, dirname(file)]
}

/** The config of the whole run, with its folder. `isMade` says that it is in no file, as another tool has made it. */
async function topConfig(
  { config, cwd }: ConfigRequest,
  loader: ConfigLoader,
): Promise<[RawConfig, string, isMade?: true]> {
  if (config?.startsWith('{')) return [parseJson(config), cwd]
  if (config !== undefined) {
    if (!entryAt(resolve(cwd, config))) throw new Error(`--config ${config}: no such file`)
    return configAt(resolve(cwd, config), loader)
  }
  const isTop = (folder: string): unknown => entryAt(join(folder, 'package.json')) ?? configFileIn(folder)
  const folder = upwardsFrom(cwd).find(isTop) ?? cwd
  const made = reactScriptsConfig(folder, loader.findings)
  return made ? [made, folder, true] : configAt(folder, loader)
}

/** The folders and the files that an entry of `projects` names. */
function pathsOf(entry: string, root: string): string[] {
  const fill = rootFillersOf(root)
  const path = resolve(root, fill.path(entry))
  if (entryAt(path)) return [path]
  const found = globSync(fill.glob(entry), {
    cwd: root,
    absolute: true,
    onlyFiles: false,
    expandDirectories: false,
    ignore: '**/node_modules/**',
  })
  if (found.length === 0) throw new Error(`projects names ${entry}, which is not there`)
  return found
    .map((one) => resolve(one))
    .filter((one) => entryAt(one) === 'folder' || /\.(?:[cm]?[jt]s|json)$/.test(one))
    .sort()
}

function answererFor(transformers: Transformer[]): Answerer<ConfigQuestion> {
  return (question) => {
    const { transformer, file, isModule } = question as TransformRequest
    return transformers[transformer]?.[question.about === 'key' ? 'keyOf' : 'outputOf'](file, isModule)
  }
}

/** Reads the config that Jest would take. */
export async function readJestConfig(request: ConfigRequest): Promise<ConfiguredSuite> {
  const findings = new Findings()
  const loader = new ConfigLoader(JEST_STAND_INS, findings)
  const { rootDir, projects: named, ...overrides } = request.overrides
  const complete = async (
    [config, folder]: [RawConfig, string],
    root = config.rootDir ?? '',
  ): Promise<RawConfig> =>
    withPreset(
      { ...config, ...overrides, rootDir: resolve(folder, rootFillersOf(folder).path(root)) },
      loader,
    )
  const [given, folder, isMade] = await topConfig(request, loader)
  const top = await complete([given, folder], rootDir && resolve(request.cwd, rootDir))

  const configs: RawConfig[] = []
  for (const entry of listOf<string | RawConfig>(named ?? top.projects)) {
    // In such an entry, `<rootDir>` is the config's folder, but any other path starts from the working directory.
    const start = Object(entry).rootDir?.startsWith('<rootDir>') === false ? request.cwd : folder
    if (typeof entry !== 'string') configs.push(await complete([entry, start]))
    else
      for (const path of pathsOf(entry, top.rootDir))
        configs.push(await complete(await configAt(path, loader)))
  }
  const transformers: Transformer[] = []
  const own = await readJestProject(top, request, loader, transformers)
  const { testTimeout, silent, cache } = top
  const chosen = configs.filter((config) => request.isChosen(displayNameOf(config)))
  const projects = await Promise.all(
    chosen.map((config) =>
      readJestProject({ testTimeout, silent, cache, ...config }, request, loader, transformers),
    ),
  )
  const all = configs.length > 0 ? projects : [own].filter(({ name }) => request.isChosen(name))
  return {
    projects: all,
    top: configs.length > 0 ? own : undefined,
    coverage: top.collectCoverage
      ? { config: top, root: top.rootDir, madeConfig: isMade && given }
      : undefined,
    jobs: top.runInBand ? 1 : jobsOf(top.maxWorkers),
    bail: Boolean(top.bail),
    namePattern: top.testNamePattern ? patternOf(new RegExp(top.testNamePattern, 'i')) : undefined,
    updateSnapshots: Boolean(top.updateSnapshot),
    mayBeEmpty: Boolean(top.passWithNoTests),
    nodeArgs: [],
    findings,
    answer: transformers.length > 0 ? answererFor(transformers) : undefined,
  }
}
