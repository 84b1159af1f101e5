// What tap-difflet shows of a failure, without colour, as in a CI log.
const { stripVTControlCharacters } = require('node:util')
const test = require('tape')
const { bin, exec, program } = require('../../support/programs.js')

const SET_UP = `
const jest = require('tapwright/jest')
const tape = require('tapwright/tape')
const { expectAdult, checkAdult, checkLater, cityOf } = require('./helpers.js')
const range = (length, make = (index) => index) => Array.from({ length }, (_, index) => make(index))
const users = (length) => range(length, (index) => ({ id: index + 1, name: 'user' + (index + 1) }))
const lines = (length, word) => range(length, (index) => word + ' ' + index).join('\\n')
const cart = { total: 40 }
const limit = 50
`

const HELPERS = `const { expect } = require('tapwright')
exports.expectAdult = (user) => {
  expect(user.age).toBeGreaterThan(17)
}
exports.checkAdult = (t, user) => {
  t('>=', user.age, 18)
}
exports.checkLater = async (user) => {
  await null
  expect(user.age).toBe(18)
}
exports.cityOf = (user) => user.address.city
`

/** Two values that differ, and the texts that the screen must have for them in every style. */
const DIFFERENCES = {
  'two words': ["'kitten'", "'sitting'", ["expected 'sitting', got 'kitten'"]],
  'a number beside a misspelt key': [
    "{ total: 5, userName: 'ada', paid: undefined }",
    "{ total: 6, username: 'ada', paid: undefined }",
    ['.total: expected 6, got 5', ".username: missing, expected 'ada'", ".userName: not expected, got 'ada'"],
  ],
  'null for an object': ['{ a: null, b: {} }', '{ a: { c: 1 }, b: [] }', ['.a: expected { c: 1 }, got null']],
  'a sum of fractions': ['0.1 + 0.2', '0.3', ['they differ only by rounding']],
  'undefined for a number': ['undefined', '1', ['undefined (expected number 1)']],
  'an inserted number': [
    'range(200).toSpliced(120, 0, 999)',
    'range(200)',
    ['an extra element at [120]: 999 (after 119, before 120)'],
  ],
  'a removed record': [
    '{ rows: users(60).toSpliced(31, 1) }',
    '{ rows: users(60) }',
    ["a missing element at .rows[31]: { id: 32, name: 'user32' }", "after { id: 31, name: 'user31' }"],
  ],
  'a removed record beside a changed one': [
    "users(60).toSpliced(10, 2, { id: 12, name: 'x' })",
    'users(60)',
    ['a missing element at [10]: { id: 11,', "[10].name: expected 'user12', got 'x'"],
  ],
  'a thousand removed numbers': ['range(3000).slice(1000)', 'range(3000)', ['1000 missing elements at [0]']],
  'a wrong order': ['[1, 10, 9]', '[1, 9, 10]', ['the elements are the expected ones, in another order']],
  'two rows far apart': [
    "users(2000).with(17, { id: 18, name: 'x' }).with(1900, { id: 0, name: 'user1901' })",
    'users(2000)',
    ["[17].name: expected 'user18', got 'x'", "in { id: 18, name: 'x' }", '[1900].id: expected 1901, got 0'],
  ],
  'many numbers': [
    'range(100, (n) => -1 - n)',
    'range(100)',
    ['[7]: expected 7, got -8', 'and 92 more differences'],
  ],
  'one byte': [
    '{ file: Buffer.from(range(100).with(70, 255)) }',
    '{ file: Buffer.from(range(100)) }',
    ['.file: the bytes first differ at [70] (1 of 100 bytes)', '44 45 46 47 48', '44 45 ff 47 48'],
  ],
  'a longer ArrayBuffer': [
    'new ArrayBuffer(90)',
    'new ArrayBuffer(80)',
    ['at [80] (expected 80 bytes, got 90)'],
  ],
  'two errors': [
    "{ e: Object.assign(new Error('gone'), { name: 'NotFound' }) }",
    "{ e: new TypeError('bad') }",
    ['expected TypeError: bad', 'got      NotFound: gone'],
  ],
  'two Sets': ['new Set([1, 2])', 'new Set([1, 3])', ['the expected member 3', 'the unexpected member 2']],
  'two Maps': [
    "new Map([['a', 1]])",
    "new Map([['a', 2], ['b', 3]])",
    [".get('a'): expected 2, got 1", ".get('b'): missing, expected 3"],
  ],
  'a long sentence': [
    "'Your order was shipped to 12 Main Street on Monday'",
    "'Your order was shipped to 21 Main Street on Monday'",
    [`got      'Your order was shipped to 12 Main Street on Monday'\n    |${' '.repeat(39)}^`],
  ],
  'one line of many': [
    "lines(50, 'row').replace('row 30', 'x')",
    "lines(50, 'row')",
    ['line 31:', '| -x\n', '| +row 30'],
  ],
  'every line': ["lines(100, 'old')", "lines(100, 'new')", ['| -old 0', '| +new 0', 'more changed lines']],
}

