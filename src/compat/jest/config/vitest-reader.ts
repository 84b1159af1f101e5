// Finds the configs of Vitest and of its projects, and starts the project's Vite for those that need it.

import { basename, dirname, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { entryAt, manifestIn, manifestOf } from '../../../loader/disk.js'
import { listOf } from '../../../support/lists.js'
import { type Behaviour, behaviourOf } from '../differences.js'
import { filesNamed, upwardsFrom, versionOf, vitestConfigIn } from './files.js'
import { ConfigLoader, findModule } from './load.js'
import { mergeConfig } from './merge.js'
import { type ConfigRequest, type ConfiguredProject, Findings, type RawConfig } from './suite.js'
import { readVitePart, type ViteProject, variablesOf } from './vite.js'
import type { ViteServer } from './vite-server.js'
import { readVitestProject } from './vitest-project.js'
import { vitestStandIns } from './vitest-stand-ins.js'

/** A config that has been loaded. */
interface Loaded {
  config: RawConfig
  file: string | undefined
  root: string
  name: string | undefined
}

/** The newest Vite that each old Vitest takes, for a project that has removed both. */
const VITE_OF: Record<number, number> = { 1: 5, 2: 5, 3: 7 }

const nameOf = ({ test }: RawConfig): string | undefined => test?.name?.label ?? test?.name
const rootOf = (config: RawConfig, folder: string): string =>
  resolve(folder, config.test?.root ?? config.root ?? '')

/** The main file of the Vite that Vitest would take. */
function findVite(root: string): string | undefined {
  const vitest = findModule('vitest/package.json', root)
  const file = findModule('vite', vitest ? dirname(vitest) : root, 'import')
  // A project may have a `vite.ts` of its own.
  return file && manifestOf(file)?.fields.bin ? file : undefined
}

/** The folders and the config files that the globs in `projects` name. */
function pathsOf(globs: string[], root: string): string[] {
  const absent = globs.find((glob) => !/[*?{[!]/.test(glob) && !entryAt(resolve(root, glob)))
  if (absent) throw new Error(`projects names ${absent}, which is not there`)
  if (globs.length === 0) return []
  const options = { cwd: root, absolute: true, dot: true, onlyFiles: false, expandDirectories: false }
  return globSync(globs, { ...options, ignore: '**/node_modules/**' })
    .map((path) => resolve(path))
    .filter((path) => entryAt(path) === 'folder' || /\.[cm]?[jt]s$/.test(path))
    .sort()
}

/** Reads the configs for one run. */
export class VitestReader {
  readonly findings = new Findings()
  readonly servers: ViteServer[] = []
  readonly behaviour: Behaviour
  private readonly start: string
  private readonly version: number
  private readonly mode: string

  constructor(private readonly request: ConfigRequest) {
    this.start = resolve(request.cwd, request.overrides.root ?? '')
    this.mode = request.overrides.mode ?? 'test'
    this.version = versionOf('vitest', this.start)
    this.behaviour = behaviourOf('vitest', this.version)
  }

  /** The top level as a project, and the chosen ones of those that it lists, if it lists any. */
  async readAll(): Promise<{ own: ConfiguredProject; listed: ConfiguredProject[] | undefined }> {
    const { request, start } = this
    const folders = this.behaviour.findsConfigInParents ? upwardsFrom(start) : [start]
    const file =
      request.config === undefined
        ? folders.map(vitestConfigIn).find(Boolean)
        : resolve(start, request.config)
    if (file && entryAt(file) !== 'file') throw new Error(`--config ${request.config}: no such file`)
    const config = await this.load(file)
    const top = {
      config,
      file,
      root: request.overrides.root ? start : rootOf(config, start),
      name: nameOf(config),
    }
    // Global set-up gets these too.
    for (const [name, value] of Object.entries(
      variablesOf(this.withBase(config), this.viteProjectIn(top.root)),
    ))
      process.env[name] ??= value
    const own = await this.read(top)
    const entries = await this.entriesOf(own.config)
    if (entries.length === 0) return { own, listed: undefined }

    const { silent, passWithNoTests, snapshotFormat, resolveSnapshotPath } = own.config
    const inherited = { test: { silent, passWithNoTests, snapshotFormat, resolveSnapshotPath } }
    const listed: ConfiguredProject[] = []
    for (const project of await this.projectsIn(entries, top, [file])) {
      if (!request.isChosen(project.name)) continue
      const config = mergeConfig(inherited, project.config)
      // Only a project can choose its own mode.
      listed.push(await this.read({ ...project, config }, config.test.mode ?? config.mode))
    }
    return { own, listed }
  }

  /** Each call runs the file anew, since a plugin keeps state for the one server that it is in. */
  private async load(file: string | undefined): Promise<RawConfig> {
    if (file === undefined) return {}
    const loader = new ConfigLoader(vitestStandIns(this.version), this.findings)
    return loader.configIn(file, { mode: this.mode, command: 'serve', isSsrBuild: false, isPreview: false })
  }

  private async entriesOf({ projects, workspace, root }: RawConfig): Promise<unknown[]> {
    if (projects || Array.isArray(workspace)) return listOf(projects ?? workspace)
    // A project that has that file and names no version is taken for one whose Vitest reads it.
    const { readsWorkspaceFile } = behaviourOf('vitest', versionOf('vitest', this.start, 3))
    const [usual] = readsWorkspaceFile ? filesNamed(root, 'vitest.workspace', ['json']) : []
    const file = workspace ? resolve(root, workspace) : usual
    return file ? listOf(await this.load(file)) : []
  }

  /** The projects for the entries in the config of `parent`. `outer` are the files that have led to them. */
  private async projectsIn(entries: unknown[], parent: Loaded, outer: unknown[]): Promise<Loaded[]> {
    const projects: Loaded[] = []
    for (const [index, entry] of entries.entries()) {
      if (typeof entry === 'string') continue
      const inline = await (typeof entry === 'function'
        ? entry({ mode: this.mode, command: 'serve' })
        : entry)
      const { extends: extended = this.behaviour.inlineProjectsExtendRoot } = inline
      const file = extended === true ? parent.file : extended ? resolve(parent.root, extended) : undefined
      const base =
        file === parent.file && !parent.config.plugins && extended ? parent.config : await this.load(file)
      const config = mergeConfig({ ...base, test: { ...base.test, name: undefined } }, inline)
      projects.push({
        config,
        file,
        root: rootOf(inline, parent.root),
        name: nameOf(config) ?? String(index),
      })
    }
    const globs = entries.filter((entry) => typeof entry === 'string')
    for (const path of pathsOf(globs, parent.root)) {
      const [folder, file] = entryAt(path) === 'folder' ? [path, vitestConfigIn(path)] : [dirname(path), path]
      const config = await this.load(file)
      const name = nameOf(config) ?? String(manifestIn(folder)?.fields.name ?? basename(folder))
      const project = { config, file, root: rootOf(config, folder), name }
      if (this.behaviour.hasNestedProjects && config.test?.projects && !outer.includes(file)) {
        const inner = await this.projectsIn(config.test.projects, project, [...outer, file])
        projects.push(...inner.map((one) => ({ ...one, name: `${name} (${one.name})` })))
      } else projects.push(project)
    }
    return projects
  }

  private withBase(config: RawConfig): RawConfig {
    return this.behaviour.keepsBase ? config : { ...config, base: '/' }
  }

  private viteProjectIn(root: string, mode = this.mode): ViteProject {
    const main = findVite(root)
    const installed = main && Number.parseInt(String(manifestOf(main)?.fields.version), 10)
    return { root, mode, viteVersion: installed || VITE_OF[this.version] }
  }

  private async read({ config: given, root, name }: Loaded, mode = this.mode): Promise<ConfiguredProject> {
    const { request, findings, version } = this
    const { root: _, mode: __, ...overrides } = request.overrides
    const project = this.viteProjectIn(root, mode)
    let config = mergeConfig(this.withBase(given), { test: overrides }, true)
    const withoutVite = new Findings()
    let ofVite = await readVitePart(config, project, withoutVite)
    const main = withoutVite.lacking.size > 0 ? findVite(root) : undefined
    for (const note of withoutVite.notes) findings.notes.add(note)
    if (main) {
      const vite: typeof import('./vite-server.js') = require('./vite-server.js')
      const server = await vite.ViteServer.start(main, config, root, mode)
      // Plugins may have changed any part of it.
      config = server.config
      ofVite = await readVitePart(config, project, new Findings())
      ofVite.loading.server = this.servers.push(server) - 1
    } else {
      for (const setting of withoutVite.lacking.keys())
        findings.lacks(`${setting} without Vite`, 'Run: npm install --save-dev vite')
    }
    return readVitestProject(config, ofVite, { root, mode, version, name }, request, findings)
  }
}
