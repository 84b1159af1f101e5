// What the users of cotest, womm and @service-broker/test-utils write.
const test = require('tape')
const { underBoth } = require('../cli/support.js')
const { runGrouped } = require('../support/cases.js')
const { isGreen, program } = require('../support/programs.js')

const prelude = 'class User { id = 1; get name() { return "Ada" } }'

test("cotest's four arguments, womm's lengths and test-utils' getters", (t) =>
  runGrouped(
    t,
    [
      { source: "test('a', (t) => { t('!!', 1, true, 'truthy'); t('!', 0, null, 'falsy') })" },
      { source: "test('a', (t) => t('!!', 0, true, 'named'))", cause: /^named\nexpected 0 to be truthy/ },
      {
        source:
          "test('a', (t) => { t('throws', () => JSON.parse('{'), null, 'a'); t('!throws', () => 1, null, 'b') })",
      },
      {
        source: "test('a', (t) => t('throws', () => 1, null, 'named'))",
        cause: /^named\nexpected it to throw, but/,
      },
      {
        source: "test('a', (t) => t('!throws', () => JSON.parse('{'), null, 'named'))",
        cause: /^named\n.*SyntaxError/,
      },
      {
        source:
          "test('a', () => { expect({ size: () => 2 }).toHaveLength(2); expect({ length: () => 2 }).not.toHaveLength(3) })",
      },
      {
        source: "test('a', () => expect({ size: () => 2 }).toHaveLength(3))",
        cause: /expected size 3, got 2/,
      },
      {
        source:
          "test('a', () => { expect([new User()], [{ id: 1, name: 'Ada' }]); expect(new User(), { id: 1 }) })",
      },
      {
        source: "test('a', () => expect(new User(), { id: 1, name: 'Bo' }))",
        cause: /\.name: expected 'Bo', got 'Ada'/,
      },
      { source: "test('a', () => expect(new User(), { name: 'Ada' }))", cause: /\.id: not expected/ },
    ],
    { prelude },
  ))

test('afterEverything runs once, after all tests and afterAll hooks, wherever it is called', async (t) => {
  const run = await program(`const { afterEverything } = require('tapwright')
    const say = (word) => () => console.log(word)
    afterEverything(say('first'))
    describe('g', () => test('a', () => {
      const timer = setInterval(() => {}, 50)
      afterEverything(() => { clearInterval(timer); console.log('second') })
    }))
    describe('h', () => test('b', () => { throw 1 }))
    afterAll(say('afterAll'))`)
  t.deepEqual([run.lines, run.logs, run.whole], [['ok a', 'not ok b'], ['afterAll', 'first', 'second'], true])
})

test('afterEverything of a shared helper waits for all the files of its process', async (t) => {
  const file =
    "const state = require('./helper.js'); require('tapwright').assert('open', () => state.open).equals(true)"
  const files = {
    'helper.js':
      "exports.open = true; require('tapwright').afterEverything(() => { exports.open = false; console.log('closed') })",
    'a.test.js': file,
    'b.test.js': file,
  }
  for (const [isolation, run] of await underBoth(files)) {
    isGreen(t, run, isolation)
    t.equal(run.logs.length, isolation === 'none' ? 1 : 2, `with isolation ${isolation}`)
  }
})