/** The two kinds of `expect` compare by other rules, and get every case. The other styles get these. */
const IN_EVERY_STYLE = ['two words', 'a removed record', 'one byte', 'two errors']

const STYLES = {
  assert: (name, actual, expected) => `assert('${name}', () => (${actual})).equals(${expected})`,
  t: (name, actual, expected) => `test('t', (t) => t('{===}', ${actual}, ${expected}, '${name}'))`,
  expect: (name, actual, expected) => `test('${name}', () => expect(${actual}).toEqual(${expected}))`,
  'the expect of Jest': (name, actual, expected) =>
    `test('${name}', () => jest.expect(${actual}).toEqual(${expected}))`,
  'node:assert': (name, actual, expected) =>
    `test('${name}', () => assert.deepStrictEqual(${actual}, ${expected}))`,
}

/** The body of a test, and the texts or patterns that its screen must have. */
const FAILURES = {
  'assert.ok quotes its expression': ['assert.ok(cart.total > limit)', ['> assert.ok(cart.total > limit)']],
  'the ok of node:assert': ["require('node:assert').ok(cart.total > limit)", ['.ok(cart.total > limit)']],
  'a check on several lines is quoted whole': [
    `expect(
       cart.total > limit && // it must be large
         cart.total < 100,
     ).toBe(true)`,
    ['> expect(cart.total > limit && cart.total < 100).toBe(true)'],
  ],
  'a bracket in a string does not end the quote': [
    "assert.ok(cart.total === ')' || /[(]/.test(limit))",
    ["> assert.ok(cart.total === ')' || /[(]/.test(limit))\n"],
  ],
  'a helper with expect': [
    'expectAdult({ age: 12 })',
    ['> expect(user.age).toBeGreaterThan(17)', /helpers\.js:3:20\)\n.*test\.js:/],
  ],
  'a helper that is not awaited in the test': [
    'return checkLater({ age: 12 })',
    [/helpers\.js:10:20\)\n.*test\.js:/],
  ],
  'a crash in a helper': ['cityOf({})', ['> user.address.city', 'helpers.js:12:']],
  toBeCloseTo: ['expect(3.31).toBeCloseTo(3.3, 3)', ['the difference is 0.01, and the tolerance is 0.0005']],
  'a nested closeTo': [
    'expect({ x: 3.31 }).toEqual({ x: expect.closeTo(3.3, 3) })',
    ['the difference is 0.01, and the tolerance is 0.0005'],
  ],
  'objectContaining with two wrong values': [
    'expect({ a: 1, b: 2, c: 3 }).toEqual(expect.objectContaining({ a: 0, c: 0 }))',
    ['.a: expected 0, got 1', '.c: expected 0, got 3'],
  ],
  arrayContaining: ['expect(range(30)).toEqual(expect.arrayContaining([3, 77]))', ['which lacks [ 77 ]']],
  'a subset with a misspelt key': [
    'expect({ userName: 1 }).toMatchObject({ username: 1 })',
    ['in { userName: 1 }'],
  ],
  toContainEqual: [
    "expect(users(20)).toContainEqual({ id: 15, name: 'x' })",
    ['The nearest is [14]', ".name: expected 'x', got 'user15'"],
  ],
  'toContain on a long text': [
    "expect(lines(15, 'a rather long row')).toContain('x')",
    ['|   a rather long row 14\n'],
  ],
  toHaveProperty: ["expect({ a: { b: 1 } }).toHaveProperty('a.c')", ['but .a is { b: 1 }']],
  'toHaveProperty with a list': [
    "expect({ a: [1, 2, 3] }).toHaveProperty('a', [1, 3])",
    ["the property 'a' differs: an extra element at [1]"],
  ],
  'a tree with links to its root': [
    `const tree = (value) => {
       const root = {}
       root.leaves = range(300, (index) => ({ root, value: index % 100 === 0 ? value : 0 }))
       return root
     }
     expect(tree(1)).toEqual(tree(2))`,
    ['.leaves[0].value: expected 2, got 1', '.leaves[200].value: expected 2, got 1'],
  ],
  'a getter that throws after the first difference': [
    "expect({ a: 1, get b() { throw new Error('no') } }).toEqual({ a: 2, b: 1 })",
    ['.a: expected 2, got 1'],
  ],
  'a snapshot of an object': [
    `expect({ say: 'a "b"', n: 1 }).toMatchInlineSnapshot(\`
       {
         "n": 2,
         "say": "a "b"",
       }
     \`)`,
    ['| -  "n": 1,', '| +  "n": 2,', /^[^\\]*$/],
  ],
  'a snapshot of a text': [
    `expect('say "hi"').toMatchInlineSnapshot('"say "ho""')`,
    ['"say "hi""', /^[^\\]*$/],
  ],
}

