const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { tapwright } = require('../../cli/support.js')
const { ROOT, isGreen, isRed, node, program, project } = require('../../support/programs.js')
const { ENDLESS, IMPORT, PASSES, verdicts } = require('./support.js')

const seed = "INSERT INTO t VALUES (2, 'b')"

verdicts('each type passes a right solution and fails a wrong one', () => {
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
  return [
    {
      content: 'select NAME from t;',
      test: [query, dataset, { ...dataset, type: 'datasets' }],
      says: [PASSES, PASSES, PASSES],
    },
    {
      content: 'SELECT id FROM t',
      test: [query, dataset],
      says: [/^the columns differ/, /^the columns differ/],
    },
    { content: "SELECT 'a' AS name", test: [query, dataset], says: [/1 row missing/, /1 row missing/] },
    {
      content: 'SELECT name FROM t ORDER BY id DESC',
      test: [query, { ...query, ordered: false }],
      says: [/in their order/, PASSES],
    },
    { content: "DELETE FROM t WHERE name = 'a'", test: [change, ...finals], says: Array(5).fill(PASSES) },
    { content: 'SELECT 2 AS id', test: [change, ...finals], says: Array(5).fill(/1 row not expected/) },
    { content: '', test: display, says: PASSES },
    { content: undefined, test: display, says: PASSES },
    { content: 'SELECT 1', test: display, says: PASSES },
    { content: 'DELETE FROM t', test: [display, emptied], says: [/2 rows missing/, PASSES] },
    { content: 'SELECT 1 WHERE 0', test: emptied, says: /1 row not expected/ },
    { content: 'SELECT 1.0 AS n', test: { type: 'dataset', expected: 'n\n1.0' }, says: PASSES },
    {
      content: 'SELECT 1.0 AS n',
      test: { type: 'query', expected: 'SELECT 1 AS n' },
      says: /the rows differ/,
    },
    { content: 'SELECT NULL AS n', test: { type: 'query', expected: "SELECT '' AS n" }, says: /\+ NULL$/ },
  ]
})

verdicts('the test may be YAML text, in either form', () => {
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
  return [
    {
      content: 'SELECT name FROM t',
      test: '\ufefftype: dataset\r\nexpected: |\r\n  name\r\n  a\r\n',
      says: PASSES,
    },
    { content: 'SELECT name FROM t', test: older, says: [PASSES, /1 row not expected/] },
    { content: 'SELECT name FROM t', test: byQuery, says: [PASSES, /the columns differ/] },
  ]
})

verdicts('a missing semicolon or a closing comment is fine', () => {
  const count = { type: 'query', seed: `${seed} -- one more`, expected: 'SELECT count(*) FROM t /* all */' }
  const final = { type: 'final_dataset', query: 'SELECT count(*) AS n FROM t', expected: 'n\n0' }
  return [
    { content: 'SELECT count(*) FROM t -- done', test: count, says: PASSES },
    { content: 'SELECT 1 + 1 -- done', test: { type: 'dataset', expected: '1 + 1\n2' }, says: PASSES },
    { content: "SELECT '--' AS v; /* open", test: { type: 'dataset', expected: 'v\n--' }, says: PASSES },
    { content: 'DELETE FROM t -- done', test: final, says: PASSES },
    { content: 'SELECT 0 AS n /* open', test: final, says: /the rows differ/ },
  ]
})

verdicts('nothing passes by doing nothing, or against a case that compares nothing', () => {
  const noRows = [
    { type: 'query', expected: 'SELECT id FROM t WHERE 0' },
    { type: 'dataset', expected: 'id' },
  ]
  const unchanged = { type: 'final_dataset', query: 'SELECT id FROM t', expected: 'id\n1' }
  const two = { type: 'query', expected: 'SELECT id FROM t; SELECT name FROM t' }
  const nothing = /compares nothing/
  return [
    { content: ' -- later\n;', test: [...noRows, unchanged], says: Array(3).fill(/^the solution is empty$/) },
    { content: 'DELETE FROM t WHERE 0', test: noRows, says: [/gives no result/, /gives no result/] },
    {
      content: 'SELECT name FROM t WHERE 0',
      test: noRows,
      says: [/the columns differ/, /the columns differ/],
    },
    {
      content: 'DELETE FROM t',
      test: { type: 'query', expected: 'DELETE FROM t' },
      says: /compares nothing.*final_query/,
    },
    {
      content: 'SELECT 1',
      test: [{ type: 'query' }, { type: 'query', expected: '-- none' }],
      says: [nothing, nothing],
    },
    {
      content: 'SELECT 1 WHERE 0',
      test: [{ type: 'dataset' }, { type: 'dataset', expected: '' }],
      says: [nothing, nothing],
    },
    {
      content: 'SELECT 1 AS id',
      test: [
        { ...unchanged, query: 'BEGIN' },
        { ...unchanged, query: '' },
      ],
      says: [nothing, nothing],
    },
    { content: 'DELETE FROM t', test: { ...unchanged, expected: null }, says: nothing },
    {
      content: 'SELECT 1',
      test: [{ type: 'display' }, { type: 'display', query: 'BEGIN' }],
      says: [nothing, nothing],
    },
    { content: 'SELECT name FROM t', test: two, says: /expected 2 results/ },
    { content: 'SELECT 5 AS id; SELECT name FROM t', test: two, says: /^in result 1, the rows differ/ },
    { content: 'SELECT 0; SELECT id FROM t; SELECT name FROM t', test: two, says: PASSES },
    { content: 'SELECT 1', test: [], says: /no case to run/ },
    { content: 'SELECT 1', test: '# nothing yet', says: /no case to run/ },
    {
      content: 'SELECT 1',
      test: { solution_type: 'query', solution_query: 'SELECT 1' },
      says: /no case to run.*examples/,
    },
  ]
})

