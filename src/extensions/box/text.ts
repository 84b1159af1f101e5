// Fits a user's text into rows of a given width.
import { escapeControls, splitColours, stripColours } from '../../core/values.js'
import { hasColours, RESET } from './terminal.js'
import { type Glyph, glyphsOf, keepStart, widthOf } from './width.js'

/** Where text goes in a row that is wider. */
export type Alignment = 'left' | 'center' | 'right'

/** Texts for the two ends and the middle of one row. */
export type RowParts = { [Place in Alignment]?: string | undefined }

/** The lines of a text. Its colours stay, and any other control character is spelt out. */
export function linesOf(text: string): string[] {
  const safe = (line: string): string =>
    splitColours(line.replaceAll('\t', '  '))
      .map((part, index) => (index % 2 ? part : escapeControls(part)))
      .join('')
  return containColours(text.split(/\r?\n/).map(safe))
}

/** Ends the colours at the end of each line and resumes them on the next, so that they stay off the borders. */
function containColours(lines: string[]): string[] {
  const codes = new Set<string>()
  return lines.map((line) => {
    const resumed = [...codes].join('')
    for (const code of splitColours(line).filter((_, index) => index % 2)) {
      // Repeating only the last use of each code leaves the terminal in the same state.
      codes.delete(code)
      if (code === RESET) codes.clear()
      else codes.add(code)
    }
    return resumed + line + (codes.size > 0 ? RESET : '')
  })
}

/** Breaks a line at spaces, and inside a word only if that is wider than a row. */
export function wrap(line: string, width: number): string[] {
  if (widthOf(line) <= width) return [line]
  const rows: string[] = []
  const textOf = (glyphs: Glyph[]): string => glyphs.map(([text]) => text).join('')
  let row: Glyph[] = []
  let used = 0
  for (const glyph of glyphsOf(line)) {
    const [text, columns] = glyph
    if (text === ' ' && used === 0 && rows.length > 0) continue
    row.push(glyph)
    used += columns
    while (used > width && row.length > 1) {
      const space = row.findLastIndex(([other]) => other === ' ')
      const rest = row.splice(space > 0 ? space + 1 : -1)
      rows.push(textOf(row).trimEnd())
      row = rest
      used = widthOf(textOf(rest))
    }
  }
  if (used > 0) rows.push(textOf(row))
  return containColours(rows).map((one) => keepStart(one, width))
}

/** Repeats a character, which may be wide, to take exactly `width` columns. */
export function fill(character: string, width: number): string {
  const each = widthOf(character)
  const room = Math.max(0, width)
  return each === 0 ? ' '.repeat(room) : character.repeat(Math.floor(room / each)) + ' '.repeat(room % each)
}

/** The columns that `spread` needs for these parts, with one between each two. */
export function widthOfParts({ left, center, right }: RowParts): number {
  return widthOf([left, center, right].filter(Boolean).join(' '))
}

/** A row of exactly `width` columns, with each part in its place. If they do not fit, the widest is cut. */
export function spread(parts: RowParts, width: number, gap = (size: number) => fill(' ', size)): string {
  const texts = [parts.left ?? '', parts.center ?? '', parts.right ?? '']
  let excess = widthOfParts(parts) - width
  for (const text of texts.toSorted((a, b) => widthOf(b) - widthOf(a))) {
    const cut = keepStart(text, Math.max(0, widthOf(text) - excess))
    excess -= widthOf(text) - widthOf(cut)
    texts[texts.indexOf(text)] = cut
  }
  const [left = '', center = '', right = ''] = texts
  const free = width - widthOf(texts.join(''))
  if (center === '') return left + gap(free) + right
  const centred = Math.floor((width - widthOf(center)) / 2) - widthOf(left)
  const before = Math.max(left ? 1 : 0, Math.min(centred, free - (right ? 1 : 0)))
  return left + gap(before) + center + gap(free - before) + right
}

/** Joins the rows of a drawing, without colours unless stdout shows them. */
export function finish(rows: string[]): string {
  const text = rows.join('\n')
  return hasColours() ? text : stripColours(text)
}
