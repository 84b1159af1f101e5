// What stdout can show: how many columns, and whether colours.
import { isatty } from 'node:tty'

const NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'] as const
const GREY = 90
/** The code of a background colour is this much above that of the same colour for text. */
const TO_BACKGROUND = 10

/** Ends every colour and font style. */
export const RESET = '\u001b[0m'

/** One of the terminal's colours by name, or any colour as `#rgb` or `#rrggbb`. */
export type BoxColor = `${(typeof NAMES)[number]}${'' | 'Bright'}` | 'gray' | 'grey' | `#${string}`

/** How text looks. */
export interface TextLook {
  color?: BoxColor | undefined
  backgroundColor?: BoxColor | undefined
  fontStyle?: 'normal' | 'bold' | undefined
}

/**
 * The size of the terminal. In a pipe it is `COLUMNS` by `LINES`, or else 80 by 24.
 * @example const { columns, rows } = terminalSize()
 */
export function terminalSize(): { columns: number; rows: number } {
  const { columns, rows } = isatty(1) ? process.stdout : { columns: 0, rows: 0 }
  const setting = (name: string): number => Math.max(0, Math.floor(Number(process.env[name])))
  return { columns: columns || setting('COLUMNS') || 80, rows: rows || setting('LINES') || 24 }
}

/** The width of the terminal. */
export function terminalColumns(): number {
  return terminalSize().columns
}

/** Whether stdout gets colours. A pipe gets none, whatever `CI` or `FORCE_COLOR` say. */
export function hasColours(): boolean {
  return isatty(1) && !process.env.NO_COLOR && process.env.TERM !== 'dumb'
}

/** The terminal's code for a colour, or nothing if there is no such colour. */
export function colourCode(colour: string, offset = 0): string | undefined {
  if (/^#(?:[\da-f]{3}){1,2}$/i.test(colour)) {
    const digits = colour.length === 4 ? colour.slice(1).replace(/./g, '$&$&') : colour.slice(1)
    return `${38 + offset};2;${Buffer.from(digits, 'hex').join(';')}`
  }
  if (colour === 'gray' || colour === 'grey') return `${GREY + offset}`
  const index = NAMES.findIndex((name) => colour === name || colour === `${name}Bright`)
  return index === -1 ? undefined : `${(colour.endsWith('Bright') ? GREY : 30) + index + offset}`
}

/** Gives text a look. Where a colour inside the text ends, the look resumes. */
export function paint(text: string, { color, backgroundColor, fontStyle }: TextLook): string {
  const layers = [
    { start: color && colourCode(color), end: 39 },
    { start: backgroundColor && colourCode(backgroundColor, TO_BACKGROUND), end: 49 },
    { start: fontStyle === 'bold' && '1', end: 22 },
  ]
  return layers.reduce((inner, { start, end }) => {
    if (!start || inner === '') return inner
    const [open, close] = [`\u001b[${start}m`, `\u001b[${end}m`]
    return open + inner.replaceAll(close, close + open).replaceAll(RESET, RESET + open) + close
  }, text)
}
