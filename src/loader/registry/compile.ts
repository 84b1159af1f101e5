// Turns a file's source into the body of a function for a registry. It is only loaded when the cache lacks the file.
import { extname } from 'node:path'
import type { Program } from 'acorn'
import { type MappedCode, syntaxErrorAt } from '../compile/code.js'
import { parseProgram } from '../compile/syntax.js'
import { hasMetadata, transpile } from '../compile/transpile.js'
import { declaredFormatOf, isCode, isTypeScript } from '../disk.js'
import { compilerOptionsFor, type Tsconfig } from '../resolve/tsconfig.js'
import { type RewriteOptions, rewrite, type ScriptKind } from './rewrite.js'

/** How a file is compiled. All but `transform` is plain data. */
export interface CompileOptions extends RewriteOptions {
  /** The tsconfig.json to use in place of the nearest. */
  tsconfig?: string | undefined
  /** Whether a tsconfig.json also counts for a file that it does not include. */
  hasAnyTsconfig?: boolean
  /** Options for where a tsconfig.json says nothing, and options that win over it. */
  defaults?: Record<string, unknown> | undefined
  compilerOptions?: Record<string, unknown> | undefined
  /** Whether a `default` of CommonJS counts without `__esModule`, as it does where `esModuleInterop` is off. */
  hasOwnDefault?: boolean
  /** A transformer of the project's, which takes the place of our compiler. Its key changes whenever its output may. */
  transform?: { keyOf(source: string): string; run(source: string): MappedCode } | undefined
}

/** A compiled file. */
export interface CompiledScript extends MappedCode {
  kind: ScriptKind
  wantsMetadata?: boolean
}

function tryToParse(code: string): Program | Error {
  try {
    return parseProgram(code)
  } catch (error) {
    return error as Error
  }
}

/** Compiles a file. Those of packages get no source map, since making one takes long and their lines stay. */
export function compileScript(
  file: string,
  source: string,
  options: CompileOptions,
  tsconfigs: Tsconfig[],
  isMapped: boolean,
): CompiledScript {
  let input: MappedCode = options.transform?.run(source) ?? { code: source }
  let program = isTypeScript(file) && !options.transform ? undefined : tryToParse(input.code)
  let wantsMetadata = false
  if (program instanceof Error && !options.transform && !isCode(file) && extname(file) !== '') {
    const advice =
      'Styles and images can be imported under --vitest, and under --jest through moduleNameMapper or transform'
    throw new SyntaxError(`${file} is not JavaScript. ${advice}`)
  }
  // JavaScript that cannot be parsed may have JSX.
  if (!program || (program instanceof Error && !options.transform)) {
    const { defaults, hasAnyTsconfig } = options
    const compilerOptions = {
      ...defaults,
      ...compilerOptionsFor(file, tsconfigs, hasAnyTsconfig),
      ...options.compilerOptions,
    }
    // Whatever would build the project takes it from there.
    if (compilerOptions.jsx === 'preserve' || compilerOptions.jsx === 'react-native')
      compilerOptions.jsx = defaults?.jsx ?? 'react'
    wantsMetadata = hasMetadata(file, source, compilerOptions)
    input = transpile(file, source, compilerOptions)
    program = tryToParse(input.code)
  }
  if (program instanceof Error) {
    const { line, column } = Object(program).loc
    throw syntaxErrorAt(program.message.replace(/ \(\d+:\d+\)$/, ''), file, line, column + 1)
  }
  const isStrict = options.isStrict || declaredFormatOf(file) === 'module'
  return {
    ...rewrite(input, program, { ...options, isStrict }, isMapped || input.map !== undefined),
    wantsMetadata,
  }
}
