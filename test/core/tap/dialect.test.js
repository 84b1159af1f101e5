const test = require('tape')
const { exec, node, program, project } = require('../../support/programs.js')

test('a failure prints exactly as the manual says', async (t) => {
  const run = await program(`header('users')
assert('adds numbers', () => 1 + 1).equals(2)
queue(() => console.log('console output goes here'))
assert('loads the user', () => ({ name: 'Ada', age: 37 })).equals({ name: 'Ada', age: 36 })
test('windows paths', () => {}, { skip: 'not on linux' })
test.todo('streams input')`)
  t.equal(
    run.stdout,
    `TAP version 13
# users
ok 1 adds numbers
| console output goes here
not ok 2 loads the user
  ---
  message: ".age: expected 36, got 37"
  operator: deepEqual
  expected: {"name":"Ada","age":36}
  actual: {"name":"Ada","age":37}
  at: "<anonymous> (test.js:4:1)"
  stack: |
    AssertionError: loads the user
        at <anonymous> (test.js:4:1)
  diff: |
    --- actual
    +++ expected
     {
       "name": "Ada",
    -  "age": 37
    +  "age": 36
     }
  ...
ok 3 windows paths # SKIP not on linux
ok 4 streams input # SKIP TODO: not written yet
1..4
# tests 4
# pass  3
# fail  1
`,
  )
})

test('values are JSON where reporters can diff that, and text elsewhere', async (t) => {
  const cases = [
    ['[1, 3]', '[1, 2]', [1, 3], [1, 2]],
    ["'cat'", "'cut'", 'cat', 'cut'],
    ["'1.0'", "'1'", 'string "1.0"', 'string "1"'],
    ["'1'", '1', "string '1' (expected number 1)", 'number 1'],
    ['undefined', 'null', 'undefined (expected value null)', 'value null'],
    ['[1]', '[1, 2]', [1], [1, 2]],
    ['{ a: null }', '{ a: {} }', { a: null }, { a: {} }],
    ['new Set([1n])', 'new Set([2n])', 'Set(1) { 1n } (expected Set(1) { 2n })', 'Set(1) { 2n }'],
    ["'a '", "'a'", "string 'a ' (expected string 'a')", "string 'a'"],
    ["'\\u001b[2Ja'", "'b'", "string '\\x1B[2Ja' (expected string 'b')", "string 'b'"],
    ['{ id: 1, n: 2 }', '{ id: expect.any(Number), n: 3 }', { id: 1, n: 2 }, { id: 1, n: 3 }],
  ]
  const run = await program(
    cases.map(([actual, expected]) => `assert('a', () => (${actual})).equals(${expected})`).join('\n'),
  )
  t.deepEqual(
    run.failures.map(({ diag }) => [diag.actual, diag.expected]),
    cases.map((row) => row.slice(2)),
  )
})

test('a subset shows only what was asked about', async (t) => {
  const run = await program("assert('a', () => ({ a: 1, b: 2 })).toMatchObject({ a: 3 })")
  t.deepEqual([run.failures[0].diag.actual, run.failures[0].diag.expected], [{ a: 1 }, { a: 3 }])
})

test('long texts are clipped around the first difference', async (t) => {
  const run = await program(
    "const text = (word) => 'a'.repeat(5000) + word + 'z'.repeat(5000)\nassert('a', () => text('cat')).equals(text('dog'))",
  )
  const { actual, expected, message } = run.failures[0].diag
  t.match(actual, /^…\(4500 characters clipped\)…a{500}catz{497}…\(4503 characters clipped\)…$/)
  t.match(expected, /a{500}dog/)
  t.match(message, /index 5000/)
})

test('names, headings and reasons are altered only where a reporter would misread them', async (t) => {
  const run = await program(`
    header('test 1'); header('okay then'); header('fine # here')
    for (const name of ['-x', 'C# \\\\ #1', 'a # todo b', '# fail 3', 'a {']) assert(name, () => 1).equals(1)
    test('a # b', () => {}, { skip: '3 reasons' })`)
  t.deepEqual(run.stdout.split('\n').slice(1, -5), [
    '# "test 1"',
    '# "okay then"',
    '# fine # here',
    'ok 1 - -x',
    'ok 2 C# \\ #1',
    'ok 3 a \uff03 todo b',
    'ok 4 \uff03 fail 3',
    'ok 5 a \uff5b',
    'ok 6 a \uff03 b # SKIP (3 reasons)',
  ])
})

