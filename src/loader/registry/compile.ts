// Turns a file's source into the body of a function for a registry. It is only loaded when the cache lacks the file.

import { SourceMap, type SourceMapping } from 'node:module'
import { extname } from 'node:path'
import { type AnyNode, getLineInfo, type Program } from 'acorn'
import { type MappedCode, syntaxErrorAt } from '../compile/code.js'
import { readExports } from '../compile/exports.js'
import { parseModule, parseProgram } from '../compile/syntax.js'
import { hasMetadata, transpile } from '../compile/transpile.js'
import { possibleTypes } from '../compile/type-imports.js'
import { declaredFormatOf, isCode, isTypeScript, parseJson } from '../disk.js'
import { findHoisting } from '../link/hoist.js'
import type { ModuleLinks } from '../link/links.js'
import { type RewriteOptions, type Rewritten, rewrite } from '../link/rewrite.js'
import { readOutline } from '../outline.js'
import { compilerOptionsFor, type Tsconfig } from '../resolve/tsconfig.js'

/** How a file is compiled. All but `transform` is plain data. */
export interface CompileOptions extends RewriteOptions {
  /** The tsconfig.json to use in place of the nearest. */
  tsconfig?: string | undefined
  /** Whether a tsconfig.json also counts for a file that it does not include. */
  hasAnyTsconfig?: boolean
  /** Options for where a tsconfig.json says nothing, and options that win over it. */
  defaults?: Record<string, unknown> | undefined
  compilerOptions?: Record<string, unknown> | undefined
  /** More defaults, which only count where a tsconfig.json applies. */
  tsconfigDefaults?: Record<string, unknown> | undefined
  /** Whether a `default` of CommonJS counts without `__esModule`, as it does where `esModuleInterop` is off. */
  hasOwnDefault?: boolean
  /** Whether it is a package's ES module that only runs here in Node's stead. Nothing of a test runner's reaches it. */
  isExternal?: boolean
  /** Whether a hoisted call such as `vi.mock` is an error anywhere but at the top level. */
  refusesNestedHoisting?: boolean
  /**
   * A transformer of the project's, which takes the place of our compiler. Its key changes whenever its output may.
   * With `isWhole` it makes the code from nothing, and no file is read.
   */
  transform?:
    | { keyOf(source: string): string; run(source: string): MappedCode; isWhole?: boolean }
    | undefined
}

/** A compiled file. */
export interface CompiledScript extends Rewritten {
  wantsMetadata?: boolean
  /** Every name that CommonJS can export, if its text shows that. */
  knownNames?: string[] | undefined
  /** Whether it may have an `import()` that is not rewritten, as in a string for `eval`. Only Node can answer that. */
  callsImport?: boolean | undefined
}

function tryToParse(code: string, { asInNode }: CompileOptions): Program | Error {
  try {
    return asInNode ? parseModule(code) : parseProgram(code)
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
  let program = isTypeScript(file) && !options.transform ? undefined : tryToParse(input.code, options)
  let wantsMetadata = false
  if (program instanceof Error && !options.transform && !isCode(file) && extname(file) !== '') {
    const advice =
      'Styles and images can be imported under --vitest, and under --jest through moduleNameMapper or transform'
    throw new SyntaxError(`${file} is not JavaScript. ${advice}`)
  }
  // JavaScript that cannot be parsed may have JSX.
  if (!program || (program instanceof Error && !options.transform && mayHaveJsx(source, options))) {
    const { defaults, hasAnyTsconfig } = options
    const ofTsconfig = compilerOptionsFor(file, tsconfigs, hasAnyTsconfig)
    const compilerOptions = {
      ...defaults,
      ...(Object.keys(ofTsconfig).length > 0 && options.tsconfigDefaults),
      ...ofTsconfig,
      ...options.compilerOptions,
    }
    // Whatever would build the project takes it from there.
    if (compilerOptions.jsx === 'preserve' || compilerOptions.jsx === 'react-native')
      compilerOptions.jsx = defaults?.jsx ?? 'react'
    wantsMetadata = hasMetadata(file, source, compilerOptions)
    input = transpile(file, source, compilerOptions)
    program = tryToParse(input.code, options)
  }
  if (program instanceof Error) {
    const { line, column } = Object(program).loc
    throw syntaxErrorAt(program.message.replace(/ \(\d+:\d+\)$/, ''), file, line, column + 1)
  }
  const hoisting = findHoisting(program)
  if (options.refusesNestedHoisting && hoisting.nested) throw nestedCall(file, input, hoisting.nested)
  const isStrict = options.isStrict || declaredFormatOf(file) === 'module'
  const rewritten = rewrite(
    input,
    program,
    { ...options, isStrict },
    isMapped || input.map !== undefined,
    hoisting,
  )
  const { links } = rewritten
  if (links && options.asInNode) placeInSource(links, input)
  if (links && isTypeScript(file)) markTypes(links, program, wantsMetadata)
  const exports = links || !isMapped ? undefined : readExports(program)
  return {
    ...rewritten,
    wantsMetadata,
    knownNames: exports?.isComplete ? [...exports.names, 'default'] : undefined,
    callsImport: input.code.includes('import(') && readOutline(source, file).evaluatesImport,
  }
}

/** A compiler would let through some syntax that is an error in an ES module, so it only gets one that needs it. */
const mayHaveJsx = (source: string, { asInNode }: CompileOptions): boolean =>
  !asInNode || readOutline(source, 'a.js').hasJsx

/** Makes the function that gives the place in the source for one in compiled code. */
function placeFinder({ map }: MappedCode): (line: number, column: number) => [number, number] {
  const decoded = map ? new SourceMap(parseJson(map)) : undefined
  return (line, column) => {
    const entry: Partial<SourceMapping> | undefined = decoded?.findEntry(line - 1, column - 1)
    return entry?.originalLine === undefined
      ? [line, column]
      : [entry.originalLine + 1, (entry.originalColumn ?? 0) + 1]
  }
}

function placeInSource({ requests }: ModuleLinks, input: MappedCode): void {
  const find = placeFinder(input)
  for (const request of requests) [request.line, request.column] = find(request.line, request.column)
}

function markTypes(
  { requests, imports, exports }: ModuleLinks,
  program: Program,
  hasMetadata: boolean,
): void {
  const inDoubt = new Set(possibleTypes(program, hasMetadata).map(String))
  for (const entry of [...imports, ...exports])
    if ('request' in entry && inDoubt.has(`${requests[entry.request]?.specifier},${entry.taken}`))
      entry.mayBeType = true
}

function nestedCall(file: string, input: MappedCode, { start }: AnyNode): SyntaxError {
  const { line, column } = getLineInfo(input.code, start)
  const text =
    'this call is hoisted, so Vitest only allows it at the top level of a file. Move it there, or use vi.doMock'
  return syntaxErrorAt(text, file, ...placeFinder(input)(line, column + 1))
}
