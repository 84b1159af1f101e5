// The options of boxes and lines, and the check of what a caller gave for them.
import { checkOptionNames, need } from '../../core/matchers.js'
import { escapeControls } from '../../core/values.js'
import { BORDERS, type BorderStyle, type BoxEdges, EDGES } from './borders.js'
import { type BoxColor, colourCode, type TextLook, terminalColumns } from './terminal.js'
import type { Alignment, RowParts } from './text.js'

/** A number of columns, or a share of the terminal's width. */
type Width = number | `${number}%`

/** The colour and the icon for each type of message. */
export const TYPES = {
  success: { color: 'green', icon: '✔' },
  error: { color: 'red', icon: '✖' },
  warning: { color: 'yellow', icon: '⚠' },
  info: { color: 'blue', icon: 'ℹ' },
} as const

interface Padding {
  paddingLeft?: number | undefined
  paddingRight?: number | undefined
  paddingTop?: number | undefined
  paddingBottom?: number | undefined
}

/** A title or content with a look of its own, and with text on the left, in the centre or on the right. */
export interface BoxSection extends RowParts, TextLook, Padding {
  /** Whether to cut long lines, which otherwise wrap. */
  truncate?: boolean | undefined
}

interface CommonOptions extends TextLook {
  textAlign?: Alignment | undefined
  borderStyle?: BorderStyle | undefined
  edges?: BoxEdges | undefined
  borderColor?: BoxColor | undefined
  minWidth?: Width | undefined
  /** The default is the width of the terminal. */
  maxWidth?: Width | undefined
  /** Gives the border a colour, and the text an icon. */
  type?: keyof typeof TYPES | undefined
  icon?: string | undefined
}

/** The options of `makeBox` and `makeHeader`. Widths include the borders. */
export interface BoxOptions extends CommonOptions, Padding {
  /** A function gets the most columns that its text can take without wrapping. */
  content?: string | BoxSection | ((room: { innerWidth: number }) => string | BoxSection) | undefined
  title?: string | BoxSection | undefined
  width?: Width | undefined
  /** With `false`, long lines are cut. */
  wrapText?: boolean | undefined
  borderTop?: boolean | undefined
  borderBottom?: boolean | undefined
  borderLeft?: boolean | undefined
  borderRight?: boolean | undefined
  /** Text inside the top border. */
  borderText?: string | undefined
  borderTextColor?: BoxColor | undefined
  borderTextAlign?: Alignment | undefined
  marginTop?: number | undefined
  marginBottom?: number | undefined
  marginLeft?: number | undefined
  /** Whether to leave out the left border, as `makeHeader` does. */
  header?: boolean | undefined
}

/** The options of `makeBoxAsync`, whose `content` may give a promise. */
export interface AsyncBoxOptions extends Omit<BoxOptions, 'content'> {
  content?: BoxOptions['content'] | ((room: { innerWidth: number }) => PromiseLike<string | BoxSection>)
}

/** The options of `makeLine`. */
export interface LineOptions extends CommonOptions, RowParts, Pick<Padding, 'paddingLeft' | 'paddingRight'> {
  /** Text at the place that `textAlign` names, which is the centre by default. */
  text?: string | undefined
  lineBackgroundColor?: BoxColor | undefined
  /** Draws this many lines, without text. */
  lines?: number | undefined
}

const CONNECTIONS = ['top', 'content', 'bottom', 'all'] as const
type Connection = (typeof CONNECTIONS)[number]

/** The options of `makeHorizontalBoxes`. Those of a box are the defaults for each box. */
export interface HorizontalBoxOptions extends BoxOptions {
  /** The columns between two boxes. The default is 1. */
  gap?: number | undefined
  /** Whether neighbours share a border, with no gap. */
  mergeBoxes?: boolean | undefined
  /** The rows in which a line crosses the gap from each box to the next. */
  connectRows?: Connection | Connection[] | undefined
  /** Whether boxes that do not fit start a new row, which is the default. With `false` they get narrower. */
  wrap?: boolean | undefined
  justifyContent?: 'flex-start' | 'flex-end' | 'space-between' | undefined
}

/** What a value must be, in words, and the test for it. */
type Rule = [wanted: string, accepts: (value: unknown) => boolean]
type Rules<Options> = Record<keyof Options, Rule>

const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0
const isRecord = (value: unknown): value is object =>
  Object.prototype.toString.call(value) === '[object Object]'
const oneOf = (...names: string[]): Rule => [
  `one of ${names.join(', ')}`,
  (value) => names.includes(value as string),
]

