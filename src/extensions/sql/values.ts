import { isUtf8 } from 'node:buffer'

/** A value in a row. An integer is a `bigint` only where a `number` would lose digits. */
export type SqlValue = number | bigint | string | Uint8Array | null

/** A list for `?` and `?1`, or an object for `:name`, `@name` and `$name`. */
// biome-ignore lint/suspicious/noExplicitAny: only this index type accepts an object typed by an interface
export type SqlParameters = readonly (SqlValue | boolean)[] | { readonly [name: string]: any }

/** What a query gives. It has its columns even when it has no rows. */
export interface QueryResult {
  columns: string[]
  rows: SqlValue[][]
}

/** A result that keeps SQLite's types apart: every INTEGER is a `bigint`, and every REAL a `number`. */
export type TypedResult = QueryResult

const REAL_DIGITS = 15

/** A value of a typed result as the sqlite3 shell prints it. */
export function cellText(value: NonNullable<SqlValue>): string {
  if (typeof value === 'number') return realText(value)
  if (typeof value !== 'object') return String(value)
  const bytes = Buffer.from(value)
  // Decoding would make different bytes look alike.
  return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : `X'${bytes.toString('hex').toUpperCase()}'`
}

/** C's `%.15g`, but always with a decimal point. SQLite's own text depends on the version of sql.js. */
function realText(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'Inf')
  const [digits, power] = value.toExponential(REAL_DIGITS - 1).split('e')
  const exponent = Number(power)
  const withPoint = (number: number): string => (Number.isInteger(number) ? `${number}.0` : `${number}`)
  if (exponent >= -4 && exponent < REAL_DIGITS) return withPoint(Number(`${digits}e${power}`))
  return `${withPoint(Number(digits))}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`
}

/** Rounds a REAL that was written with 16 or 17 digits, as newer shells print it. Other text stays. */
export function roundRealText(text: string): string {
  const digits = /^-?(\d+\.\d+)(?:e[+-]\d+)?$/.exec(text)?.[1]?.replace(/^[0.]+|\./g, '')
  return digits && digits.length > REAL_DIGITS ? realText(Number(text)) : text
}
