const test = require('tape')
const { isGreen, isRed, program } = require('../support/programs.js')

const THROWS = "() => { throw new TypeError('bad') }"
/** An operator, its negations, arguments that it accepts and arguments that it refuses. */
const OPERATORS = [
  ['==', ['!='], "1, '1'", '1, 2'],
  ['===', ['!==', '!==='], '1, 1', "1, '1'"],
  ['<', ['!<'], '1, 2', 'NaN, 2'],
  ['<=', ['!<='], '2, 2', '3, 2'],
  ['>', ['!>'], "'b', 'a'", '2, 2'],
  ['>=', ['!>='], '2n, 2', '1, 2'],
  ['!', ['!!'], '0', '1'],
  [
    '{==}',
    ['!{==}'],
    "{ a: [2], b: '1' }, Object.assign(new (class A {})(), { a: 2, b: 1 })",
    '{ a: 1 }, { a: 2 }',
  ],
  ['{===}', ['!{===}'], '{ a: NaN }, { a: NaN }', "{ a: 1 }, { a: '1' }"],
  ['throws', ['!throws'], THROWS, '() => {}'],
  ['throws', ['!throws'], `${THROWS}, TypeError`, `${THROWS}, /good/`],
  ['throws', ['!throws'], `async ${THROWS}`, 'async () => {}'],
  ['toHaveLength', ['!toHaveLength'], '[1], 1', '[1], 2'],
]

test('every operator and its negation, one point a call', async (t) => {
  const calls = OPERATORS.flatMap(([operator, negations, good, bad]) => [
    [operator, good, 'ok'],
    [operator, bad, 'not ok'],
    ...negations.flatMap((negation) => [
      [negation, good, 'not ok'],
      [negation, bad, 'ok'],
    ]),
  ])
  const source = calls.map(([operator, args], index) => `t('${operator}', ${args}, 'call ${index}')`)
  const run = await program(`test('operators', (t) => {\n${source.join('\n')}\n})`)
  t.deepEqual(
    run.lines,
    calls.map(([, , verdict], index) => `${verdict} call ${index}`),
  )
  t.deepEqual(run.headings, ['operators'])
  for (const { name, diag } of run.failures)
    t.match(diag.at, new RegExp(`test.js:${Number(name.slice(5)) + 2}:`))
})

test('unnamed points describe themselves, and can be skipped', async (t) => {
  const run = await program(`test('names', (t) => {
    t('!==', 3, 4); t('!!', 'a'); t('{===}', { a: 1 }, { a: 1 }); t('toBeCloseTo', 1, 1.001, 'close')
    t('!', 0, undefined, 'fourth'); t.skip('<', 2, 1); t.skip('<', 2, 1, 'later'); t('skip')
  })`)
  t.deepEqual(run.lines, [
    'ok 3 !== 4',
    "ok !!'a'",
    'ok { a: 1 } {===} { a: 1 }',
    'ok close',
    'ok fourth',
    'skip 2 < 1',
    'skip later',
    'skip skipped',
  ])
})

test('a wrong call fails its point, and the test goes on', async (t) => {
  const run = await program(`test('wrong', (t) => {
    t('=', 1, 1); t('==', undefined); t('!'); t('!throws', 5); t('!toBeGreaterThan', 'a', 1); t('==', 1, 1)
  })`)
  t.deepEqual(
    run.points.map((point) => point.ok),
    [false, false, false, false, false, true],
  )
  isRed(t, run, /unknown operator '='.* !\{===\} throws [\s\S]* toHaveLength/)
})

test('teardowns run last first, also after a throw', async (t) => {
  const run = await program(`test('a', (t) => {
    t.teardown(() => console.log('one'))
    t.teardown(async () => { await null; console.log('two'); t('==', 1, 1) })
    throw new Error('body')
  })`)
  t.deepEqual(run.logs, ['two', 'one'])
  t.deepEqual(run.lines, ['not ok a', 'ok 1 == 1'])
})

