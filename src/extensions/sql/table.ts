import { countOf } from '../../core/values.js'

/** A table of text. A cell is `null` only where NULL can be told from empty text. */
export interface Table {
  columns: string[]
  rows: (string | null)[][]
}

/** Makes the error for a mistake on a line of a table's text. */
type Complain = (cause: string, line: number) => Error

/**
 * Reads a table as the sqlite3 shell prints it, or as Markdown. A text with no header gives a table
 * with no columns.
 */
export function readTable(text: string, complain: Complain): Table {
  const [header, ...body] = text
    .split(/\r*\n|\r/)
    .map((line, index) => ({ number: index + 1, cells: cellsOf(line) }))
    .filter(({ cells }) => cells.length > 1 || cells[0] !== '')
  if (!header) return { columns: [], rows: [] }
  const columns = withoutBorders(header.cells)
  if (columns.length === 0)
    throw complain('the header names no column: write one such as id|name', header.number)
  const isMarkdown = body[0] !== undefined && isSeparator(body[0].cells, columns.length)
  const hasBorders = isMarkdown && header.cells[0] === ''

  const rows = body.slice(isMarkdown ? 1 : 0).map(({ number, cells }) => {
    const row = hasBorders ? withoutBorders(cells) : withoutSpareBorders(cells, columns.length)
    if (row.length === columns.length) return row
    const advice =
      row.length > columns.length
        ? 'write \\| for a bar inside a cell'
        : 'write a bar for each empty cell too'
    const count = countOf(row.length, 'cell')
    throw complain(`this row has ${count}, but the header has ${columns.length}: ${advice}`, number)
  })
  return { columns, rows }
}

function cellsOf(line: string): string[] {
  return line.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll('\\|', '|'))
}

/** `-|-` is left to be a row of dashes: dropping a row by mistake could let a wrong result pass. */
function isSeparator(cells: string[], count: number): boolean {
  if (cells.length === 1 || cells.every((cell) => cell === '-')) return false
  const inner = withoutBorders(cells)
  return inner.length === count && inner.every((cell) => /^:?-+:?$/.test(cell))
}

function withoutBorders(cells: string[]): string[] {
  return cells.slice(cells[0] === '' ? 1 : 0, cells.at(-1) === '' ? -1 : undefined)
}

/** Mumuki's tables may have a bar at either end of any row. It is a border where it cannot be a NULL. */
function withoutSpareBorders(cells: string[], count: number): string[] {
  const inner = cells.length > count ? withoutBorders(cells) : cells
  return inner.length === count ? inner : cells
}