verdicts('each side of each case has a fresh database', () => {
  const add = "INSERT INTO t (name) VALUES ('c')"
  const added = { type: 'query', seed, expected: add, final_query: 'SELECT * FROM t' }
  const attach = "ATTACH 'other.db' AS other;"
  const attached = {
    type: 'query',
    expected: `${attach} CREATE TABLE other.u (n)`,
    final_query: 'SELECT * FROM other.u',
  }
  return [
    { content: add, test: [added, added], says: [PASSES, PASSES] },
    { content: attach, test: attached, says: /no such table: other.u/ },
    {
      content: 'PRAGMA hard_heap_limit = 1; SELECT zeroblob(99999) || 1',
      test: added,
      says: /out of memory/,
    },
    { content: add, test: added, says: PASSES },
  ]
})

verdicts("an error fails its case with SQLite's message, and says whose it is", () => {
  const query = { type: 'query', expected: 'SELECT 1' }
  return [
    {
      content: 'SELECT 1;\n-- next\nSELEC 2',
      test: query,
      says: /^the solution failed at its line 3: near "SELEC": syntax error$/,
    },
    { content: 'SELECT\u00a01', test: query, says: /near "SELECT\\u00a01"/ },
    {
      content: "SELECT 'a\u00a0b';\nSELECT '\u00a0' FROM t WHERE\u00a0id > 0",
      test: query,
      says: /line 2: near ">": syntax error\. There is a no-break space \(U\+00A0\) after "WHERE": replace it/,
    },
    { content: 'SELECT id\u2003FROM t', test: query, says: /an unusual space \(U\+2003\) after "id"/ },
    {
      content: "SELECT nothing_ /* \u00a0 */, '\u00a0'; SELECT\u00a01",
      test: query,
      says: /no such column: nothing_$/,
    },
    {
      content: 'SELEC',
      test: { ...query, expected: 'SELECT * FROM u' },
      says: /^the expected query failed .*no such table: u/,
    },
    {
      content: 'SELECT 1',
      test: [{ ...query, seed: 'INSERT INTO t VALUES (1, 1)' }, query],
      says: [/^the seed failed.*UNIQUE/, PASSES],
    },
    {
      content: 'DROP TABLE t',
      test: { type: 'display', query: 'SELECT * FROM t' },
      says: /^the query after the solution failed/,
    },
  ]
})

verdicts('a mistake in a case names its place, and costs no other case its result', () => {
  const good = { type: 'query', expected: 'SELECT 1' }
  return [
    {
      content: 'SELECT 1',
      test: [{ type: 'qeury' }, good],
      says: [/test\[0\]\.type: unknown type 'qeury': write .*query, dataset/, PASSES],
    },
    {
      content: 'SELECT 1',
      test: [{ type: 'constructor' }, {}, null],
      says: [/unknown type/, /has no type/, /has no type/],
    },
    {
      content: 'SELECT 1',
      test: { ...good, sead: '' },
      says: /test\.sead: unknown key 'sead': a query case has the keys type, seed/,
    },
    { content: 'SELECT 1', test: { ...good, ordered: 'no' }, says: /write true or false/ },
    { content: 'SELECT 1', test: { ...good, seed: [seed] }, says: /seed must be text/ },
    {
      content: 'SELECT 1',
      test: { type: 'final_dataset', query: 'SELECT 1', final: 'SELECT 2' },
      says: /query and final mean the same/,
    },
    {
      content: 'SELECT 1',
      test: 'type: dataset\nexpected: |\n  a|b\n  1',
      says: /test:4: this row has 1 cell/,
    },
    {
      content: 'SELECT 1',
      test: 'type: dataset\nexpected:\n  a\n  1',
      says: /test:2: YAML joins these lines into one/,
    },
    {
      content: 'SELECT 1',
      test: 'type: query\ntype: dataset',
      says: /test:2: this is not valid YAML. The key 'type' is repeated/,
    },
    {
      content: 'SELECT 1',
      test: { solution_type: 'rows', examples: [{}] },
      says: /unknown solution_type 'rows'/,
    },
    { content: 5, test: good, says: /content must be text/ },
  ]
})

