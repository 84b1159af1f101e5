const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { ROOT, isGreen, isRed, node, program, project } = require('../../support/programs.js')

const extra = "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO t VALUES (1, 'a')"
const seed = "INSERT INTO t VALUES (2, 'b')"
const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)'
const PASSES = /^passes$/
const IMPORT = "const { checkSql } = require('tapwright/sql');"

/** Runs rows of `[content, test, ...one pattern for each point]` in one process, and checks the verdicts. */
async function verdicts(t, rows, options) {
  const exercises = rows.map(([content, test]) => ({ extra, content, test, ...options }))
  const run = await program(
    `${IMPORT} for (const exercise of ${JSON.stringify(exercises)}) checkSql(exercise)`,
  )
  const said = run.points.map((point) => point.diag?.message ?? 'passes')
  t.ok(run.whole && run.stderr === '', 'the document is whole')
  for (const [content, , ...patterns] of rows) {
    for (const pattern of patterns)
      t.match(`${said.shift()}`, pattern, `${JSON.stringify(content)}: ${pattern}`)
  }
  t.deepEqual(said, [], 'there is no other point')
}

test('each type passes a right solution and fails a wrong one', (t) => {
  const query = { type: 'query', seed, expected: 'SELECT name FROM t' }
  const change = {
    type: 'query',
    seed,
    expected: 'DELETE FROM t WHERE id = 1',
    final_query: 'SELECT * FROM t',
  }
  const dataset = { type: 'dataset', seed, expected: 'name\na\nb' }
  const finals = [
    { type: 'final_dataset', seed, query: 'SELECT id FROM t', expected: 'id\n2' },
    { type: 'final_dataset', seed, final: 'SELECT id FROM t', dataset: 'id\n2' },
    { type: 'final_dataset', seed, final_query: 'SELECT id FROM t', expected: 'id\n2' },
    { type: 'datasets', seed, final_query: 'SELECT id FROM t', expected: 'id\n2' },
  ]
  const display = { type: 'display', seed, query: 'SELECT * FROM t' }
  const emptied = { type: 'final_dataset', final: 'SELECT * FROM t', expected: '' }
  return verdicts(t, [
    ['select NAME from t;', [query, dataset, { ...dataset, type: 'datasets' }], PASSES, PASSES, PASSES],
    ['SELECT id FROM t', [query, dataset], /^the columns differ/, /^the columns differ/],
    ["SELECT 'a' AS name", [query, dataset], /1 row missing/, /1 row missing/],
    ['SELECT name FROM t ORDER BY id DESC', [query, { ...query, ordered: false }], /in their order/, PASSES],
    ["DELETE FROM t WHERE name = 'a'", [change, ...finals], ...Array(5).fill(PASSES)],
    ['SELECT 2 AS id', [change, ...finals], ...Array(5).fill(/1 row not expected/)],
    ['', display, PASSES],
    [undefined, display, PASSES],
    ['SELECT 1', display, PASSES],
    ['DELETE FROM t', [display, emptied], /2 rows missing/, PASSES],
    ['SELECT 1 WHERE 0', emptied, /1 row not expected/],
    ['SELECT 1.0 AS n', { type: 'dataset', expected: 'n\n1.0' }, PASSES],
    ['SELECT 1.0 AS n', { type: 'query', expected: 'SELECT 1 AS n' }, /the rows differ/],
    ['SELECT NULL AS n', { type: 'query', expected: "SELECT '' AS n" }, /\+ NULL$/],
  ])
})

test('the test may be YAML text, in either form', (t) => {
  const older = `solution_type: datasets
examples:
  - data: ${seed}
    solution_dataset: |
      |name|
      a|
      |b
  - data:
    solution_dataset: name`
  const byQuery = `solution_type: query
solution_query: SELECT name FROM t
examples:
  - data: ${seed}
  - solution_query: SELECT id FROM t`
  return verdicts(t, [
    ['SELECT name FROM t', '\ufefftype: dataset\r\nexpected: |\r\n  name\r\n  a\r\n', PASSES],
    ['SELECT name FROM t', older, PASSES, /1 row not expected/],
    ['SELECT name FROM t', byQuery, PASSES, /the columns differ/],
  ])
})

test('a missing semicolon or a closing comment is fine', (t) => {
  const count = { type: 'query', seed: `${seed} -- one more`, expected: 'SELECT count(*) FROM t /* all */' }
  const final = { type: 'final_dataset', query: 'SELECT count(*) AS n FROM t', expected: 'n\n0' }
  return verdicts(t, [
    ['SELECT count(*) FROM t -- done', count, PASSES],
    ['SELECT 1 + 1 -- done', { type: 'dataset', expected: '1 + 1\n2' }, PASSES],
    ["SELECT '--' AS v; /* open", { type: 'dataset', expected: 'v\n--' }, PASSES],
    ['DELETE FROM t -- done', final, PASSES],
    ['SELECT 0 AS n /* open', final, /the rows differ/],
  ])
})

