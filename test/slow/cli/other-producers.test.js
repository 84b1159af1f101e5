const fs = require('node:fs')
const path = require('node:path')
const fc = require('fast-check')
const test = require('tape')
const { Parser } = require('tap-parser')
const { TapStream } = require('../../../dist/cli/tap/stream.js')
const { bin, exec, isGreen, isRed, project } = require('../../support/programs.js')
const { POSIX, cjs, passing, tapwright, underBoth } = require('../../cli/support.js')

const TAPE = `const test = require('tape')
test('group', (t) => {
  t.pass('fine')
  t.deepEqual({ a: [1] }, { a: [2] }, 'deep')
  t.fail('unfinished', { todo: true })
  t.error(new Error('boom'))
  t.end()
})`

const NODE_TEST = `const { describe, it, test } = require('node:test')
const assert = require('node:assert')
describe('outer', () => {
  it('fine', () => {})
  describe('inner', () => {
    it('deep', () => assert.deepStrictEqual({ a: 1 }, { a: 2 }))
    it.skip('skipped')
  })
})
test('parent', async (t) => { await t.test('child', () => {}); throw new TypeError('its own') })`

/** What the reader makes of a text that comes in pieces of `size`. */
function readTap(text, size = 7) {
  const seen = { lines: [], logs: [] }
  const verdict = ({ diagnostic, skip }) =>
    diagnostic ? 'not ok' : skip === undefined ? 'ok' : `skip(${skip})`
  const report = {
    heading() {},
    log: (line) => seen.logs.push(line),
    point: (point) => seen.lines.push(`${verdict(point)} ${point.name}`.trim()),
  }
  const stream = new TapStream(report, 'file')
  const bytes = Buffer.from(text)
  for (let at = 0; at < bytes.length; at += size) stream.push(bytes.subarray(at, at + size))
  return { problem: stream.end(), ...seen }
}

