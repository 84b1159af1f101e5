const fc = require('fast-check')
const test = require('tape')
const { expect } = require('tapwright')
const { openDatabase } = require('tapwright/sql')
const { bin, exec, isRed, program } = require('../../support/programs.js')

/** The message with which the matcher fails, or `passes`. */
function verdict(result, table, options) {
  try {
    expect(result).toMatchDataset(table, options)
    return 'passes'
  } catch (error) {
    return error.message
  }
}

const result = (columns, ...rows) => ({ columns, rows })
const COLOURS = result(['id', 'name'], [1, 'Celeste'], [2, null], [null, 'a|b'])

test('every way to write a table gives the same result', (t) => {
  for (const [way, table] of Object.entries({
    shell: 'id|name\n1|Celeste\n2|\n|a\\|b',
    'another case in the header': 'ID|Name\n1|Celeste\n2|\n|a\\|b',
    'indented, with blank lines': '\n    id|name\n\n    1|Celeste\n    2|\n \t\n    |a\\|b\n  ',
    'CRLF and a byte-order mark': '\ufeffid|name\r\n1|Celeste\r\n2|\r\n|a\\|b\r\n',
    padded: 'id | name\n1  | Celeste\n2  |\n   | a\\|b',
    Markdown: '| id | name |\n|---:|:----:|\n| 1 | Celeste |\n| 2 | |\n| | a\\|b |',
    'Markdown without borders': 'id | name\n--- | ---\n1 | Celeste\n2 |\n | a\\|b',
    'spare borders': '|id|name|\n|1|Celeste|\n2|\n|a\\|b',
  })) {
    t.equal(verdict(COLOURS, table), 'passes', way)
    t.match(
      verdict(COLOURS, table.replace('Celeste', 'celeste')),
      /^the rows differ/,
      `${way}, with a wrong cell`,
    )
  }
  t.end()
})

test('a row is never taken for something else', (t) => {
  t.equal(verdict(result(['a'], [null], ['x']), '| a |\n|---|\n| |\n| x |'), 'passes', 'a one-column NULL')
  t.match(verdict(result(['a'], ['x']), '| a |\n|---|\n| |\n| x |'), /1 row missing/)
  t.equal(verdict(result(['a', 'b'], [null, null]), 'a|b\n|'), 'passes')
  t.equal(verdict(result(['a', 'b'], ['-', '-']), 'a|b\n-|-'), 'passes')
  t.equal(verdict(result(['a', 'b', 'c'], [null, '-', null]), 'a|b|c\n|-|'), 'passes')
  t.equal(verdict(result(['a'], ['---']), 'a\n---'), 'passes')
  t.equal(verdict(result(['a', 'b'], ['C:\\new\\', 1]), 'a|b\nC:\\new\\ |1'), 'passes')
  t.equal(verdict(result(['a', 'b']), 'a|b'), 'passes', 'a header alone means no rows')
  t.match(verdict(result(['a', 'b'], [null, null]), 'a|b'), /1 row not expected/)
  t.match(verdict(result(['a', 'c']), 'a|b'), /^the columns differ/)
  t.end()
})

test('values read as the sqlite3 shell prints them', async (t) => {
  const db = await openDatabase()
  for (const { sql, text } of [
    { sql: '1.0', text: '1.0' },
    { sql: '1', text: '1' },
    { sql: '-0.0', text: '0.0' },
    { sql: '0.1 + 0.2', text: '0.3' },
    { sql: '1.0 / 3', text: '0.333333333333333' },
    { sql: '1e14', text: '100000000000000.0' },
    { sql: '1e15', text: '1.0e+15' },
    { sql: '999999999999999.9', text: '1.0e+15' },
    { sql: '-1.5e300', text: '-1.5e+300' },
    { sql: '1e-4', text: '0.0001' },
    { sql: '2.5e-7', text: '2.5e-07' },
    { sql: '-9e999', text: '-Inf' },
    { sql: '9223372036854775807', text: '9223372036854775807' },
    { sql: "x'4142'", text: 'AB' },
    { sql: "x'ff00'", text: "X'FF00'" },
    { sql: '0.1 + 0.2', text: '0.30000000000000004' },
    { sql: '1e15', text: '1000000000000000.0' },
  ]) {
    t.equal(verdict(db.query(`SELECT ${sql} AS v`), `v\n${text}`), 'passes', `${sql} is ${text}`)
  }
  for (const { sql, text } of [
    { sql: '1.0', text: '1' },
    { sql: '1', text: '1.0' },
    { sql: '1.5', text: '1.50' },
    { sql: 'NULL', text: 'NULL' },
    { sql: '9007199254740993', text: '9007199254740992' },
    { sql: "'0.3'", text: '0.30000000000000004' },
    { sql: "' a'", text: ' a' },
  ]) {
    t.match(
      verdict(db.query(`SELECT ${sql} AS v`), `v\n${text}`),
      /^the rows differ/,
      `${sql} is not ${text}`,
    )
  }
  const { columns, rows } = db.query('SELECT 1.0 AS v UNION ALL SELECT 2')
  t.equal(verdict({ columns, rows: rows.toReversed() }, 'v\n2\n1.0'), 'passes', 'a row keeps its types')
})

