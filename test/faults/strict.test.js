// `--strict-checks`. Every case is green without the flag.
const test = require('tape')
const { cjs, tapwright, underBoth } = require('../cli/support.js')
const { runGrouped, testGreen, testRed } = require('../support/cases.js')
const { isGreen, isRed } = require('../support/programs.js')

const STRICT = ['--strict-checks']
const NOTHING = /checked nothing.*expect\.assertions\(0\)/
const AWAIT = /an await is missing/
const UNDEFINED = /the expected error is undefined/
const SWALLOWED = /a failed check was swallowed/
const BOTH_WAYS = /passes both with and without \.not/
const HIDDEN = /instances of Account could not be compared/

const prelude = `const later = async (value) => value
  const boom = () => { throw new Error('boom') }
  const errors = {}
  class Account { #balance; name = 'a'; constructor(balance) { this.#balance = balance } }
  class Open { #balance; name = 'a'; constructor(balance) { this.#balance = balance } get balance() { return this.#balance } }
  class Tidy { name = 'a'; #help() {} run() { this.#help() } }
  Expect.addMatcher('toBeCareless', (n) => ({ pass: n > 0 }))
  Expect.addMatcher('toBeCarelessLater', async (n, negated = false) => ({ pass: n > 0, message: String(negated) }))
  Expect.addMatcher('toBePositive', (n, negated = false) => ({ pass: n > 0 !== negated }))
  expect.extend({ toBePromise: (value) => ({ pass: value instanceof Promise }), toBeOne(n) { try { expect(n).toBe(1); return { pass: true } } catch { return { pass: false } } } })
  const retry = async (fn) => { for (;;) { try { return fn() } catch { await sleep(1) } } }`

const CASES = [
  { source: "test('a', (t) => { for (const x of []) t('===', x, 1) })", cause: NOTHING },
  { source: "test('a', () => 1 === 2)", cause: NOTHING },
  { source: "afterEach(() => expect(1).toBe(1)); test('a', async () => {})", cause: NOTHING },
  { source: "test.each([[]])('a', (list) => list.forEach((x) => expect(x).toBe(1)))", cause: NOTHING },
  { source: "test('a', () => { expect.assertions(0) })" },
  { source: "test('a', (t, done) => setTimeout(done))" },
  { source: "assert('a', () => {}).succeeds()" },
  { source: "test('a', (t) => t.skip('later'))" },
  { source: "test('a', () => { assert('b', () => 1).equals(1) })" },

  { source: "test('a', () => expect(later(false)).toBeTruthy())", cause: AWAIT },
  { source: "test('a', () => expect(later()).toBeDefined())", cause: AWAIT },
  { source: "test('a', () => expect(later({ password: 1 })).not.toHaveProperty('password'))", cause: AWAIT },
  { source: "test('a', () => expect(later(1)).toNotEqual(1))", cause: AWAIT },
  { source: "test('a', () => expect(1).not.toBe(later(1)))", cause: AWAIT },
  { source: "test('a', () => expect(later(1)).not.toBeOne())", cause: AWAIT },
  { source: "test('a', (t) => t('!!', later(false)))", cause: AWAIT },
  { source: "test('a', (t) => t('!==', later(1), 1))", cause: AWAIT },
  { source: "assert('a', () => 1).not.equals(later(1))", cause: AWAIT },
  {
    source: `test('a', () => { const p = later(1); expect(p).toBeInstanceOf(Promise); expect(p).toBe(p); expect(p).not.toBe(later(1))
      expect(p).toEqual(expect.any(Promise)); expect(p).toHaveProperty('then'); expect(p).toBePromise(); expect([]).not.toContain(p) })`,
  },
  {
    source:
      "test('a', () => expect(later(1)).resolves.toBeTruthy()); assert('b', () => later(1)).toBeTruthy()",
  },

  { source: "assert('a', boom).fails(errors.Misspelt)", cause: UNDEFINED },
  { source: "test('a', () => expect(boom).toThrow(undefined))", cause: UNDEFINED },
  {
    source: "test('a', () => expect(later().then(boom)).rejects.toThrow(errors.Misspelt))",
    cause: UNDEFINED,
  },
  { source: "test('a', (t) => t('throws', boom, errors.Misspelt, 'why'))", cause: UNDEFINED },
  {
    source:
      "assert('a', boom).fails(); test('b', (t) => { t('throws', boom, 'why'); t('throws', boom, null, 'why') })",
  },

  {
    source:
      "test('a', () => { try { JSON.parse('1'); expect(true).toBe(false) } catch (e) { expect(e).toBeInstanceOf(Error) } })",
    cause: /swallowed by a catch: expected false, got true.*toThrow\(\).*\n.*test.js:\d+:\d+/,
  },
  { source: "test('a', () => later().then(() => expect(1, 2)).catch(() => {}))", cause: SWALLOWED },
  { source: "test('a', () => expect(later(1)).rejects.toThrow().catch(() => {}))", cause: SWALLOWED },
  { source: "assert('a', () => { try { expect(1).toBe(2) } catch {} }).succeeds()", cause: SWALLOWED },
  {
    source:
      "test('a', (t) => { expect(() => expect(1).toBe(2)).toThrow(); t('throws', () => expect(1, 2)) })",
  },
  {
    source:
      "assert('a', () => expect(1).toBe(2)).fails(); assert('b', async () => expect(await 1).toBe(2)).fails()",
  },
  { source: "test('a', () => expect(later().then(() => expect(1).toBe(2))).rejects.toThrow())" },
  { source: "test('a', () => expect(2).not.toEqual(new Expectation('one', 1, (n) => expect(n).toBe(1))))" },
  { source: "test('a', () => expect(2).not.toBeOne())" },
  { source: "test('a', () => { let n = 0; return retry(() => expect(++n).toBe(3)) })" },
  { source: "let n = 0; assert('a', () => expect(++n).toBe(3)).eventually.succeeds()" },

  { source: "test('a', () => expect(1).not.toBeCareless())", cause: BOTH_WAYS },
  { source: "test('a', (t) => t('!toBeCarelessLater', 1))", cause: BOTH_WAYS },
  { source: "assert('a', () => 1).not.toBeCareless()", cause: BOTH_WAYS },
  { source: "test('a', () => expect([1]).toEqual([expect.not.toBeCareless()]))", cause: BOTH_WAYS },
  { source: "test('a', () => { expect(0).not.toBePositive(); expect(1).toBeCareless() })" },

  { source: "test('a', () => expect(new Account(1)).toEqual(new Account(2)))", cause: HIDDEN },
  { source: "test('a', (t) => t('{===}', [{ a: new Account(1) }], [{ a: new Account(2) }]))", cause: HIDDEN },
  { source: "assert('a', () => new Account(1)).equals(new Account(2))", cause: HIDDEN },
  {
    source: `test('a', () => { const one = new Account(1); expect([one]).toEqual([one]); expect(one).toMatchObject({ name: 'a' })
      expect(new Open(1)).toEqual(new Open(1)); expect(new Tidy()).toEqual(new Tidy()) })`,
  },

  { source: "test('a', (t) => t('!!', 1, 2))", cause: /a message must be text, but got 2/ },
  { source: "test('a', (t) => t('<', 1, 2, 3))", cause: /a message must be text/ },
  { source: "test('a', (t) => { t('!!', 1, 'why'); t('!!', 1, true, 'why') })" },
]

