// Turns one file into JavaScript with a source map, from the cache if it can.
import { extname } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Loader, TransformFailure, TransformOptions, TransformResult } from 'esbuild'
import { recall, store } from './cache.js'
import { readSource } from './disk.js'
import { compiler, transform } from './esbuild.js'
import { compilerOptionsFor, tsconfigsFor } from './tsconfig.js'

/** Node's names for the two kinds of module. */
export type ModuleFormat = 'module' | 'commonjs'

const LOADERS: Record<string, Loader> = { '.tsx': 'tsx', '.jsx': 'jsx', '.js': 'jsx', '.mjs': 'js' }

/** In esbuild's output, the name of a function or a class, or of a variable that may be given one. */
const FUNCTION_NAME =
  /\b(?:function\*?|class) ([\w$]+)|(?<![\w$])([\w$]+) = (?:async\b|function\b|class\b|\((?!0, ))/g

/** What is stored for a file that only compiles as an ES module. */
const ONLY_AS_MODULE = ''

// Taken now, because a test may replace it and then import a module.
const { stringify } = JSON

/** Whether coverage is being measured. */
export function isMeasured(): boolean {
  return Boolean(process.env.NODE_V8_COVERAGE)
}

/** Whether the text has an `import` or `export` statement. */
export function hasModuleSyntax(source: string): boolean {
  return /(?:^|[;}]|\*\/)[ \t]*(?:import(?:\s+[\w$]|\s*[{*'"])|export(?:\s+[\w=@]|\s*[{*]))/m.test(source)
}

/** The file as an ES module. */
export function compileToModule(file: string, source = readSource(file)): string {
  return compile(file, source, { format: 'esm' })
}

/** The file as CommonJS, or nothing if it has a top-level `await`. */
export function compileToCommonJs(file: string, source = readSource(file)): string | undefined {
  const options: TransformOptions = { format: 'cjs', define: { 'import.meta': '__importMeta' } }
  // Under coverage, Node is given another name for the file.
  const meta = 'const __importMeta = module.importMeta; __filename = module.filename;'
  // A module is strict, and the block lets it declare a `__dirname` of its own.
  if (hasModuleSyntax(source)) Object.assign(options, { banner: `'use strict'; ${meta} {`, footer: '}' })
  else options.banner = meta
  return compile(file, source, options) || undefined
}

function compile(file: string, source: string, ofFormat: TransformOptions): string {
  const options: TransformOptions = {
    ...ofFormat,
    loader: LOADERS[extname(file)] ?? 'ts',
    platform: 'node',
    // One target for every Node, so that the same code runs on each.
    target: 'node20.19',
    sourcemap: true,
    // Only coverage needs the source in the map, and Node decodes every map as it loads.
    sourcesContent: isMeasured(),
    sourcefile: pathToFileURL(file).href,
    logLevel: 'silent',
  }
  const tsconfigs = tsconfigsFor(file)
  const purpose = `${options.format}${options.sourcesContent ? '-coverage' : ''}`
  const input = stringify([compiler().version, options, tsconfigs]) + source
  let code = recall(file, purpose, input)
  if (code !== undefined) return code
  try {
    const tsconfigRaw = { compilerOptions: compilerOptionsFor(file, tsconfigs) }
    code = withMap(transformKeepingNames(source, { ...options, tsconfigRaw }))
  } catch (error) {
    if (options.format === 'esm') throw syntaxError(error, file)
    // This throws in turn, unless the format was all that was wrong.
    compileToModule(file, source)
    if (!/\bawait\b/.test(source)) throw syntaxError(error, file)
    code = ONLY_AS_MODULE
  }
  store(file, purpose, input, code)
  return code
}

/**
 * esbuild renames a function that shadows another name, and can restore its `name` with a helper. But code that calls
 * the helper no longer works once `toString` has sent it to a worker or a page, so only files that need it get it.
 */
function transformKeepingNames(source: string, options: TransformOptions): TransformResult {
  const result = transform(source, options)
  const words = new Set(source.match(/[\w$]+/g))
  const isRenamed = (name: string): boolean =>
    !name.startsWith('__') && (!words.has(name) || (/\d$/.test(name) && words.has(name.replace(/\d+$/, ''))))
  const names = Array.from(
    result.code.matchAll(FUNCTION_NAME),
    ([, declared, assigned]) => declared ?? assigned,
  )
  return (names as string[]).some(isRenamed) ? transform(source, { ...options, keepNames: true }) : result
}

/**
 * The code with its map inside. esbuild maps the getters that it writes for exports to the start of the source
 * (`AAAA`), where coverage would count them as the user's functions, so those lines lose their mappings.
 */
function withMap({ code, map }: TransformResult): string {
  const tidy = map.replace(/(?<="mappings": ?")(?:(?:AAAA)?;)+/, (lines) => lines.replaceAll('AAAA', ''))
  return `${code}//# sourceMappingURL=data:application/json;base64,${Buffer.from(tidy).toString('base64')}\n`
}

/** The first of esbuild's errors, with its place as the one stack frame, which is where a failure then points. */
function syntaxError(error: unknown, file: string): unknown {
  const { text, location } = (error as Partial<TransformFailure>).errors?.[0] ?? {}
  if (!location) return error
  // esbuild counts bytes.
  const column = Buffer.from(location.lineText).subarray(0, location.column).toString().length + 1
  const stack = `SyntaxError: ${text}\n    at ${file}:${location.line}:${column}`
  return Object.assign(new SyntaxError(text), { stack })
}
