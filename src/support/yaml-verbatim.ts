// Some keys hold code, which is read as it is written. Much of it is not valid YAML, such as `[(1, "a")] ++ rest`,
// so the library gets a text in which that code is blanked out, and the code is put back into the document.
import type { Document, Node, Pair } from 'yaml'

const library = (): typeof import('yaml') => require('yaml')

/** What YAML reads itself: a block of text, an alias, an anchor, nothing, or a list below the key. */
const YAML_VALUE = /^\s*(?:[|>*&]|$)|^ *\n\s*-\s/
/** Quoted text, in which nothing is a comment, or else a comment. `#=` and its like are operators of Prolog. */
const QUOTED_OR_COMMENT = /(?<![\w'])(["'`])(?:\\.|(?!\1)[^\\\n])*\1|((?<!\S)#(?![=<>\\/]).*)/g

/** YAML text that is ready for the library. */
export interface BlankedText {
  text: string
  /** Gives the keys in the document that was read from `text` their values as they were written. */
  putBack(document: Document): void
}

/** Replaces each value of `keys` with one letter, and blanks that keep every offset and line. */
export function blankOut(text: string, keys: readonly string[]): BlankedText {
  if (!keys.some((key) => text.includes(key))) return { text, putBack() {} }
  const codeAt = new Map<number, string>()
  let blanked = ''
  let done = 0
  // The lexer starts afresh after each value, which could otherwise leave it inside a quote or a bracket.
  for (let key = nextKey(text, 0, keys); key; key = nextKey(text, done, keys)) {
    // A value goes on in lines that are indented further, and in those that close a bracket below the key.
    const rest = new RegExp(String.raw`[^\n]*(?:\n(?:[ \t]*\n)* {${key.column}}[ \])}][^\n]*)*`, 'y')
    rest.lastIndex = key.end
    let value = rest.exec(text)?.[0] as string
    const code = withoutComments(value)
    if (!YAML_VALUE.test(code)) {
      codeAt.set(key.end + code.search(/\S/), code.trim())
      value = code.replace(/\S/, 'x').replace(/(?<=x).*/s, (tail) => tail.replace(/[^\n]/g, ' '))
    }
    blanked += text.slice(done, key.end) + value
    done = key.end + value.length
  }
  return { text: blanked + text.slice(done), putBack: (document) => putBack(document, text, keys, codeAt) }
}

/** The next of `keys` in a block mapping: its column, and the offset after its colon. */
function nextKey(
  text: string,
  from: number,
  keys: readonly string[],
): { column: number; end: number } | undefined {
  const { CST, Lexer } = library()
  const markers: string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR]
  let [offset, depth, previous] = [from, 0, '']
  for (const token of new Lexer().lex(text.slice(from))) {
    if (markers.includes(token)) continue
    if (token === '[' || token === '{') depth++
    else if (token === ']' || token === '}') depth--
    else if (token === ':' && depth === 0 && keys.includes(previous)) {
      const start = text.lastIndexOf(previous, offset)
      return { column: start - text.lastIndexOf('\n', start) - 1, end: offset + 1 }
    }
    offset += token.length
    if (!/^[ \t]+$/.test(token)) previous = token
  }
  return undefined
}

function withoutComments(code: string): string {
  return code.replace(QUOTED_OR_COMMENT, (match, _, comment) => (comment ? ' '.repeat(match.length) : match))
}

function putBack(
  document: Document,
  text: string,
  keys: readonly string[],
  codeAt: Map<number, string>,
): void {
  const { isAlias, isScalar, isSeq, Scalar, visit } = library()
  const written = (value: Node | undefined): string => {
    const node = isAlias(value) ? value.resolve(document) : value
    if (isScalar(node) && node.type?.startsWith('BLOCK_')) return String(node.value)
    if (isSeq(node) && !node.flow)
      return `[${node.items.map((item) => `(${written(item as Node)})`).join(', ')}]`
    const [start = 0, end = 0] = node?.range ?? []
    return codeAt.get(start) ?? withoutComments(text.slice(start, end)).trim()
  }
  const restored = new Map<Pair, Node>()
  visit(document, {
    Pair(_, pair) {
      if (!keys.includes(String(pair.key))) return undefined
      const value = pair.value as Node | undefined
      restored.set(pair, Object.assign(new Scalar(written(value)), { anchor: value?.anchor }))
      return visit.SKIP
    },
  })
  // Only now, since each alias had to find the node that it names.
  for (const [pair, value] of restored) pair.value = value
}
