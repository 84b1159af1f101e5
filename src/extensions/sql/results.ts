import { shared } from '../../core/host.js'
import type { QueryResult, SqlValue, TypedResult } from './values.js'

/** By row, the columns that hold a whole REAL: JavaScript cannot tell 1.0 from 1, but a table does. */
const wholeReals = shared('whole reals', () => new WeakMap<SqlValue[], number[]>())

/** A typed row as users get it, with a `number` for each integer that fits in one. */
export function toPlainRow(typed: SqlValue[]): SqlValue[] {
  const row = typed.map((value) =>
    typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value,
  )
  if (typed.some(Number.isSafeInteger)) {
    wholeReals.set(
      row,
      typed.flatMap((value, column) => (Number.isSafeInteger(value) ? column : [])),
    )
  }
  return row
}

/** Gives a result its types back. In a row that no query made, a whole number is an INTEGER. */
export function toTypedResult({ columns, rows }: QueryResult): TypedResult {
  const typedRows = rows.map((row) => {
    const reals = wholeReals.get(row)
    return row.map((value, column) =>
      Number.isSafeInteger(value) && !reals?.includes(column) ? BigInt(value as number) : value,
    )
  })
  return { columns, rows: typedRows }
}
