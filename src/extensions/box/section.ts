// Lays out the title or the content of a box.
import { type BoxOptions, type BoxSection, readOptions, SECTION_RULES, withIcon } from './options.js'
import { paint } from './terminal.js'
import { type Alignment, fill, linesOf, type RowParts, spread, widthOfParts, wrap } from './text.js'

const PLACES: Alignment[] = ['left', 'center', 'right']
const DEFAULT_PADDING = 2

/** The title and the content that a box has, with the box's options filled in. `room` is inside its borders. */
export function sectionsOf(box: BoxOptions, room: number, caller: string): BoxSection[] {
  const { title, content, color, fontStyle, backgroundColor, paddingTop, paddingBottom } = box
  const { paddingLeft = DEFAULT_PADDING, paddingRight = DEFAULT_PADDING, textAlign = 'left' } = box
  const inherited = { color, fontStyle, backgroundColor, paddingLeft, paddingRight }
  const read = (given: string | BoxSection, name: string): BoxSection => ({
    ...inherited,
    truncate: box.wrapText === false,
    ...(name === 'content' && { paddingTop, paddingBottom }),
    ...readOptions(given, SECTION_RULES, textAlign, `the ${name} of ${caller}`),
  })
  const body = typeof content === 'function' ? content({ innerWidth: textWidth(box, room) }) : (content ?? '')
  const sections = title ? [read(title, 'title')] : []
  if (!title || body !== '') sections.push(read(body, 'content'))
  return sections.map((section, index) => (index === 0 ? withIcon(section, box) : section))
}

/** The columns that are left for a box's text, of the `room` inside its borders. */
export function textWidth(
  { paddingLeft = DEFAULT_PADDING, paddingRight = DEFAULT_PADDING }: BoxOptions,
  room: number,
): number {
  return Math.max(1, room - paddingLeft - paddingRight)
}

/** The columns that a section needs so that no line wraps. */
export function naturalWidth(section: BoxSection): number {
  const widest = partsByLine(section).reduce((most, parts) => Math.max(most, widthOfParts(parts)), 0)
  return widest + (section.paddingLeft ?? 0) + (section.paddingRight ?? 0)
}

/** The rows of a section, each exactly `width` columns wide. */
export function drawSection(section: BoxSection, width: number): string[] {
  const { paddingLeft = 0, paddingRight = 0, paddingTop = 0, paddingBottom = 0 } = section
  // In a narrow box, the padding gives way to the text.
  const room = Math.max(Math.min(1, width), width - paddingLeft - paddingRight)
  const before = Math.min(paddingLeft, width - room)
  const lines = partsByLine(section).flatMap((parts) => (section.truncate ? parts : wrapParts(parts, room)))
  const blanks = (count: number): RowParts[] => Array(count).fill({})
  return [...blanks(paddingTop), ...lines, ...blanks(paddingBottom)].map((parts) =>
    paint(fill(' ', before) + spread(parts, room) + fill(' ', width - room - before), section),
  )
}

function partsByLine(section: RowParts): RowParts[] {
  const [left = [], center = [], right = []] = PLACES.map((place) => linesOf(section[place] ?? ''))
  const length = Math.max(left.length, center.length, right.length)
  return Array.from({ length }, (_, row) => ({ left: left[row], center: center[row], right: right[row] }))
}

/** Parts that do not fit side by side go one below the other, so that no text is lost. */
function wrapParts(parts: RowParts, room: number): RowParts[] {
  if (widthOfParts(parts) <= room) return [parts]
  return PLACES.flatMap((place) =>
    parts[place] ? wrap(parts[place], room).map((text) => ({ [place]: text })) : [],
  )
}
