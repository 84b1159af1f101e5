// Compiles one file for Node's own loaders, from the cache if it can.
import { recall, store } from '../cache.js'
import { type MappedCode, withFirstLine, withMapInside } from '../compile/code.js'
import { compilersFor, hasMetadata, transpile, warnOfNoMetadata } from '../compile/transpile.js'
import type { ImportedName, TypeImportFix } from '../compile/type-imports.js'
import { isMeasured, isTypeScript, parseJson, readSource, toJson } from '../disk.js'
import { readOutline } from '../outline.js'
import { compilerOptionsFor, fingerprintOf, tsconfigsFor } from '../resolve/tsconfig.js'
import { RUNTIME_CODE } from './runtime.js'
import { state } from './state.js'

/** A file as an ES module. */
export interface CompiledModule {
  code: string
  /** The names that it imports, and that may be types. */
  possibleTypes: ImportedName[]
}

/** A file as CommonJS. */
export interface CompiledCommonJs {
  /** It is empty if the file has a top-level `await`. */
  code: string
  /** The specifiers of the `import` statements that are left when those of types are gone. */
  imports: string[]
}

/** Gives what `make` compiles. Its first result is the code, and the second the facts about it. */
function compile<Facts>(
  file: string,
  source: string,
  purpose: string,
  make: (options: Record<string, unknown>) => [string, Facts],
  key = '',
): Facts & { code: string } {
  const tsconfigs = tsconfigsFor(file)
  const entry = `${purpose}${isMeasured() ? '-coverage' : ''}`
  const input = `${compilersFor(tsconfigs)} ${file} ${fingerprintOf(tsconfigs)} ${key}\n${source}`
  let parts = recall(file, entry, input)?.map(String)
  if (!parts) {
    const options = compilerOptionsFor(file, tsconfigs)
    const [code, facts] = make(options)
    parts = [code, toJson({ ...facts, wantsMetadata: hasMetadata(file, source, options) })]
    store(file, entry, input, parts)
  }
  const facts = parseJson(parts[1] as string)
  if (facts.wantsMetadata) warnOfNoMetadata()
  return { ...facts, code: parts[0] }
}

/** The file as an ES module, with these fixes. */
export function compileToModule(
  file: string,
  source = readSource(file),
  fixes: TypeImportFix[] = [],
): CompiledModule {
  const make = (options: Record<string, unknown>): [string, Omit<CompiledModule, 'code'>] => {
    const { parseProgram }: typeof import('../compile/syntax.js') = require('../compile/syntax.js')
    const types: typeof import('../compile/type-imports.js') = require('../compile/type-imports.js')
    const compiled = transpile(file, source, options, { format: 'esm' })
    const program = parseProgram(compiled.code)
    const possibleTypes = isTypeScript(file)
      ? types.possibleTypes(program, hasMetadata(file, source, options))
      : []
    const fixed = fixes.length > 0 ? types.fixTypeImports(compiled, fixes) : compiled
    return [withMapInside(fixed, file, source), { possibleTypes }]
  }
  return compile(file, source, fixes.length > 0 ? 'esm-fixed' : 'esm', make, toJson(fixes))
}

/** The file as CommonJS. */
export function compileToCommonJs(file: string, source = readSource(file)): CompiledCommonJs {
  const isOpen = state.suite !== undefined
  return compile(file, source, isOpen ? 'cjs-open' : 'cjs', (options) => {
    const { isModule, hasAwait, hasImportMeta, hasMutableExport, staticImports } = readOutline(source, file)
    let compiled: MappedCode
    try {
      compiled = withoutGetters(
        transpile(file, source, options, { format: 'cjs', define: { 'import.meta': '__importMeta' } }),
      )
    } catch (error) {
      // This throws in turn, unless the format was all that was wrong.
      transpile(file, source, options, { format: 'esm' })
      if (!hasAwait) throw error
      return ['', { imports: [] }]
    }
    const needsMending = isModule && (isOpen || hasImportMeta || hasMutableExport)
    const mending: typeof import('../compile/commonjs.js') = needsMending && require('../compile/commonjs.js')
    if (needsMending) compiled = mending.mendCommonJs(compiled, isOpen)
    const runtime = needsMending ? ` const ${mending.RUNTIME} = ${RUNTIME_CODE};` : ''
    // esbuild puts the directive first, whether it comes from the source or from tsconfig.json.
    const isStrict = isModule || /^(?:#!.*\n)?"use strict";/.test(compiled.code)
    // Under coverage, Node is given another name for the file. The block lets a module declare a `__dirname` of its own.
    const start = `${isStrict ? "'use strict'; " : ''}const __importMeta = module.importMeta; __filename = module.filename;${runtime}`
    const whole = isModule
      ? withFirstLine({ ...compiled, code: `${compiled.code}}` }, `${start} {`)
      : withFirstLine(compiled, start)
    const kept = readOutline(compiled.code, 'compiled.js').imports
    return [
      withMapInside(whole, file, source),
      { imports: staticImports.filter((name) => kept.includes(name)) },
    ]
  })
}

/**
 * esbuild maps the getters that it writes for exports to the start of the source (`AAAA`), where coverage would count
 * them as the user's functions, so those lines lose their mappings.
 */
function withoutGetters({ code, map }: MappedCode): MappedCode {
  const payload = parseJson(map as string)
  const mappings = payload.mappings.replace(/^(?:(?:AAAA)?;)+/, (lines: string) =>
    lines.replaceAll('AAAA', ''),
  )
  return { code, map: toJson({ ...payload, mappings }) }
}
