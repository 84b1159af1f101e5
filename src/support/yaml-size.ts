// The YAML library needs far more memory than the text has bytes. These limits keep it within a heap of 512 MB.
import { MAX_FILE_BYTES } from './text.js'

const MAX_TOKENS = 500_000
const MAX_LINES = 500_000
/** The library builds a text in double quotes one character at a time. */
const MAX_QUOTED = 4_000_000

/** Says why a text is too large to read, if it is. It only splits the text, which is quick and takes no memory. */
export function whyTooLarge(text: string): string | undefined {
  if (text.length <= MAX_TOKENS) return undefined
  if (text.length > MAX_FILE_BYTES)
    return `the text has ${text.length} characters, and the limit is ${MAX_FILE_BYTES / 2 ** 20} MB`
  const over = (limit: number, what: string): string =>
    `the YAML is over the limit of ${limit.toLocaleString('en')} ${what}: split it into several exercises`
  let [lines, tokens, quoted] = [0, 0, 0]
  for (const _ of text.matchAll(/\n/g)) if (++lines > MAX_LINES) return over(MAX_LINES, 'lines')
  const { Lexer }: typeof import('yaml') = require('yaml')
  for (const token of new Lexer().lex(text)) {
    if (token.startsWith('"')) quoted += token.length
    if (quoted > MAX_QUOTED) return over(MAX_QUOTED, 'characters in double quotes')
    if (++tokens > MAX_TOKENS) return over(MAX_TOKENS, 'tokens, which is about 15,000 cases')
  }
  return undefined
}