test('nothing passes by doing nothing, or against a case that compares nothing', (t) => {
  const noRows = [
    { type: 'query', expected: 'SELECT id FROM t WHERE 0' },
    { type: 'dataset', expected: 'id' },
  ]
  const unchanged = { type: 'final_dataset', query: 'SELECT id FROM t', expected: 'id\n1' }
  const two = { type: 'query', expected: 'SELECT id FROM t; SELECT name FROM t' }
  const nothing = /compares nothing/
  return verdicts(t, [
    [' -- later\n;', [...noRows, unchanged], ...Array(3).fill(/^the solution is empty$/)],
    ['DELETE FROM t WHERE 0', noRows, /gives no result/, /gives no result/],
    ['SELECT name FROM t WHERE 0', noRows, /the columns differ/, /the columns differ/],
    ['DELETE FROM t', { type: 'query', expected: 'DELETE FROM t' }, /compares nothing.*final_query/],
    ['SELECT 1', [{ type: 'query' }, { type: 'query', expected: '-- none' }], nothing, nothing],
    ['SELECT 1 WHERE 0', [{ type: 'dataset' }, { type: 'dataset', expected: '' }], nothing, nothing],
    [
      'SELECT 1 AS id',
      [
        { ...unchanged, query: 'BEGIN' },
        { ...unchanged, query: '' },
      ],
      nothing,
      nothing,
    ],
    ['DELETE FROM t', { ...unchanged, expected: null }, nothing],
    ['SELECT 1', [{ type: 'display' }, { type: 'display', query: 'BEGIN' }], nothing, nothing],
    ['SELECT name FROM t', two, /expected 2 results/],
    ['SELECT 5 AS id; SELECT name FROM t', two, /^in result 1, the rows differ/],
    ['SELECT 0; SELECT id FROM t; SELECT name FROM t', two, PASSES],
    ['SELECT 1', [], /no case to run/],
    ['SELECT 1', '# nothing yet', /no case to run/],
    ['SELECT 1', { solution_type: 'query', solution_query: 'SELECT 1' }, /no case to run.*examples/],
  ])
})

test('each side of each case has a fresh database', (t) => {
  const add = "INSERT INTO t (name) VALUES ('c')"
  const added = { type: 'query', seed, expected: add, final_query: 'SELECT * FROM t' }
  const attach = "ATTACH 'other.db' AS other;"
  const attached = {
    type: 'query',
    expected: `${attach} CREATE TABLE other.u (n)`,
    final_query: 'SELECT * FROM other.u',
  }
  return verdicts(t, [
    [add, [added, added], PASSES, PASSES],
    [attach, attached, /no such table: other.u/],
    ['PRAGMA hard_heap_limit = 1; SELECT zeroblob(99999) || 1', added, /out of memory/],
    [add, added, PASSES],
  ])
})

test("an error fails its case with SQLite's message, and says whose it is", (t) => {
  const query = { type: 'query', expected: 'SELECT 1' }
  return verdicts(t, [
    ['SELECT 1;\n-- next\nSELEC 2', query, /^the solution failed at its line 3: near "SELEC": syntax error$/],
    ['SELECT\u00a01', query, /near "SELECT\\u00a01"/],
    ['SELEC', { ...query, expected: 'SELECT * FROM u' }, /^the expected query failed .*no such table: u/],
    [
      'SELECT 1',
      [{ ...query, seed: 'INSERT INTO t VALUES (1, 1)' }, query],
      /^the seed failed.*UNIQUE/,
      PASSES,
    ],
    ['DROP TABLE t', { type: 'display', query: 'SELECT * FROM t' }, /^the query after the solution failed/],
  ])
})

