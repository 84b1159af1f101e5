// Boxes: alone, stacked, or side by side.
import { need } from '../../core/matchers.js'
import {
  BOX_RULES,
  type BoxOptions,
  HORIZONTAL_RULES,
  type HorizontalBoxOptions,
  readOptions,
} from './options.js'
import { frame, makePanel, type Panel, roomFor, stretch, withMargins } from './panel.js'
import { fill } from './text.js'
import { widthOf } from './width.js'

/** The options of a box, checked, over `defaults`. */
export function readBox(given: string | BoxOptions, caller: string, defaults: BoxOptions = {}): BoxOptions {
  return { ...defaults, ...readOptions(given, BOX_RULES, 'content', caller) }
}

/** Draws one box whose options have been checked. */
export function drawBox(box: BoxOptions, caller: string): string {
  return withMargins(frame([makePanel(box, [box], roomFor(box), caller)]), box)
}

/**
 * Draws a box around text.
 * @example console.log(makeBox({ title: 'Results', content: '12 passed', borderStyle: 'rounded' }))
 */
export function makeBox(options: string | BoxOptions): string {
  return drawBox(readBox(options, 'makeBox'), 'makeBox')
}

/**
 * Draws a box with no left border.
 * @example console.log(makeHeader('Failures'))
 */
export function makeHeader(options: string | BoxOptions): string {
  return drawBox(readBox(options, 'makeHeader', { header: true }), 'makeHeader')
}

/**
 * Draws boxes one below the other, inside one border. `options` decide that border, and are each box's defaults.
 * @example console.log(makeStackedBoxes(['12 passed', '1 failed'], { borderColor: 'red' }))
 */
export function makeStackedBoxes(boxes: (string | BoxOptions)[], options: BoxOptions = {}): string {
  const caller = 'makeStackedBoxes'
  const shared = readBox(options, caller)
  const contents = readBoxes(boxes, shared, caller)
  if (contents.length === 0) return ''
  return withMargins(frame([makePanel(shared, contents, roomFor(shared), caller)]), shared)
}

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
  const { mergeBoxes, wrap = true, gap = 1, justifyContent } = shared
  const contents = readBoxes(boxes, shared, caller)
  const room = roomFor(shared)
  const gaps = mergeBoxes ? 0 : gap * (contents.length - 1)

  const draw = (panels: Panel[]): string[][] => {
    const height = Math.max(...panels.map(({ rows }) => rows.length))
    const level = panels.map((panel) => stretch(panel, height))
    return mergeBoxes ? [frame(level)] : level.map((panel) => frame([panel]))
  }
  const spare = (blocks: string[][]): number =>
    room - widthOf(blocks.map(([top]) => top).join(fill(' ', gap)))
  const panelsIn = (each: number): Panel[] => contents.map((box) => makePanel(box, [box], each, caller))

  let rows: Panel[][] = []
  for (const panel of panelsIn(room)) {
    const last = rows.at(-1)
    if (last && spare(draw([...last, panel])) >= 0) last.push(panel)
    else rows.push([panel])
  }
  if (!wrap && rows.length > 1) rows = [panelsIn(Math.floor((room - gaps) / contents.length))]
  const lines = rows.map(draw).flatMap((blocks) => sideBySide(blocks, gap, spare(blocks), justifyContent))
  return withMargins(lines, shared)
}

function readBoxes(boxes: (string | BoxOptions)[], shared: BoxOptions, caller: string): BoxOptions[] {
  need(Array.isArray(boxes), caller, 'a list of boxes', boxes)
  return boxes.map((box) => readBox(box, `a box of ${caller}`, shared))
}

/** Joins blocks of one height, and puts the `spare` columns where `justify` wants them. */
function sideBySide(
  blocks: string[][],
  gap: number,
  spare: number,
  justify: HorizontalBoxOptions['justifyContent'],
): string[] {
  const share = (count: number): number => Math.floor((Math.max(0, spare) * count) / (blocks.length - 1))
  const before = blocks.map((_, index) => {
    if (index === 0) return fill(' ', justify === 'flex-end' ? spare : 0)
    return fill(' ', gap + (justify === 'space-between' ? share(index) - share(index - 1) : 0))
  })
  return (blocks[0] as string[]).map((_, row) =>
    blocks.map((block, index) => `${before[index]}${block[row]}`).join(''),
  )
}
