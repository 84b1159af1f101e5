// Boxes side by side.
import { readBoxes } from './boxes.js'
import { type BoxOptions, HORIZONTAL_RULES, type HorizontalBoxOptions, readOptions } from './options.js'
import { connection, frame, makePanel, type Panel, roomFor, stretch, withMargins } from './panel.js'
import { fill } from './text.js'
import { widthOf } from './width.js'

/** The name that `connectRows` has for each kind of row. */
const ROW_NAMES = { top: 'top', text: 'content', divider: 'content', bottom: 'bottom' } as const

/**
 * Draws boxes side by side, all as high as the highest.
 * @example console.log(makeHorizontalBoxes(['12 passed', '1 failed'], { gap: 2 }))
 */
export function makeHorizontalBoxes(
  boxes: (string | BoxOptions)[],
  options: HorizontalBoxOptions = {},
): string {
  const caller = 'makeHorizontalBoxes'
  const shared = readOptions(options, HORIZONTAL_RULES, 'content', caller)
  const { mergeBoxes, wrap = true, gap = 1 } = shared
  const contents = readBoxes(boxes, shared, caller)
  const room = roomFor(shared)
  const gaps = mergeBoxes ? 0 : gap * (contents.length - 1)
  const panelsIn = (each: number): Panel[] => contents.map((box) => makePanel(box, [box], each, caller))
  const spare = (panels: Panel[]): number => room - widthOf(drawRow(panels, shared, 0)[0] ?? '')

  let rows: Panel[][] = []
  for (const panel of panelsIn(room)) {
    const last = rows.at(-1)
    if (last && spare([...last, panel]) >= 0) last.push(panel)
    else rows.push([panel])
  }
  if (!wrap && rows.length > 1) rows = [panelsIn(Math.floor((room - gaps) / contents.length))]
  return withMargins(
    rows.flatMap((panels) => drawRow(panels, shared, spare(panels))),
    shared,
  )
}

/** Draws one row of boxes, and puts the `spare` columns where `justifyContent` wants them. */
function drawRow(boxes: Panel[], options: HorizontalBoxOptions, spare: number): string[] {
  const { mergeBoxes, gap = 1, justifyContent } = options
  const height = Math.max(...boxes.map(({ rows }) => rows.length))
  const panels = boxes.map((panel) => stretch(panel, height))
  const indent = fill(' ', justifyContent === 'flex-end' ? spare : 0)
  if (mergeBoxes) return frame(panels).map((line) => indent + line)

  const toNext = panels.map((panel, index) => connectedRows(panel, panels[index + 1], options))
  const blocks = panels.map((panel, index) =>
    frame([panel], { left: toNext[index - 1] ?? [], right: toNext[index] ?? [] }),
  )
  const share = (count: number): number =>
    justifyContent === 'space-between' ? Math.floor((Math.max(0, spare) * count) / (panels.length - 1)) : 0
  const after = (index: number, row: number): string => {
    const width = index === panels.length - 1 ? 0 : gap + share(index + 1) - share(index)
    return toNext[index]?.includes(row) ? connection(panels[index] as Panel, row, width) : fill(' ', width)
  }
  return Array.from(
    { length: height },
    (_, row) => indent + blocks.map((block, index) => block[row] + after(index, row)).join(''),
  )
}

/** The rows in which two neighbours are connected. A line needs the same kind of row at both of its ends. */
function connectedRows(
  left: Panel,
  right: Panel | undefined,
  { connectRows = [] }: HorizontalBoxOptions,
): number[] {
  const wanted = [connectRows].flat()
  return left.rows.flatMap(({ kind }, row) =>
    right?.rows[row]?.kind === kind && (wanted.includes('all') || wanted.includes(ROW_NAMES[kind]))
      ? row
      : [],
  )
}
