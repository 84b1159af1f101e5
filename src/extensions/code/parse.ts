import { need } from '../../core/matchers.js'
import { cleanText } from '../../support/text.js'
import { type Language, parserFor, readLanguage } from './language.js'
import { Program } from './program.js'
import { checkLength, SizeError } from './size.js'
import type { CodeNode, Parser } from './tree.js'

/** How a source is read: in one of the known languages, or with a user's own parser. */
export type Reader = { language: Language; parser?: undefined } | { language?: undefined; parser: Parser }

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
  checkLength(source)
  const parser = reader.parser ?? parserFor(reader.language)
  // An accent may be saved as one character or as two, and the rule may come from another editor.
  const text = cleanText(source).normalize()
  let root: CodeNode
  try {
    root = parser.parse(text)
  } catch (error) {
    if (error instanceof SizeError) throw error
    const cause = String(Object(error).message ?? error)
    const isTooDeep = cause.includes('Maximum call stack size')
    throw new SyntaxError(`the source does not parse: ${isTooDeep ? 'the code is nested too deeply' : cause}`)
  }
  return new Program(root, text, reader.language)
}
