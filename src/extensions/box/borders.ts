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

/** The characters for one kind of row. */
export function borderRow(style: BorderStyle | undefined, kind: RowKind): BorderRow {
  const drawing = BORDERS[style ?? 'normal'][KINDS.indexOf(kind)] as string
  const [left = '', fill = '', joint = '', right = ''] = drawing
  return { left, fill, joint, right }
}
