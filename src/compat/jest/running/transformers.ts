// Runs a file through the project's own transformer, or through its Babel.
import { join } from 'node:path'
import { kept } from '../../../core/host.js'
import { process } from '../../../hosts/node/real.js'
import { cached } from '../../../loader/cache.js'
import type { MappedCode } from '../../../loader/compile/code.js'
import { isCode, readFileSync, readSource, toJson } from '../../../loader/disk.js'
import { Module } from '../../../loader/node-module.js'
import type { CompileOptions } from '../../../loader/registry/compile.js'
import { asCompiler } from '../../../support/uses.js'
import type { JestLoading, ProjectTransformer } from '../project.js'
import { babelSteps, type TransformerOutput, type TransformSteps } from './babel.js'

interface JestTransformer {
  createTransformer?(options: object): JestTransformer
  getCacheKey?(source: string, file: string, options: object): string
  process?(source: string, file: string, options: object): TransformerOutput
}

/** One file to transform. */
export interface TransformRequest {
  file: string
  /** Whether it is to stay an ES module. */
  isModule: boolean
  config: JestLoading['config']
  /** The variables as they were before any test could change them. */
  env: NodeJS.ProcessEnv
}

const INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json[^,]*;base64,(.*)\s*$/

const loaded = kept('transformers', () => new Map<string, JestTransformer>())

function load({ file, options, stamp }: ProjectTransformer): JestTransformer {
  if (!loaded.has(stamp)) {
    const exports = Module._load(file) as JestTransformer & { default?: JestTransformer }
    const found = exports.default ?? exports
    loaded.set(stamp, found.createTransformer?.(options) ?? found)
  }
  return loaded.get(stamp) as JestTransformer
}

function mappedCodeOf(output: TransformerOutput, transformer: ProjectTransformer, file: string): MappedCode {
  const { code, map } = typeof output === 'string' ? { code: output, map: undefined } : (output ?? {})
  if (typeof code !== 'string')
    throw new TypeError(
      `the transformer ${transformer.file} gave no code for ${file}: it needs a process() that returns { code }`,
    )
  const [comment = '', inline] = INLINE_MAP.exec(code) ?? []
  const text =
    typeof map === 'string' ? map : map ? toJson(map) : inline && Buffer.from(inline, 'base64').toString()
  return { code: code.slice(0, code.length - comment.length), map: text || undefined }
}

function stepsOf(
  transformer: ProjectTransformer,
  { file, isModule, config }: TransformRequest,
): TransformSteps {
  const supports = {
    supportsStaticESM: isModule,
    supportsDynamicImport: isModule,
    supportsExportNamespaceFrom: isModule,
    supportsTopLevelAwait: isModule,
  }
  if (transformer.isBabel) return babelSteps(transformer, file, config.cwd, supports)
  const options = {
    config: { cacheDirectory: join(String(config.rootDir), 'node_modules', '.cache', 'jest'), ...config },
    configString: toJson(config),
    transformerConfig: transformer.options,
    cacheFS: new Map(),
    instrument: false,
    ...supports,
  }
  return {
    keyOf: (source) => `${options.configString} ${load(transformer).getCacheKey?.(source, file, options)}`,
    run: (source) => load(transformer).process?.(source, file, options),
  }
}

function withVariables<Result>(env: NodeJS.ProcessEnv, work: () => Result): Result {
  const ofTest = process.env
  process.env = env
  try {
    return asCompiler(work)
  } finally {
    process.env = ofTest
  }
}

/** The way to transform one file. The output has a cache entry of its own. */
export function transformOf(
  transformer: ProjectTransformer,
  request: TransformRequest,
): NonNullable<CompileOptions['transform']> {
  const { file, isModule, env } = request
  const steps = stepsOf(transformer, request)
  // As in Jest, a file such as an image is read as UTF-8 whatever its bytes are. That loses some, so the key has them.
  const sourceOf = (): string =>
    isCode(file) ? readSource(file) : readFileSync(file, 'utf8').replace(/^\ufeff/, '')
  function keyOf(): string {
    const own = withVariables(env, () => steps.keyOf(sourceOf()))
    return [transformer.stamp, isModule, env.NODE_ENV, env.BABEL_ENV, own, readFileSync(file, 'latin1')].join(
      '\n',
    )
  }
  const run = (): MappedCode =>
    mappedCodeOf(
      withVariables(env, () => steps.run(sourceOf())),
      transformer,
      file,
    )
  return { isWhole: true, keyOf, run: () => cached(file, 'transformed', `${file} ${keyOf()}`, run) }
}