test('a mistake in a case names its place, and costs no other case its result', (t) => {
  const good = { type: 'query', expected: 'SELECT 1' }
  return verdicts(t, [
    [
      'SELECT 1',
      [{ type: 'qeury' }, good],
      /test\[0\]\.type: unknown type 'qeury': write .*query, dataset/,
      PASSES,
    ],
    ['SELECT 1', [{ type: 'constructor' }, {}, null], /unknown type/, /has no type/, /has no type/],
    [
      'SELECT 1',
      { ...good, sead: '' },
      /test\.sead: unknown key 'sead': a query case has the keys type, seed/,
    ],
    ['SELECT 1', { ...good, ordered: 'no' }, /write true or false/],
    ['SELECT 1', { ...good, seed: [seed] }, /seed must be text/],
    [
      'SELECT 1',
      { type: 'final_dataset', query: 'SELECT 1', final: 'SELECT 2' },
      /query and final mean the same/,
    ],
    ['SELECT 1', 'type: dataset\nexpected: |\n  a|b\n  1', /test:4: this row has 1 cell/],
    ['SELECT 1', 'type: dataset\nexpected:\n  a\n  1', /test:2: YAML joins these lines into one/],
    ['SELECT 1', 'type: query\ntype: dataset', /test:2: this is not valid YAML. The key 'type' is repeated/],
    ['SELECT 1', { solution_type: 'rows', examples: [{}] }, /unknown solution_type 'rows'/],
    [5, good, /content must be text/],
  ])
})

test('a runaway statement fails at a limit, and later cases run', async (t) => {
  const one = { type: 'dataset', expected: 'n\n1' }
  const fine = ['SELECT 1 AS n', Array(3).fill(one), PASSES, PASSES, PASSES]
  const big = `${ENDLESS} SELECT zeroblob(10000000) FROM n`
  const limits = [
    [`${ENDLESS} SELECT i FROM n`, one, /over the limit of 100,000 rows/],
    [big, one, /over the limit of 64 MB/],
    [`CREATE TABLE u AS ${big}`, one, /out of memory \(the limit is 256 MB\)/],
    ['SELECT zeroblob(300000000) || 1', one, /out of memory \(the limit is 256 MB\)/],
    fine,
  ]
  await verdicts(t, limits, { timeout: 0 })
  const endless = `${ENDLESS} SELECT count(*) FROM n`
  const slow = [
    fine,
    [endless, one, /^the solution timed out after 700 ms$/],
    ['SELECT 1', { type: 'query', expected: endless }, /^the expected query timed out/],
    fine,
  ]
  await verdicts(t, slow, { timeout: 700 })
  await verdicts(t, [['SELECT 1', one, /write a number of milliseconds/]], { timeout: '5s' })
})

test('the time limit is five seconds unless it is changed', (t) =>
  verdicts(t, [
    [`${ENDLESS} SELECT max(i) FROM n`, { type: 'dataset', expected: 'n' }, /timed out after 5000 ms/],
  ]))

const exercise = (content, more = '') =>
  `checkSql({ content: ${JSON.stringify(content)}, test: { type: 'dataset', expected: 'n\\n1' }, ${more} })`

test('the worker neither ends the run early nor keeps it alive', async (t) => {
  const good = exercise('SELECT 1 AS n', 'timeout: 0')
  const run = await program(`${IMPORT}
    ${good}.then(() => setTimeout(() => ${good}.then(() => test('hangs', () => new Promise(() => {}))), 150))`)
  const passed = 'ok case 1: the solution gives the expected table'
  t.deepEqual(run.lines, [passed, passed, 'not ok hangs'])
  isRed(t, run, /nothing is left to wait for/)
  t.equal(run.stderr, '')

  const endless = exercise(`${ENDLESS} SELECT max(i) FROM n`, 'timeout: 0')
  const skipped = await program(`${IMPORT} ${good}; ${good}; describe.skip('later', () => { ${endless} })`)
  isGreen(t, skipped, 'a run that leaves out an endless case')
  t.equal(skipped.stderr, '')
})

test('a test that blocks the process does not time out the next case', async (t) => {
  const quick = exercise('SELECT 1 AS n', 'timeout: 500')
  const block = 'queue(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 800))'
  const run = await program(`${IMPORT} ${quick}; ${quick}; ${quick}; ${block}; ${quick}`)
  isGreen(t, run)
  t.equal(run.points.length, 4)
})

test('a missing sql.js gets the command that installs it', async (t) => {
  const cwd = project(
    {
      'test.js': `${IMPORT} ${exercise('SELECT 1')}
        require('tapwright').assert('opens', () => require('tapwright/sql').openDatabase()).succeeds()`,
    },
    { bare: true },
  )
  const copy = (from, to) =>
    fs.cpSync(path.join(ROOT, from), path.join(cwd, 'node_modules', to), { recursive: true })
  for (const part of ['dist', 'package.json']) copy(part, `tapwright/${part}`)
  for (const name of ['fast-deep-equal', 'diff']) copy(`node_modules/${name}`, name)
  const run = await node(['test.js'], { cwd })
  t.equal(run.failures.length, 2)
  for (const { diag } of run.failures) t.match(diag.message, /Run: npm install --save-dev sql\.js/)
})
