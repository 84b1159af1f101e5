// YAML joins the lines of a text unless it follows `|`. In code, that can change the meaning.
import type { Document, Scalar } from 'yaml'

const library = (): typeof import('yaml') => require('yaml')

/**
 * For each text whose lines YAML has joined, the text as it stands in the file. They are listed by value, so that
 * one is also found where an alias or a merge key repeats it.
 */
export function foldedTexts(document: Document, text: string): Map<string, string> {
  const texts = new Map<string, string>()
  library().visit(document, {
    Scalar(_, { type, value, range }) {
      if (type === 'BLOCK_LITERAL' || typeof value !== 'string' || !range) return
      const unfolded = unfold(type, text.slice(range[0], range[1]))
      if (unfolded !== undefined) texts.set(value, unfolded)
    },
  })
  return texts
}

/** The value that a scalar would have if YAML kept its line breaks, or nothing if it joins no lines. */
function unfold(type: Scalar['type'], source: string): string | undefined {
  const isBlock = type === 'BLOCK_FOLDED'
  const body = isBlock ? source.replace(/.*\n?/, '') : source
  if (!/\S/.test(body) || !body.trim().includes('\n')) return undefined
  if (isBlock) return body.replace(new RegExp(`^ {1,${/^ *(?=\S)/m.exec(body)?.[0].length || 1}}`, 'gm'), '')
  // A text that spells its own line breaks was only wrapped, as the programs that write YAML do.
  if (type === 'QUOTE_DOUBLE' && /\\n/.test(source.replaceAll('\\\\', ''))) return undefined
  // YAML reads a blank line as a line break. In double quotes, a backslash at the end asks for lines to be joined.
  const lineEnd = type === 'QUOTE_DOUBLE' ? /(?<!\\)\n/g : /\n/g
  const tokenType =
    type === 'PLAIN' ? 'scalar' : type === 'QUOTE_DOUBLE' ? 'double-quoted-scalar' : 'single-quoted-scalar'
  const token = { type: tokenType, source: source.replace(lineEnd, '\n\n'), offset: 0, indent: 0 } as const
  return library().CST.resolveAsScalar(token).value
}

/** Whether a comment in YAML text has taken in a line, because that text was itself a folded value. */
export function hidesLines(folded: string, unfolded: string): boolean {
  const withoutComments = (yaml: string): string => yaml.replace(/(?<!\S)#.*/g, '').replace(/\s+/g, '')
  return withoutComments(folded) !== withoutComments(unfolded)
}
