/** The characters of one row of a border, as in `┌─┬┐`. */
export interface BorderRow {
  left: string
  fill: string
  /** Where two boxes share a side. */
  joint: string
  right: string
}

/** The kinds of row that a box is made of. */
export type RowKind = 'top' | 'text' | 'divider' | 'bottom'

const KINDS: RowKind[] = ['top', 'text', 'divider', 'bottom']

const allOf = (character: string): string[] => KINDS.map(() => character.repeat(4))

/** Each style as a small drawing, with one row of each kind. */
export const BORDERS = {
  normal: ['┌─┬┐', '│ ││', '├─┼┤', '└─┴┘'],
  rounded: ['╭─┬╮', '│ ││', '├─┼┤', '╰─┴╯'],
  bold: ['┏━┳┓', '┃ ┃┃', '┣━╋┫', '┗━┻┛'],
  double: ['╔═╦╗', '║ ║║', '╠═╬╣', '╚═╩╝'],
  dashed: ['┌╌┬┐', '│ ││', '├╌┼┤', '└╌┴┘'],
  dotted: ['┌┈┬┐', '│ ││', '├┈┼┤', '└┈┴┘'],
  triple: ['┌≡┬┐', '│ ││', '├≡┼┤', '└≡┴┘'],
  thick: ['█▀██', '█ ██', '█▀██', '█▄██'],
  'half-thick': ['▐▔█▌', '▐ █▌', '▐▔█▌', '▐▂█▌'],
  'ultra-thick': allOf('█'),
  ascii: ['+-++', '| ||', '+-++', '+-++'],
  dots: allOf('•'),
  circles: allOf('○'),
  stars: allOf('✨'),
  transparent: allOf(' '),
  filled: allOf(' '),
  none: allOf(''),
}

/** The name of a set of border characters. */
export type BorderStyle = keyof typeof BORDERS

/** For each kind of row, the names that can give each of its characters. The first that is set counts. */
const EDGE_NAMES = {
  top: [['leftTop'], ['horizontalTop', 'horizontal'], ['topStretch'], ['rightTop']],
  text: [['verticalLeft', 'vertical'], [], ['vertical'], ['verticalRight', 'vertical']],
  divider: [['leftMiddle'], ['horizontalMiddle', 'horizontal'], ['cross'], ['rightMiddle']],
  bottom: [['leftBottom'], ['horizontalBottom', 'horizontal'], ['bottomStretch'], ['rightBottom']],
} as const

/** Characters that take the place of those of a border's style. */
export type BoxEdges = { [Name in (typeof EDGE_NAMES)[RowKind][number][number]]?: string | undefined }

/** The keys of `BoxEdges`. */
export const EDGES: (keyof BoxEdges)[] = [...new Set(Object.values(EDGE_NAMES).flat(2))]

/** The characters for one kind of row. */
export function borderRow(
  { borderStyle = 'normal', edges }: { borderStyle?: BorderStyle | undefined; edges?: BoxEdges | undefined },
  kind: RowKind,
): BorderRow {
  const drawing = [...(BORDERS[borderStyle][KINDS.indexOf(kind)] as string)]
  const [left = '', fill = '', joint = '', right = ''] = EDGE_NAMES[kind].map(
    (names, place) => names.map((name) => edges?.[name]).find((edge) => edge !== undefined) ?? drawing[place],
  )
  return { left, fill, joint, right }
}
