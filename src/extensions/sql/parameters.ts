import { isUint8Array } from 'node:util/types'
import { misuse, need } from '../../core/matchers.js'
import { countOf, print } from '../../core/values.js'
import { type Token, tokens } from './tokens.js'
import type { SqlValue } from './values.js'

/** SQL to run: any number of statements without parameters, or one statement with its values. */
export interface Piece {
  sql: string
  values?: Exclude<SqlValue, bigint>[]
  /** The statement as the user wrote it, which is what names its columns. */
  written?: string
}

/** Hands out the value of each parameter in turn, and knows which values nothing asked for. */
interface Supply {
  take(parameter: string): unknown
  checkAllTaken(): void
}

/**
 * Pairs every parameter of a script with its value, before any of it runs. sql.js binds NULL for a
 * value that is missing and ignores one that is left over, so both are found here.
 */
export function bindParameters(script: string, params: unknown = []): Piece[] {
  const supply = Array.isArray(params) ? listSupply(params) : namedSupply(params)
  const pieces: Piece[] = []
  let done = 0
  for (const { start, end, parameters } of statementsWithParameters(script)) {
    const values = parameters.map(({ text }) => toSqlValue(supply.take(text), text))
    let sql = script.slice(start, parameters[0]?.start)
    parameters.forEach((parameter, index) => {
      // Not every sql.js can bind 64 bits, but SQLite adds to digits in a text without losing any.
      sql += typeof values[index] === 'bigint' ? '(? + 0)' : '? '
      sql += script.slice(parameter.end, parameters[index + 1]?.start ?? end)
    })
    const bound = values.map((value) => (typeof value === 'bigint' ? String(value) : value))
    pieces.push({ sql: script.slice(done, start) }, { sql, values: bound, written: script.slice(start, end) })
    done = end
  }
  supply.checkAllTaken()
  return [...pieces, { sql: script.slice(done) }].filter(({ sql }) => sql !== '')
}

/** A `;` also stands inside a trigger, but a trigger can have no parameters. */
function* statementsWithParameters(
  script: string,
): Generator<{ start: number; end: number; parameters: Token[] }> {
  if (!/[?:@$]/.test(script)) return
  let start = 0
  let parameters: Token[] = []
  for (const token of tokens(script)) {
    if (/^(?:\?|[:@$].)/.test(token.text)) parameters.push(token)
    if (token.text !== ';') continue
    if (parameters.length > 0) yield { start, end: token.end, parameters }
    start = token.end
    parameters = []
  }
  if (parameters.length > 0) yield { start, end: script.length, parameters }
}

/** Numbers the parameters as SQLite does, but through the whole script. */
function listSupply(values: unknown[]): Supply {
  const named = new Map<string, number>()
  let count = 0
  const given = `${values.length} ${values.length === 1 ? 'value was' : 'values were'} given`
  return {
    take(parameter) {
      const number = /^\?\d/.test(parameter)
        ? Number(parameter.slice(1))
        : (named.get(parameter) ?? count + 1)
      if (!parameter.startsWith('?')) named.set(parameter, number)
      count = Math.max(count, number)
      if (number >= 1 && number <= values.length) return values[number - 1]
      throw misuse(`the SQL has no value for parameter ${number} (${parameter}): ${given}`)
    },
    checkAllTaken() {
      if (count < values.length) throw misuse(`the SQL has ${countOf(count, 'parameter')}, but ${given}`)
    },
  }
}

function namedSupply(params: unknown): Supply {
  const isRecord = Object.prototype.toString.call(params) === '[object Object]'
  need(isRecord, 'SQL with parameters', 'their values in an array or an object', params)
  const values = new Map(Object.entries(params as object))
  const unused = new Set(values.keys())
  return {
    take(parameter) {
      const key = [parameter, parameter.slice(1)].find((name) => values.has(name))
      if (key !== undefined) {
        unused.delete(key)
        return values.get(key)
      }
      if (parameter.startsWith('?')) throw misuse(`the SQL has a ${parameter}: give its value in an array`)
      const given = [...values.keys()].join(', ') || 'none'
      throw misuse(`the SQL has no value for the parameter ${parameter}. The names given: ${given}`)
    },
    checkAllTaken() {
      if (unused.size > 0) throw misuse(`the SQL has no parameter named ${[...unused].join(' or ')}`)
    },
  }
}

/** An integer past 32 bits becomes a `bigint`, since sql.js would bind the `number` as a REAL. */
function toSqlValue(value: unknown, parameter: string): SqlValue {
  if (value === null || typeof value === 'string' || isUint8Array(value)) return value
  if (typeof value === 'boolean') return Number(value)
  if (typeof value === 'number' && !Number.isNaN(value))
    return Number.isSafeInteger(value) && value !== (value | 0) ? BigInt(value) : value
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return value
  throw misuse(
    `${print(value)} cannot be the value of ${parameter}: ` +
      'SQLite stores a string, a number, a bigint of 64 bits, a boolean, a Uint8Array or null',
  )
}