test('tape and node:test files are brought into the dialect', async (t) => {
  const run = await tapwright({ 'a.test.js': TAPE, 'b.test.js': NODE_TEST }, [], {
    env: { NODE_TEST_CONTEXT: 'child-v8' },
  })
  isRed(t, run, /TypeError: its own/)
  t.deepEqual(run.lines, [
    ...['ok fine', 'not ok deep', 'skip unfinished', 'not ok Error: boom'],
    ...['ok fine', 'not ok deep', 'skip skipped', 'ok child', 'not ok parent'],
  ])
  t.deepEqual(run.headings, [
    'a.test.js',
    'group',
    'b.test.js',
    'outer',
    'outer > inner',
    'parent',
    'b.test.js',
  ])
  const [tape, , builtin] = run.failures.map(({ diag }) => diag)
  t.deepEqual([tape.actual, tape.expected], ['{ a: [ 1 ] }', '{ a: [ 2 ] }'])
  t.deepEqual([builtin.actual, builtin.expected], [{ a: 1 }, { a: 2 }])
  t.match(`${tape.at} ${builtin.at}`, /\(a\.test\.js:4:\d+\) .*\(b\.test\.js:6:\d+\)/)
  t.doesNotMatch(run.stdout, /# TODO/)
  for (const reporter of ['tap-difflet', 'tap-spec', 'tap-arc', 'faucet']) {
    const { code, stderr } = await exec(process.execPath, [bin(reporter)], { input: run.stdout })
    t.deepEqual([code > 0, stderr], [true, ''], `${reporter} is red`)
  }
})

test('a program in any language runs if it is executable', POSIX, async (t) => {
  const cwd = project({ 'check.sh': '#!/bin/sh\necho 1..1\necho "ok 1 - $# arguments"' })
  fs.chmodSync(path.join(cwd, 'check.sh'), 0o755)
  t.deepEqual((await tapwright(cwd, ['check.sh', '--bail'])).lines, ['ok 0 arguments'])
})

test('.tap files and stdin are inputs, in whatever form they were saved', async (t) => {
  const text = 'TAP version 13\n# größe\nok 1 é\n1..1\n'
  const utf16 = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')
  const files = {
    'bom.tap': `\ufeff${text}`,
    'le.tap': utf16,
    'be.tap': Buffer.from(utf16).swap16(),
    'a.js': passing('a'),
  }
  for (const [isolation, run] of await underBoth(files, ['*.tap', '-', 'a.js'], { input: text + text })) {
    isGreen(t, run)
    t.deepEqual(run.lines, [...Array(5).fill('ok é'), 'ok a'], `with isolation ${isolation}`)
  }
  for (const [, run] of await underBoth({ 'cut.tap': text.slice(0, -5), 'a.js': passing('a') }, [
    'cut.tap',
    '-',
    'a.js',
  ])) {
    isRed(t, run, /cut\.tap ended without a plan/)
    isRed(t, run, /stdin printed no TAP/)
  }
})

test('a .tap file in a legacy code page keeps its verdicts, with a warning', async (t) => {
  const run = await tapwright({ 'old.tap': Buffer.from('1..1\nok 1 größe\n', 'latin1') }, ['old.tap'])
  isGreen(t, run)
  t.match(run.stderr, /old\.tap has characters that were not saved as UTF-8/)
})

test('the point that keeps failures off a multiple of 256 is counted over the whole run', async (t) => {
  const many = cjs("for (let i = 0; i < 256; i++) test('bad', () => { throw new Error('x') })")
  const run = await tapwright({ 'a.test.js': many, 'b.test.js': many })
  t.deepEqual([run.whole, run.failures.length], [true, 513])
})

test('TAP in all its forms is read', (t) => {
  const cases = [
    ['1..2\nok\nok - b', ['ok', 'ok b']],
    ['ok 1 a\nok 2 b\n1..2\n', ['ok a', 'ok b']],
    ['TAP version 13 \nok 1 a \n1..1 \n', ['ok a']],
    ['1..2\nok 2 b\nok 1 a\n', ['ok b', 'ok a']],
    ['1..0 # SKIP no database\n', ['skip(no database) file']],
    ['1..2\nnot ok 1 a # TODO soon\nok 2 b # skip\n', ['skip(TODO: soon) a', 'skip() b']],
    ['TAP version 14\nok 1 - a \\# b \\\\\n1..1\n', ['ok a # b \\']],
    ['TAP version 14\nok 1 - p {\n    ok 1 - c\n    1..1\n}\n1..1\n', ['ok c']],
    ['TAP version 13\n    not ok 1 c\n    1..1\nok 1 p\n1..1\n', ['not ok c']],
    ['TAP version 13\nprogress\r\u2028\nnot ok 1 a\rb\n1..1\n', ['not ok a\\rb']],
    ['\u001b[32mok\u001b[0m 1 a\n1..1\n', ['ok a']],
    ['1..1\nnot ok 1 a\n  ---\n  : [broken\n  ...\n', ['not ok a']],
    ['1..1\nnot ok 1 a\n  ---\n  expected: &x [*x]\n  actual: 1\n  ...\n', ['not ok a']],
    ['1..1\nnot ok 1 a\n  ---\n  at: "file://host/%"\n  ...\n', ['not ok a']],
  ]
  for (const [text, lines] of cases) {
    const { problem, lines: seen } = readTap(text)
    t.deepEqual([problem, seen], [undefined, lines], JSON.stringify(text))
  }
  t.deepEqual(readTap('ok\n# note\nno endTAP version 13\nok 1 a\n1..1\n'), {
    problem: undefined,
    lines: ['ok a'],
    logs: ['ok', '# note', 'no end'],
  })
  t.end()
})

test('broken TAP never passes', (t) => {
  const cases = [
    ['TAP version 13\n', /without a plan/],
    ['ok 1\n1..1\nnot ok 2 late\n', /"not ok 2 late" outside its plan/],
    ['ok 1\n1..1\nBail out!\n', /outside its plan/],
    ['1..2\nok 1\nok 1\n', /point 1 twice/],
    ['1..3\nok 3\nok 3\nok 1\n', /appears multiple times/],
    ['1..2\nok 1\nok 5\n', /id greater than plan end/],
    ['1..1\nok\nok\n', /planned 1 point but printed 2/],
    ['ok 1\n1..0\n', /planned 0 points but printed 1/],
    ['# Subtest: s\n    1..2\n    ok 1\nok 1 s\n1..1\n', /planned 2 points but printed 1 in the subtest "s"/],
    ['TAP version 13\nok 1\nTAP version 13\nok 1\n1..1\n', /without a plan/],
  ]
  for (const [text, problem] of cases) t.match(readTap(text).problem ?? '', problem, JSON.stringify(text))
  t.end()
})

test('whatever tap-parser calls a failure is one here too', (t) => {
  const lines = [
    'ok',
    'ok 1',
    'ok 2 a',
    'not ok',
    'not ok 2 # TODO',
    '1..1',
    '1..2',
    '1..0',
    '# Subtest: a',
    '# note',
    '| x',
    'Bail out!',
    '  ---',
    '  ...',
    '  a: 1',
    '',
  ]
  const line = fc
    .tuple(fc.constantFrom('', '', '', '    '), fc.constantFrom(...lines))
    .map((parts) => parts.join(''))
  let green = 0
  const property = fc.property(fc.array(line, { maxLength: 6 }), (body) => {
    const text = `TAP version 13\n${body.join('\n')}\n`
    const { problem, lines: points, logs } = readTap(text)
    if (problem || points.some((point) => point.startsWith('not ok'))) return true
    green++
    const passes = (tap) => Parser.parse(tap).find(([event]) => event === 'complete')[1].ok
    // A bare verdict for which the producer's numbers leave no room is a test's own output.
    return (
      passes(text) ||
      passes(text.replace(/^(?:not )?ok\n/gm, (line) => (logs.includes(line.trim()) ? '' : line)))
    )
  })
  t.equal(fc.check(property, { seed: 5, numRuns: 8000 }).counterexample, null)
  t.ok(green > 50, 'enough of the streams were green')
  t.end()
})
