// Finds the arguments of one call in a source file. Only the call is read, and only as tokens, so the file may be
// in any dialect of JavaScript or TypeScript.
import { type Token, type TokenType, tokenizer, tokTypes } from 'acorn'

/** One argument. A comma between type arguments, as in `new Map<A, B>()`, splits it in two. */
export interface WrittenArgument {
  start: number
  end: number
  /** Its value, if it is a string or a template with no `${}`. */
  text: string | undefined
  isSpread: boolean
}

type ValuedToken = Token & { value?: unknown }

const { parenL, parenR, bracketL, bracketR, braceL, braceR, dollarBraceL, backQuote } = tokTypes
const OPENING: TokenType[] = [parenL, bracketL, braceL, dollarBraceL]
const CLOSING: TokenType[] = [parenR, bracketR, braceR]

/** Where the JSX element that starts at `start` ends. */
function endOfElement(source: string, start: number): number {
  let depth = 0
  let tagStart: number | undefined
  for (let at = start; at < source.length; at++) {
    const char = source[at]
    if (char === '{') at += (tokensInBrackets(source.slice(at)).at(-1) as Token).start
    else if (tagStart === undefined) tagStart = char === '<' ? at : undefined
    else if (char === '"' || char === "'") at = Math.max(at, source.indexOf(char, at + 1))
    else if (char === '>') {
      if (source[tagStart + 1] === '/') depth--
      else if (source[at - 1] !== '/') depth++
      if (depth === 0) return at + 1
      tagStart = undefined
    }
  }
  throw new SyntaxError('an element never ends')
}

/** The tokens from the bracket that starts `source` to the one that closes it. */
function tokensInBrackets(source: string): ValuedToken[] {
  const tokens: ValuedToken[] = []
  let depth = 0
  for (const token of tokenizer(source, { ecmaVersion: 'latest' })) {
    const { type, start } = token
    const expectsValue = Reflect.get(tokens.at(-1)?.type ?? {}, 'beforeExpr')
    if (type === tokTypes.relational && source[start] === '<' && expectsValue) {
      // The tokenizer knows no JSX, so a name of the same length takes the element's place.
      const end = endOfElement(source, start)
      return tokensInBrackets(source.slice(0, start) + '_'.repeat(end - start) + source.slice(end))
    }
    tokens.push(token)
    if (OPENING.includes(type)) depth++
    if (CLOSING.includes(type) && --depth === 0) return tokens
  }
  throw new SyntaxError('a bracket is never closed')
}

function textIn(tokens: ValuedToken[]): string | undefined {
  const [first, second] = tokens
  if (tokens.length === 1 && first?.type === tokTypes.string) return first.value as string
  return tokens.length === 3 && first?.type === backQuote ? (second?.value as string) : undefined
}

/** The arguments of the call whose `(` is at `open`. Throws if they cannot be read. */
export function argumentsAt(source: string, open: number): WrittenArgument[] {
  const groups: ValuedToken[][] = [[]]
  let depth = 0
  for (const token of tokensInBrackets(source.slice(open)).slice(1, -1)) {
    if (OPENING.includes(token.type)) depth++
    if (CLOSING.includes(token.type)) depth--
    if (depth === 0 && token.type === tokTypes.comma) groups.push([])
    else groups.at(-1)?.push(token)
  }
  return groups.flatMap((tokens) => {
    const [first, last] = [tokens[0], tokens.at(-1)]
    if (!first || !last) return []
    const isSpread = first.type === tokTypes.ellipsis
    return { start: open + first.start, end: open + last.end, text: textIn(tokens), isSpread }
  })
}
