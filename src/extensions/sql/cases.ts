import { print } from '../../core/values.js'
import type { Field } from '../../support/yaml.js'
import { readTable, type Table } from './table.js'
import { sqlOf } from './text.js'
import { firstStatementAt } from './tokens.js'

/** One case of an exercise, whichever way it was written. */
export interface Case {
  /** What a right solution does, to name the point. */
  claim: string
  seed: string
  /** A table, or the SQL that stands in for the solution on the other side. */
  expected: Table | string
  /** Runs last on each side. It may be empty. */
  finalQuery: string
  /** Whether the results of the solution itself count, or only those of the final query. */
  solutionCounts: boolean
  mayBeEmpty: boolean
  ordered: boolean
}

/** A case that is still to be read, so that a mistake in it costs no other case its result. */
export interface UnreadCase {
  field: Field
  read(): Case
}

type CaseDetails = Pick<Case, 'claim' | 'expected'> & Partial<Case>

interface CaseType {
  keys: string[]
  read(field: Field): CaseDetails
}

const SAME_RESULT = 'the solution gives the same result as the expected query'
const GIVES_TABLE = 'the solution gives the expected table'

const DATASET: CaseType = {
  keys: ['expected', 'final_query'],
  read(field) {
    const finalQuery = sqlOf(field.get('final_query'))
    const hasOwnQuery = firstStatementAt(finalQuery) !== undefined
    const expected = tableIn(field.get('expected'), hasOwnQuery)
    return { claim: GIVES_TABLE, expected, finalQuery, solutionCounts: !hasOwnQuery }
  },
}

const TYPES: Record<string, CaseType> = {
  query: {
    keys: ['expected', 'final_query'],
    read: (field) => ({
      claim: SAME_RESULT,
      expected: sqlIn(field.get('expected'), 'expected'),
      finalQuery: sqlOf(field.get('final_query')),
    }),
  },
  dataset: DATASET,
  datasets: DATASET,
  final_dataset: {
    keys: ['query', 'final', 'final_query', 'expected', 'dataset'],
    read: (field) => ({
      claim: 'the solution leaves the expected data',
      finalQuery: sqlIn(field.either('query', 'final', 'final_query'), 'query'),
      expected: tableIn(field.either('expected', 'dataset'), true),
      solutionCounts: false,
    }),
  },
  display: {
    keys: ['query'],
    read: (field) => ({
      claim: 'the solution leaves the data as it was',
      finalQuery: sqlIn(field.get('query'), 'query'),
      expected: '',
      solutionCounts: false,
      mayBeEmpty: true,
    }),
  },
}

const DEFAULTS = { finalQuery: '', solutionCounts: true, mayBeEmpty: false, ordered: true }

/** The cases in an exercise's `test`. There is at least one. */
export function listCases(test: Field): UnreadCase[] {
  const data = test.data()
  const isOlderForm = data.get('solution_type').given || data.get('examples').given
  const cases = isOlderForm
    ? listExamples(data)
    : data.items().map((field) => ({ field, read: () => readCase(field) }))
  if (cases.length > 0) return cases
  throw test.error(`there is no case to run: write at least one under ${isOlderForm ? 'examples' : 'test'}`)
}

function readCase(field: Field): Case {
  const type = field.get('type')
  const name = type.text()
  const known = Object.hasOwn(TYPES, name) ? TYPES[name] : undefined
  if (!known) {
    const cause = type.given ? `unknown type ${print(name, 60)}` : 'this case has no type'
    throw type.error(`${cause}: write "type:" with one of ${Object.keys(TYPES).join(', ')}`)
  }
  field.allow(['type', 'seed', ...known.keys, 'ordered'], `a ${name} case`)
  const ordered = field.get('ordered').value ?? true
  if (typeof ordered !== 'boolean') throw field.get('ordered').error('write true or false for ordered')
  return { ...DEFAULTS, seed: sqlOf(field.get('seed')), ordered, ...known.read(field) }
}

function listExamples(test: Field): UnreadCase[] {
  const type = test.get('solution_type')
  const byQuery = type.value === 'query'
  if (!byQuery && type.value !== 'datasets' && type.value !== 'dataset') {
    const cause = type.given ? `unknown solution_type ${print(type.value, 60)}` : 'solution_type is missing'
    throw type.error(`${cause}: write "solution_type: query" or "solution_type: datasets"`)
  }
  const key = byQuery ? 'solution_query' : 'solution_dataset'
  test.allow(['solution_type', key, 'examples'], `a test with the solution_type ${type.value}`)
  const read = (example: Field): Case => {
    example.allow(['data', key], 'an example')
    const solution = example.get(key).given || !test.get(key).given ? example.get(key) : test.get(key)
    const expected = byQuery ? sqlIn(solution, key) : tableIn(solution, false, key)
    return {
      ...DEFAULTS,
      claim: byQuery ? SAME_RESULT : GIVES_TABLE,
      seed: sqlOf(example.get('data')),
      expected,
    }
  }
  return test
    .get('examples')
    .items()
    .map((field) => ({ field, read: () => read(field) }))
}

function sqlIn(field: Field, key: string): string {
  const sql = sqlOf(field)
  if (firstStatementAt(sql) !== undefined) return sql
  throw field.error(`this case compares nothing: write a SELECT after "${key}:"`)
}

/** An empty text means no rows, but only where the case's own query settles the columns. */
function tableIn(field: Field, hasOwnQuery: boolean, key = 'expected'): Table {
  // With a blank line between them, the rows of a folded table stay apart.
  const isJoined = field.unfolded !== undefined && lineCount(field.unfolded) > lineCount(field.text())
  const table = readTable(field.text().normalize(), (cause, line) =>
    isJoined ? field.foldingError('table') : field.error(cause, line),
  )
  if (table.columns.length === 0 && !(hasOwnQuery && field.given))
    throw field.error(
      `this case compares nothing: write a table after "${key}: |". A header alone means no rows`,
    )
  if (table.rows.length === 0 && isJoined) throw field.foldingError('table')
  return table
}

function lineCount(text: string): number {
  return text.match(/\S.*/g)?.length ?? 0
}
