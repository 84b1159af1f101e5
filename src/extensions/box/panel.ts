// A panel is a box without its two sides. Boxes that are stacked make one panel, and panels that stand side by
// side get their sides together, so that they can share them.
import { borderRow, type RowKind } from './borders.js'
import { type BoxOptions, borderColourOf, toColumns } from './options.js'
import { drawSection, naturalWidth, sectionsOf } from './section.js'
import { paint, terminalColumns } from './terminal.js'
import { fill, finish, linesOf, spread } from './text.js'
import { widthOf } from './width.js'

interface PanelRow {
  kind: RowKind
  text: string
}

/** The rows between the sides of a box. */
export interface Panel {
  /** The options that decide the border. */
  box: BoxOptions
  /** The columns of each row. */
  width: number
  rows: PanelRow[]
}

/** The columns that a drawing can take, to the right of its margin. */
export function roomFor({ marginLeft = 0 }: BoxOptions): number {
  return Math.max(1, terminalColumns() - marginLeft)
}

/** The fewest and the most columns between the sides of a box. `room` includes those sides. */
export function widthsOf(box: BoxOptions, room: number): { least: number; most: number } {
  const sides = widthOf(sideOf(box, 'text', 'left') + sideOf(box, 'text', 'right'))
  const fixed = toColumns(box.width, room)
  const maxWidth = toColumns(box.maxWidth, room)
  return {
    least: (fixed ?? toColumns(box.minWidth, room) ?? 0) - sides,
    most: Math.max(1, Math.min(fixed ?? maxWidth ?? room, maxWidth ?? Infinity) - sides),
  }
}

/** Lays out `contents` one below the other, inside the border of `box`. `room` includes that border. */
export function makePanel(box: BoxOptions, contents: BoxOptions[], room: number, caller: string): Panel {
  const { least, most } = widthsOf(box, room)
  const sections = contents.flatMap((content) => sectionsOf(content, most, caller))
  const label = box.borderText ? ` ${linesOf(box.borderText).join(' ')} ` : ''
  const labelWidth = label === '' ? 0 : widthOf(label) + 2
  const wanted = Math.max(least, labelWidth, ...sections.map(naturalWidth))
  // A border of wide characters would have a hole at an odd width.
  const step = widthOf(borderRow(box, 'top').fill) || 1
  const width = Math.min(most, Math.ceil(wanted / step) * step)

  const rule = (kind: RowKind, text = ''): PanelRow[] => {
    const gap = (size: number): string => paintBorder(fill(borderRow(box, kind).fill, size), box)
    if (text === '' || width < 3) return borderRow(box, kind).fill === '' ? [] : [{ kind, text: gap(width) }]
    const parts = { [box.borderTextAlign ?? 'left']: paint(text, { color: box.borderTextColor }) }
    return [{ kind, text: gap(1) + spread(parts, width - 2, gap) + gap(1) }]
  }
  const rows = [
    ...(box.borderTop === false ? [] : rule('top', label)),
    ...sections.flatMap((section, index) => [
      ...(index > 0 ? rule('divider') : []),
      ...drawSection(section, width).map((text): PanelRow => ({ kind: 'text', text })),
    ]),
    ...(box.borderBottom === false ? [] : rule('bottom')),
  ]
  return { box, width, rows }
}

/** The panel with empty rows below its text, so that it is `height` rows high. */
export function stretch({ box, width, rows }: Panel, height: number): Panel {
  const empty: PanelRow = { kind: 'text', text: paint(fill(' ', width), box) }
  const end = rows.findLastIndex(({ kind }) => kind === 'text') + 1
  return {
    box,
    width,
    rows: [...rows.slice(0, end), ...Array(height - rows.length).fill(empty), ...rows.slice(end)],
  }
}

/**
 * Draws panels of one height side by side. Each two neighbours share a side. `connected` has, for each outer side,
 * the rows in which a line leaves it.
 */
export function frame(panels: Panel[], connected?: Record<'left' | 'right', number[]>): string[] {
  return (panels[0] as Panel).rows.map((_, row) => {
    const drawn = panels.map(({ box, rows }, index) => {
      const { kind, text } = rows[row] as PanelRow
      const outer = (side: 'left' | 'right'): string =>
        sideOf(box, kind, side, connected?.[side].includes(row))
      const next = panels[index + 1]?.rows[row]?.kind
      const right = next === undefined ? outer('right') : sharedSide(box, kind, next)
      return paintBorder(index === 0 ? outer('left') : '', box) + text + paintBorder(right, box)
    })
    return drawn.join('')
  })
}

/** The line that connects a box to the next one, in one of its rows. */
export function connection({ box, rows }: Panel, row: number, width: number): string {
  const { kind } = rows[row] as PanelRow
  return paintBorder(fill(borderRow(box, kind === 'text' ? 'divider' : kind).fill, width), box)
}

/** The finished text of a drawing, inside its margins. */
export function withMargins(
  rows: string[],
  { marginTop = 0, marginBottom = 0, marginLeft = 0 }: BoxOptions,
): string {
  const indented = rows.map((row) => fill(' ', marginLeft) + row)
  return finish([...Array(marginTop).fill(''), ...indented, ...Array(marginBottom).fill('')])
}

function sideOf(box: BoxOptions, kind: RowKind, side: 'left' | 'right', isConnected = false): string {
  const isShown = side === 'left' ? (box.borderLeft ?? !box.header) : (box.borderRight ?? true)
  if (!isShown) return ''
  if (!isConnected) return borderRow(box, kind)[side]
  // A line that leaves a row of text looks like a divider that points outwards.
  return kind === 'text'
    ? borderRow(box, 'divider')[side === 'left' ? 'right' : 'left']
    : borderRow(box, kind).joint
}

/** The side between two panels, which joins the rules that meet it from each. */
function sharedSide(box: BoxOptions, kind: RowKind, next: RowKind): string {
  if (kind === 'text' && next !== 'text') return borderRow(box, next).left
  return borderRow(box, kind)[kind !== 'text' && next === 'text' ? 'right' : 'joint']
}

function paintBorder(text: string, box: BoxOptions): string {
  const backgroundColor = box.borderStyle === 'filled' ? box.backgroundColor : undefined
  return paint(text, { color: borderColourOf(box), backgroundColor })
}
