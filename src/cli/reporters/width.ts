import { stripColours } from '../../core/values/escape.js'
import { loadLate } from '../../hosts/node/real.js'

const PLAIN = /^[ -~]*$/
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u
const NO_WIDTH = /^[\p{Mark}\p{Default_Ignorable_Code_Point}]+$/u

let segmenter: Intl.Segmenter | undefined

/** The characters as a reader counts them, each with the columns that it takes. */
function cells(text: string): [character: string, columns: number][] {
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
  return cells(stripColours(text)).reduce((sum, [, columns]) => sum + columns, 0)
}

/** Uncoloured text cut to `limit` columns, at its end. */
export function keepStart(text: string, limit: number): string {
  return widthOf(text) <= limit ? text : fit(cells(text), limit).join('')
}

/** Uncoloured text cut to `limit` columns, at its start: of a path, the end tells most. */
export function keepEnd(text: string, limit: number): string {
  return widthOf(text) <= limit ? text : fit(cells(text).reverse(), limit).reverse().join('')
}

/** As many characters as fit, and then an ellipsis. */
function fit(characters: ReturnType<typeof cells>, limit: number): string[] {
  let used = 0
  const kept = characters.filter(([, columns]) => {
    used += columns
    return used < limit
  })
  return limit < 1 ? [] : [...kept.map(([character]) => character), '…']
}
