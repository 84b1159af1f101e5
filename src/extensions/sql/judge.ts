import type { Failure } from '../../core/extension.js'
import { reveal } from '../../core/values/escape.js'
import type { Case } from './cases.js'
import { compareResults, compareWithTable, type TableDifference } from './compare.js'
import type { Script, SideResult, Sides } from './protocol.js'
import { report } from './report.js'
import type { TypedResult } from './values.js'

/** The SQL that all cases of an exercise share. */
export interface Attempt {
  extra: string
  content: string
}

const NO_RESULT = 'the solution gives no result: it needs a SELECT'

/** What to run for a case. Its own side goes first, so that a mistake there is not put down to the solution. */
export function sidesOf(given: Case, { extra, content }: Attempt): Sides {
  const { expected } = given
  const solution = side(given, extra, 'the solution', content)
  return typeof expected === 'string'
    ? [side(given, extra, 'the expected query', expected), solution]
    : [solution]
}

/** Says why a case fails, if it does. */
export function judge(given: Case, outcome: SideResult): Failure | undefined {
  if ('error' in outcome) return { message: reveal(outcome.error) }
  const { expected, ordered } = given
  const actual = outcome.results.at(-1) ?? []
  if (typeof expected === 'string') return judgeResults(actual, outcome.results[0] ?? [], ordered)
  const last = actual.at(-1)
  if (!last) return { message: given.solutionCounts ? NO_RESULT : comparesNothing('its query') }
  return failureOf(compareWithTable(last, expected, ordered))
}

/** Each script runs by itself, so that no open comment or missing `;` can swallow the next one. */
function side(
  { seed, finalQuery, solutionCounts }: Case,
  extra: string,
  name: string,
  sql: string,
): Script[] {
  return [
    { name: 'extra', sql: extra, counts: false },
    { name: 'the seed', sql: seed, counts: false },
    { name, sql, counts: solutionCounts },
    { name: sql === '' ? 'the query' : `the query after ${name}`, sql: finalQuery, counts: true },
  ].filter((script) => script.sql !== '')
}

/** Every expected result counts. A solution may show other results before them. */
function judgeResults(actual: TypedResult[], expected: TypedResult[], ordered: boolean): Failure | undefined {
  if (expected.length === 0) return { message: comparesNothing('its own SQL') }
  if (actual.length === 0) return { message: NO_RESULT }
  if (actual.length < expected.length)
    return { message: `expected ${expected.length} results, one for each SELECT, but got ${actual.length}` }
  for (const [index, result] of actual.slice(-expected.length).entries()) {
    const difference = compareResults(result, expected[index] as TypedResult, ordered)
    if (difference) return failureOf(difference, expected.length > 1 ? `in result ${index + 1}, ` : '')
  }
  return undefined
}

function comparesNothing(what: string): string {
  return (
    `this case compares nothing, because ${what} gives no result: ` +
    'end it with a SELECT, or give the case a final_query that shows the data'
  )
}

function failureOf(difference: TableDifference | undefined, lead?: string): Failure | undefined {
  if (!difference) return undefined
  const { message, ...compared } = report(difference, lead)
  return { operator: 'deepEqual', message, compared, ownWords: true }
}