verdicts('a statement that never ends is stopped, and later cases run', () => {
  const one = { type: 'dataset', expected: 'n\n1' }
  return [
    {
      content: `${ENDLESS} SELECT count(*) FROM n`,
      test: one,
      timeout: 200,
      says: /^the solution timed out after 200 ms$/,
    },
    { content: 'SELECT 1 AS n', test: one, says: PASSES },
    { content: 'SELECT 1', test: one, timeout: '5s', says: /write a number of milliseconds/ },
  ]
})

verdicts("a case's own query must give the result that its table is compared with", () => {
  const idle = { type: 'dataset', final_query: 'DELETE FROM t' }
  return [
    { content: 'SELECT 7 AS other WHERE 0', test: { ...idle, expected: '' }, says: /compares nothing/ },
    { content: 'SELECT id FROM t', test: { ...idle, expected: 'id\n1' }, says: /compares nothing/ },
    {
      content: 'SELECT id FROM t',
      test: { ...idle, final_query: '-- none', expected: 'id\n1' },
      says: PASSES,
    },
    {
      content: 'SELECT id FROM t',
      test: { ...idle, type: 'query', expected: 'SELECT id FROM t' },
      says: PASSES,
    },
  ]
})

const EMPTIED = [
  { type: 'final_dataset', query: 'SELECT id FROM t', expected: 'id' },
  { type: 'query', expected: 'DELETE FROM t', final_query: 'SELECT id FROM t' },
]

verdicts('a temporary table does not stand in for the real one', () => {
  const [stillThere, gone] = [/1 row not expected/, /no such table: t/].map((cause) => [cause, cause])
  const display = { type: 'display', query: 'SELECT * FROM t' }
  const scratch = { type: 'final_dataset', query: 'SELECT * FROM scratch', expected: 'id\n1' }
  return [
    { content: 'CREATE TEMPORARY TABLE T (id)', test: EMPTIED, says: stillThere },
    { content: 'CREATE TABLE temp.t AS SELECT * FROM t; DELETE FROM t', test: EMPTIED, says: stillThere },
    { content: 'CREATE TEMP VIEW t AS SELECT 1 AS id WHERE 0', test: EMPTIED, says: stillThere },
    { content: 'DROP TABLE t; CREATE TEMP TABLE t (id)', test: EMPTIED, says: gone },
    { content: "DROP TABLE t; ATTACH '' AS other; CREATE TABLE other.t (id)", test: EMPTIED, says: gone },
    {
      content: 'CREATE TEMP TABLE t AS SELECT * FROM t; DELETE FROM main.t',
      test: display,
      says: /1 row missing/,
    },
    { content: 'CREATE TEMP TABLE t (id); DELETE FROM main.t', test: EMPTIED, says: [PASSES, PASSES] },
    { content: 'CREATE TEMP TABLE scratch AS SELECT id FROM t', test: scratch, says: PASSES },
    {
      content: 'DELETE FROM temp.t',
      test: { ...EMPTIED[0], seed: 'CREATE TEMP TABLE t (id)' },
      says: PASSES,
    },
  ]
})

verdicts('changes in an open transaction do not count as done', () => {
  const open = /^the solution leaves a transaction open.*COMMIT$/
  const shown = { type: 'query', expected: 'DELETE FROM t; SELECT id FROM t' }
  const created = { type: 'final_dataset', query: 'SELECT * FROM u', expected: 'n' }
  const undone = { type: 'final_dataset', query: 'ROLLBACK; SELECT id FROM t', expected: 'id\n1' }
  return [
    { content: 'BEGIN; DELETE FROM t', test: EMPTIED, says: [open, open] },
    { content: 'savepoint s; DELETE FROM t', test: EMPTIED, says: [open, open] },
    { content: 'BEGIN; DELETE FROM t; SELECT id FROM t', test: shown, says: open },
    { content: 'BEGIN; CREATE TABLE u (n)', test: created, says: open },
    { content: 'BEGIN; DELETE FROM t; COMMIT', test: EMPTIED, says: [PASSES, PASSES] },
    { content: 'BEGIN; SELECT id FROM t', test: { type: 'dataset', expected: 'id\n1' }, says: PASSES },
    { content: 'BEGIN; DELETE FROM t', test: undone, says: PASSES },
    {
      content: 'BEGIN; DELETE FROM t',
      test: { ...EMPTIED[1], expected: 'BEGIN; DELETE FROM t' },
      says: PASSES,
    },
    { content: 'DELETE FROM t -- begin', test: { ...EMPTIED[0], seed: 'BEGIN' }, says: PASSES },
  ]
})

