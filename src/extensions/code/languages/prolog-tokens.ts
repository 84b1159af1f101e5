// Splits Prolog into the tokens that Tau Prolog's parser reads. Its own tokenizer refuses accents in names, and
// many of the escapes and numbers that SWI-Prolog takes.
import { tokenCounter } from '../size.js'

/** A token in Tau Prolog's form. */
export interface PrologToken {
  name: string
  value: string | number
  raw: string
  /** Counted from 0. */
  line: number
  /** Whether space follows, which tells `- (a)` from `-(a)`. */
  space: boolean
  /** Tau Prolog reads these two when it words an error. */
  start: 0
  matches: []
}

const quoted = (quote: string): string =>
  String.raw`${quote}(?:[^${quote}\\]+(?![^${quote}\\])|\\x?[\da-fA-F]+\\|\\[^]|${quote}${quote})*${quote}`

const KINDS = Object.entries({
  space: String.raw`\s+|%.*|/\*[^]*?\*/|^#!.*`,
  end: String.raw`\.(?=\s|%|/\*|$)`,
  number: String.raw`0'(?:''|\\x?[\da-fA-F]+\\|\\?[^])|0[xob][\da-fA-F]+|\d\d?'[\da-zA-Z]+|\d+r\d+|\d+(?:_\d+)*(?:\.\d+(?:Inf|NaN)?)?(?:[eE][+-]?\d+)?`,
  variable: String.raw`[\p{Lu}_][\p{L}\p{M}\p{N}_]*`,
  atom: String.raw`\p{L}[\p{L}\p{M}\p{N}_]*|(?!/\*)[-#$&*+./:<=>?@^~\\]+|[!,;]|\[\s*\]|\{\s*\}|${quoted("'")}`,
  string: `${quoted('"')}|${quoted('`')}`,
  bracket: String.raw`[()[\]{}|]`,
  unknown: String.raw`/\*|[^]`,
})
const TOKEN = new RegExp(KINDS.map(([, pattern]) => `(${pattern})`).join('|'), 'gu')
const BRACKETS: Record<string, string> = {
  '(': 'l_paren',
  ')': 'r_paren',
  '[': 'l_brace',
  ']': 'r_brace',
  '{': 'l_bracket',
  '}': 'r_bracket',
  '|': 'bar',
}

/** Gives the tokens of each clause, without its full stop. Throws for text that is no token. */
export function* clausesOf(source: string): Generator<PrologToken[]> {
  let tokens: PrologToken[] = []
  let line = 0
  const countToken = tokenCounter()
  for (const match of source.matchAll(TOKEN)) {
    const [raw] = match
    const kind = KINDS.find((_, index) => match[index + 1] !== undefined)?.[0] as string
    const last = tokens.at(-1)
    if (kind !== 'space') countToken()
    if (kind === 'unknown' || (kind === 'end' && !last)) {
      const problem = raw === '/*' ? 'Unterminated comment' : /['"`]/.test(raw) ? 'Unclosed' : 'Unexpected'
      throw new SyntaxError(`${problem} ${raw} on line ${line + 1}`)
    }
    if (kind === 'end') {
      yield withArgumentsInParentheses(inStandardSyntax(tokens))
      tokens = []
    } else if (kind !== 'space') tokens.push(toToken(kind, raw, line))
    else if (last) last.space = true
    if (raw.includes('\n')) line += raw.split('\n').length - 1
  }
  const last = tokens.at(-1)
  if (last) throw new SyntaxError(`Expected a full stop on line ${last.line + 1}`)
}

/** No inspection reads the value of a string or needs an escape decoded, and only a priority is read as a number. */
function toToken(kind: string, raw: string, line: number): PrologToken {
  const text = kind === 'string' ? '' : raw.startsWith("'") ? raw.slice(1, -1) : raw.replace(/\s/g, '')
  const name = kind === 'bracket' ? (BRACKETS[raw] as string) : kind
  return {
    name,
    value: kind === 'number' ? Number(raw) || 0 : text,
    raw,
    line,
    space: false,
    start: 0,
    matches: [],
  }
}

/** The operator that stands for the dot in `Dict.key`, since a dot is what Tau Prolog builds lists with. */
export const DICT_ACCESS = '$dot'

function isName(token: PrologToken | undefined): boolean {
  return token?.name === 'atom' && /^[\p{L}']/u.test(token.raw)
}

/** Reads SWI-Prolog's `empty()` as `empty`, and a dict `tag{key: 1}` as `{key: 1}`. No inspection tells them apart. */
function inStandardSyntax(tokens: PrologToken[]): PrologToken[] {
  const isEmptyList = (index: number): boolean =>
    tokens[index]?.raw === '(' &&
    tokens[index + 1]?.raw === ')' &&
    isName(tokens[index - 1]) &&
    !tokens[index - 1]?.space
  return tokens.flatMap((token, index) => {
    if (isEmptyList(index) || isEmptyList(index - 1)) return []
    if (isEmptyList(index + 1)) return { ...token, space: true }
    const isTag = (isName(token) || token.name === 'variable') && !token.space
    if (isTag && tokens[index + 1]?.raw.startsWith('{')) return []
    const isAccess = token.raw === '.' && tokens[index - 1]?.space === false
    return isAccess ? { ...token, raw: DICT_ACCESS, value: DICT_ACCESS, space: true } : token
  })
}

/** SWI-Prolog takes any term as an argument, as in `not(a ; b)`. Tau Prolog wants that one in parentheses. */
function withArgumentsInParentheses(tokens: PrologToken[]): PrologToken[] {
  /** For each open bracket, whether it holds arguments. */
  const open: boolean[] = []
  return tokens.flatMap((token, index) => {
    const added = (raw: string): PrologToken => toToken('bracket', raw, token.line)
    if (token.name.startsWith('l_')) {
      const before = tokens[index - 1]
      const isFunctor = isName(before) && !before?.space
      open.push(token.raw === '(' && isFunctor)
      return open.at(-1) ? [token, added('(')] : token
    }
    if (token.name.startsWith('r_')) return open.pop() ? [added(')'), token] : token
    return token.raw === ',' && open.at(-1) ? [added(')'), token, added('(')] : token
  })
}
