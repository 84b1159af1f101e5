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
  /** Whether a string has an `import(`, and may be evaluated, as by `new Function('name', 'return import(name)')`. */
  evaluatesImport: boolean
  hasJsx: boolean
  /** Whether it may call a method of `jest` or `vi` that needs a registry of modules, such as `mock`. */
  replacesModules: boolean
  /** Whether it takes a member of `jest` or `vi`. */
  namesMocker: boolean
  /** Whether it may put a spy on something that may be a module's exports. */
  spiesOnExports: boolean
  /** Whether it may export a variable that can be assigned to. */
  hasMutableExport: boolean
  /** False if the lexer may have misread it. */
  isSure: boolean
  /** The comments that have an `@`, which may be a pragma. */
  pragmas: string[]
}

/** The functions beside `import` and `require` that are given a specifier. */
const LOADERS =
  'importWith mock doMock requireActual requireMock importActual importMock createMockFromModule'.split(' ')
const REPLACERS =
  `doMock unmock doUnmock dontMock deepUnmock setMock unstable_mockModule unstable_unmockModule hoisted
  requireActual requireMock importActual importMock createMockFromModule genMockFromModule onGenerateMock isolateModules
  isolateModulesAsync enableAutomock disableAutomock autoMockOn autoMockOff dynamicImportSettled`.split(/\s+/)
const MOCKERS = ['jest', 'vi', 'vitest']
const SPIES = ['spyOn', 'replaceProperty', 'stub', 'spy', 'replace', 'method']
/** What tests often spy on, and no module can be. */
const GLOBALS =
  `console Math Date JSON Object Array Promise Reflect Intl process globalThis global window document navigator
  localStorage sessionStorage performance`.split(/\s+/)
const AFTER_EXPORT = ['IdentifierName', '{', '*', '=', '@']

/** The value of a string or of a template without `${}`. Escapes other than of one sign are rare in a file's name. */
function textOf(token: CodeToken | undefined): string | undefined {
  if (token?.type !== 'StringLiteral' && token?.type !== 'NoSubstitutionTemplate') return undefined
  return token.value.slice(1, -1).replace(/\\(.)/g, '$1')
}

/** Reads the outline of a source. The end of its `name` tells whether a `<` can start JSX. */
export function lexOutline(source: string, name: string): Outline {
  const pragmas: string[] = []
  const mayHaveJsx = !/\.[cm]?ts$/.test(name)
  const tokens = [...tokensOf(source, mayHaveJsx, (text) => text.includes('@') && pragmas.push(text))]
  return { ...outlineOfTokens(tokens, pragmas), isSure: isSound(tokens) }
}

/** A lexer that has taken a wrong turn leaves something open, meets a sign that is no token, or guessed at a `/` or a `<`. */
function isSound(tokens: CodeToken[]): boolean {
  let openTags = 0
  for (const [index, { type, value, isOpen }] of tokens.entries()) {
    const before = tokens[index - 1]?.value
    if (isOpen || (type.endsWith('Invalid') && value !== '@')) return false
    // In TypeScript, `count! / 2` and `value as Box<T> / 2` are divisions.
    const followsValue = before === '!' && /[\w$)\]!]$/.test(tokens[index - 2]?.value ?? '')
    const isGuess = followsValue || before === '}' || /^>+$/.test(before ?? '')
    if (type === 'RegularExpressionLiteral' && isGuess) return false
    if (type !== 'JSXPunctuator') continue
    if (value === '<') openTags++
    if (value === '/') openTags -= before === '<' ? 2 : 1
  }
  return openTags === 0 && (tokens.at(-1)?.depth ?? 0) === 0
}

/** Whether the token is a method of `jest` or `vi` that needs a registry. A spy has a `mock` too, which is not called. */
function replacesModule(tokens: CodeToken[], index: number): boolean {
  const name = textOf(tokens[index]) ?? tokens[index]?.value
  if (name !== 'mock') return REPLACERS.includes(name as string)
  const [owner, next] = [tokens[index - 2]?.value as string, tokens[index + 1]?.value]
  return next === '(' || next === '<' || next === ']' || MOCKERS.includes(owner)
}

/** Whether the token puts a spy on something other than a global, a prototype or an object that this file has made. */
function spiesOnUnknown(tokens: CodeToken[], index: number, made: Set<string>): boolean {
  const { value, depth } = tokens[index] as CodeToken
  if (!SPIES.includes(value)) return false
  const isCertain = value === 'spyOn' || value === 'replaceProperty'
  // Where it is passed on, its target cannot be known.
  if (tokens[index + 1]?.value !== '(') return isCertain && tokens[index - 1]?.value === '.'
  let end = index + 2
  const isInArgument = (token: CodeToken | undefined): boolean =>
    token !== undefined && token.depth > depth && (token.depth > depth + 1 || token.value !== ',')
  while (isInArgument(tokens[end])) end++
  const [first, last] = [tokens[index + 2], tokens[end - 1]]
  // Other libraries' names are common words, and only count as in `sinon.stub(object, 'name')`.
  if (!isCertain && (first?.type !== 'IdentifierName' || textOf(tokens[end + 1]) === undefined)) return false
  const isMadeHere = first === last && made.has(first?.value as string)
  return !isMadeHere && !GLOBALS.includes(first?.value as string) && last?.value !== 'prototype'
}

/** The constants that begin as an object, a list or an instance. */
function madeIn(tokens: CodeToken[]): Set<string> {
  const at = (index: number): string => tokens[index]?.value as string
  const isMade = (index: number): boolean =>
    at(index - 1) === 'const' && at(index + 1) === '=' && ['{', '[', 'new'].includes(at(index + 2))
  return new Set(tokens.filter((_, index) => isMade(index)).map(({ value }) => value))
}

/** The outline that these tokens make. */
export function outlineOfTokens(tokens: CodeToken[], pragmas: string[]): Outline {
  const [imports, calls, made] = [new Set<string>(), new Set<string>(), madeIn(tokens)]
  let [hasExportList, hasTopVariable] = [false, false]
  const has = {
    evaluatesImport: false,
    hasJsx: false,
    replacesModules: false,
    namesMocker: false,
    spiesOnExports: false,
    hasMutableExport: false,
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
    has.evaluatesImport ||= (text !== undefined || type.startsWith('Template')) && value.includes('import(')
    has.hasJsx ||= type === 'JSXPunctuator'
    has.replacesModules ||= replacesModule(tokens, index)
    if (type === 'Invalid' && value === '@') has.hasDecorator = true
    if (type !== 'IdentifierName') continue
    if (next === '(') calls.add(value)
    has.namesMocker ||= MOCKERS.includes(value) && next === '.'
    has.spiesOnExports ||= spiesOnUnknown(tokens, index, made)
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
    hasExportList ||= value === 'export' && next === '{'
    if ((value === 'let' || value === 'var') && depth === 0) {
      hasTopVariable = true
      has.hasMutableExport ||= at(index - 1) === 'export'
    }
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
    hasMutableExport: has.hasMutableExport || (hasExportList && hasTopVariable),
    isSure: true,
    pragmas,
  }
}
