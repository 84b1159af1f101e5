// Compiles a file with the project's Babel, which finds its own configs.
import { kept } from '../../../core/host.js'
import { toJson } from '../../../loader/disk.js'
import { Module } from '../../../loader/node-module.js'
import { outlineOf } from '../../../loader/outline.js'
import { noteUse } from '../../../support/uses.js'
import type { ProjectTransformer } from '../project.js'
import { stampOf, stampOfImports } from '../stamps.js'

/** What a transformer gives. */
export type TransformerOutput = string | { code?: string; map?: unknown } | null | undefined

/** A transformer's two steps for one file. */
export interface TransformSteps {
  keyOf(source: string): string
  run(source: string): TransformerOutput
}

/** A plugin or a preset. One that a config has made itself has no file. */
type ConfigItem = { file?: { resolved: string } }

interface PartialConfig {
  files?: Set<string>
  options: { plugins: ConfigItem[]; presets: ConfigItem[] }
}

interface Babel {
  loadPartialConfigSync(options: object): PartialConfig | null
  transformSync(source: string, options: object): TransformerOutput
}

const MACRO = /[./]macro(?:\.c?js)?$/

const stamps = kept('stamps of Babel', () => new Map<string, string>())

/** A text that changes with the options, and with the code of the configs, the plugins and the presets. */
function keyOfConfig({ files = new Set(), options }: PartialConfig): string {
  const items = [...options.plugins, ...options.presets]
  const paths = [...files, ...items.flatMap(({ file }) => file?.resolved ?? [])]
  for (const path of paths) noteUse(path)
  if (!stamps.has(paths.join())) stamps.set(paths.join(), stampOf(paths))
  const withCode = (_: string, value: unknown): unknown =>
    typeof value === 'function' || value instanceof RegExp ? String(value) : value
  return stamps.get(paths.join()) + toJson(options, withCode)
}

/** The steps for a file. `caller` says which syntax Babel may leave as it is. */
export function babelSteps(
  transformer: ProjectTransformer,
  file: string,
  cwd: unknown,
  caller: object,
): TransformSteps {
  const babel = (): Babel => Module._load(transformer.file) as Babel
  function loadConfig(): PartialConfig {
    const { options } = transformer
    const config = babel().loadPartialConfigSync({
      cwd,
      ...options,
      caller: { name: 'babel-jest', ...Object(options.caller), ...caller },
      filename: file,
      sourceMaps: true,
      compact: false,
    })
    if (!config) throw new Error(`Babel's config ignores ${file}: add it to transformIgnorePatterns too`)
    return config
  }
  const macrosIn = (source: string): string[] =>
    source.includes('macro') ? outlineOf(file, source).imports.filter((name) => MACRO.test(name)) : []
  return {
    keyOf: (source) => keyOfConfig(loadConfig()) + stampOfImports(macrosIn(source), file),
    run: (source) => babel().transformSync(source, loadConfig().options),
  }
}
