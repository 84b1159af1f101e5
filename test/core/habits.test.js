// Tests that are written as they would be for another library.
const test = require('tape')
const { runGrouped } = require('../support/cases.js')

const ROW_COMES_WHOLE = /\.each passes a row whole.*write \(\[a, b\]\)/
const CHECKED_NOTHING = /checked nothing/

test("node:test's options before the body", (t) =>
  runGrouped(t, [
    {
      name: 'the time limit applies',
      source: "test('a', { timeout: 20 }, () => sleep(300))",
      cause: /timed out after 20 ms/,
    },
    { name: 'the body gets t', source: "test('a', { timeout: 0 }, (t) => t('===', 1, 1))" },
    { name: 'the test is skipped', source: "test('a', { skip: 'later' }, () => expect(1).toBe(2))" },
    { name: 'after .each', source: "test.each([1])('a', { timeout: 0 }, (row) => expect(row).toBe(1))" },
    {
      name: 'an unknown option is named',
      source: "test('a', { concurrency: 2 }, () => {})",
      cause: /no option "concurrency"/,
    },
    { name: 'options alone are no body', source: "test('a', { timeout: 20 })", cause: /needs a function/ },
  ]))

const SPREAD_BUT_GREEN = "test.each([[1, 2]])('a', (a, b) => expect(a).not.toBe(b))"

test("Jest's spread rows", (t) =>
  runGrouped(t, [
    {
      name: 't is added to an item',
      source: "test.each([[1, 2, 3]])('a', (a, b, c) => expect(a + b).toBe(c))",
      cause: /write \(\[a, b\]\) in place of \(a, b\)$/m,
    },
    {
      name: 't is the expected value, in an async body',
      source: "test.each([[1, 2]])('a', async (n, doubled) => expect(n * 2).toBe(doubled))",
      cause: /write \(\[a, b\]\) in place of \(a, b\)$/m,
    },
    {
      name: 'another error is kept',
      source: "test.each([['a', 'A']])('a', (text, upper) => expect(text.toUpperCase()).toBe(upper))",
      cause: /passes a row whole.*failed with: text.toUpperCase is not a function/,
    },
    {
      name: 'the third item is taken for done',
      source: "test.each([[1, 2, 3]])('a', (a, b, c) => expect(a).not.toEqual([b, c]), { timeout: 20 })",
      cause: ROW_COMES_WHOLE,
    },
    {
      name: 'in a group',
      source: "describe.each([[1, 2, 3]])('a', (a, b, c) => {})",
      cause: ROW_COMES_WHOLE,
    },
    { name: 'a test that passed still does', source: SPREAD_BUT_GREEN },
    {
      name: 't may have another name, and go to a helper',
      source: `
        const same = (check, [a, b]) => check('===', a, b)
        test.each([[1, 1]])('a', (row, check) => same(check, row))`,
    },
    {
      name: 'a body that calls t keeps its own failure',
      source: "test.each([[1, 2]])('a', (row, check) => check('!!', expect(row).toHaveLength(3)))",
      cause: /^a\nexpected length 3/,
    },
  ]))

test('under --strict-checks', (t) =>
  runGrouped(
    t,
    [
      {
        name: 'a spread row fails, even if its checks pass',
        source: SPREAD_BUT_GREEN,
        cause: ROW_COMES_WHOLE,
      },
      {
        name: 'fc.assert is a check',
        source: "test('a', () => fc.assert(fc.property(fc.nat(), (n) => n >= 0)))",
      },
      {
        name: 'so is its async form',
        source: "test('a', () => fc.assert(fc.asyncProperty(fc.nat(), async (n) => n >= 0)))",
      },
      {
        name: 'and a helper that calls it',
        source: "test('a', () => holds(fc.property(fc.nat(), (n) => n >= 0)))",
      },
      {
        name: 'a property that does not hold fails',
        source: "test('a', () => fc.assert(fc.property(fc.nat(), (n) => n < 0)))",
        cause: /Property failed/,
      },
      {
        name: 'a property that is never run is no check',
        source: "test('a', () => fc.property(fc.nat(), (n) => n < 0))",
        cause: CHECKED_NOTHING,
      },
      {
        name: 'the other tests of the file still need one',
        source: "test('a', () => { for (const item of []) expect(item).toBe(1) })",
        cause: CHECKED_NOTHING,
      },
    ],
    {
      args: ['--strict-checks'],
      prelude: `
        const fc = require('fast-check')
        const holds = (property) => fc.assert(property)`,
    },
  ))