test("stacks hold the user's frames only, and `at` is in the test's file", async (t) => {
  const files = {
    'app.js':
      'exports.load = () => {\n  throw Object.assign(new Error("outer", { cause: new TypeError("inner") }), { code: 5 }) }',
  }
  const run = await program("\ntest('a', () => {\n  require('./app.js').load()\n})", { files })
  const { at, stack, operator, expected, actual } = run.failures[0].diag
  t.deepEqual([at, operator, expected], ['<anonymous> (test.js:3:23)', 'throws', ''])
  t.match(
    stack,
    /^Error: outer \{ code: 5 \}\n {4}at .*\(app.js:2:\d+\)\n {4}at .*\(test.js:3:23\)\nCaused by: TypeError: inner\n/,
  )
  t.equal(`${actual}\n`, stack)
  t.doesNotMatch(stack, /dist|node:/)
})

test('source maps are honoured, with or without the flag', async (t) => {
  const source =
    "import { assert, test } from 'tapwright'\ninterface Unused {\n  a: 1\n}\nassert('a', (): number => 1).equals(2)\ntest('b', () => {\n  throw new Error('x')\n})\n"
  const cwd = project({ 'src/a.ts': source })
  const build = (outfile, sourcemap) =>
    require('esbuild').buildSync({
      absWorkingDir: cwd,
      entryPoints: ['src/a.ts'],
      format: 'cjs',
      outfile,
      sourcemap,
    })
  build('out/file.js', true)
  build('out/inline.js', 'inline')
  for (const args of [
    ['out/file.js'],
    ['out/inline.js'],
    ['--enable-source-maps', 'out/file.js'],
    ['--import', 'tsx', 'src/a.ts'],
  ]) {
    const run = await node(args, { cwd })
    t.deepEqual(
      run.failures.map(({ diag }) => /\((.*):\d+\)/.exec(diag.at)[1]),
      ['src/a.ts:5', 'src/a.ts:7'],
      args.join(' '),
    )
  }
})

const hasScript = process.platform === 'linux' && require('node:fs').existsSync('/usr/bin/script')
const onTerminal = (source, options) => {
  const cwd = project({ 'test.js': `const { assert } = require('tapwright');${source}` })
  return exec('script', ['-qec', `exec '${process.execPath}' test.js`, '/dev/null'], {
    cwd,
    ...options,
    env: { TERM: 'xterm', ...options?.env },
  })
}
const FAILING =
  "assert('a\\u001b[2J', () => ({ a: '\\u001b[2J\\u009b' })).equals({ a: 1 }); assert('b', () => { throw new Error('\\u0007\\u001b[2J') }).succeeds()"

test('a pipe never gets colour', async (t) => {
  t.notOk((await program(FAILING, { env: { CI: 'true', FORCE_COLOR: '1' } })).stdout.includes('\u001b'))
})

test('a terminal gets the same TAP in colour', {
  skip: !hasScript && 'script is not installed',
}, async (t) => {
  const [coloured, plain] = [await onTerminal(FAILING), await onTerminal(FAILING, { env: { NO_COLOR: '1' } })]
  t.ok(coloured.stdout.includes('\u001b[31mnot ok 1'))
  t.equal(require('node:util').stripVTControlCharacters(coloured.stdout), plain.stdout)
  t.doesNotMatch(plain.stdout, /[^\r\n -~]/, 'no control character of the user is left')
})

test('a terminal has the earlier results while a test spins', {
  skip: !hasScript && 'script is not installed',
}, async (t) => {
  const onStart = (child) =>
    child.stdout.on('data', (text) => text.includes('first') && child.kill('SIGKILL'))
  const source =
    "assert('first', () => 1).equals(1); assert('spins', () => { for (const end = Date.now() + 20000; Date.now() < end; ); }).succeeds()"
  const run = await onTerminal(source, { env: { NO_COLOR: '1' }, onStart })
  t.match(run.stdout, /ok 1 first\s*$/)
})
