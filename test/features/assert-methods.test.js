const test = require('tape')
const { runGrouped } = require('../support/cases.js')
const { program } = require('../support/programs.js')

test('outside a test, each method is a point that is named by its message', async (t) => {
  const run = await program(`const list = [1]
    assert.deepStrictEqual(list, [1], 'as it was')
    list.push(2)
    assert.strictEqual(1 + 1, 3, 'adds')
    assert.ok(0)
    assert.equal(1, '1')
    assert.strict.equal(1, '1', 'strictly')
    describe('g', () => assert.throws(() => JSON.parse('{'), 'refuses'))
    assert.rejects(Promise.reject(new TypeError('x')), TypeError, 'rejects')
    assert.doesNotReject(async () => { throw new Error('late') }, 'resolves')
    assert.match('abc', /b/, 'matches'); assert.ifError(null, 'no error'); assert.fail('by hand')`)
  t.deepEqual(run.lines, [
    ...['ok as it was', 'not ok adds', 'not ok ok(0)', "ok equal(1, '1')", 'not ok strictly', 'ok refuses'],
    ...['ok rejects', 'not ok resolves', 'ok matches', 'ok no error', 'not ok by hand'],
  ])
  const [adds, truthy] = run.failures.map(({ diag }) => diag)
  t.deepEqual([adds.actual, adds.expected, run.whole, run.code], [2, 3, true, 1])
  t.match(adds.at, /test.js:4:/)
  t.equal(truthy.message, 'expected 0 to be truthy')
})

test('every method of node:assert is there', async (t) => {
  const names = Object.keys(require('node:assert')).filter((name) => /^[a-z]/.test(name))
  const run = await program(`console.error(${JSON.stringify(names)}.filter((name) => !assert[name]).length)`)
  t.equal(run.stderr, '0\n')
})

test('in a test, they check at once and throw', (t) =>
  runGrouped(
    t,
    [
      {
        source: "test('a', () => { assert.strictEqual(1, 2); throw new Error('went on') })",
        cause: /^a\n.*strictly equal/,
      },
      { source: "test('a', () => { assert.rejects(sleep(5)) })", cause: /^a\n.*Missing expected rejection/ },
      {
        source: "beforeEach(() => assert.ok(false, 'set up')); test('a', () => {})",
        cause: /hook\)\nset up/,
      },
      { source: "test('a', () => assert.ok(sleep(1)))", cause: /an await is missing/ },
      { source: "test('a', () => { expect.assertions(2); assert.ok(1); assert.notDeepEqual([1], [2]) })" },
      { source: "test('a', () => assert.throws(() => expect(1).toBe(2), /expected 2/))" },
      { source: "test('a', () => assert.rejects(async () => expect(await 1).toBe(2)))" },
      { source: "test('a', () => assert.throws(() => assert.equal(1, 2)))" },
      { source: "test('a', () => expect(assert.rejects(sleep(1))).rejects.toThrow())" },
      { source: "test('a', () => { for (const n of [0, 1]) try { assert.ok(n) } catch {} })" },
      {
        source: "test('a', () => { try { assert.fail('no throw') } catch {} })",
        cause: /swallowed.*no throw/,
      },
      { source: "test('a', () => assert.rejects(sleep(1)).catch(() => {}))", cause: /swallowed|Missing/ },
    ],
    { args: ['--strict-checks'] },
  ))
