const fc = require('fast-check')
const test = require('tape')
const { openDatabase } = require('tapwright/sql')

const one = (db, sql, params) => db.query(sql, params).rows[0]

test('a database is set up by SQL, and gives each type back', async (t) => {
  const db = await openDatabase(
    "CREATE TABLE t (a, b, c, d, e); INSERT INTO t VALUES (1, 1.5, 'ñ😀', x'00ff', NULL)",
  )
  t.deepEqual(db.query('SELECT * FROM t'), {
    columns: ['a', 'b', 'c', 'd', 'e'],
    rows: [[1, 1.5, 'ñ😀', new Uint8Array([0, 255]), null]],
  })
  t.deepEqual(
    db.query('SELECT a, b FROM t WHERE 0'),
    { columns: ['a', 'b'], rows: [] },
    'no rows keep their columns',
  )
  t.deepEqual(db.query('DELETE FROM t'), { columns: [], rows: [] })
  t.deepEqual(one(db, 'SELECT 1; INSERT INTO t (a) VALUES (7); SELECT a FROM t; DELETE FROM t; -- done'), [7])
  t.deepEqual(
    (await openDatabase()).query('SELECT name FROM sqlite_master').rows,
    [],
    'another one shares nothing',
  )
})

test('integers keep all 64 bits, in both directions', async (t) => {
  const db = await openDatabase('CREATE TABLE t (untyped, text TEXT)')
  t.deepEqual(one(db, 'SELECT 9007199254740991, 9007199254740993, -9223372036854775808'), [
    Number.MAX_SAFE_INTEGER,
    9007199254740993n,
    -(2n ** 63n),
  ])
  const comesBack = (value) => {
    const [back, type] = one(db, 'SELECT ?1, typeof(?1)', [value])
    return BigInt(back) === value && type === 'integer'
  }
  const integers = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })
  const examples = [[-(2n ** 63n)], [2n ** 63n - 1n], [0n]]
  t.equal(fc.check(fc.property(integers, comesBack), { seed: 1, examples }).counterexample, null)
  db.run('INSERT INTO t VALUES (?1, ?1)', [2 ** 40])
  t.deepEqual(
    one(db, 'SELECT typeof(untyped), text FROM t'),
    ['integer', '1099511627776'],
    'a wide number too',
  )
  t.deepEqual(db.query('SELECT :id, -:id', { id: 5n }), { columns: [':id', '-:id'], rows: [[5, -5]] })
  t.throws(() => db.query('SELECT ?', [2n ** 63n]), /9223372036854775808n cannot be the value of \?/)
})

test('a text comes back whole, and as bytes if it is not UTF-8', async (t) => {
  const db = await openDatabase()
  const texts = ['\ufeffa', `\ufeff${'a'.repeat(40)}`, 'a\0b', '\ufffd']
  t.deepEqual(one(db, 'SELECT ?, ?, ?, ?', texts), texts)
  t.deepEqual(one(db, "SELECT CAST(x'61e9' AS TEXT)"), [new Uint8Array([0x61, 0xe9])])
  const wide = await openDatabase("PRAGMA encoding = 'UTF-16'; CREATE TABLE t AS SELECT 'ñ😀', 'a'")
  t.deepEqual(one(wide, 'SELECT * FROM t'), ['ñ😀', 'a'])
})

test('parameters reach every statement', async (t) => {
  const db = await openDatabase()
  db.run(
    'CREATE TABLE t (n); INSERT INTO t VALUES (?); INSERT INTO t VALUES (?), (?1); INSERT INTO t VALUES (0)',
    [1, 2],
  )
  db.run('INSERT INTO t VALUES (:n); INSERT INTO t VALUES (@n + $m)', { n: 3, $m: 1 })
  t.deepEqual(db.query('SELECT n FROM t').rows.flat(), [1, 2, 1, 0, 3, 4])
  const trigger = 'CREATE TRIGGER g AFTER DELETE ON t BEGIN SELECT 1; INSERT INTO t VALUES (9); END;'
  t.deepEqual(one(db, `${trigger} DELETE FROM t WHERE n = ?; SELECT max(n) FROM t`, [4]), [9])
  t.deepEqual(one(db, 'SELECT :a, :b, :a', [1, 2]), [1, 2, 1])
})

