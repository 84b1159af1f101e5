// Measures text in the columns of a terminal, where a character takes none, one or two.
import { splitColours, stripColours } from '../../core/values.js'
import { loadLate } from '../../hosts/node/real.js'

const PLAIN = /^[ -~]*$/
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u
const NO_WIDTH = /^[\p{Mark}\p{Default_Ignorable_Code_Point}]+$/u

let segmenter: Intl.Segmenter | undefined

/** A character as a reader counts them, or a colour code, with the columns that it takes. */
export type Glyph = [text: string, columns: number]

/** Splits text, which may be coloured, into glyphs. */
export function glyphsOf(text: string): Glyph[] {
  return splitColours(text).flatMap((part, index): Glyph[] => (index % 2 ? [[part, 0]] : charactersOf(part)))
}

function charactersOf(text: string): Glyph[] {
  if (PLAIN.test(text)) return Array.from(text, (character) => [character, 1])
  const { eastAsianWidth }: typeof import('get-east-asian-width') = loadLate(() =>
    require('get-east-asian-width'),
  )
  segmenter ??= new Intl.Segmenter()
  return Array.from(segmenter.segment(text), ({ segment }) => {
    if (NO_WIDTH.test(segment)) return [segment, 0]
    return [segment, EMOJI.test(segment) ? 2 : eastAsianWidth(segment.codePointAt(0) as number)]
  })
}

/** How many columns of a terminal the text takes. */
export function widthOf(text: string): number {
  const plain = stripColours(text)
  return PLAIN.test(plain) ? plain.length : charactersOf(plain).reduce((sum, [, columns]) => sum + columns, 0)
}

/** Cuts the end off text that is wider than `limit` columns. */
export function keepStart(text: string, limit: number): string {
  return widthOf(text) <= limit ? text : fit(glyphsOf(text), limit).join('')
}

/** Cuts the start off text that is wider than `limit` columns. This suits a path, whose end says most. */
export function keepEnd(text: string, limit: number): string {
  return widthOf(text) <= limit ? text : fit(glyphsOf(text).reverse(), limit).reverse().join('')
}

/** As many characters as fit, and then an ellipsis. Every colour code stays, so that each colour still ends. */
function fit(glyphs: Glyph[], limit: number): string[] {
  let used = 0
  const kept = glyphs.filter(([text, columns]) => {
    used += columns
    return used < limit || stripColours(text) === ''
  })
  return limit < 1 ? [] : [...kept.map(([text]) => text), '…']
}
