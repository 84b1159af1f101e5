// Runs tables of SQL exercises. Starting sql.js is slow, so all tables of a test file share one process.
const test = require('tape')
const { program } = require('../../support/programs.js')

const EXTRA = "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO t VALUES (1, 'a')"
const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)'
const PASSES = /^passes$/
const IMPORT = "const { checkSql } = require('tapwright/sql');"

const tables = []
let run

/**
 * Declares a test of the rows that `rowsOf` gives. A row has the keys of an exercise, and in `says` a pattern for
 * the message of each of its points.
 */
function verdicts(name, rowsOf) {
  const rows = rowsOf()
  const heading = `table ${tables.push(rows) - 1}`
  test(name, async (t) => {
    run ??= runTables()
    const { whole, stderr, points } = await run
    const start = points.findIndex((point) => point.name === `start of ${heading}`)
    const end = points.findIndex((point) => point.name === `end of ${heading}`)
    const said = points.slice(start + 1, end).map((point) => point.diag?.message ?? 'passes')
    t.ok(whole && stderr === '', 'the document is whole')
    for (const { content, says } of rows) {
      for (const pattern of [says].flat())
        t.match(`${said.shift()}`, pattern, `${JSON.stringify(content)}: ${pattern}`)
    }
    t.deepEqual(said, [], 'there is no other point')
  })
}

function runTables() {
  const exercises = tables.map((rows) => rows.map(({ says, ...exercise }) => ({ extra: EXTRA, ...exercise })))
  return program(`${IMPORT}
    for (const [index, table] of ${JSON.stringify(exercises)}.entries()) {
      test('start of table ' + index, () => {})
      for (const exercise of table) checkSql(exercise)
      test('end of table ' + index, () => {})
    }`)
}

module.exports = { ENDLESS, IMPORT, PASSES, verdicts }