const TEXT: Rule = ['a string', (value) => typeof value === 'string']
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean']
const COUNT: Rule = ['a whole number from 0 up', isCount]
const ALIGNMENT = oneOf('left', 'center', 'right')
const WIDTH: Rule = [
  "a number of columns, or a share such as '50%'",
  (value) => isCount(value) || /^\d+(?:\.\d+)?%$/.test(String(value)),
]
const COLOUR: Rule = [
  "a colour such as 'red', 'redBright' or '#ff8800'",
  (value) => typeof value === 'string' && colourCode(value) !== undefined,
]

const isEdge = (value: unknown): boolean =>
  value === undefined || (typeof value === 'string' && escapeControls(value) === value)
const CONNECTION = oneOf(...CONNECTIONS)

const LOOK = { color: COLOUR, backgroundColor: COLOUR, fontStyle: oneOf('normal', 'bold') }
const PARTS = { left: TEXT, center: TEXT, right: TEXT }
const SIDES = { paddingLeft: COUNT, paddingRight: COUNT }
const PADDING = { ...SIDES, paddingTop: COUNT, paddingBottom: COUNT }
const COMMON: Rules<CommonOptions> = {
  ...LOOK,
  textAlign: ALIGNMENT,
  borderStyle: oneOf(...Object.keys(BORDERS)),
  edges: [
    `an object with a character for any of ${EDGES.join(', ')}`,
    (value) =>
      isRecord(value) &&
      Object.entries(value).every(([name, edge]) => EDGES.includes(name as keyof BoxEdges) && isEdge(edge)),
  ],
  borderColor: COLOUR,
  minWidth: WIDTH,
  maxWidth: WIDTH,
  type: oneOf(...Object.keys(TYPES)),
  icon: TEXT,
}

export const SECTION_RULES: Rules<BoxSection> = { ...PARTS, ...LOOK, ...PADDING, truncate: FLAG }
export const LINE_RULES: Rules<LineOptions> = {
  text: TEXT,
  ...PARTS,
  ...COMMON,
  ...SIDES,
  lineBackgroundColor: COLOUR,
  lines: COUNT,
}
export const BOX_RULES: Rules<BoxOptions> = {
  content: [
    'a string, a section or a function',
    (value) => TEXT[1](value) || isRecord(value) || typeof value === 'function',
  ],
  title: ['a string or a section', (value) => TEXT[1](value) || isRecord(value)],
  ...COMMON,
  ...PADDING,
  width: WIDTH,
  wrapText: FLAG,
  borderTop: FLAG,
  borderBottom: FLAG,
  borderLeft: FLAG,
  borderRight: FLAG,
  borderText: TEXT,
  borderTextColor: COLOUR,
  borderTextAlign: ALIGNMENT,
  marginTop: COUNT,
  marginBottom: COUNT,
  marginLeft: COUNT,
  header: FLAG,
}
export const HORIZONTAL_RULES: Rules<HorizontalBoxOptions> = {
  ...BOX_RULES,
  gap: COUNT,
  mergeBoxes: FLAG,
  connectRows: [`${CONNECTION[0]}, or a list of them`, (value) => [value].flat().every(CONNECTION[1])],
  wrap: FLAG,
  justifyContent: oneOf('flex-start', 'flex-end', 'space-between'),
}

/** The options that are set, once they have passed their rules. A string is short for the option `textKey`. */
export function readOptions<Options extends object>(
  given: string | Options,
  rules: Rules<Options>,
  textKey: keyof Options,
  caller: string,
): Options {
  if (typeof given === 'string') return { [textKey]: given } as Options
  need(isRecord(given), caller, 'a string or an object of options', given)
  checkOptionNames(given, Object.keys(rules), caller)
  const entries = Object.entries(given).filter(([, value]) => value !== undefined)
  for (const [key, value] of entries) {
    const [wanted, accepts] = rules[key as keyof Options]
    need(accepts(value), `${key} in ${caller}`, wanted, value)
  }
  return Object.fromEntries(entries) as Options
}

/** A width as a number of columns. A share is a share of `whole`. */
export function toColumns(width: Width | undefined, whole = terminalColumns()): number | undefined {
  return typeof width === 'string' ? Math.floor((whole * Number.parseFloat(width)) / 100) : width
}

/** The colour of the border, which the type gives unless one is named. */
export function borderColourOf({ borderColor, type }: CommonOptions): BoxColor | undefined {
  return borderColor ?? (type && TYPES[type].color)
}

/** The parts, with the icon in front of the first of them. */
export function withIcon<Parts extends RowParts>(parts: Parts, { icon, type }: CommonOptions): Parts {
  const mark = icon ?? (type && TYPES[type].icon)
  const place = parts.left ? 'left' : parts.center ? 'center' : parts.right ? 'right' : 'left'
  return mark ? { ...parts, [place]: parts[place] ? `${mark} ${parts[place]}` : mark } : parts
}
