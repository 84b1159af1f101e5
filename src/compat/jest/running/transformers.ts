// Runs a file through the project's own transformer, or through its Babel.
import { join } from 'node:path'
import { cached } from '../../../loader/cache.js'
import type { MappedCode } from '../../../loader/compile/code.js'
import { toJson } from '../../../loader/disk.js'
import { Module } from '../../../loader/node-module.js'
import { outlineOf } from '../../../loader/outline.js'
import type { CompileOptions } from '../../../loader/registry/compile.js'
import type { JestLoading, TransformRule } from '../project.js'
import { stampOfImports } from '../stamps.js'

type Named = NonNullable<TransformRule['transformer']>
type Transform = NonNullable<CompileOptions['transform']>
type Output = string | { code?: string; map?: unknown } | null | undefined

interface Transformer {
  createTransformer?(options: object): Transformer
  getCacheKey?(source: string, file: string, options: object): string
  process?(source: string, file: string, options: object): Output
}

const MACRO = /[./]macro(?:\.c?js)?$/
const INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json[^,]*;base64,(.*)\s*$/

const loaded = new WeakMap<Named, Transformer>()

function load(named: Named): Transformer {
  if (!loaded.has(named)) {
    const exports = Module._load(named.file) as Transformer & { default?: Transformer }
    const found = exports.default ?? exports
    loaded.set(named, found.createTransformer?.(named.options) ?? found)
  }
  return loaded.get(named) as Transformer
}

function mappedCodeOf(output: Output, named: Named, file: string): MappedCode {
  const { code, map } = typeof output === 'string' ? { code: output, map: undefined } : (output ?? {})
  if (typeof code !== 'string')
    throw new TypeError(
      `the transformer ${named.file} gave no code for ${file}: it needs a process() that returns { code }`,
    )
  const [comment = '', inline] = INLINE_MAP.exec(code) ?? []
  const text =
    typeof map === 'string' ? map : map ? toJson(map) : inline && Buffer.from(inline, 'base64').toString()
  return { code: code.slice(0, code.length - comment.length), map: text || undefined }
}

function withBabel(named: Named, file: string, root: unknown): Transform {
  const run = (source: string): MappedCode => {
    const babel = Module._load(named.file) as { transformSync(source: string, options: object): Output }
    // Imports stay as they are, because mocks are hoisted afterwards.
    const caller = {
      name: 'babel-jest',
      supportsStaticESM: true,
      supportsDynamicImport: true,
      supportsTopLevelAwait: true,
    }
    const options = { cwd: root, ...named.options, filename: file, caller, sourceMaps: true, compact: false }
    // Babel gives nothing for a file that its config ignores.
    return mappedCodeOf(babel.transformSync(source, options) ?? source, named, file)
  }
  const macrosIn = (source: string): string[] =>
    source.includes('macro') ? outlineOf(file, source).imports.filter((name) => MACRO.test(name)) : []
  return { run, keyOf: (source) => named.stamp + stampOfImports(macrosIn(source), file) }
}

function withTransformer(named: Named, file: string, config: JestLoading['config']): Transform {
  const options = {
    config: { cacheDirectory: join(String(config.rootDir), 'node_modules', '.cache', 'jest'), ...config },
    configString: toJson(config),
    transformerConfig: named.options,
    cacheFS: new Map(),
    instrument: false,
    supportsStaticESM: false,
    supportsDynamicImport: false,
  }
  return {
    keyOf: (source) =>
      `${named.stamp} ${options.configString} ${load(named).getCacheKey?.(source, file, options)}`,
    run: (source) => mappedCodeOf(load(named).process?.(source, file, options), named, file),
  }
}

/** The way to transform one file. The output has a cache entry of its own, which the command can make ahead. */
export function transformOf(named: Named, file: string, { config }: JestLoading): Transform {
  const { keyOf, run } = named.isBabel
    ? withBabel(named, file, config.rootDir)
    : withTransformer(named, file, config)
  return {
    keyOf,
    run: (source) => cached(file, 'transformed', `${file} ${keyOf(source)}\n${source}`, () => run(source)),
  }
}
