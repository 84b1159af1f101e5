const test = require('tape')
const { isGreen, isRed, program } = require('../support/programs.js')

const SLEEP = 'const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));'

test('points stand under the right headings', async (t) => {
  const run = await program(`
    describe('outer', ({ describe, it }) => {
      it('plain', () => require('assert').ok(true))
      describe('inner', () => test('operators', (t) => { console.log('log'); t('!!', 1) }))
      describe(() => it(function named() {}))
    })
    assert(() => 1 + 1).equals(2)
    test(() => {})`)
  const expected = [
    '# outer',
    'ok 1 plain',
    '# outer > inner > operators',
    '| log',
    'ok 2 !!1',
    '# outer',
    'ok 3 named',
    '# test.js',
    'ok 4 () => 1 + 1',
    'ok 5 unnamed test 1',
  ]
  t.deepEqual(run.stdout.split('\n').slice(1, -5), expected)
})

test('skip, todo and each', async (t) => {
  const run = await program(`
    describe.skip('off', () => { beforeAll(() => { throw 1 }); queue(() => { throw 2 }); test('inside', () => { throw 3 }) })
    describe.todo('planned')
    it.todo('idea')
    test.each([[1, 2], [2, 4]])('%s doubled is %s', ([a, b], t) => t('===', a * 2, b))
    it.each(['$&', { a: 1 }])('row %# is %s, 100%%', (row, t, done) => setTimeout(done))
    test.skip.each([1])('skipped %s', () => {})
    describe.each(['x'])('group %s', (row, { test }) => test('sees ' + row, () => {}))`)
  t.deepEqual(run.lines, [
    'skip inside',
    'skip planned',
    'skip idea',
    'ok 2 === 2',
    'ok 4 === 4',
    'ok row 0 is $&, 100%',
    'ok row 1 is { a: 1 }, 100%',
    'skip skipped 1',
    'ok sees x',
  ])
  t.ok(run.headings.includes('2 doubled is 4') && run.headings.includes('group x'))
  t.ok(run.stdout.includes('ok 3 idea # SKIP TODO: not written yet\n'))
  isGreen(t, run)
  isRed(t, await program("test.each([])('none', () => {})"), /at least one row/)
})

test('hooks run around each test and assert, outer group first', async (t) => {
  const run = await program(`
    const hooks = (name) => {
      for (const [kind, hook] of Object.entries({ beforeAll, afterAll, beforeEach, afterEach })) hook(async () => console.log(name, kind))
    }
    describe('group', () => {
      test('a', (t) => t.teardown(() => console.log('teardown')))
      queue(() => console.log('job'))
      assert('b', () => console.log('b')).succeeds()
      hooks('in')
    })
    hooks('out')`)
  const around = (text) => ['out beforeEach', 'in beforeEach', text, 'out afterEach', 'in afterEach']
  t.deepEqual(run.logs, [
    'out beforeAll',
    'in beforeAll',
    ...around('teardown'),
    'job',
    ...around('b'),
    'in afterAll',
    'out afterAll',
  ])
})

test('a queue job and a beforeAll hook keep their order', async (t) => {
  const run = await program(`const say = (text) => () => console.log(text)
    queue(say(1)); beforeAll(say(2)); queue(say(3)); test(say(4))`)
  t.deepEqual(run.logs, ['1', '2', '3', '4'])
})

test('an async describe body keeps its tests and may await them', async (t) => {
  const run = await program(
    `${SLEEP}
    describe('slow', async () => {
      afterAll(() => console.log('after'))
      await it('a', () => {})
      await sleep(20)
      it('b', () => console.log('b'))
    })
    await sleep(5)
    await describe('next', () => it('c', () => console.log('c')))
    console.log('end')`,
    { esm: true },
  )
  t.deepEqual(run.lines, ['ok a', 'ok b', 'ok c'])
  t.deepEqual(run.logs, ['b', 'after', 'c', 'end'])
  t.deepEqual(run.headings.slice(0, 2), ['slow', 'next'])
})

test('a top-level afterAll closes a server, but only after the whole file', async (t) => {
  const run = await program(
    `${SLEEP} import { createServer } from 'node:net'
    const server = createServer()
    beforeAll(() => { console.log('open'); server.listen(0, '127.0.0.1') })
    afterAll(() => { console.log('close'); server.close() })
    await test('a', () => {})
    await sleep(400)
    test('b', () => expect(server.listening).toBe(true))`,
    { esm: true },
  )
  t.deepEqual([run.logs, run.stderr], [['open', 'close'], ''])
  isGreen(t, run)
})

const SUITE = (marks = {}) => `
  const mark = (fn, name) => (${JSON.stringify(marks)}[name] ? fn.only : fn)
  queue(() => console.log('job'))
  mark(describe, 'users')('users', () => {
    mark(it, 'adds')('adds', () => {})
    it('removes', () => {})
    describe('deep', () => mark(assert, 'finds')('finds', () => {}).succeeds())
  })
  describe('orders', () => it('adds more', () => {}))`
