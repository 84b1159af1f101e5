// Turns TypeScript and JSX into JavaScript with a source map.
import { createRequire } from 'node:module'
import { extname } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Loader, TransformFailure, TransformOptions } from 'esbuild'
import { findPeer } from '../../support/peer.js'
import { manifestOf, toJson } from '../disk.js'
import { compiler, hasCompiler, transform } from '../esbuild.js'
import type { Tsconfig } from '../resolve/tsconfig.js'
import { type MappedCode, syntaxErrorAt, withMapInside } from './code.js'
import { transpileWithTypeScript, typeScriptVersion, withSafeMetadata } from './typescript.js'

type CompilerOptions = Record<string, unknown>

const LOADERS: Record<string, Loader> = {
  '.tsx': 'tsx',
  '.jsx': 'jsx',
  '.js': 'jsx',
  '.mjs': 'jsx',
  '.cjs': 'jsx',
}
const NO_METADATA =
  'tapwright: emitDecoratorMetadata needs a package that is not installed, so decorators get no metadata. ' +
  'Run: npm install --save-dev typescript\n'

let hasWarned = false

/** A text that changes with the compilers that a file under these configs may go through. */
export function compilersFor(tsconfigs: Tsconfig[], more?: CompilerOptions): string {
  const wantsMetadata =
    more?.emitDecoratorMetadata ||
    tsconfigs.some(({ config }) => config.compilerOptions?.emitDecoratorMetadata)
  if (hasCompiler()) return `esbuild ${compiler().version} ${wantsMetadata ? typeScriptVersion() : ''}`
  const oxc = findOxc()
  return `typescript ${typeScriptVersion()} oxc ${oxc && manifestOf(oxc)?.fields.version} node ${process.version}`
}

/** Whether the file has decorators for which its options ask for metadata. */
export function hasMetadata(file: string, source: string, options: CompilerOptions): boolean {
  if (!options.emitDecoratorMetadata || !options.experimentalDecorators) return false
  const { lexOutline }: typeof import('../read-outline.js') = require('../read-outline.js')
  const { hasDecorator, isSure } = lexOutline(source, file)
  return isSure ? hasDecorator : source.includes('@')
}

/** Says what to install, for a file that was compiled without the metadata that it asks for. */
export function warnOfNoMetadata(): void {
  if (hasWarned || typeScriptVersion() !== undefined) return
  hasWarned = true
  process.stderr.write(NO_METADATA)
}

/** Compiles a file. Without a `format` in `more`, its imports and exports stay as they are. */
export function transpile(
  file: string,
  source: string,
  options: CompilerOptions,
  more: TransformOptions = {},
): MappedCode {
  if (hasMetadata(file, source, options) && typeScriptVersion() !== undefined) {
    const jsx = options.jsx === 'preserve' || options.jsx === 'react-native' ? 'react' : options.jsx
    const compiled = withSafeMetadata(
      transpileWithTypeScript(file, source, jsx ? { ...options, jsx } : options),
    )
    // esbuild reads the map, so the one that it writes leads to the source.
    return more.format
      ? withEsbuild(file, withMapInside(compiled, file, source), source, {}, { ...more, loader: 'js' })
      : compiled
  }
  if (hasCompiler() || more.format) return withEsbuild(file, source, source, options, more)
  if (typeScriptVersion() !== undefined) return transpileWithTypeScript(file, source, options)
  return withOxc(file, source, options) ?? withNode(file, source)
}

function withEsbuild(
  file: string,
  input: string,
  source: string,
  compilerOptions: CompilerOptions,
  more: TransformOptions,
): MappedCode {
  let result: MappedCode
  try {
    const { code, map } = transform(input, {
      loader: LOADERS[extname(file)] ?? 'ts',
      ...more,
      platform: 'node',
      // One target for every Node, so that the same code runs on each.
      target: 'node20.19',
      sourcemap: true,
      sourcesContent: false,
      sourcefile: pathToFileURL(file).href,
      logLevel: 'silent',
      tsconfigRaw: { compilerOptions },
    })
    result = { code, map }
  } catch (error) {
    const { text, location } = (error as Partial<TransformFailure>).errors?.[0] ?? {}
    if (!location) throw error
    // esbuild counts bytes.
    const column = Buffer.from(location.lineText).subarray(0, location.column).toString().length + 1
    throw syntaxErrorAt(text as string, file, location.line, column)
  }
  if (!mayHaveRenamed(result.code)) return result
  const { restoreNames }: typeof import('./names.js') = require('./names.js')
  return restoreNames(result, source)
}

/** Whether a function or a class has a name such as esbuild makes. Most files have none, and need no parsing. */
function mayHaveRenamed(code: string): boolean {
  const { tokensOf }: typeof import('../../core/lexer.js') = require('../../core/lexer.js')
  const words = Array.from(tokensOf(code), ({ value }) => value)
  return words.some(
    (word, index) =>
      /^_[^_]|^[^\d"'`].*\d$|_default$/.test(word) &&
      (['function', '*', 'class'].includes(words[index - 1] as string) ||
        (words[index + 1] === '=' &&
          ['function', 'async', 'class', '('].includes(words[index + 2] as string))),
  )
}

/** Vite 8 brings this compiler in place of esbuild. */
function findOxc(): string | undefined {
  const vite = findPeer('vite')
  try {
    return vite && createRequire(vite).resolve('rolldown/utils')
  } catch {
    return undefined
  }
}

function withOxc(file: string, source: string, options: CompilerOptions): MappedCode | undefined {
  const oxc = findOxc()
  if (oxc === undefined) return undefined
  const { code, map, errors } = createRequire(oxc)(oxc).transformSync(file, source, {
    lang: LOADERS[extname(file)] ?? 'ts',
    target: 'node20.19',
    sourcemap: true,
    tsconfig: { compilerOptions: options },
  })
  if (errors.length > 0)
    throw syntaxErrorAt(errors[0].message, file, errors[0].loc?.line ?? 1, (errors[0].loc?.column ?? 0) + 1)
  return { code, map: toJson(map) }
}

/** Node only blanks out the types, so no map is needed. */
function withNode(file: string, source: string): MappedCode {
  const {
    stripTypeScriptTypes: strip,
  }: { stripTypeScriptTypes?(source: string): string } = require('node:module')
  const { emitWarning } = process
  // It would say that this is experimental, which it does not when it strips a file by itself.
  process.emitWarning = () => {}
  try {
    if (strip && /\.[cm]?ts$/.test(file)) return { code: strip(source) }
  } catch {
    // There is more in the file than types.
  } finally {
    process.emitWarning = emitWarning
  }
  return withEsbuild(file, source, source, {}, {})
}
