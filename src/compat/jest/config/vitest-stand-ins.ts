// What configs take from Vitest and Vite, and the plugins whose work our loader does.

import { posix } from 'node:path'
import { withSlashes } from '../../../support/files.js'
import { behaviourOf } from '../differences.js'
import { loadEnv } from './env-files.js'
import { mergeConfig } from './merge.js'
import type { RawConfig } from './suite.js'

/** What stands for such a plugin in a config. */
export interface PluginStandIn {
  /** The name of its package. */
  name: string
  does: 'react' | 'paths' | 'swc'
  options: RawConfig
}

/** Whether an entry of `plugins` is one of our stand-ins. */
export const isStandIn = (plugin: RawConfig): plugin is PluginStandIn => 'does' in plugin

/** The plugins of a config, whose list may have lists, promises and gaps. */
export async function flattenPlugins(plugins: unknown): Promise<RawConfig[]> {
  const given = await plugins
  if (!Array.isArray(given)) return given ? [given] : []
  return (await Promise.all(given.map(flattenPlugins))).flat()
}

/** The defaults for which files run. */
export function vitestDefaults(version: number): { include: string[]; exclude: string[] } {
  const tools = 'karma,rollup,webpack,vite,vitest,jest,ava,babel,nyc,cypress,tsup,build,eslint,prettier'
  const earlier = ['**/dist/**', '**/cypress/**', '**/.{idea,cache,output,temp}/**', `**/{${tools}}.config.*`]
  return {
    include: ['**/*.{test,spec}.?(c|m)[jt]s?(x)'],
    exclude: [
      '**/node_modules/**',
      '**/.git/**',
      ...(behaviourOf('vitest', version).excludesBuildFolders ? earlier : []),
    ],
  }
}

const same = (config: unknown): unknown => config

const plugin =
  (name: string, does: PluginStandIn['does']) =>
  (options: RawConfig = {}): PluginStandIn => ({ name, does, options })

/** A package whose export is a function, under `import` and `require` alike. */
const exporting = (value: object): object => Object.assign(value, { default: value })

/** The exports of each package, for a project with this version of Vitest. */
export function vitestStandIns(version: number): Record<string, object> {
  const { include, exclude } = vitestDefaults(version)
  const coverage = { exclude: [], reporter: ['text', 'html', 'clover', 'json'] }
  const common = {
    defineConfig: same,
    mergeConfig: (under: RawConfig, over: RawConfig) => mergeConfig(under, over),
  }
  const normalizePath = (path: string): string => posix.normalize(withSlashes(path))
  const react = ['@vitejs/plugin-react', '@vitejs/plugin-react-swc', '@vitejs/plugin-react-oxc']
  return {
    vite: { ...common, loadEnv, normalizePath },
    'vitest/config': {
      ...common,
      defineProject: same,
      defineWorkspace: same,
      configDefaults: { include, exclude, coverage },
      coverageConfigDefaults: coverage,
      defaultInclude: include,
      defaultExclude: exclude,
    },
    ...Object.fromEntries(react.map((name) => [name, exporting(plugin(name, 'react'))])),
    'vite-tsconfig-paths': exporting(plugin('vite-tsconfig-paths', 'paths')),
    'unplugin-swc': exporting({ vite: plugin('unplugin-swc', 'swc') }),
  }
}