/** Runs a program into tap-difflet. Gives the run, and the part of the screen for each failure by its name. */
async function screensOf(source) {
  const run = await program(SET_UP + source, { files: { 'helpers.js': HELPERS } })
  const { stdout } = await exec(process.execPath, [bin('tap-difflet')], { input: run.stdout })
  const parts = stripVTControlCharacters(stdout).split(/^ +⨯ /m).slice(1)
  return { run, screens: Object.fromEntries(parts.map((part) => [part.split('\n', 1)[0], part])) }
}

function shows(t, screen = '', wanted, name) {
  const lacking = wanted.filter((part) =>
    typeof part === 'string' ? !screen.includes(part) : !part.test(screen),
  )
  const isShort = screen.trimEnd().split('\n').length <= 40
  const isRight = lacking.length === 0 && isShort && /At: .*\.js:\d+/.test(screen)
  t.ok(isRight, name)
  if (!isRight) t.comment(JSON.stringify({ lacking: lacking.map(String), screen }))
}

test('differences are told alike in every style', async (t) => {
  const cases = Object.entries(DIFFERENCES).flatMap(([what, [actual, expected, wanted]]) =>
    Object.entries(STYLES)
      .filter(([style]) => style.includes('expect') || IN_EVERY_STYLE.includes(what))
      .map(([style, write]) => {
        const name = `${what}, with ${style}`
        return { name, wanted, source: write(name, actual, expected) }
      }),
  )
  const { run, screens } = await screensOf(cases.map(({ source }) => source).join('\n'))
  t.ok(run.whole)
  for (const { name, wanted } of cases) shows(t, screens[name], wanted, name)
})

test('other failures explain themselves', async (t) => {
  const tests = Object.entries(FAILURES).map(([name, [body]]) => `test('${name}', () => {\n${body}\n})`)
  const { run, screens } = await screensOf(`${tests.join('\n')}
    test('t', (t) => checkAdult(t, { age: 12 }))
    tape('tape', (t) => {
      const check = (total) => t.ok(total > limit, 'a helper with tape')
      check(cart.total)
      t.end()
    })
    test('only literals', () => expect(1).toBe(2))
    test('what Jest overlooks', () => jest.expect({ a: 1, b: undefined }).toEqual({ a: 2 }))
    test('what a loose comparison overlooks', () => assert.deepEqual({ a: '1', b: 2, c: 3 }, { a: 1, b: 0, c: 0 }))
    test('slow', () => new Promise((resolve) => setTimeout(resolve, 200)), { timeout: 1 })
    jest.test('slow in Jest', () => new Promise((resolve) => setTimeout(resolve, 200)), 1)`)
  t.ok(run.whole)
  for (const [name, [, wanted]] of Object.entries(FAILURES)) shows(t, screens[name], wanted, name)
  shows(
    t,
    screens['12 >= 18'],
    ["> t('>=', user.age, 18)", /helpers\.js:6:3\)\n.*test\.js:/],
    'a helper with t',
  )
  shows(
    t,
    screens['a helper with tape'],
    ['> t.ok(total > limit', /at check .*\n.*test\.js:/],
    'a helper with tape',
  )
  t.doesNotMatch(screens['only literals'], /> expect/, 'literal values are not quoted again')
  t.doesNotMatch(screens['what Jest overlooks'], /\.b:/, 'an undefined property is no difference to Jest')
  t.doesNotMatch(
    screens['what a loose comparison overlooks'],
    /\.a:/,
    "'1' and 1 are no difference to deepEqual",
  )
  shows(t, screens.slow, ['it was still waiting', 'raise the limit with test.timeout'], 'a slow promise')
  shows(t, screens['slow in Jest'], ['it was still waiting', 'testTimeout'], 'a slow promise in Jest')
})

test('a point without a message has a short name', async (t) => {
  const run = await program(`
    test('names', (t) => {
      const response = new Response('hello')
      t('!!', response)
      t('!!', { response })
      t('!!', [response])
      t('!!', new Date(0))
    })
    assert.ok(new Response('hello'))`)
  t.deepEqual(run.lines, [
    'ok !!Response',
    'ok !!{ response: … }',
    'ok !!Array(1)',
    'ok !!1970-01-01T00:00:00.000Z',
    'ok ok(Response)',
  ])
})

test('a passing test neither loads the code for failures nor reads its own source', async (t) => {
  const source = (expected) => `
    test('a', () => expect([{ id: 1 }]).toEqual([{ id: ${expected} }]))
    queue(() => {
      const texts = Object.keys(require.cache).map((file) => require('node:fs').readFileSync(file, 'utf8'))
      console.log(['function survey' + '(', 'function quoteCode' + '('].map((name) => texts.some((text) => text.includes(name))))
    })`
  const [passing, failing] = await Promise.all([program(source(1)), program(source(2))])
  t.deepEqual([passing.logs, failing.logs], [['[ false, false ]'], ['[ true, true ]']])
})