test('ordered: false takes any order, but counts each row', (t) => {
  const letters = result(['x'], ['a'], ['b'], ['a'])
  t.match(verdict(letters, 'x\na\na\nb'), /^the rows differ in their order/)
  t.equal(verdict(letters, 'x\na\na\nb', { ordered: false }), 'passes')
  t.match(verdict(letters, 'x\na\nb\nb', { ordered: false }), /1 row missing \(-\), 1 row not expected/)
  t.match(verdict(letters, 'x\na\nb', { ordered: false }), /1 row not expected/)
  t.end()
})

test('a failure shows both tables, with the differing rows marked', (t) => {
  t.deepEqual(verdict(COLOURS, 'id|name\n1|Celeste\n2|Ochre\n|a\\|b').split('\n'), [
    'the rows differ: 1 row missing (-), 1 row not expected (+)',
    'expected, 3 rows:',
    '  id | name',
    '  1  | Celeste',
    '- 2  | Ochre',
    '     | a\\|b',
    'actual, 3 rows:',
    '  id | name',
    '  1  | Celeste',
    '+ 2  |',
    '     | a\\|b',
  ])
  t.equal(
    verdict(result(['id']), 'id|name'),
    'the columns differ\nexpected, 0 rows:\n- id | name\nactual, 0 rows:\n+ id',
  )
  t.match(verdict(result(['a'], ['x ']), 'a\nx'), /\+ 'x '$/, 'a space at the end shows')
  t.match(verdict(result(['a'], ['x\n\u001b[2J']), 'a\nx'), /\+ x\\n\\u001b\[2J$/, 'controls are escaped')
  t.match(
    verdict(result(['a'], ['e\u0301']), 'a\n\u00e9'),
    /- \\u00e9\n[\s\S]*\+ e\\u0301/,
    'look-alikes are spelt out',
  )
  t.end()
})

test('the difference stays in view in a table of any size', (t) => {
  const size = (max) => fc.integer({ min: 1, max })
  const shows = (height, width, length, spot) => {
    const columns = Array.from({ length: width }, (_, index) => `column${index}`)
    const rows = Array.from({ length: height }, (_, index) =>
      columns.map(() => `${index}`.padEnd(length, 'x')),
    )
    const table = [columns, ...rows].map((row) => row.join('|')).join('\n')
    rows[spot % height][spot % width] += '§'
    const message = verdict({ columns, rows }, table)
    return message.length <= 1000 && /^\+ .*§/m.test(message)
  }
  const property = fc.property(size(60), size(20), size(100), size(10_000), shows)
  t.equal(fc.check(property, { seed: 1 }).counterexample, null)
  t.end()
})

test('a wrong call is an error, also behind .not', (t) => {
  for (const { value, args, cause } of [
    { value: [[1]], args: ['a\n1'], cause: /needs the \{ columns, rows \} of a query/ },
    { value: result(['a'], [1, 2]), args: ['a\n1'], cause: /needs the \{ columns, rows \}/ },
    { value: result([]), args: ['a'], cause: /a statement that has columns/ },
    { value: COLOURS, args: [' \n'], cause: /a table with a header/ },
    { value: COLOURS, args: ['|'], cause: /the header names no column/ },
    { value: COLOURS, args: ['id|name', { orderd: false }], cause: /the options \{ ordered/ },
    {
      value: COLOURS,
      args: ['id|name\n\n1|a|b'],
      cause: /line 3 of the table.*3 cells, but the header has 2: write \\\|/,
    },
    {
      value: COLOURS,
      args: ['|id|name|\n|-|-|\n|1|'],
      cause: /line 3 of the table.*1 cell, but the header has 2/,
    },
  ]) {
    t.throws(() => expect(value).not.toMatchDataset(...args), cause, `${cause}`)
  }
  t.doesNotThrow(() => expect(COLOURS).not.toMatchDataset('id|name'))
  t.throws(() => expect(result(['a'])).not.toMatchDataset('a'), /expected another result/)
  t.end()
})

test('the matcher works on the queue, nested and as an operator, and tap-difflet shows its tables', async (t) => {
  const run = await program(
    `import { openDatabase } from 'tapwright/sql'
    const db = await openDatabase("CREATE TABLE colors (id, name); INSERT INTO colors VALUES (1, 'Celeste')")
    const all = () => db.query('SELECT * FROM colors')
    assert('right', all).toMatchDataset('id|name\\n1|Celeste')
    assert('nested', () => ({ all: all() })).equals({ all: expect.toMatchDataset('id|name\\n1|Celeste') })
    assert('wrong', all).toMatchDataset('id|name\\n1|Ochre')
    const result = { columns: ['n'], rows: [[1], [2]] }
    test('a message may follow the table or the options', (t) => {
      t('toMatchDataset', result, 'n\\n2\\n1', 'in order')
      t('toMatchDataset', result, 'n\\n2\\n1', { ordered: false }, 'in any order')
    })`,
    { esm: true },
  )
  t.deepEqual(run.lines, ['ok right', 'ok nested', 'not ok wrong', 'not ok in order', 'ok in any order'])
  isRed(t, run, /the rows differ/)
  const { stdout } = await exec(process.execPath, [bin('tap-difflet')], { input: run.stdout })
  t.match(stdout, /test\.mjs:6[\s\S]*the rows differ[\s\S]*- 1 {2}\| Ochre[\s\S]*\+ 1 {2}\| Celeste/)
})
