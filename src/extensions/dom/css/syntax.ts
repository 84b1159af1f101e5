// The grammar that all of CSS shares: tokens, which brackets make into a tree, and the rules and declarations in it.
// The package has types only for its ES module.
import type * as Tokenizer from '@csstools/css-tokenizer' with { 'resolution-mode': 'import' }

export const { TokenType, tokenize }: typeof Tokenizer = require('@csstools/css-tokenizer')

/** A token. One that opens a bracket or a function has the parts up to the closing one. */
export interface Part {
  type: Tokenizer.TokenType
  raw: string
  /** The name of a keyword or a function, or the text of a string or a URL, without escapes. */
  value: string
  children?: Part[]
}

/** A rule. `name` is that of an at-rule, in lower case, and is empty for a style rule. */
export interface RuleSyntax {
  name: string
  prelude: Part[]
  block: Part[] | undefined
}

/** A property with its value. */
export interface StyleDeclaration {
  property: string
  value: string
  important: boolean
}

const CLOSED_BY: Partial<Record<Tokenizer.TokenType, string>> = {
  [TokenType.Function]: ')',
  [TokenType.OpenParen]: ')',
  [TokenType.OpenSquare]: ']',
  [TokenType.OpenCurly]: '}',
}
const SKIPPED = [TokenType.Comment, TokenType.CDO, TokenType.CDC, TokenType.EOF]

/** The parts of some CSS, without its comments. As in a browser, the end closes all that is still open. */
export function partsOf(css: string): Part[] {
  const top: Part[] = []
  const open: Part[] = []
  for (const [type, raw, , , data] of tokenize({ css })) {
    if (SKIPPED.includes(type)) continue
    const parent = open.at(-1)
    if (parent && raw === CLOSED_BY[parent.type]) {
      open.pop()
      continue
    }
    const part: Part = { type, raw, value: data && 'value' in data ? String(data.value) : '' }
    ;(parent?.children ?? top).push(part)
    if (CLOSED_BY[type]) open.push(Object.assign(part, { children: [] }))
  }
  return top
}

/** Parts as text. `textOfPart` may give another text for a part, at any depth. */
export function toCss(parts: Part[], textOfPart?: (part: Part) => string | undefined): string {
  const write = (part: Part): string =>
    textOfPart?.(part) ??
    (part.children ? part.raw + part.children.map(write).join('') + CLOSED_BY[part.type] : part.raw)
  return parts.map(write).join('').trim()
}

/** The parts other than white space. */
export function withoutSpace(parts: Part[]): Part[] {
  return parts.filter(({ type }) => type !== TokenType.Whitespace)
}

/** The name of a keyword or a function in lower case, and an empty text for any other part. */
export function keywordOf(part: Part | undefined): string {
  return part?.type === TokenType.Ident || part?.type === TokenType.Function ? part.value.toLowerCase() : ''
}

/** The runs of parts between separators, such as commas. */
export function splitAt(separator: string, parts: Part[]): Part[][] {
  const runs: Part[][] = [[]]
  for (const part of parts) {
    if (part.raw === separator) runs.push([])
    else runs.at(-1)?.push(part)
  }
  return runs
}

/** The rules of a sheet or a block, and as text each run of declarations between them. A sheet has none of those. */
export function contentsOf(parts: Part[], isSheet: boolean): (RuleSyntax | string)[] {
  const contents: (RuleSyntax | string)[] = []
  let item: Part[] = []
  const end = (block?: Part[]): void => {
    const [first, ...rest] = item
    if (first?.type === TokenType.AtKeyword)
      contents.push({ name: first.value.toLowerCase(), prelude: rest, block })
    else if (first && block) contents.push({ name: '', prelude: item, block })
    else if (first && !isSheet)
      contents.push(`${typeof contents.at(-1) === 'string' ? contents.pop() : ''}${toCss(item)};`)
    item = []
  }
  for (const part of parts) {
    const [first] = item
    // The value of a custom property may have braces.
    if (part.type === TokenType.OpenCurly && !keywordOf(first).startsWith('--')) end(part.children)
    else if (part.raw === ';' && (!isSheet || first?.type === TokenType.AtKeyword)) end()
    else if (first || part.type !== TokenType.Whitespace) item.push(part)
  }
  end()
  return contents
}

/** The declarations in a text such as that of a `style` attribute. */
export function declarationsOf(css: string): StyleDeclaration[] {
  return splitAt(';', partsOf(css)).flatMap((parts) => {
    const [name, colon, ...rest] = withoutSpace(parts)
    if (name?.type !== TokenType.Ident || colon?.raw !== ':') return []
    const important = rest.at(-2)?.raw === '!' && keywordOf(rest.at(-1)) === 'important'
    const end = important ? parts.lastIndexOf(rest.at(-2) as Part) : undefined
    const value = toCss(parts.slice(parts.indexOf(colon) + 1, end))
    return { property: name.value.startsWith('--') ? name.value : keywordOf(name), value, important }
  })
}
