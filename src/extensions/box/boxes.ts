// Boxes: alone or stacked.
import { need } from '../../core/matchers.js'
import { type AsyncBoxOptions, BOX_RULES, type BoxOptions, readOptions } from './options.js'
import { frame, makePanel, roomFor, widthsOf, withMargins } from './panel.js'
import { textWidth } from './section.js'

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
 * Like `makeBox`, but it waits for a `content` function that gives a promise.
 * @example console.log(await makeBoxAsync({ content: ({ innerWidth }) => loadChart(innerWidth) }))
 */
export async function makeBoxAsync(options: string | AsyncBoxOptions): Promise<string> {
  const box = readBox(options as string | BoxOptions, 'makeBoxAsync')
  const { content } = box
  const given = typeof content === 'function' ? await content({ innerWidth: innerWidthOf(box) }) : content
  return drawBox({ ...box, content: given }, 'makeBoxAsync')
}

/**
 * The most columns that the text of such a box can take without wrapping.
 * @example const rule = '='.repeat(getInnerWidth({ marginLeft: 4 }))
 */
export function getInnerWidth(options: BoxOptions = {}): number {
  return innerWidthOf(readBox(options, 'getInnerWidth'))
}

function innerWidthOf(box: BoxOptions): number {
  return textWidth(box, widthsOf(box, roomFor(box)).most)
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

/** The options of several boxes, checked, over those that they share. */
export function readBoxes(boxes: (string | BoxOptions)[], shared: BoxOptions, caller: string): BoxOptions[] {
  need(Array.isArray(boxes), caller, 'a list of boxes', boxes)
  return boxes.map((box) => readBox(box, `a box of ${caller}`, shared))
}
