const test = require('tape')
const { Expect, expect } = require('tapwright')
const { isRed, program } = require('../support/programs.js')

const FORMS = {
  addMatcher: `Expect.addMatcher(function toBeMultipleOf(value, base, negated = false) {
    return { pass: (value % base === 0) !== negated, message: value + (negated ? ' is one' : ' is none') } })`,
  'addMatcher with a name': `Expect.addMatcher('toBeMultipleOf', (value, base, negated = false) =>
    ({ pass: (value % base === 0) !== negated, message: value + (negated ? ' is one' : ' is none') }))`,
  extend: `expect.extend({ toBeMultipleOf(value, base) {
    return { pass: this.equals(value % base, 0), message: () => this.utils.printReceived(value) + (this.isNot ? ' is one' : ' is none') } } })`,
}
const STYLES = [
  (n, not) => `test('use', () => expect(${n})${not ? '.not' : ''}.toBeMultipleOf(2))`,
  (n, not) => `assert('use', () => ${n})${not ? '.not' : ''}.toBeMultipleOf(2)`,
  (n, not) => `test('use', (t) => t('${not ? '!' : ''}toBeMultipleOf', ${n}, 2, 'use'))`,
  (n, not) =>
    `assert('use', () => ({ n: ${n} })).equals({ n: expect${not ? '.not' : ''}.toBeMultipleOf(2) })`,
]

test('a matcher written once works in all four styles, each also negated', async (t) => {
  const uses = STYLES.flatMap((style) => [style(4, false), style(3, false), style(3, true), style(4, true)])
  for (const [name, form] of Object.entries(FORMS)) {
    const run = await program(`${form}\n${uses.join('\n')}`)
    t.deepEqual(
      run.lines,
      STYLES.flatMap(() => ['ok use', 'not ok use', 'ok use', 'not ok use']),
      name,
    )
    const messages = run.failures.map(({ diag }) => diag.message.replace('.n: ', ''))
    t.deepEqual(
      messages,
      STYLES.flatMap(() => ['3 is none', '4 is one']),
      name,
    )
  }
})

test('an async matcher keeps its place among the points', async (t) => {
  const run = await program(`
    expect.extend({ toBeSlow: (ms) => new Promise((resolve) => setTimeout(resolve, ms, { pass: ms > 5 })),
      toHang: () => new Promise(() => {}) })
    test('order', (t) => { t('toBeSlow', 20); t('toBeSlow', 1); t('==', 1, 1) })
    assert('queued', () => 1).not.toBeSlow()
    test('stuck', (t) => { t('toHang', 1); t('==', 2, 2) })`)
  t.deepEqual(run.lines, [
    'ok 20 toBeSlow',
    'not ok 1 toBeSlow',
    'ok 1 == 1',
    'ok queued',
    'not ok stuck',
    'not ok 1 toHang',
    'ok 2 == 2',
  ])
  isRed(t, run, /expected 1 to pass toBeSlow\(\)[\s\S]*test.js:4/)
})

test('no argument can slip into the place of negated', (t) => {
  Expect.addMatcher('toBeOdd', (value, negated = false) => ({ pass: (value % 2 === 1) !== negated }))
  Expect.addMatcher('toForgetDefault', (_, negated) => ({ pass: !negated }))
  Expect.addMatcher(
    'toEcho',
    (_, text, negated = false) => ({ pass: false, message: `${text} ${negated}` }),
    { optional: 1 },
  )
  t.throws(() => expect(2).toBeOdd(true), /takes 0 arguments.*`negated = false`/)
  t.throws(() => expect.toBeOdd(true), /`negated = false`/)
  t.throws(() => expect(2).toForgetDefault(), /takes 1 argument .*but got 0.*`negated = false`/)
  t.throws(() => expect(1).not.toEcho(), { message: 'undefined true' })
  t.throws(() => expect(1).toEcho('a'), { message: 'a false' })
  t.end()
})

test('a throw in a matcher fails, under .not too', (t) => {
  const typed = expect.extend({
    toBeSmall(value) {
      expect(value).toBeLessThan(5)
      return { pass: true }
    },
    toCrash: (value) => value.missing.property,
  })
  t.throws(() => typed(9).not.toBeSmall(), /to be less than 5/)
  t.throws(() => typed({}).not.toCrash(), TypeError)
  t.throws(() => typed([{}]).not.toEqual([typed.toCrash()]), TypeError)
  t.doesNotThrow(() => typed([9]).not.toEqual([typed.toBeSmall()]), 'nested, a failed expect is a mismatch')
  t.end()
})

test('a wrong matcher gets a clear error', (t) => {
  t.throws(() => Expect.addMatcher((value) => ({ pass: value })), /needs a name/)
  for (const name of [
    'then',
    'not',
    'equals',
    'extend',
    'resolves',
    'any',
    'name',
    'constructor',
    '__proto__',
  ]) {
    t.throws(() => Expect.addMatcher(name, (pass) => ({ pass })), /is reserved/, name)
  }
  t.throws(() => expect.extend({ '!x': () => ({ pass: true }) }), /cannot name a matcher/)
  t.throws(() => expect.extend({ toBeWrong: true }), /a function for toBeWrong/)
  expect.extend({ toAnswer: (answer) => answer, toBeLate: async () => ({ pass: true }) })
  for (const answer of [undefined, true, { pass: 1 }])
    t.throws(() => expect(answer).not.toAnswer(), /a boolean pass/)
  t.throws(() => expect([1]).not.toEqual([expect.toBeLate()]), /toBeLate is async/)
  t.end()
})
