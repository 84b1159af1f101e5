import { stringify } from '../shared.js'
import { escapeControls, escapeLines, unicodeEscape } from '../values/escape.js'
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
  /** A remark that is no part of the block. It follows as log lines. */
  aside?: string | undefined
  /** What tap-difflet would not show of the block, and the code that failed. It follows as log lines. */
  recap?: string | undefined
}

const BARE_WORD = /^(?!(?:true|false|null|yes|no|on|off|y|n)$)[a-z]+$/i

/** tap-xunit dies on these even when YAML escapes them, so they are spelt out as text. */
function spellAstral(text: string, backslash: string): string {
  return text.replace(
    /[\u{10000}-\u{10ffff}]/gu,
    (char) => `${backslash}u{${char.codePointAt(0)?.toString(16)}}`,
  )
}

/** JSON that every reporter reads the same, and that holds no control character but LF and tab once parsed. */
function inline(value: unknown): string {
  return spellAstral(escapeControls(stringify(value)), '\\\\')
    .replace(/\\\\|\\[ubfr]/g, (sequence) => (sequence === '\\\\' ? sequence : `\\${sequence}`))
    .replace(/[\u00a0\ufeff]|(?<=\\)'|(?<=bail out)!/gi, unicodeEscape)
}

function literal(key: string, text: string): string[] {
  const lines = spellAstral(defuseBailOut(escapeLines(text.trim())), '\\').split('\n')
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
