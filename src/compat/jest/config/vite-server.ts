// The project's own Vite, which runs in the command for as long as the tests do. It finds and transforms modules, and
// the registry of each test process runs them.
import { isBuiltin } from 'node:module'
import { isAbsolute, normalize } from 'node:path'
import { pathToFileURL } from 'node:url'
import { entryAt, toJson } from '../../../loader/disk.js'
import { readOutline } from '../../../loader/outline.js'
import { splitSuffix } from '../../../loader/resolve/paths.js'
import { withSlashes } from '../../../support/files.js'
import { VIRTUAL, type ViteModule } from '../running/questions.js'
import { scopedName } from '../running/styles.js'
import { findModule } from './load.js'
import type { RawConfig } from './suite.js'
import { flattenPlugins, isStandIn } from './vitest-stand-ins.js'

/** Vite's interface differs between its versions, and it is no dependency of ours. */
type Untyped = RawConfig

const CLIENT = '\0tapwright:vite-client'
/** What a style sheet calls in a browser. Vite's own would open a socket to the server. */
const CLIENT_CODE = `export function updateStyle(id, textContent) {
  globalThis.document?.head.append(Object.assign(document.createElement('style'), { textContent }))
}
export function removeStyle() {}`

const idInVite = (id: string): string =>
  id.startsWith(VIRTUAL) ? decodeURIComponent(id.slice(VIRTUAL.length)) : withSlashes(id)

/** The plugins that a config means, where it was given our stand-ins. */
async function realPlugins(plugins: unknown, root: string): Promise<unknown[]> {
  const make = async (plugin: RawConfig): Promise<unknown> => {
    if (!isStandIn(plugin)) return plugin
    const file = findModule(plugin.name, root, 'import')
    if (!file) throw new Error(`Vite needs ${plugin.name}. Run: npm install --save-dev ${plugin.name}`)
    const { default: exported } = await import(pathToFileURL(file).href)
    const factory = exported.default ?? exported
    return (factory.vite ?? factory)(plugin.options)
  }
  return Promise.all((await flattenPlugins(plugins)).map(make))
}

/** What Vitest adds to a config, as far as that bears on the code of a module. */
function configForTests(vite: Untyped, { test = {}, esbuild, oxc }: RawConfig, root: string): RawConfig {
  const conditions = vite.defaultServerConditions?.filter((name: string) => name !== 'module') ?? ['node']
  const resolve = { mainFields: [], conditions }
  const strategy = test.css?.modules?.classNameStrategy
  const generateScopedName = (name: string, file: string): string =>
    strategy === 'non-scoped' ? name : scopedName(name, file, root)
  const compiler = vite.rolldownVersion
    ? oxc !== false && { oxc: { target: oxc?.target ?? 'node18' } }
    : esbuild !== false && { esbuild: { target: esbuild?.target ?? 'node18', legalComments: 'inline' } }
  return {
    ...compiler,
    define: { 'process.env.NODE_ENV': 'process.env.NODE_ENV' },
    resolve: { ...resolve, alias: test.alias },
    environments: { client: { keepProcessEnv: true }, ssr: { keepProcessEnv: true, resolve } },
    css: strategy === 'scoped' ? {} : { modules: { generateScopedName } },
  }
}

/** Has the server open no port, watch no file and bundle no package, whatever the config and its plugins ask for. */
function keepQuiet(config: RawConfig): void {
  const quiet = { middlewareMode: true, hmr: false, ws: false, watch: null, open: false, https: undefined }
  config.server = {
    ...config.server,
    ...quiet,
    preTransformRequests: false,
    warmup: {},
    fs: { strict: false },
  }
  for (const part of [config, config.ssr ?? {}, ...Object.values<RawConfig>(config.environments ?? {})])
    part.optimizeDeps = { noDiscovery: true, include: [] }
}

/** A running Vite. */
export class ViteServer {
  private server!: Untyped
  private readonly modules = new Map<string, Promise<ViteModule>>()
  /** What the last plugin has been given for each module. */
  private readonly outputs = new Map<string, { code: string; map: Untyped | undefined; watched: string[] }>()
  /** The config as Vite and the plugins have left it. */
  config!: RawConfig

  /** Starts the Vite whose main file is `main`. */
  static async start(main: string, config: RawConfig, root: string, mode: string): Promise<ViteServer> {
    const vite: Untyped = await import(pathToFileURL(main).href)
    const self = new ViteServer()
    // A test may assign to what `define` gives, so those are globals and are not written into the code.
    const { define, extends: _, ...given } = config
    const plugins = [await realPlugins(config.plugins, root), self.ownPlugins(vite, root)]
    const inline = { logLevel: 'warn', ...given, root, mode, plugins, configFile: false, clearScreen: false }
    self.server = await vite.createServer(inline)
    const resolved = self.server.config
    const environments = Object.values<RawConfig>(resolved.environments ?? {})
    const noExternal = [resolved.ssr, ...environments.map((one) => one.resolve)].flatMap(
      (one) => one?.noExternal ?? [],
    )
    const { 'process.env.NODE_ENV': __, ...ofPlugins } = resolved.define
    self.config = {
      ...resolved,
      plugins: [],
      assetsInclude: [],
      define: { ...define, ...ofPlugins },
      ssr: { ...resolved.ssr, noExternal },
    }
    return self
  }

