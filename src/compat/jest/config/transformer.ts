// A transformer of the project's, or its Babel. It runs in the command, where it is loaded once, and where it meets
// neither the globals of a page nor the variables that a test has set.
import { cached } from '../../../loader/cache.js'
import type { MappedCode } from '../../../loader/compile/code.js'
import { isCode, readFileSync, readSource, toJson } from '../../../loader/disk.js'
import { Module } from '../../../loader/node-module.js'
import type { TransformKey } from '../running/questions.js'
import type { RawConfig } from './suite.js'

/** What a transformer gives. */
export type TransformerOutput = string | { code?: string; map?: unknown } | null | undefined

/** The two steps for one file. `supports` says which syntax may stay as it is. */
export interface TransformSteps {
  /** A text that changes with the config for this file, and the files that this config comes from. */
  keyOf(source: string, file: string, supports: object): TransformKey
  run(source: string, file: string, supports: object): TransformerOutput
}

const INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json[^,]*;base64,(.*)\s*$/

/** Options as a text, with their functions and regular expressions. */
export const textOfOptions = (options: unknown): string =>
  toJson(options, (_, value) =>
    typeof value === 'function' || value instanceof RegExp ? String(value) : value,
  )

/** The steps of a module with Jest's interface for transformers. `config` is Jest's, as such a module gets it. */
export function jestSteps(main: string, options: RawConfig, config: RawConfig): TransformSteps {
  let loaded: RawConfig | undefined
  const load = (): RawConfig => {
    const exports = Module._load(main) as RawConfig
    const found = exports.default ?? exports
    loaded ??= found.createTransformer?.(options) ?? found
    return loaded as RawConfig
  }
  const configString = toJson(config)
  const common = { config, configString, transformerConfig: options, cacheFS: new Map(), instrument: false }
  return {
    keyOf(source, file, supports) {
      const key = load().getCacheKey?.(source, file, { ...common, ...supports })
      return { key: textOfOptions([options, configString, key]), files: [] }
    },
    run: (source, file, supports) => load().process?.(source, file, { ...common, ...supports }),
  }
}

/** What `steps` are given. As in Jest, a file such as an image is read as UTF-8, whatever its bytes are. */
function argumentsFor(file: string, isModule: boolean): Parameters<TransformSteps['run']> {
  const source = isCode(file) ? readSource(file) : readFileSync(file, 'utf8').replace(/^\ufeff/, '')
  const syntax = ['StaticESM', 'DynamicImport', 'ExportNamespaceFrom', 'TopLevelAwait']
  return [source, file, Object.fromEntries(syntax.map((name) => [`supports${name}`, isModule]))]
}

/** Transforms files, and caches the output. `isModule` says that a file is to stay an ES module. */
export class Transformer {
  /** `stamp` changes with the code in `main`, and with any config that `steps` do not report. */
  constructor(
    readonly main: string,
    private readonly steps: TransformSteps,
    private readonly stamp: string,
  ) {}

  keyOf(file: string, isModule: boolean): TransformKey {
    const { key, files } = this.steps.keyOf(...argumentsFor(file, isModule))
    const { NODE_ENV, BABEL_ENV } = process.env
    const hash = require('node:crypto')
      .createHash('sha256')
      .update(toJson([this.stamp, key, file, isModule, NODE_ENV, BABEL_ENV]))
    return { key: hash.update(readFileSync(file)).digest('hex'), files }
  }

  outputOf(file: string, isModule: boolean): MappedCode {
    return cached(file, 'transformed', this.keyOf(file, isModule).key, () => {
      const output = this.steps.run(...argumentsFor(file, isModule))
      const { code, map } = typeof output === 'string' ? { code: output, map: undefined } : (output ?? {})
      if (typeof code !== 'string')
        throw new TypeError(
          `the transformer ${this.main} gave no code for ${file}: it needs a process() that returns { code }`,
        )
      const [comment = '', inline] = INLINE_MAP.exec(code) ?? []
      const text =
        typeof map === 'string' ? map : map ? toJson(map) : inline && Buffer.from(inline, 'base64').toString()
      return { code: code.slice(0, code.length - comment.length), map: text || undefined }
    })
  }
}