verdicts('texts that differ stay different, and an accent is the same however it was saved', () => {
  const same = (text) => ({ type: 'query', expected: `SELECT ${text} AS v` })
  const long = "'a text of more than sixteen bytes'"
  const [one, two] = ['Neuqu\u00e9n', 'Neuque\u0301n']
  const found = { type: 'dataset', seed: `INSERT INTO t VALUES (2, '${one}')`, expected: `name\n${two}` }
  return [
    { content: `SELECT char(65279) || ${long} AS v`, test: same(long), says: /the rows differ/ },
    {
      content: "SELECT CAST(x'80' AS TEXT) AS v",
      test: same("CAST(x'81' AS TEXT)"),
      says: /X'81'[\s\S]*X'80'/,
    },
    { content: "SELECT CAST(x'c1a1' AS TEXT) AS v", test: same("'a'"), says: /the rows differ/ },
    { content: "SELECT CAST(x'80' AS TEXT) AS v", test: same("CAST(x'80' AS TEXT)"), says: PASSES },
    { content: `SELECT name FROM t WHERE name = '${two}'`, test: found, says: PASSES },
    { content: "SELECT 'Neuque' || char(769) || 'n' AS name", test: found, says: PASSES },
    { content: `SELECT '${two}' AS v`, test: same(`'${one}'`), says: PASSES },
  ]
})

verdicts('YAML may join lines, unless a comment or a row takes the next one', () => {
  const joins = (key) => new RegExp(`YAML joins these lines into one: write "${key}: \\|"`)
  const query = 'type: query\nexpected: SELECT id FROM t\n'
  const older = 'solution_type: query\nsolution_query: SELECT id FROM t\nexamples:\n'
  const texts = [
    { test: `${query}seed: >\n  -- one more\n  ${seed}`, says: joins('seed') },
    { test: `${query}seed: "-- one more\n  ${seed}"`, says: joins('seed') },
    { test: `${query}final_query: 'SELECT 1 -- it''s\n  WHERE 0'`, says: joins('final_query') },
    { test: 'type: query\nexpected: SELECT id FROM t -- some\n  WHERE 0', says: joins('expected') },
    { test: 'type: display\nquery: >-\n  SELECT id -- all\n  FROM t', says: joins('query') },
    { test: `${older}- data: >\n    -- one more\n    ${seed}`, says: joins('data') },
    {
      test: `- &a\n  type: query\n  expected: &b SELECT id FROM t -- a\n    WHERE 0\n- <<: *a\n- { type: query, expected: *b }`,
      says: Array(3).fill(joins('expected')),
    },
    { test: 'type: dataset\nexpected: >\n  a|b\n\n  1|2\n  3|4', says: joins('expected') },
    { test: 'type: query\nexpected: SELECT id\n  FROM t -- all', says: PASSES },
    { test: 'type: query\nexpected: >\n  SELECT id /* the\n  key */ -- alone\n\n  FROM t', says: PASSES },
    { test: 'type: query\nexpected: >\n  SELECT id -- indented lines stay apart\n    FROM t', says: PASSES },
    { test: "type: query\nexpected: SELECT id FROM t WHERE '-- a\n  b' = '-- a b'", says: PASSES },
    { test: 'type: query\nexpected: "-- as a program\n  wraps it\\nSELECT id FROM t"', says: PASSES },
    { test: 'type: dataset\nexpected: >\n  id\n\n  1', says: PASSES },
    { test: 'type: dataset\nseed: DELETE FROM t\nexpected: >\n  id\n', says: PASSES },
  ]
  return texts.map((row) => ({ content: 'SELECT id FROM t', ...row }))
})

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

test('under --strict-checks, the final_query of a query case must give a result too', async (t) => {
  const test = { type: 'query', expected: 'SELECT 1', final_query: 'CREATE TABLE u (n)' }
  const run = await tapwright({ 'a.test.yml': JSON.stringify({ content: 'SELECT 1', test }) }, [
    '--strict-checks',
    '--isolation',
    'none',
  ])
  isRed(t, run, /compares nothing, because its query gives no result/)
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
