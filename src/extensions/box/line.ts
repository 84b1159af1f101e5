import { borderRow } from './borders.js'
import { borderColourOf, LINE_RULES, type LineOptions, readOptions, toColumns, withIcon } from './options.js'
import { paint, terminalColumns } from './terminal.js'
import { fill, finish, linesOf, type RowParts, spread } from './text.js'

const DEFAULT_PADDING = 4

/**
 * Draws a line across the terminal, with or without text in it.
 * @example console.log(makeLine({ left: 'cart.test.js', right: '146 ms' }))
 */
export function makeLine(options: string | LineOptions = {}): string {
  return drawLine(readOptions(options, LINE_RULES, 'text', 'makeLine'))
}

/** Draws a line whose options have been checked. */
export function drawLine(line: LineOptions): string {
  const { text, textAlign = 'center', paddingLeft = DEFAULT_PADDING, paddingRight = DEFAULT_PADDING } = line
  const width = toColumns(line.maxWidth) ?? Math.max(terminalColumns(), toColumns(line.minWidth) ?? 0)
  const { left, center, right } = withIcon<RowParts>({ [textAlign]: text, ...line }, line)
  const label = (part: string | undefined): string | undefined =>
    part && paint(` ${linesOf(part).join(' ')} `, line)
  const rule = (size: number): string =>
    paint(fill(borderRow(line, 'top').fill, size), { color: borderColourOf(line) })
  const drawn = (row: string): string => paint(row, { backgroundColor: line.lineBackgroundColor })
  if (line.lines) return finish(Array(line.lines).fill(drawn(rule(width))))
  // On a narrow line, the padding gives way to the text.
  const [start, end] = paddingLeft + paddingRight < width ? [paddingLeft, paddingRight] : [0, 0]
  const middle = spread(
    { left: label(left), center: label(center), right: label(right) },
    width - start - end,
    rule,
  )
  return finish([drawn(rule(start) + middle + rule(end))])
}