test('what only looks like a parameter is left alone, and a value stays a value', async (t) => {
  const db = await openDatabase()
  const sql = `SELECT 'it''s :a?;' AS "b?", ? AS [@c], 2 AS a$b /* ? */, 3 AS \`:d\` -- :e`
  t.deepEqual(db.query(sql, ["'); DROP TABLE t; --"]), {
    columns: ['b?', '@c', 'a$b', ':d'],
    rows: [["it's :a?;", "'); DROP TABLE t; --", 2, 3]],
  })
  t.deepEqual(one(db, 'SELECT ?, ?, ?, typeof(?), ?', [true, null, '', new Uint8Array(), 0.5]), [
    1,
    null,
    '',
    'blob',
    0.5,
  ])
})

test('a wrong parameter is an error before anything runs', async (t) => {
  const db = await openDatabase('CREATE TABLE t (n)')
  for (const { values, params, cause } of [
    {
      values: '(:name)',
      params: { nmae: 1 },
      cause: /no value for the parameter :name. The names given: nmae/,
    },
    { values: '(:a)', params: { a: 1, b: 2 }, cause: /no parameter named b/ },
    { values: '(:constructor)', params: {}, cause: /no value for the parameter :constructor/ },
    { values: '(?)', params: undefined, cause: /no value for parameter 1/ },
    { values: '(?), (?)', params: [1], cause: /no value for parameter 2 \(\?\): 1 value was given/ },
    { values: '(?)', params: [1, 2], cause: /has 1 parameter, but 2 values were given/ },
    { values: '(?)', params: { a: 1 }, cause: /give its value in an array/ },
    { values: '(?)', params: 'text', cause: /in an array or an object/ },
    { values: '(?)', params: [undefined], cause: /undefined cannot be the value/ },
    { values: '(?)', params: [Number.NaN], cause: /NaN cannot be the value/ },
    { values: '(:at)', params: { at: new Date(0) }, cause: /cannot be the value of :at/ },
  ]) {
    t.throws(
      () => db.run(`INSERT INTO t VALUES (1); INSERT INTO t VALUES ${values}`, params),
      cause,
      `${cause}`,
    )
  }
  t.deepEqual(db.query('SELECT * FROM t').rows, [])
})

test("errors are Errors, with SQLite's words and the caller's line", async (t) => {
  const db = await openDatabase('CREATE TABLE t (n UNIQUE); INSERT INTO t VALUES (1)')
  t.throws(() => db.query('SELECT * FROM u'), /^Error: no such table: u$/)
  t.throws(() => db.run('INSERT INTO t VALUES (?)', [1]), {
    stack: /UNIQUE constraint failed: t.n\n[\s\S]*database\.test\.js/,
  })
  t.throws(() => db.run('SELECT 1;\0 DROP TABLE t'), /NUL character/)
  t.throws(() => db.run(5), /needs SQL text/)
  t.deepEqual(db.query('DROP TABLE t; -- a failure left no lock').rows, [])
  db.close()
  db.close()
  t.throws(() => db.query('SELECT 1'), /^Error: the database is closed$/)
})

test('bytes open as a copy', async (t) => {
  const { Database } = await require('sql.js')()
  const bytes = Buffer.from(new Database().run('CREATE TABLE t (n); INSERT INTO t VALUES (1)').export())
  const before = Buffer.from(bytes)
  for (const given of [bytes, new Uint8Array(bytes).buffer]) {
    const db = await openDatabase(given)
    t.deepEqual(one(db, 'UPDATE t SET n = n + 1; SELECT n FROM t'), [2], given.constructor.name)
  }
  t.ok(bytes.equals(before))
  const refusal = (given) => openDatabase(given).then(() => 'opened', String)
  t.match(await refusal(Buffer.from('just some text '.repeat(40))), /file is not a database/)
  t.match(await refusal('CREATE TABEL t'), /near "TABEL": syntax error/)
  t.match(await refusal(5), /needs SQL text or the bytes of a database file/)
})

test("the mathematical functions are SQLite's own", async (t) => {
  const db = await openDatabase()
  const result = db.query('SELECT ceil(1.2) AS a, log(100) AS b, sign(-2.5) AS c')
  t.doesNotThrow(() => require('tapwright').expect(result).toMatchDataset('a|b|c\n2.0|2.0|-1'))
})
