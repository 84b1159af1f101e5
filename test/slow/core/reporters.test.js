// Real output, piped into every reporter that the manual lists.
const fs = require('node:fs')
const path = require('node:path')
const { stripVTControlCharacters } = require('node:util')
const test = require('tape')
const { awkwardProgram } = require('../../support/awkward.js')
const { ROOT, bin, exec, program, project } = require('../../support/programs.js')

const number = (pattern) => (text) => Number([...text.matchAll(pattern)].at(-1)?.[1] ?? 0)
const sum = (pattern) => (text) =>
  [...text.matchAll(pattern)].reduce((total, match) => total + Number(match[1]), 0)

/** Each reporter's arguments, and how to read the number of points and of failures from its output. */
const REPORTERS = {
  'tap-difflet': [[], sum(/^(\d+) (?:passing|failing)/gm), number(/^(\d+) failing/gm)],
  'tap-spec': [[], number(/^ +total: +(\d+)/gm), number(/^ +failing: +(\d+)/gm)],
  faucet: [[], number(/^# tests (\d+)/gm), number(/^# fail +(\d+)/gm)],
  'tap-arc': [[], number(/^total: +(\d+)/gm), number(/^failing: +(\d+)/gm)],
  'tap-diff': [[], number(/^passed: .* of (\d+) tests/gm), number(/^passed: \d+ +failed: (\d+)/gm)],
  'tap-min': [[], number(/(\d+) tests? complete/g)],
  'tap-dot': [[], sum(/^ {2}(\d+) (?:passed|failed)/gm), number(/^ {2}(\d+) failed/gm)],
  'tap-summary': [['--no-ansi'], number(/^assertions: (\d+)/gm), number(/^fail: (\d+)/gm)],
  'tap-mocha-reporter': [
    ['spec'],
    sum(/^ {2}(\d+) (?:passing|pending|failing)/gm),
    number(/^ {2}(\d+) failing/gm),
  ],
  'tap-spot': [[], number(/^ +(\d+) tests/gm), number(/^ +(\d+) failed/gm)],
  'tap-xunit': [[], sum(/<testsuite tests="(\d+)"/g), sum(/<testsuite [^>]*?failures="(\d+)"/g)],
  'tap-junit': [
    ['-o', 'report'],
    number(/<testsuites tests="(\d+)"/g),
    number(/<testsuites [^>]*failures="(\d+)"/g),
  ],
  'tap-parser': [['-j', '1'], number(/^ +"count": (\d+)/gm), number(/^ +"fail": (\d+)/gm)],
  prove: [['-e', 'cat', 'run.tap'], number(/^Files=1, Tests=(\d+)/gm), number(/Tests: \d+ Failed: (\d+)/g)],
}

async function pipe(tap, reporter, args = []) {
  const cwd = project({ 'run.tap': tap })
  const command = reporter === 'prove' ? ['prove', args] : [process.execPath, [bin(reporter), ...args]]
  // Into a file, because several reporters exit before a pipe has taken all that they wrote.
  const { code } = await exec('sh', ['-c', 'cat run.tap | "$@" > screen.txt', 'sh', ...command.flat()], {
    cwd,
    // faucet looks for tape there as it starts.
    env: { PATH: [path.join(ROOT, 'node_modules', '.bin'), process.env.PATH].join(path.delimiter) },
  })
  const shown = reporter === 'tap-junit' ? 'report/tap.xml' : 'screen.txt'
  return { code, screen: stripVTControlCharacters(fs.readFileSync(path.join(cwd, shown), 'utf8')) }
}

const RUNS = {
  passing:
    "header('a'); assert('one', () => console.log('not ok')).succeeds(); test.todo('two'); test('# 3', (t) => t('<', 1, 2))",
  awkward: awkwardProgram(1, 120).source,
  crash: "require('./missing.js')",
}
const hasProve = process.env.PATH.split(path.delimiter).some((folder) =>
  fs.existsSync(path.join(folder, 'prove')),
)
let runs

for (const [reporter, [args, points, failures]] of Object.entries(REPORTERS)) {
  test(reporter, async (t) => {
    if (reporter === 'prove' && !hasProve) return t.skip('prove is not installed')
    runs ??= await Promise.all(
      Object.entries(RUNS).map(async ([name, source]) => [name, await program(source)]),
    )
    for (const [name, run] of runs) {
      const { code, screen } = await pipe(run.stdout, reporter, args)
      t.equal(code === 0, name === 'passing', `${name}: exit code`)
      t.equal(points(screen), run.points.length, `${name}: points`)
      if (failures) t.equal(failures(screen), run.failures.length, `${name}: failures`)
    }
  })
}

test('the screen alone says what differed, and on which line', async (t) => {
  const cases = [
    [
      "assert('a', () => ({ name: 'Ada', age: 37 })).equals({ name: 'Ada', age: 36 })",
      /age.*3[67][\s\S]*3[67]/,
    ],
    ["assert('a', () => undefined).equals(1)", /expected 1, got undefined/],
    ["assert('a', () => 'one\\ntwo').equals('one\\nXYZ')", /XYZ/],
    [
      "test('a', () => { throw new Error('outer', { cause: new Error('inner') }) })",
      /outer[\s\S]*Caused by: Error: inner/,
    ],
    ["test('a', (t) => t('<', 5, 3, 'small'))", /expected 5 to be < 3/],
    [
      "expect.extend({ toBeEven: () => ({ pass: false, message: 'it is odd' }) }); assert('a', () => 1).toBeEven()",
      /it is odd/,
    ],
    [
      "expect.extend({ toFit: () => ({ pass: false, message: 'no fit', expected: 77 }) }); assert('a', () => 1).toFit()",
      /77[\s\S]*no fit/,
    ],
    ["test('a', () => require('assert').deepStrictEqual([11], [22], 'my words'))", /22[\s\S]*my words/],
    ["test('a', () => require('chai').expect(3).to.be.above(5))", /expected 3 to be above 5/],
    ["test('a', (t, done) => setTimeout(() => {}, 100), { timeout: 5 })", /timed out after 5 ms/],
  ]
  const run = await program(cases.map(([source]) => source).join('\n'))
  for (const reporter of ['tap-difflet', 'tap-spec', 'tap-arc']) {
    const { screen } = await pipe(run.stdout, reporter)
    for (const [index, [, shown]] of cases.entries()) {
      t.ok(shown.test(screen) && screen.includes(`test.js:${index + 1}:`), `${reporter}: ${shown}`)
    }
  }
})
