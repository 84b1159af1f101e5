// `--update-snapshots` changes only the entries of tests that ran and were meant to pass.
const test = require('tape')
const { read, tapwright } = require('../../cli/support.js')
const { isGreen, isRed } = require('../../support/programs.js')
const { PRELUDE, SNAP, suite } = require('./support.js')

const HEADER = '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html'
const snapFile = (entries) =>
  `${[HEADER, ...Object.entries(entries).map(([key, text]) => `exports[\`${key}\`] = \`${text}\`;`)].join('\n\n')}\n`

test('a test that is marked as failing keeps its snapshots', async (t) => {
  const source = `
    const { test: { failing } } = require('tapwright/jest')
    failing('in the file', () => expect(2).toMatchSnapshot())
    failing('inline', () => expect(2).toMatchInlineSnapshot('3'))
    failing('throws first', () => {
      JSON.parse('{')
      expect(2).toMatchSnapshot('a hint')
    })`
  const wanted = { 'in the file 1': 3, 'throws first > a hint 1': 3 }
  const project = suite(source, { [SNAP]: snapFile({ 'gone 1': 1, ...wanted }) })
  isGreen(t, await project.update())
  t.equal(project.read(SNAP), snapFile(wanted), 'only the entry of no test is removed')
  t.equal(project.read('test.js'), PRELUDE + source, 'the inline snapshot stays')
})

test('where tests share a name, nothing is written unless all of them passed', async (t) => {
  const stored = { 'one name 1': '"red"', 'one name 2': '"green"', 'one name 3': '"blue"' }
  const CASES = {
    'a row that throws': `test.each(['red', 'green', 'blue'])('one name', (colour) => {
        if (colour === 'red') throw new Error('broken')
        expect(colour).toMatchSnapshot()
      })
      test('other', () => expect(1).toMatchSnapshot())`,
    '.only on the second': `test('one name', () => expect('red').toMatchSnapshot())
      test.only('one name', () => expect('green').toMatchSnapshot())
      test.only('other', () => expect(1).toMatchSnapshot())`,
    'a later one that is skipped': `test('one name', () => ['red', 'more'].forEach((one) => expect(one).toMatchSnapshot()))
      test.skip('one name', () => expect('green').toMatchSnapshot())
      test('other', () => expect(1).toMatchSnapshot())`,
  }
  for (const [name, source] of Object.entries(CASES)) {
    const project = suite(source, { [SNAP]: snapFile(stored) })
    isRed(t, await project.update(), /several tests have this name/, name)
    t.equal(
      project.read(SNAP),
      snapFile({ ...stored, 'other 1': 1 }),
      `${name}: just the other test's is written`,
    )
  }
})

test('a test that is declared late keeps its entry where files share a process', async (t) => {
  const stored = snapFile({ 'first 1': 1, 'late 1': 2 })
  const run = await tapwright(
    {
      'a.test.js': `${PRELUDE}
        test('first', () => expect(1).toMatchSnapshot())
        new Promise((resolve) => setTimeout(resolve, 30)).then(() => test('late', () => expect(2).toMatchSnapshot()))`,
      '__snapshots__/a.test.js.snap': stored,
    },
    ['--isolation', 'none', '--update-snapshots'],
  )
  isGreen(t, run)
  t.deepEqual([run.logs, read(run.cwd, '__snapshots__/a.test.js.snap')], [[], stored], 'nothing is changed')
})

test('a test in a worker thread keeps its entry, and can write one', async (t) => {
  const project = suite(
    `const { isMainThread, Worker } = require('node:worker_threads')
    if (isMainThread) {
      new Worker(__filename)
      test('main', () => expect(1).toMatchSnapshot())
    } else {
      test('kept', () => expect(2).toMatchSnapshot())
      test('new', () => expect(3).toMatchSnapshot())
    }`,
    { [SNAP]: snapFile({ 'kept 1': 2 }) },
  )
  isGreen(t, await project.update())
  t.equal(
    project.read(SNAP),
    snapFile({ 'kept 1': 2, 'main 1': 1, 'new 1': 3 }),
    'both threads have their entries',
  )
})

test('comments in a .snap file stay where they are', async (t) => {
  const lines = (...middle) =>
    [HEADER, '/* eslint-disable */', '', ...middle, '', '// The end.', ''].join('\n')
  const project = suite(
    "for (const name of ['a', 'b', 'd']) test(name, () => expect(name).toMatchSnapshot())",
    {
      [SNAP]: lines(
        '// About a.',
        'exports[`a 1`] = /* old */ `"x"`; // Checked.',
        '// About c.',
        'exports[`c 1`] = `"c"`;',
        '',
        "exports['d 1'] = '\"d\"'",
      ),
    },
  )
  isGreen(t, await project.update())
  const wanted = lines(
    '// About a.',
    'exports[`a 1`] = /* old */ `"a"`; // Checked.',
    '',
    'exports[`b 1`] = `"b"`;',
    '// About c.',
    '',
    "exports['d 1'] = '\"d\"'",
  )
  t.equal(project.read(SNAP), wanted, 'only the entries change')
})

test('the async context shows in no snapshot, name or comparison', async (t) => {
  const { run } = suite(`
    const jest = require('tapwright/jest')
    test('a spy that resolves', () => {
      const load = spy().mockResolvedValue(1)
      load()
      expect(load.mock.results[0].value).toMatchInlineSnapshot('Promise {}')
      expect(() => expect(load).toMatchInlineSnapshot('')).toThrow(
        expect.objectContaining({ actual: expect.stringMatching(/"value": Promise \\{\\},\\s+\\},\\s+\\],\\s+\\}$/) }),
      )
    })
    test('a copy of its properties', () => {
      expect(Object.assign(Promise.resolve(), { id: 1 })).toMatchObject({ ...Promise.resolve(), id: 1 })
      expect({ ...Promise.resolve() }).toEqual({})
    })
    describe('names', () => jest.test.each([[Promise.resolve(1), Promise.resolve(2)]])('%p %O', () => {}))`)
  const result = await run()
  isGreen(t, result)
  t.match(result.lines[2], /^ok Promise \{\} Promise \{(?:\\n|\s)+2(?:\\n|\s)+\}$/, 'the name of a row')
})

test('under --strict-checks, a snapshot that holds for any value is red', async (t) => {
  const { run } = suite(`
    class Secret {
      #value = 1
      reveal() { return this.#value }
    }
    class Shown extends Secret {
      toJSON() { return this.reveal() }
    }
    test('a promise', () => expect(Promise.resolve(1)).toMatchInlineSnapshot('Promise {}'))
    test('promises', () => expect([Promise.resolve(1)]).toMatchInlineSnapshot('[\\n  Promise {},\\n]'))
    test('private state', () => expect(new Secret()).toMatchInlineSnapshot('Secret {}'))
    test('toJSON', () => expect(new Shown()).toMatchInlineSnapshot('1'))
    test('no state', () => expect(new (class Empty {})()).toMatchInlineSnapshot('Empty {}'))`)
  const strict = await run('--strict-checks')
  t.deepEqual(
    strict.lines,
    ['not ok a promise', 'not ok promises', 'not ok private state', 'ok toJSON', 'ok no state'],
    'the verdicts',
  )
  isRed(t, strict, /an await is missing/)
  isRed(t, strict, /shows no #private state/)
})
