// The two changes that are made to the text of a style sheet.
import type * as Tokenizer from '@csstools/css-tokenizer' with { 'resolution-mode': 'import' }

type CSSToken = Tokenizer.CSSToken

const { TokenType, tokenize }: typeof Tokenizer = require('@csstools/css-tokenizer')

const textOf = (tokens: CSSToken[]): string => tokens.map(([, text]) => text).join('')
const wordOf = (token: CSSToken | undefined): string => Object(token?.[4]).value ?? ''
const endOfStatement = (tokens: CSSToken[], from: number): number => {
  const end = tokens.findIndex(
    ([type], index) =>
      index >= from && [TokenType.Semicolon, TokenType.CloseCurly, TokenType.EOF].includes(type),
  )
  return end === -1 ? tokens.length : end
}

/** Puts what `read` gives in the place of each `@import` that it knows. */
export function withImports(css: string, read: (name: string) => string | undefined): string {
  const tokens = tokenize({ css })
  let text = ''
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as CSSToken
    const end = token[1] === '@import' ? endOfStatement(tokens, index) : index
    const name = tokens
      .slice(index, end)
      .find(([type]) => type === TokenType.String || type === TokenType.URL)
    const imported = name && read(wordOf(name))
    text += imported ?? textOf(tokens.slice(index, end + 1))
    index = end
  }
  return text
}

/** Renames the classes of a CSS module, and gives what each of its names stands for. */
export function scopeClasses(
  css: string,
  scoped: (name: string) => string,
): { text: string; names: Record<string, string> } {
  const tokens = tokenize({ css })
  const names: Record<string, string> = {}
  let lastClass = ''
  for (let index = 0; index < tokens.length; index++) {
    const [token, next] = [tokens[index] as CSSToken, tokens[index + 1]]
    if (token[1] === ':' && next?.[1] === 'global(') {
      const end = tokens.findIndex(([type], at) => at > index && type === TokenType.CloseParen)
      for (const one of [token, next, tokens[end]]) if (one) one[1] = ''
      index = Math.max(index, end)
    } else if (token[1] === '.' && next?.[0] === TokenType.Ident) {
      lastClass = wordOf(next)
      names[lastClass] ??= scoped(lastClass)
      next[1] = scoped(next[1])
    } else if (token[1] === 'composes') {
      const words = tokens
        .slice(index + 1, endOfStatement(tokens, index))
        .filter(([type]) => type === TokenType.Ident)
      if (!words.some(([, word]) => word === 'from'))
        names[lastClass] += words.map((word) => ` ${names[wordOf(word)] ?? scoped(wordOf(word))}`).join('')
    }
  }
  return { text: textOf(tokens), names }
}
