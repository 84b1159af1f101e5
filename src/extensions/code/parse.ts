import { need } from '../../core/matchers.js'
import { cleanText } from '../../support/text.js'
import { type Language, parserFor, readLanguage } from './language.js'
import { Program } from './program.js'
import type { CodeNode, Parser } from './tree.js'

/** How a source is read: in one of the known languages, or with a user's own parser. */
export type Reader = { language: Language; parser?: undefined } | { language?: undefined; parser: Parser }

/** The densest source within these limits fits in a heap of 512 MB, in each language. */
const MAX_CHARACTERS = 4_000_000
const MAX_TOKENS = 250_000

/** Reads the options `language` and `parser`. With neither, the source is JavaScript. */
export function toReader(language: unknown, parser?: unknown): Reader {
  if (parser === undefined) return { language: readLanguage(language ?? 'javascript') }
  need(language === undefined, 'an inspection', 'a language or a parser, and not both', language)
  need(
    typeof Object(parser).parse === 'function',
    'an inspection',
    'a parser with a parse(source) method',
    parser,
  )
  return { parser: parser as Parser }
}

/** Parses a source. The error for one that does not parse is worded for its author. */
export function parseProgram(source: unknown, reader: Reader): Program {
  need(typeof source === 'string', 'an inspection', 'the source as text', source)
  checkSize(source)
  const parser = reader.parser ?? parserFor(reader.language)
  // An accent may be saved as one character or as two, and the rule may come from another editor.
  const text = cleanText(source).normalize()
  let root: CodeNode
  try {
    root = parser.parse(text)
  } catch (error) {
    const cause = String(Object(error).message ?? error)
    const isTooDeep = cause.includes('Maximum call stack size')
    throw new SyntaxError(`the source does not parse: ${isTooDeep ? 'the code is nested too deeply' : cause}`)
  }
  return new Program(root, text, reader.language)
}

/** Counts without a parser, so the words in comments and strings count too. */
function checkSize(source: string): void {
  const refuse = (limit: number, what: string): never => {
    throw new RangeError(`the source is over the limit of ${limit.toLocaleString('en')} ${what}`)
  }
  if (source.length > MAX_CHARACTERS) refuse(MAX_CHARACTERS, 'characters')
  if (source.length <= MAX_TOKENS) return
  let count = 0
  for (const _ of source.matchAll(/\w+|\S/g))
    if (++count > MAX_TOKENS) refuse(MAX_TOKENS, 'words and symbols')
}
