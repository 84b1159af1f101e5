// `tapwright cart.test.js:42`, the short flags, and time limits under a debugger.
const test = require('tape')
const { statementsAt, takeLines } = require('../../dist/cli/settings/lines.js')
const { isGreen, isRed, node, project } = require('../support/programs.js')
const { cjs, passing, read, tapwright, underBoth } = require('./support.js')
const { write } = require('./watching.js')

/** Each test has the number of its first line for a name. */
const SOURCE = `const { assert, beforeEach, describe, expect, test } = require('tapwright')
const declare = require('./helper.js')
describe('group', () => {
  beforeEach(() => {})
  test('5', () => {
    expect(1).toBe(1)
  })
  describe('inner', () => {
    test('9', () => {}); test('9 again', () => {})
  })
  test.each([
    'a',
    'b',
  ])('11 %s', () => {})
})
assert('16', () => 1)
  .equals(1)
declare('18', () => {
  expect(1).toBe(1)
})
`
const HELPER = "module.exports = (name, body) => require('tapwright').test(name, body)"
const ran = ({ lines }) => lines.filter((line) => !line.startsWith('skip'))

test('a line chooses the test or the group that holds it', async (t) => {
  const CASES = {
    'the first line of a test': [':5', '5'],
    'a line in its body, with a column': [':6:15', '5'],
    'its last line': [':7', '5'],
    'a column before it': [':5:1', '5'],
    'a hook, which is in the group': [':4', '5', '9', '9 again', '11 a', '11 b'],
    'an inner group': [':8', '9', '9 again'],
    'a column, where two tests share a line': [':9:30', '9 again'],
    'a row of a table': [':12', '11 a', '11 b'],
    'the check of an assertion': [':17', '16'],
    'a test that a helper declares': [':19', '18'],
  }
  // One run serves all cases, each with a copy of the file.
  const copies = Object.values(CASES).map(([place], index) => [`${index}.test.js`, place])
  const files = { 'helper.js': HELPER, ...Object.fromEntries(copies.map(([name]) => [name, SOURCE])) }
  const run = await tapwright(files, ['--isolation', 'none', ...copies.map((parts) => parts.join(''))])
  const perFile = run.lines.length / copies.length
  for (const [index, [name, [, ...wanted]]] of Object.entries(CASES).entries()) {
    const lines = run.lines.slice(index * perFile, (index + 1) * perFile)
    t.deepEqual(
      ran({ lines }),
      wanted.map((title) => `ok ${title}`),
      name,
    )
  }
})

test('lines add up, leave other files whole, and fail where there is no test', async (t) => {
  const files = { 'helper.js': HELPER, 'a.test.js': SOURCE, 'b.test.js': passing('b') }
  for (const [isolation, run] of await underBoth(files, [
    'a.test.js:5',
    'a.test.js:16',
    'a.test.js:2',
    'b.test.js',
  ])) {
    t.deepEqual(
      ran(run),
      ['ok 5', 'ok 16', 'not ok line 2 of a.test.js is in no test or group', 'ok b'],
      isolation,
    )
    isRed(t, run, /line 2 of a\.test\.js is in no test/, isolation)
  }
})

test('the arguments with a line', (t) => {
  const cwd = project({ 'a.test.js': SOURCE, 'a.test.yml': '' })
  const at = (...names) => takeLines(names.map((name) => `${cwd}/${name}`))
  t.deepEqual(at('a.test.js:5', 'a.test.js').lines, [], 'a file that is also named without one runs whole')
  t.deepEqual(at('a.test.js:99').lines[0].statements, [], 'past the end of the file')
  t.throws(() => at('gone.js:1'), /gone\.js:1 names a line, but there is no file/)
  t.throws(() => at('a.test.yml:1'), /only works in JavaScript and TypeScript/)
  const outermost = (source, line) => statementsAt(source, false, line)[0]
  t.deepEqual(
    outermost('a()\r\ntest<Context>(`\r\n`, () => {\r\n})\r\nb()', 3),
    { start: [2, 1], end: [4, 2], rank: 1 },
    'CRLF and types',
  )
  t.end()
})

test('-t and -u are short for --grep and --update-snapshots', async (t) => {
  const cwd = project({
    'a.test.js': cjs(`
      test('one', () => expect(1).toMatchSnapshot())
      test('two', () => {})`),
    '__snapshots__/a.test.js.snap': '// Jest Snapshot v1\n\nexports[`one 1`] = `0`;\n',
  })
  const run = await tapwright(cwd, ['--isolation', 'none', '-t', 'one', '-u'])
  t.deepEqual(run.lines, ['ok one', 'skip two'])
  t.match(read(cwd, '__snapshots__/a.test.js.snap'), /= `1`/)
})

test('under a debugger, no time limit ends a test or a file', async (t) => {
  const cwd = project({
    'a.test.js': cjs(`
      const pause = () => new Promise((resolve) => setTimeout(resolve, 50))
      if (process.env.ATTACH) require('node:inspector').open(0)
      test.timeout = 1
      beforeAll(pause)
      test('waits', pause)
      require('tapwright/tape')('waits in tape', { timeout: 1 }, pause)`),
  })
  write(
    cwd,
    'jobs.js',
    "module.exports = { jobs: 2, plugins: [{ name: 'jobs', setup: ({ configs }) => console.log(configs.jobs) }] }",
  )
  const inspected = await tapwright(cwd, ['--inspect=0', '--timeout', '1', '--config', 'jobs.js'])
  isGreen(t, inspected, '--inspect')
  t.deepEqual(inspected.logs, ['1'], 'it runs one file at a time, since they share the port')
  isGreen(
    t,
    await tapwright(cwd, ['--timeout', '1', '--isolation', 'none'], {
      env: { VSCODE_INSPECTOR_OPTIONS: '{}' },
    }),
    "an editor's variable",
  )
  isGreen(t, await node(['a.test.js'], { cwd, env: { ATTACH: 'yes' } }), 'an inspector that is opened later')
  isRed(t, await node(['a.test.js'], { cwd }), /timed out after 1 ms/, 'without one')
})
