import { escapeLines, unicodeEscape } from '../values/escape.js'
import { defuseBailOut } from './text.js'

/** The YAML block of a failing point, as data. `expected` and `actual` are plain JSON. */
export interface Diagnostic {
  message: string
  operator?: string | undefined
  expected?: unknown
  actual?: unknown
  /** `name (file:line:column)`. */
  at?: string | undefined
  stack?: string | undefined
  diff?: string | undefined
  /** Words that must show beside a diff. They follow the block as a log line, for tap-difflet. */
  aside?: string | undefined
}

const BARE_WORD = /^(?!(?:true|false|null|yes|no|on|off|y|n)$)[a-z]+$/i
const ASTRAL = /[\u{10000}-\u{10ffff}]/gu

/** JSON that old YAML parsers, and the reporters that search the raw text, all read the same. */
function inline(value: unknown): string {
  return JSON.stringify(value)
    .replace(/[\u007f-\u00a0\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]/g, unicodeEscape)
    .replace(/(?<=\\)'|(?<=bail out)!/gi, unicodeEscape)
}

function literal(key: string, text: string): string[] {
  const lines = defuseBailOut(escapeLines(text.trim())).replace(ASTRAL, unicodeEscape).split('\n')
  return [`${key}: |`, ...lines.map((line) => `  ${line.replace(/^(\s*)\.\.\.\s*$/, '$1…')}`)]
}

/** The lines of a diagnostic's block, from `---` to `...`, in the order that reporters rely on. */
export function yamlLines({ message, operator, expected, actual, at, stack, diff }: Diagnostic): string[] {
  const lines = ['---', `message: ${inline(message)}`]
  if (operator !== undefined)
    lines.push(`operator: ${BARE_WORD.test(operator) ? operator : inline(operator)}`)
  if (expected !== undefined) lines.push(`expected: ${inline(expected)}`)
  if (actual !== undefined) lines.push(`actual: ${inline(actual)}`)
  if (at) lines.push(`at: ${inline(escapeLines(at.includes(' ') ? at : `<anonymous> (${at})`))}`)
  if (stack?.trim()) lines.push(...literal('stack', stack))
  if (diff?.trim()) lines.push(...literal('diff', diff))
  return [...lines, '...'].map((line) => `  ${line}`)
}
