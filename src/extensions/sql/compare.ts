import equal from 'fast-deep-equal'
import type { Table } from './table.js'
import { cellText, roundRealText, type TypedResult } from './values.js'

/** A table, and the indexes of the rows in which it differs from the other one. */
export interface MarkedTable extends Table {
  marked: number[]
}

/** How two tables differ. */
export interface TableDifference {
  kind: 'columns' | 'rows' | 'order'
  actual: MarkedTable
  expected: MarkedTable
}

/** Compares a result with a written table, in which NULL and empty text are both an empty cell. */
export function compareWithTable(
  result: TypedResult,
  { columns, rows }: Table,
  ordered: boolean,
): TableDifference | undefined {
  const hasReals = columns.map((_, column) => result.rows.some((row) => typeof row[column] === 'number'))
  const expected = {
    // For no rows the shell prints nothing, not even the header.
    columns: columns.length === 0 ? result.columns : columns,
    rows: rows.map((row) =>
      row.map((cell, column) => (cell && hasReals[column] ? roundRealText(cell) : cell)),
    ),
  }
  return compareTables(toTable(result, ''), expected, ordered)
}

/** Compares two results as text, but with NULL apart from empty text. */
export function compareResults(
  actual: TypedResult,
  expected: TypedResult,
  ordered: boolean,
): TableDifference | undefined {
  return compareTables(toTable(actual, null), toTable(expected, null), ordered)
}

function toTable({ columns, rows }: TypedResult, forNull: '' | null): Table {
  return {
    columns,
    rows: rows.map((row) => row.map((value) => (value === null ? forNull : cellText(value)))),
  }
}

/** The index of the first column whose name differs, or -1. */
export function firstOtherColumn(actual: Table, expected: Table): number {
  const longer = actual.columns.length > expected.columns.length ? actual : expected
  return longer.columns.findIndex(
    (_, index) => actual.columns[index]?.toLowerCase() !== expected.columns[index]?.toLowerCase(),
  )
}

function compareTables(actual: Table, expected: Table, ordered: boolean): TableDifference | undefined {
  const difference = (
    kind: TableDifference['kind'],
    extra: number[],
    missing: number[],
  ): TableDifference => ({
    kind,
    actual: { ...actual, marked: extra },
    expected: { ...expected, marked: missing },
  })
  if (firstOtherColumn(actual, expected) !== -1) return difference('columns', [], [])
  if (equal(actual.rows, expected.rows)) return undefined
  const [left, right] = [keysOf(actual), keysOf(expected)]
  const [extra, missing] = [unmatched(left, right), unmatched(right, left)]
  if (extra.length + missing.length > 0) return difference('rows', extra, missing)
  if (!ordered) return undefined
  const moved = left.flatMap((key, index) => (key === right[index] ? [] : index))
  return difference('order', moved, moved)
}

function keysOf({ rows }: Table): string[] {
  return rows.map((row) => JSON.stringify(row))
}

/** The indexes of the keys that have no partner among `others`. Each partner counts once. */
function unmatched(keys: string[], others: string[]): number[] {
  const partners = new Map<string, number>()
  for (const key of others) partners.set(key, (partners.get(key) ?? 0) + 1)
  return keys.flatMap((key, index) => {
    const count = partners.get(key) ?? 0
    partners.set(key, count - 1)
    return count > 0 ? [] : index
  })
}
