import { VALUE_LIMIT } from '../../core/failures.js'
import { countOf, escapeControls, firstDifference, lookAlike, reveal, spellOut } from '../../core/values.js'
import { firstOtherColumn, type MarkedTable, type TableDifference } from './compare.js'

/** A failure in words and tables, and its first difference for the reporters that make a diff. */
export interface TableReport {
  message: string
  actual: Record<string, string>
  expected: Record<string, string>
}

/** How much of a table to show. */
interface Layout {
  rows: number
  columns: number
  width: number
}

/** Where the tables first differ, which is shown whatever else is left out. */
interface Focus {
  column: number
  character: number
  /** Whether the cells differ there in a way that only escapes can show. */
  hidden: boolean
}

type Cells = readonly (string | null)[]

const SMALLEST: Layout = { rows: 1, columns: 1, width: 16 }
/** A longer message would be clipped, so the first of these that fits is taken. */
const LAYOUTS: Layout[] = [
  { rows: 20, columns: 12, width: 60 },
  { rows: 10, columns: 12, width: 30 },
  { rows: 6, columns: 8, width: 24 },
  { rows: 4, columns: 6, width: 20 },
  { rows: 3, columns: 4, width: 16 },
  { rows: 2, columns: 2, width: 16 },
]

/** Says how two tables differ, and shows both with the differing rows marked. `lead` starts the message. */
export function report(difference: TableDifference, lead = ''): TableReport {
  const { kind, actual, expected } = difference
  const [got, wanted] = [actual, expected].map((table) =>
    kind === 'columns' ? table.columns : table.rows[table.marked[0] ?? -1],
  )
  const column = kind === 'columns' ? firstOtherColumn(actual, expected) : firstOtherCell(got, wanted)
  const [left, right] = [got?.[column] ?? '', wanted?.[column] ?? '']
  const focus = { column, character: firstDifference(left, right), hidden: lookAlike(left, right) }

  const messageIn = (layout: Layout): string =>
    [
      lead + headline(difference),
      `expected, ${rowCount(expected.rows.length)}:`,
      ...draw(expected, kind === 'columns', '-', layout, focus),
      `actual, ${rowCount(actual.rows.length)}:`,
      ...draw(actual, kind === 'columns', '+', layout, focus),
    ].join('\n')
  const layout = LAYOUTS.find((candidate) => messageIn(candidate).length <= VALUE_LIMIT) ?? SMALLEST
  const side = (cells: Cells | undefined): Record<string, string> => ({
    [kind === 'columns' ? 'columns' : 'row']: cells
      ? shownCells(cells, layout, focus).join('|')
      : '(no such row)',
  })
  return { message: messageIn(layout), actual: side(got), expected: side(wanted) }
}

function firstOtherCell(left: Cells | undefined, right: Cells | undefined): number {
  return left && right ? left.findIndex((cell, index) => cell !== right[index]) : 0
}

function rowCount(count: number): string {
  return countOf(count, 'row')
}

function headline({ kind, actual, expected }: TableDifference): string {
  if (kind === 'columns') return 'the columns differ'
  if (kind === 'order') return 'the rows differ in their order'
  const missing = expected.marked.length > 0 ? `${rowCount(expected.marked.length)} missing (-)` : []
  const extra = actual.marked.length > 0 ? `${rowCount(actual.marked.length)} not expected (+)` : []
  return `the rows differ: ${[missing, extra].flat().join(', ')}`
}

function draw(table: MarkedTable, markHeader: boolean, sign: string, layout: Layout, focus: Focus): string[] {
  const indexes = shownRows(table, layout.rows)
  const grid = [table.columns, ...indexes.map((index) => table.rows[index] ?? [])].map((cells) =>
    shownCells(cells, layout, focus),
  )
  const widths = (grid[0] ?? []).map((_, column) => Math.max(...grid.map((row) => row[column]?.length ?? 0)))
  const line = (marked: boolean, cells: string[] = []): string =>
    `${marked ? sign : ' '} ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')}`.trimEnd()
  const gap = (count: number): string[] => (count > 0 ? [`  (${rowCount(count)} not shown)`] : [])
  return [
    line(markHeader, grid[0]),
    ...indexes.flatMap((index, at) => [
      ...gap(index - (indexes[at - 1] ?? -1) - 1),
      line(table.marked.includes(index), grid[at + 1]),
    ]),
    ...gap(table.rows.length - (indexes.at(-1) ?? -1) - 1),
  ]
}

/** The marked rows come first, and any room that is left goes to those around the first of them. */
function shownRows({ rows, marked }: MarkedTable, room: number): number[] {
  const shown = new Set(marked.slice(0, room))
  const start = Math.max(0, Math.min((marked[0] ?? 0) - Math.floor(room / 2), rows.length - room))
  for (let index = start; index < rows.length && shown.size < room; index++) shown.add(index)
  return [...shown].sort((a, b) => a - b)
}

function shownCells(cells: Cells, { columns, width }: Layout, focus: Focus): string[] {
  const start = Math.max(0, focus.column - columns + 1)
  const shown = cells.slice(start, start + columns).map((cell, index) => {
    if (cell === null) return 'NULL'
    const inFocus = start + index === focus.column
    const text = shorten(cell, width, inFocus ? focus.character : 0)
    const safe = reveal(escapeControls(inFocus && focus.hidden ? spellOut(text) : text)).replaceAll(
      '|',
      '\\|',
    )
    return /^ | $|^NULL$/.test(safe) ? `'${safe}'` : safe
  })
  return [...(start > 0 ? ['…'] : []), ...shown, ...(start + columns < cells.length ? ['…'] : [])]
}

function shorten(text: string, width: number, keep: number): string {
  if (text.length <= width) return text
  const start = keep < width ? 0 : keep - width / 2
  return `${start > 0 ? '…' : ''}${text.slice(start, start + width)}${start + width < text.length ? '…' : ''}`
}
