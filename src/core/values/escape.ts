const SHORT: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

/** Controls, line separators, direction overrides and broken surrogates: never safe to write raw. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu
/** Characters that look like a space or like nothing. */
const INVISIBLE = /(?! )[\p{Z}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu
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
  return text.replace(INVISIBLE, unicodeEscape)
}

/** Splits `text` around its colour codes, which land at the odd indexes. */
export function splitColours(text: string): string[] {
  return text.split(new RegExp(`(${COLOUR.source})`))
}

/** Takes the colour codes out of `text`. */
export function stripColours(text: string): string {
  return text.replace(COLOUR, '')
}