test('done ends a test, and fails it with an error', async (t) => {
  const run = await program(`
    test('later', (t, done) => { setTimeout(() => { t('==', 1, 1); done() }, 10) })
    test('null', (t, done) => done(null))
    test('error', (t, done) => setTimeout(done, 1, new Error('broke')))
    test('text', (t, done) => done('failed'))`)
  t.deepEqual(run.lines, ['ok 1 == 1', 'ok null', 'not ok error', 'not ok text'])
  isRed(t, run, /'failed'[\s\S]*test.js:5/)
})

test('time limits', async (t) => {
  const run = await program(`
    const busy = setInterval(() => {}, 50)
    test('done by default', (t, done) => {})
    test('a promise has longer', () => new Promise((resolve) => setTimeout(resolve, 1100)))
    test.timeout = 20
    test('set', () => new Promise(() => {}))
    assert('assert too', () => new Promise(() => {})).succeeds()
    test('own', (t, done) => setTimeout(done, 60), { timeout: Infinity })
    queue(() => clearInterval(busy))`)
  const advice = "If it is only slow, raise the limit with test.timeout or a test's timeout option"
  t.deepEqual(
    run.failures.map(({ name, diag }) => `${name}: ${diag.message}`),
    [
      `done by default: timed out after 1000 ms: done() was never called. ${advice}`,
      `set: timed out after 20 ms: it was still waiting for a promise. ${advice}`,
      `assert too: timed out after 20 ms: it was still waiting for a promise. ${advice}`,
    ],
  )
  t.equal(run.points.length, 5)
  isRed(t, await program("test.timeout = '5s'"), /test.timeout needs a number of milliseconds/)
})

test('the third argument', async (t) => {
  const run = await program(`
    test('no body')
    test('noted', () => {}, 'a note')
    test('off', () => { throw 1 }, { skip: 'not on linux' })
    test('on', () => {}, { skip: false })`)
  t.deepEqual(run.lines, ['skip no body', 'ok noted', 'skip off', 'ok on'])
  t.deepEqual([run.logs, run.points[2].skip], [['a note'], 'not on linux'])
  isGreen(t, run)
  t.deepEqual((await program("test('a', () => {}); test('b', () => {}, true)")).lines, ['skip a', 'ok b'])
  isRed(t, await program("test('a', () => {}, { timout: 5 })"), /no option "timout"/)
})

test('the edges of operators, and of what one test reports', async (t) => {
  const run = await program(`
    const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms))
    test('edges', (t) => {
      t('!<', 1, 1, 'less than is strict')
      t('===', 0, -0, 'zeros are the same')
      t('!==', NaN, NaN, 'NaN is not itself')
    })
    test('a failed point is reason enough', (t) => {
      expect.assertions(5)
      t('===', 1, 2, 'one failure')
    })
    test('waits for the slower check', () => {
      expect(sleep(1)).resolves.toBeUndefined()
      expect(sleep(30)).resolves.toBe(1)
    })
    test('one error by two ways', (t, done) => {
      const error = new Error('once')
      done(error)
      throw error
    })
    test('done twice', (t, done) => [done(), done()])
    test('more assertions than were announced', () => {
      expect.assertions(1)
      for (const n of [1, 2]) expect(n).toBe(n)
    })
    describe('each step has its own limit', () => {
      test.timeout = 20
      afterEach(() => sleep(300))
      assert('eventually', () => 1).eventually.equals(1)
    })`)
  const wanted = [
    'ok less than is strict',
    'ok zeros are the same',
    'ok NaN is not itself',
    'not ok one failure',
    'not ok waits for the slower check',
    'not ok one error by two ways',
    'not ok done twice',
    'not ok more assertions than were announced',
    'not ok eventually (afterEach hook)',
  ]
  t.deepEqual(run.lines, wanted, 'the verdicts')
})
