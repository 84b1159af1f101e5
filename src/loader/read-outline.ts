// What a source file imports and names, as its tokens show. Nothing is compiled or run, so no compiler is needed.
import { type CodeToken, tokensOf } from '../core/lexer.js'

/** The facts about one source file. */
export interface Outline {
  /** Whether it has an `import` or an `export` statement. */
  isModule: boolean
  hasImportMeta: boolean
  /** Whether it uses a name that only CommonJS has, such as `require`. */
  usesCommonJs: boolean
  hasAwait: boolean
  hasDecorator: boolean
  /** The specifiers of its `import` and `export` statements, and of calls such as `import()` and `require()`. */
  imports: string[]
  /** Those of them that are in statements. */
  staticImports: string[]
  hasImportCall: boolean
  /** Whether an `import()` or a `require()` is given something other than one plain string. */
  hasComputedImport: boolean
  /** The names that it calls, as functions or as methods. */
  calls: string[]
  /** Its short strings, of which any may name a file. */
  strings: string[]
  /** The comments that have an `@`, which may be a pragma. */
  pragmas: string[]
}

const LONGEST_NAME = 260
/** The functions beside `import` and `require` that are given a specifier. */
const LOADERS =
  'importWith mock doMock requireActual requireMock importActual importMock createMockFromModule'.split(' ')
const AFTER_EXPORT = ['IdentifierName', '{', '*', '=', '@']

/** The value of a string or of a template without `${}`. Escapes other than of one sign are rare in a file's name. */
function textOf(token: CodeToken | undefined): string | undefined {
  if (token?.type !== 'StringLiteral' && token?.type !== 'NoSubstitutionTemplate') return undefined
  return token.value.slice(1, -1).replace(/\\(.)/g, '$1')
}

/** Reads the outline of a source. In a file that cannot have JSX, a `<` starts type arguments. */
export function readOutline(source: string, jsx: boolean): Outline {
  const pragmas: string[] = []
  const tokens = [...tokensOf(source, jsx, (text) => text.includes('@') && pragmas.push(text))]
  const [imports, calls, strings] = [new Set<string>(), new Set<string>(), new Set<string>()]
  const has = {
    isModule: false,
    hasImportMeta: false,
    usesCommonJs: false,
    hasAwait: false,
    hasDecorator: false,
  }
  const loads = { hasImportCall: false, hasComputedImport: false }
  const statics = new Set<string>()
  const at = (index: number): string | undefined => tokens[index]?.value

  const noteCall = (index: number): void => {
    const specifier = textOf(tokens[index + 2])
    if (specifier !== undefined && [')', ','].includes(at(index + 3) as string)) imports.add(specifier)
    else if (at(index + 2) !== ')') loads.hasComputedImport = true
  }

  for (const [index, token] of tokens.entries()) {
    const { type, value, depth } = token
    const [next, text] = [at(index + 1), textOf(token)]
    if (text !== undefined && text.length < LONGEST_NAME) strings.add(text)
    if (type === 'Invalid' && value === '@') has.hasDecorator = true
    if (type !== 'IdentifierName') continue
    if (next === '(') calls.add(value)
    if (next === '(' && LOADERS.includes(value)) noteCall(index)
    if (at(index - 1) === '.' || at(index - 1) === '?.') continue
    const following = textOf(tokens[index + 1])
    if (following !== undefined && (value === 'from' || value === 'import')) statics.add(following)
    if (next === '(' && (value === 'import' || value === 'require')) noteCall(index)
    if (value === 'import') {
      if (next === '(') loads.hasImportCall = true
      else if (next === '.') has.hasImportMeta = true
      else has.isModule ||= depth === 0
    }
    if (value === 'export' && depth === 0)
      has.isModule ||= AFTER_EXPORT.some((one) => one === next || one === tokens[index + 1]?.type)
    has.hasAwait ||= value === 'await'
    has.usesCommonJs ||=
      value === '__dirname' ||
      value === '__filename' ||
      (value === 'require' && (next === '(' || next === '.')) ||
      (value === 'exports' && next === '.') ||
      (value === 'module' && next === '.' && at(index + 2) === 'exports')
  }
  return {
    ...has,
    ...loads,
    imports: [...new Set([...statics, ...imports])],
    staticImports: [...statics],
    calls: [...calls],
    strings: [...strings],
    pragmas,
  }
}