test('with the flag, each slip is red and its sound neighbours are green', (t) =>
  runGrouped(t, CASES, { prelude, args: STRICT }))

test('without the flag, all are green', async (t) => {
  const sound = CASES.map(({ source }) => ({ source }))
  isGreen(t, await runGrouped(t, sound, { prelude }))
})

const GROUP = "describe('math', () => test('a', () => expect(1).toBe(1)))"

testRed([
  {
    name: 'an argument names no group',
    source: GROUP,
    args: ['maht', ...STRICT],
    cause: /no group has the name "maht".*The groups are "math"/,
  },
  {
    name: 'an expect is swallowed outside any test',
    source: `beforeAll(() => { try { expect(1).toBe(2) } catch {} }); ${GROUP}`,
    args: STRICT,
    cause: SWALLOWED,
  },
])

testGreen([
  { name: 'an argument names no group, without the flag', source: GROUP, args: ['maht'] },
  {
    name: 'a name follows the flag',
    source: `${GROUP}; test('b', () => {})`,
    args: [...STRICT, 'math'],
    lines: ['ok a', 'skip b'],
  },
  {
    name: 'a file that imports node:assert need not make a check of ours',
    source:
      "const node = require('node:assert'); test('a', () => node.ok(1)); test('b', () => node.throws(() => expect(1).toBe(2)))",
    args: STRICT,
  },
])

test('the command passes the flag and the config key on', async (t) => {
  const files = { 'a.test.js': cjs("test('a', () => {})") }
  for (const [, run] of await underBoth(files, STRICT)) isRed(t, run, NOTHING)
  isRed(
    t,
    await tapwright({ ...files, 'tapwright.config.js': 'module.exports = { strictChecks: true }' }),
    NOTHING,
  )
})
