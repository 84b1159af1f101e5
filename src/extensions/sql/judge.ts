import { currentRun, type Failure } from '../../core/run.js'
import { reveal } from '../../core/values.js'
import type { Case } from './cases.js'
import { compareResults, compareWithTable, type TableDifference } from './compare.js'
import type { Script, SideOutcome, SideResult, Sides } from './protocol.js'
import { report } from './report.js'
import { firstStatementAt } from './tokens.js'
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
  const actual = outcome.sides.at(-1) as SideOutcome
  const wanted = outcome.sides.length > 1 ? outcome.sides[0] : undefined
  if (actual.uncommitted && !wanted?.uncommitted)
    return {
      message: 'the solution leaves a transaction open, so its changes would be lost: end it with COMMIT',
    }
  const results = [...actual.solution, ...actual.query]
  if (typeof expected === 'string') {
    // The results of the expected query may still be compared, so this is only a mistake under --strict-checks.
    const isIdle = wanted?.query.length === 0 && firstStatementAt(given.finalQuery) !== undefined
    if (isIdle && currentRun()?.settings.strictChecks) return { message: comparesNothing('its query') }
    return judgeResults(results, [...(wanted?.solution ?? []), ...(wanted?.query ?? [])], ordered)
  }
  const last = results.at(-1)
  if (!last) return { message: given.solutionCounts ? NO_RESULT : comparesNothing('its query') }
  return failureOf(compareWithTable(withComposedAccents(last), expected, ordered))
}

/** The table was read in this form, so it could not match a result in another. */
function withComposedAccents({ columns, rows }: TypedResult): TypedResult {
  return {
    columns,
    rows: rows.map((row) => row.map((value) => (typeof value === 'string' ? value.normalize() : value))),
  }
}

/** Each script runs by itself, so that no open comment or missing `;` can swallow the next one. */
function side(
  { seed, finalQuery, solutionCounts }: Case,
  extra: string,
  name: string,
  sql: string,
): Script[] {
  const scripts: Script[] = [
    { name: 'extra', sql: extra, role: 'setup', counts: false },
    { name: 'the seed', sql: seed, role: 'setup', counts: false },
    { name, sql, role: 'solution', counts: solutionCounts },
    {
      name: sql === '' ? 'the query' : `the query after ${name}`,
      sql: finalQuery,
      role: 'query',
      counts: true,
    },
  ]
  return scripts.filter((script) => script.sql !== '')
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
  const { message, ...rows } = report(difference, lead)
  return { operator: 'deepEqual', message, compared: { ...rows, repeatsMessage: true }, ownWords: true }
}
