// Reads a project's Babel config, to learn whether our loader can do its work.

import { basename, join } from 'node:path'
import { entryAt, manifestIn, toJson } from '../../../loader/disk.js'
import { listOf } from '../../../support/lists.js'
import { stampOf } from '../stamps.js'
import { filesNamed } from './files.js'
import { type ConfigLoader, findModule, readJson } from './load.js'
import type { RawConfig } from './suite.js'

/** What a Babel config comes to. */
export interface BabelConfig {
  /** Whether it only compiles standard syntax, TypeScript and JSX. */
  isUsual: boolean
  /** Whether it has any preset or plugin. */
  isSet: boolean
  compilerOptions: Record<string, unknown>
  stamp(): string
}

const USUAL_PRESET = /^(?:@babel\/(?:preset-)?(?:env|react|typescript)|next\/babel)$/
const USUAL_PLUGIN =
  /^@babel\/(?:plugin-)?(?:syntax-(?!flow)|(?:transform|proposal)-(?:runtime|modules-commonjs|class-properties|private-|object-rest|optional-|nullish-|dynamic-import|async-|export-namespace))/
const HARMLESS_KEYS =
  'presets plugins env targets sourceMaps retainLines compact comments sourceType $schema'.split(' ')

/** What a config that is a function is given. */
const API = {
  version: '7.28.0',
  cache: Object.assign(() => {}, {
    forever() {},
    never() {},
    using: (fn: () => unknown) => fn(),
    invalidate: (fn: () => unknown) => fn(),
  }),
  env: (wanted?: unknown): unknown =>
    wanted === undefined
      ? envName()
      : typeof wanted === 'function'
        ? wanted(envName())
        : listOf(wanted).includes(envName()),
  caller: (ask: (caller: object) => unknown) => ask({ name: 'babel-jest' }),
  assertVersion() {},
}

const envName = (): string => process.env.BABEL_ENV ?? process.env.NODE_ENV ?? 'test'
const partsOf = (item: unknown): [name: unknown, options?: RawConfig] =>
  Array.isArray(item) ? (item as never) : [item]

async function read(file: string, loader: ConfigLoader): Promise<RawConfig> {
  try {
    if (basename(file) === 'package.json') return Object(manifestIn(join(file, '..'))?.fields.babel)
    return /\.[cm]?[jt]s$/.test(file) ? await loader.configIn(file, API) : readJson(file)
  } catch {
    // Babel reads more than this does, such as JSON5, and names what is wrong.
    return { isUnread: true }
  }
}

function jsxOptionsOf(presets: unknown[]): Record<string, unknown> {
  const [name, options = {}] = presets.map(partsOf).find(([one]) => /react$|^next\//.test(String(one))) ?? []
  if (name === undefined) return {}
  const isAutomatic =
    name === 'next/babel' || (options.runtime ? options.runtime === 'automatic' : !options.pragma)
  return isAutomatic
    ? { jsx: 'react-jsx', jsxImportSource: options.importSource ?? 'react' }
    : { jsx: 'react', jsxFactory: options.pragma, jsxFragmentFactory: options.pragmaFrag }
}

/** The files that a preset or a plugin may be, by Babel's rules for short names. */
function filesOf(item: unknown, kind: 'preset' | 'plugin', root: string): string[] {
  const [name] = partsOf(item)
  if (typeof name !== 'string') return []
  const names = [
    name.replace(/^module:/, ''),
    name.replace(/^(@[^/]+\/)?/, `$1babel-${kind}-`),
    name.replace(/^@babel\//, `@babel/${kind}-`),
    `${name}/babel-${kind}`,
  ]
  return names.flatMap((one) => findModule(one, root) ?? [])
}

/** Reads the config for a project. `inline` are the options of babel-jest, and `nested` the .babelrc files below the root. */
export async function readBabelConfig(
  root: string,
  inline: RawConfig,
  nested: string[],
  loader: ConfigLoader,
): Promise<BabelConfig> {
  const inRoot = [
    ...filesNamed(root, 'babel.config', ['json']),
    ...filesNamed(root, '.babelrc', ['json']),
    ...[join(root, '.babelrc')].filter(entryAt),
    ...(manifestIn(root)?.fields.babel ? [join(root, 'package.json')] : []),
  ]
  const named = [inline.configFile, inline.extends].flatMap(
    (name) => (typeof name === 'string' && findModule(name, root)) || [],
  )
  const files = [...new Set([...inRoot, ...named, ...nested])]
  const tops = [...(await Promise.all(files.map((file) => read(file, loader)))), inline]
  const all = tops.flatMap((config) => [config, config.env?.[envName()] ?? {}, ...listOf(config.overrides)])
  const [presets, plugins] = ['presets', 'plugins'].map((key) =>
    all.flatMap((one) => one[key] ?? []).filter(Boolean),
  ) as [unknown[], unknown[]]
  const areUsual = (items: unknown[], usual: RegExp): boolean =>
    items.map(partsOf).every(([name]) => typeof name === 'string' && usual.test(name))
  return {
    isUsual:
      files.length === inRoot.length &&
      all.every((config) => Object.keys(config).every((key) => HARMLESS_KEYS.includes(key))) &&
      areUsual(presets, USUAL_PRESET) &&
      areUsual(plugins, USUAL_PLUGIN),
    isSet: presets.length + plugins.length > 0,
    compilerOptions: jsxOptionsOf(presets),
    stamp: () =>
      `${envName()} ${toJson(tops)} ${stampOf([
        ...files,
        ...presets.flatMap((item) => filesOf(item, 'preset', root)),
        ...plugins.flatMap((item) => filesOf(item, 'plugin', root)),
      ])}`,
  }
}
