// The outline of a file that a lexer may have misread. Only a parser knows whether `<` starts a tag, or `/` a pattern.
import { parse, type Token, tokTypes } from 'acorn'
import type { CodeToken } from '../core/lexer.js'
import { transpile } from './compile/transpile.js'
import { isTypeScript } from './disk.js'
import { type Outline, outlineOfTokens } from './read-outline.js'

const KINDS = new Map([
  [tokTypes.string, 'StringLiteral'],
  [tokTypes.template, 'NoSubstitutionTemplate'],
  [tokTypes.name, 'IdentifierName'],
])
const OPENING = [tokTypes.parenL, tokTypes.bracketL, tokTypes.braceL, tokTypes.dollarBraceL]
const CLOSING = [tokTypes.parenR, tokTypes.bracketR, tokTypes.braceR]

/** The tokens of JavaScript, in the lexer's form. It throws if the code has a syntax error. */
function parsedTokensOf(code: string, sourceType: 'module' | 'script'): CodeToken[] {
  const found: Token[] = []
  parse(code, { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction: true, onToken: found })
  let depth = 0
  return found
    .filter(({ type }) => type !== tokTypes.backQuote)
    .map(({ type, start, end }) => {
      if (CLOSING.includes(type)) depth--
      const value = type === tokTypes.template ? `\`${code.slice(start, end)}\`` : code.slice(start, end)
      const token = {
        type: type.keyword ? 'IdentifierName' : (KINDS.get(type) ?? 'Other'),
        value,
        depth,
        start,
      }
      if (OPENING.includes(type)) depth++
      return token
    })
}

/** The outline from a parser. If none can read the file, that of the lexer is given, and says that it may lack imports. */
export function parseOutline(source: string, name: string, lexed: Outline): Outline {
  const compile = (): string =>
    transpile(name, source, { verbatimModuleSyntax: true, experimentalDecorators: true }).code
  for (const codeOf of isTypeScript(name) ? [compile] : [() => source, compile]) {
    for (const sourceType of ['module', 'script'] as const) {
      try {
        const outline = outlineOfTokens(parsedTokensOf(codeOf(), sourceType), lexed.pragmas)
        if (codeOf !== compile) return outline
        // A compiler leaves no trace of these.
        const isModule = outline.isModule || lexed.isModule
        return { ...outline, isModule, hasDecorator: source.includes('@'), hasJsx: !/\.[cm]?ts$/.test(name) }
      } catch {
        // The next way may do.
      }
    }
  }
  return { ...lexed, hasComputedImport: true }
}
