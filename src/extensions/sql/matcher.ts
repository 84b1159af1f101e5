import { isUint8Array } from 'node:util/types'
import {
  Expect,
  type Matcher,
  type MatcherResult,
  matchers,
  misuse,
  need,
  register,
  unknownKey,
} from '../../core/matchers.js'
import { isObject } from '../../core/values.js'
import { compareWithTable } from './compare.js'
import { report } from './report.js'
import { toTypedResult } from './results.js'
import { readTable } from './table.js'
import type { QueryResult } from './values.js'

declare module '../../core/expect/types.js' {
  interface Matchers<R> {
    /**
     * The result of a query is this table, written as the sqlite3 shell prints it or as Markdown.
     * @example
     * expect(db.query('SELECT id, name FROM colors')).toMatchDataset('id|name\n1|Celeste')
     */
    toMatchDataset(table: string, options?: { ordered?: boolean }): R
  }
}

const NAME = 'toMatchDataset'

function isSqlValue(value: unknown): boolean {
  return value === null || ['string', 'number', 'bigint'].includes(typeof value) || isUint8Array(value)
}

function isResult(value: unknown): value is QueryResult {
  const { columns, rows } = Object(value)
  if (!Array.isArray(columns) || !Array.isArray(rows)) return false
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) && row.length === columns.length && row.every(isSqlValue)
  return columns.every((name) => typeof name === 'string') && rows.every(isRow)
}

function isOptions(value: unknown): value is { ordered?: boolean } {
  if (!isObject(value)) return false
  const { ordered = true } = value
  return typeof ordered === 'boolean' && unknownKey(value, ['ordered']) === undefined
}

function toMatchDataset(result: unknown, text: unknown, options: unknown, negated = false): MatcherResult {
  need(isResult(result), NAME, 'the { columns, rows } of a query', result)
  need(
    result.columns.length > 0,
    NAME,
    'the result of a statement that has columns, such as a SELECT',
    result,
  )
  need(typeof text === 'string' && text.trim() !== '', NAME, 'a table with a header, such as id|name', text)
  need(options === undefined || isOptions(options), NAME, 'the options { ordered: true or false }', options)
  const table = readTable(text, (cause, line) => misuse(`line ${line} of the table for ${NAME}: ${cause}`))
  const difference = compareWithTable(toTypedResult(result), table, options?.ordered ?? true)
  if (negated) return { pass: difference !== undefined, message: `expected another result than:\n${text}` }
  return difference ? { pass: false, ...report(difference) } : { pass: true }
}

Expect.addMatcher(NAME, toMatchDataset, { optional: 1 })
// The options are never text, so in `t` a string in their place names the point.
register(NAME, { ...(matchers.get(NAME) as Matcher), messageFrom: 1 })
