// Quotes the code at a place, as its author wrote it.
import { host, type Place } from '../host.js'
import { type CodeToken, tokensOf } from '../lexer.js'

const MAX_WIDTH = 200
/** A larger file is a bundle, which would take long to read. */
const MAX_SIZE = 2_000_000
const LITERAL = /^(?:true|false|null|undefined|NaN|async|[()[\]{},:-]|=>)$/

interface Script {
  text: string
  tokens: CodeToken[]
  lineStarts: number[]
}

/** Failures come file by file, so the last few scripts are enough to keep. */
const recent = new Map<string, Script | undefined>()
const RECENT_FILES = 8

/**
 * The chain of calls and properties at `place` on one line, such as `expect(cart.total).toBe(5)`. It is empty if the
 * file cannot be read, or if the code would tell nothing new: a `throw`, or a call with only literal values.
 */
export function quoteCode(place: Place): string {
  const script = scriptOf(place.file)
  if (!script) return ''
  const { text, tokens, lineStarts } = script
  const offset = (lineStarts[place.line - 1] ?? Number.NaN) + place.column - 1
  const chain = Number.isNaN(offset) ? [] : chainAround(tokens, indexAt(tokens, offset))
  if (chain.length < 2 || /^(?:new|throw)$/.test(chain[0]?.value ?? '') || hasOnlyLiterals(chain)) return ''
  const code = [...chain.map((_, at) => onOneLine(chain, at, text)).join('')]
  if (code.length > MAX_WIDTH) code.splice(0.7 * MAX_WIDTH, code.length - MAX_WIDTH, ' … ')
  return code.join('')
}

/** A token with the space before it, as it would be written without line breaks and comments. */
function onOneLine(chain: CodeToken[], at: number, text: string): string {
  const [before, { value, start }, after] = [chain[at - 1], chain[at] as CodeToken, chain[at + 1]]
  if (value === ',' && /^[)\]}]$/.test(after?.value ?? '')) return ''
  const gap = before ? text.slice(before.start + before.value.length, start) : ''
  const isTight =
    gap.includes('\n') && (/^[([]$/.test(before?.value ?? '') || /^(?:[)\].]|\?\.)$/.test(value))
  return (gap === '' || isTight ? '' : ' ') + value.replace(/\r?\n[\s\S]*\n\s*|\s*\n\s*/, '…')
}

function scriptOf(file: string): Script | undefined {
  if (!/\.[cm]?[jt]sx?$/.test(file)) return undefined
  if (!recent.has(file)) {
    if (recent.size >= RECENT_FILES) recent.clear()
    const text = host.stacks.source(file) ?? ''
    recent.set(file, text.length <= MAX_SIZE ? scan(text, !/\.[cm]?ts$/.test(file)) : undefined)
  }
  return recent.get(file)
}

function scan(text: string, jsx: boolean): Script | undefined {
  const tokens = [...tokensOf(text, jsx)]
  const lineEnds = [...text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)]
  const lineStarts = [0, ...lineEnds.map((end) => end.index + end[0].length)]
  return tokens.length > 0 ? { text, tokens, lineStarts } : undefined
}

/** The index of the last token that starts at `offset` or before. */
function indexAt(tokens: CodeToken[], offset: number): number {
  let [low, high] = [0, tokens.length - 1]
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if ((tokens[middle] as CodeToken).start <= offset) low = middle
    else high = middle - 1
  }
  return low
}

/** The tokens that dots and brackets join to the one at `index`. */
function chainAround(tokens: CodeToken[], index: number): CodeToken[] {
  const { depth } = tokens[index] as CodeToken
  const isJoined = (left: CodeToken | undefined, right: CodeToken | undefined): boolean => {
    if (!left || !right || left.depth < depth || right.depth < depth) return false
    if (left.depth > depth || right.depth > depth || /^[)\]]$/.test(right.value)) return true
    if ([left, right].some(({ value }) => value === '.' || value === '?.')) return true
    return /^[([!]$/.test(right.value) && left.start + left.value.length === right.start
  }
  let [start, end] = [index, index + 1]
  while (isJoined(tokens[start - 1], tokens[start])) start--
  while (isJoined(tokens[end - 1], tokens[end])) end++
  return tokens.slice(start, end)
}

function hasOnlyLiterals(chain: CodeToken[]): boolean {
  const inner = chain.filter(({ depth }) => depth > (chain[0] as CodeToken).depth)
  const isLiteral = ({ type, value }: CodeToken, index: number): boolean =>
    /Literal$|^NoSubstitutionTemplate$/.test(type) || LITERAL.test(value) || inner[index + 1]?.value === ':'
  return inner.length > 0 && inner.every(isLiteral)
}