  /** A module as an ES module. `isWeb` says that it is for a page, and not for a server. */
  fetch(id: string, isWeb: boolean): Promise<ViteModule> {
    const key = `${isWeb} ${id}`
    if (!this.modules.has(key)) this.modules.set(key, this.transform(id, isWeb).catch(withPlace))
    return this.modules.get(key) as Promise<ViteModule>
  }

  /** The id for a specifier, if Vite knows of one. */
  async resolve(specifier: string, importer: string, isWeb: boolean): Promise<string | undefined> {
    if (specifier.endsWith('/@vite/client')) return VIRTUAL + encodeURIComponent(CLIENT)
    const found = await this.partOf(isWeb).pluginContainer.resolveId(specifier, idInVite(importer), {
      ssr: !isWeb,
    })
    const id: string | undefined = found?.id.replace(
      /^__vite-browser-external:?(.*)/,
      (_: string, name: string) => name || specifier,
    )
    if (id !== undefined && isBuiltin(id)) return id.replace(/^(?:node:)?/, 'node:')
    if (id === undefined || found.external || id.startsWith('__vite-optional-peer-dep')) return undefined
    const [file, suffix] = isAbsolute(id) && entryAt(id) ? [id, ''] : splitSuffix(id)
    const isFile = isAbsolute(file) && entryAt(file) === 'file'
    return isFile ? normalize(file) + suffix : VIRTUAL + encodeURIComponent(id)
  }

  close(): Promise<void> {
    return this.server.close()
  }

  /** Before version 6, the server itself has the methods for both kinds of module. */
  private partOf(isWeb: boolean): Untyped {
    return this.server.environments?.[isWeb ? 'client' : 'ssr'] ?? this.server
  }

  private async transform(id: string, isWeb: boolean): Promise<ViteModule> {
    const url = idInVite(id)
    if (url === CLIENT) return { code: CLIENT_CODE, ids: {}, files: [] }
    const part = this.partOf(isWeb)
    await part.transformRequest(url, { ssr: !isWeb })
    const node = await part.moduleGraph.getModuleByUrl(url, !isWeb)
    const output = this.outputs.get(`${isWeb} ${node?.id}`)
    if (!output) throw new Error(`Vite gave no code for ${url}`)
    const { code, map, watched } = output
    const ids: Record<string, string> = {}
    for (const specifier of readOutline(code, 'module.js').imports) {
      // What is wrong with one is reported if it is really imported.
      const found = await this.resolve(specifier, id, isWeb).catch(() => undefined)
      if (found) ids[specifier] = found
    }
    const files = [splitSuffix(id)[0], ...watched].filter((file) => isAbsolute(file))
    return { code, map: map?.mappings ? toJson(map) : undefined, ids, files }
  }

  private ownPlugins(vite: Untyped, root: string): RawConfig[] {
    const { outputs } = this
    const first = {
      name: 'tapwright:config',
      enforce: 'pre',
      config: (config: RawConfig) => configForTests(vite, config, root),
    }
    const last = {
      name: 'tapwright:output',
      enforce: 'post',
      config: { order: 'post', handler: keepQuiet },
      configEnvironment: {
        order: 'post',
        handler: (_: string, part: RawConfig) =>
          void Object.assign(part, { optimizeDeps: { noDiscovery: true, include: [] } }),
      },
      configResolved({ plugins, server }: RawConfig): void {
        // It would turn each import into a URL for a browser.
        delete plugins.find(({ name }: RawConfig) => name === 'vite:import-analysis').transform
        // Vite 5.2 and older have no `ws: false`, and listen for sockets unless they are given a server to share.
        if (!vite.DevEnvironment) server.hmr = { server: require('node:http').createServer() }
      },
      configureServer: {
        order: 'pre',
        handler: ({ config }: Untyped) => void Object.assign(config.server, { hmr: false }),
      },
      transform: {
        order: 'post',
        handler(this: Untyped, code: string, id: string, { ssr }: RawConfig = {}): RawConfig {
          outputs.set(`${!ssr} ${id}`, {
            code,
            map: this.getCombinedSourcemap(),
            watched: [...(this._addedImports ?? [])],
          })
          // Vite would go on to rewrite the module for a runner of its own.
          return { code: '', map: { mappings: '' } }
        },
      },
    }
    return [first, last]
  }
}

/** Throws an error of Vite's with its place in the user's file as the one stack frame. */
function withPlace(error: RawConfig): never {
  const { file = error.id, line, column = 0 } = error.loc ?? {}
  if (file && line)
    error.stack = `${error.name}: ${error.message}\n    at ${splitSuffix(file)[0]}:${line}:${column + 1}`
  throw error
}
