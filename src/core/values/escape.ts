const SHORT: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

/** Controls, line separators, direction overrides and broken surrogates: never safe to write raw. */
const UNSAFE = /[^ -~\u00a0-\u2027\u202f-\u2065\u206a-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu
// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with one
const COLOUR = /\u001b\[[\d;]*m/g

/** Writes each UTF-16 unit of `text` as a JSON escape. */
export function unicodeEscape(text: string): string {
  return text.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** Makes `text` one line that can do nothing to a terminal. */
export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (char) => SHORT[char] ?? unicodeEscape(char))
}

/** Like `escapeControls`, but the lines stay lines. */
export function escapeLines(text: string): string {
  return text.split('\n').map(escapeControls).join('\n')
}

/** Spells out the characters that a reader could not tell from a space or from nothing. */
export function reveal(text: string): string {
  // At the top level, a pattern with Unicode properties would add to every start-up.
  return text.replace(/(?! )[\p{Z}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu, unicodeEscape)
}

/** Splits `text` around its colour codes, which land at the odd indexes. */
export function splitColours(text: string): string[] {
  return text.split(new RegExp(`(${COLOUR.source})`))
}

/** Takes the colour codes out of `text`. */
export function stripColours(text: string): string {
  return text.replace(COLOUR, '')
}