const ran = (run) =>
  run.lines.filter((line) => !line.startsWith('skip')).map((line) => line.replace(/^ok /, ''))

test('selection', async (t) => {
  const all = ['adds', 'removes', 'finds', 'adds more']
  const cases = [
    [{ finds: 1 }, [], ['finds']],
    [{ users: 1 }, [], ['adds', 'removes', 'finds']],
    [{ users: 1, adds: 1 }, ['--only'], ['adds']],
    [{ users: 1 }, ['--only=describe'], ['adds', 'removes', 'finds']],
    [{ adds: 1 }, ['--only=it'], ['adds']],
    [{ adds: 1 }, ['--only=test'], ['adds']],
    [{}, ['--grep', 'adds'], ['adds', 'adds more']],
    [{}, ['--grep=users deep'], ['finds']],
    [{}, ['orders'], ['adds more']],
    [{}, ['users', 'adds', '--verbose'], ['adds']],
    [{}, ['input.txt', 'users', '--port', '80', '--only-this', '--', '--grep', 'x'], all],
  ]
  for (const [marks, args, expected] of cases) {
    const run = await program(SUITE(marks), { args })
    t.deepEqual(
      [ran(run), run.points.length, run.logs, run.code],
      [expected, 4, ['job'], 0],
      `${Object.keys(marks)} ${args}`,
    )
  }
})

test('selection that is wrong', async (t) => {
  isRed(
    t,
    await program(SUITE({ users: 1, adds: 1 }), { args: ['--only=describe'] }),
    /does not allow .only on a test/,
  )
  isRed(t, await program(SUITE({ users: 1 }), { args: ['--only=it'] }), /does not allow .only on a group/)
  isRed(t, await program(SUITE(), { args: ['--only=all'] }), /--only=all is not a level/)
  isRed(t, await program(SUITE(), { args: ['--grep'] }), /--grep needs the text/)
  const late = "await test('a', () => {})\ntest.only('b', () => {})"
  isRed(t, await program(late, { esm: true }), /pass --only[\s\S]*test.mjs:2/)
  t.deepEqual((await program(late, { esm: true, args: ['--only'] })).lines, ['skip a', 'ok b'])
})

test('--bail skips the rest, and still cleans up', async (t) => {
  const run = await program(
    `describe('a', () => { afterAll(() => console.log('clean')); test('fails', () => { throw 1 }); test('next', () => {}) })
    describe('b', () => { queue(() => console.log('set up')); test('last', () => {}) })`,
    { args: ['--bail'] },
  )
  t.deepEqual([run.lines, run.logs, run.code], [['not ok fails', 'skip next', 'skip last'], ['clean'], 1])
})

test('a filter never turns a check that has failed into a skip', async (t) => {
  const source = `
    assert.strictEqual(0, 9, 'has failed')
    assert.strictEqual(1, 1, 'has passed')
    assert.rejects(Promise.resolve(), undefined, 'will fail')
    test('top level', () => expect(1).toBe(2))
    describe.skip('off', () => assert.ok(false, 'skipped on purpose'))
    describe('other', () => test('unmarked', () => {}))`
  const CASES = {
    '--only=it': ["test.only('marked', () => {})", 'skip has passed', 'skip top level'],
    '--only=describe': [
      "describe.only('g', () => test('marked', () => {}))",
      'ok has passed',
      'not ok top level',
    ],
    '--grep=marked$': ['', 'skip has passed', 'skip top level'],
  }
  for (const [flag, [more, passed, topLevel]] of Object.entries(CASES)) {
    const { lines } = await program(`${source}\n${more}`, { args: [flag] })
    const wanted = [
      'not ok has failed',
      passed,
      'not ok will fail',
      topLevel,
      'skip skipped on purpose',
      'skip unmarked',
    ]
    t.deepEqual(lines.slice(0, 6), wanted, flag)
  }
})

test('what does not run after a failed or skipped start', async (t) => {
  const run = await program(`
    const ran = []
    const note = (name) => () => void ran.push(name)
    describe('a failed beforeEach', () => {
      beforeEach(() => { throw new Error('no set-up') })
      beforeEach(note('the next beforeEach'))
      afterEach(note('afterEach'))
      test('a', note('the body'))
    })
    describe('nothing ran', () => {
      afterAll(note('an afterAll of skipped tests'))
      test.skip('b', () => {})
    })
    describe.skip('skipped', () => describe('inner', () => test('c', note('a test inside a skipped group'))))
    describe('skipped by a hook', () => {
      require('tapwright/jest').beforeEach(({ skip }) => skip())
      test('d', note('a test that its hook skipped'))
    })
    test('log', () => console.log(ran.join()))`)
  t.deepEqual(
    run.lines,
    ['not ok a (beforeEach hook)', 'skip b', 'skip c', 'skip d', 'ok log'],
    'the verdicts',
  )
  t.deepEqual(run.logs, ['afterEach'], 'all that ran')
})

test('a .only is a failure in CI', async (t) => {
  isRed(
    t,
    await program("test.only('a', () => {})", { env: { CI: 'true' } }),
    /\.only is not allowed when CI is set/,
  )
})
