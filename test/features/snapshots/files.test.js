const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { cjs, read, tapwright, underBoth } = require('../../cli/support.js')
const { ROOT, isGreen, isRed, node } = require('../../support/programs.js')
const { PRELUDE, SNAP, suite } = require('./support.js')

const HEADER = '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n'
const entry = (key, text) => `\nexports[\`${key}\`] = \`${text}\`;\n`

test('a snapshot is red until it is written, in each style, and red when it differs', async (t) => {
  const source = (age) => `const user = { name: 'Ada', age: ${age} }
describe('users', () => {
  assert('queue', () => user).toMatchSnapshot()
  test('expect', () => expect(user).toMatchSnapshot('hint'))
  test('operator', (t) => t('toMatchSnapshot', user))
  test('nested', () => expect([user]).toEqual([expect.toMatchSnapshot()]))
  assert('throws', async () => { throw new Error('age ' + user.age) }).toThrowErrorMatchingSnapshot()
})`
  const project = suite(source(36))
  const missing = await project.run()
  isRed(t, missing, /"users > expect > hint 1" is missing.*npx tapwright --update-snapshots test\.js/)
  t.deepEqual([missing.failures.length, project.read(SNAP)], [5, undefined])

  const written = await project.update()
  isGreen(t, written)
  t.equal(written.logs[0], `wrote the snapshot "users > queue 1" to ${path.normalize(SNAP)}`)
  const user = '\n{\n  "age": 36,\n  "name": "Ada",\n}\n'
  const entries = ['expect > hint', 'nested', 'operator', 'queue'].map((key) =>
    entry(`users > ${key} 1`, user),
  )
  t.equal(project.read(SNAP), HEADER + entries.join('') + entry('users > throws 1', '[Error: age 36]'))
  isGreen(t, await project.run())

  project.write('test.js', PRELUDE + source(37))
  const { failures } = await project.run()
  t.equal(failures.filter(({ diag }) => /1" differs/.test(diag.message)).length, 5)
  t.match(failures[0].diag.diff, /- +"age": 37,\n\+ +"age": 36,/)
})

test('unused snapshots go only after a full, green run', async (t) => {
  const stored = HEADER + entry('a 1', '1') + entry('gone 1', '2')
  const project = suite(
    `test('a', () => expect(1).toMatchSnapshot()); test('b', () => expect(process.argv).not.toContain('--fail'))`,
    { [SNAP]: stored },
  )
  const partial = await Promise.all([project.run(), project.update('--grep', 'a'), project.update('--fail')])
  t.equal(project.read(SNAP), stored)
  t.match(partial[1].logs[0], /^kept 1 snapshot that no test used/)
  t.match((await project.update()).logs[0], /^removed the unused snapshot "gone 1"/)
  t.equal(project.read(SNAP), HEADER + entry('a 1', '1'))
})

test('the command keeps files apart, with their serializers, and deletes a file that nothing uses', async (t) => {
  const snapshot = `test('same', () => expect(1).toMatchSnapshot())`
  const files = {
    'a.test.js': cjs(
      `expect.addSnapshotSerializer({ test: (n) => n === 1, serialize: () => 'one' });${snapshot}`,
    ),
    'sub/b.test.js': cjs(snapshot),
    'c.test.js': cjs(`test('plain', () => expect(1).toBe(1))`),
    '__snapshots__/c.test.js.snap': HEADER + entry('plain 1', '1'),
  }
  for (const [isolation, run] of await underBoth(files, ['--update-snapshots'])) {
    isGreen(t, run, isolation)
    const snaps = ['__snapshots__/a', 'sub/__snapshots__/b', '__snapshots__/c']
    t.deepEqual(
      snaps.map((name) => read(run.cwd, `${name}.test.js.snap`)),
      [HEADER + entry('same 1', 'one'), HEADER + entry('same 1', '1'), undefined],
      `with isolation ${isolation}`,
    )
    t.equal(
      run.logs.filter((line) => /^(wrote|removed) /.test(line)).length,
      3,
      `with isolation ${isolation}`,
    )
  }
})

test('text stays text, and a file keeps its mark and line ends, whatever the test mocks', async (t) => {
  const project = suite(
    `for (const name of ['writeFileSync', 'renameSync', 'readFileSync']) spyOn(require('fs'), name).mockImplementation()
test('\`\${a}\\\\\\r', () => { process.chdir('..'); expect('\`\${b}\\\\n\\ud800\\u2028\\0\\n').toMatchSnapshot() })`,
    { [SNAP]: `\ufeff${HEADER.replace('\n', '\r\n')}` },
  )
  isGreen(t, await project.update())
  t.match(project.read(SNAP), /^\ufeff(?:[^\n]*\r\n)+$/)
  isGreen(t, await project.run())
  t.deepEqual(fs.readdirSync(path.join(project.cwd, '__snapshots__')), ['test.js.snap'])
})

test('a damaged file is an error with its line, and is neither run nor replaced', async (t) => {
  const cases = [
    { name: 'code', text: `${HEADER}\nrequire('fs').writeFileSync('ran', '')`, line: 3 },
    { name: 'substitution', text: HEADER + entry('a 1', `\${process.exit(0)}`), line: 3 },
    { name: 'conflict', text: `${HEADER}${entry('a 1', '1')}<<<<<<< HEAD\n`, line: 4 },
    { name: 'cut', text: `${HEADER}\nexports[\`a 1\`] = \`1`, line: 3 },
    { name: 'twice', text: HEADER + entry('a 1', '1') + entry('a 1', '2'), line: 5 },
    { name: 'version', text: HEADER.replace('v1', 'v2'), line: 1 },
  ]
  const snapOf = (name) => `__snapshots__/${name}.test.js.snap`
  const files = cases.flatMap(({ name, text }) => [
    [`${name}.test.js`, cjs(`test('a', () => expect(1).toMatchSnapshot())`)],
    [snapOf(name), text],
  ])
  const run = await tapwright(Object.fromEntries(files), ['--isolation', 'none', '--update-snapshots'])
  for (const { name, text, line } of cases) {
    isRed(t, run, new RegExp(`${name}.test.js.snap:${line}: `), name)
    t.equal(read(run.cwd, snapOf(name)), text, name)
  }
  t.deepEqual([run.failures.length, read(run.cwd, 'ran')], [cases.length, undefined])
})

test('a file that changed during the run is left alone', async (t) => {
  const project = suite(
    `test('a', () => { expect(1).toMatchSnapshot(); require('fs').appendFileSync('${SNAP}', '// mine') })`,
    { [SNAP]: HEADER },
  )
  isRed(t, await project.update(), /cannot write snapshots to .*changed during the run/)
  t.equal(project.read(SNAP), `${HEADER}// mine`)
})

test('.not means "differs", and never writes', async (t) => {
  const stored = HEADER + entry('other 1', '1') + entry('same 1', '1')
  const project = suite(
    `assert('other', () => 2).not.toMatchSnapshot()
test('same', (t) => t('!toMatchSnapshot', 1, undefined, undefined, 'same'))
test('missing', () => expect(1).not.toMatchSnapshot())`,
    { [SNAP]: stored },
  )
  const run = await project.update()
  t.deepEqual(run.lines, ['ok other', 'not ok same', 'not ok missing'])
  isRed(t, run, /expected a value that differs from the snapshot "same 1"/)
  isRed(t, run, /\.not never writes one/)
  t.equal(project.read(SNAP), stored)
})

test("Jest's files are read, and added to, with Jest's names", async (t) => {
  const stored = [
    '// Jest Snapshot v1, https://goo.gl/fbAQLP\n',
    entry('group a\nb: old 1', '\nArray [\n  "\\\\"",\n]\n'),
    entry('group a\\\\nb 2', '"boom"'),
  ].join('')
  const project = suite(
    `describe('group', () => test('a\\nb', () => {
  expect(1).toMatchInlineSnapshot('1')
  expect(() => { throw new Error('boom') }).toThrowErrorMatchingSnapshot()
  expect(['"']).toMatchSnapshot('old')
  expect(1).toMatchSnapshot('then')
}))`,
    { [SNAP]: stored },
  )
  isGreen(t, await project.update())
  t.equal(project.read(SNAP), stored + entry('group a\\\\nb: then 1', '1'))
})

test('the example passes', async (t) => {
  isGreen(t, await node(['examples/snapshots/invoice.test.js', '--strict-checks'], { cwd: ROOT }))
})
