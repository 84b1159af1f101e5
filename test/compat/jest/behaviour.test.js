// What `--jest` and `--vitest` change about tests, hooks and snapshots. test/slow holds the same projects to the real tools.
const test = require('tape')
const { read, tapwright } = require('../../cli/support.js')
const { isGreen, isRed, project } = require('../../support/programs.js')
const { REFUSED_BY_JEST, projectFor } = require('./cases/projects.js')

const VITEST_HEADER = '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n'
const manifestFor = (version) =>
  JSON.stringify({ type: 'module', devDependencies: { vitest: `^${version}` } })

/** Runs some files of the project for a version of a tool, in one process. */
const runFiles = (tool, version, names, env) =>
  tapwright(projectFor(tool, version), [`--${tool}`, '--isolation', 'none', ...names], { env })

const namesOfFailures = (run) => run.failures.map(({ name }) => name)
const messageOf = (run, name) => run.failures.find((point) => point.name === name)?.diag.message

test('what Jest refuses is red, and a test that fails is one point', async (t) => {
  const run = await runFiles('jest', 30, ['tests.test', 'done.test'])
  t.deepEqual(namesOfFailures(run), [
    'is async and takes done',
    'takes done and returns a timer',
    'declares a hook',
    'declares a test',
    'returns a number',
    'fails again after its time limit',
    'fails with its hooks',
    'is not run',
    'is not run either',
    'asks for one check, and makes it',
  ])
  t.match(messageOf(run, 'is not run either'), /^a beforeAll hook failed: Error: no database/)
  t.ok(
    run.logs.includes('"fails with its hooks" also failed: Error: second hook'),
    'the other errors are notes',
  )
})

test('each file that Jest refuses as a whole has a failure that says why', async (t) => {
  const run = await runFiles('jest', 30, [...Object.keys(REFUSED_BY_JEST), 'obsolete', 'skipped'])
  t.deepEqual(
    run.failures.map(({ diag }) => diag.message.split(':')[0]),
    [
      'the function of a describe must not be async or return anything, but it returned a promise',
      'a group has a hook, but no test',
      'a hook cannot be declared once the tests have started',
      'a function must follow the name, but undefined does',
      'no test uses the stored snapshots "keeps one snapshot 2"',
      '.todo takes only a name',
    ],
  )
})

test("Vitest's rules for tests, fixtures and the process", async (t) => {
  const run = await runFiles(
    'vitest',
    4,
    ['tests.test', 'vitest.test', 'fixtures', 'options-last', 'obsolete'],
    { CI: '1' },
  )
  t.deepEqual(namesOfFailures(run), [
    'obsolete.test.js has obsolete snapshots',
    'has its options last',
    'declares a test',
    'fails again after its time limit',
    'fails with its hooks',
    'beforeAll hook',
    'asks for any check, and makes none',
    'red: two soft checks fail',
    'red: the file holds another text',
    'red: keeps the limit that it was declared with',
  ])
  t.ok(run.lines.includes('skip is not run either'), 'a beforeAll that fails skips its tests')
  t.ok(run.logs.includes('closed after open,afterAll'), "a fixture for the file ends after the file's hooks")
})

test('errors and spies follow the version of Vitest', async (t) => {
  const [two, three, five] = await Promise.all(
    [2, 3, 5].map((version) => runFiles('vitest', version, ['matchers'])),
  )
  const verdicts = (name) => [two, three, five].map((run) => run.lines.includes(`ok ${name}`))
  t.deepEqual(verdicts('with another code'), [true, false, false])
  t.deepEqual(verdicts('of another class'), [true, false, true])
  t.deepEqual(verdicts('with an empty text'), [false, false, true])
  t.deepEqual(verdicts('an async check that is not awaited'), [true, true, false])
  t.deepEqual(verdicts('a reset keeps the first implementation'), [false, true, true])
  t.deepEqual(verdicts('an arrow function answers new'), [true, true, false])
})

test('a project that names no version keeps what later versions have removed', async (t) => {
  const cwd = project(
    {
      'package.json': '{}',
      'a.test.js': `
        test('uses an old name', () => {
          expect(jest.fn()).not.toBeCalled()
        })`,
    },
    { bare: true },
  )
  isGreen(t, await tapwright(cwd, ['--jest']))
})

test('snapshots that 0.3.0 stored under its own names are found, and an update renames them', async (t) => {
  const snapshots = '__snapshots__/a.test.js.snap'
  const cwd = project({
    'package.json': manifestFor(5),
    'a.test.js': `
      import { describe, expect, test } from 'vitest'
      describe.each([{ unit: 'cm' }])('in $unit', () => {
        test.for([{ side: 'a' }])('side $side', () => expect(Number(process.env.LENGTH)).toMatchSnapshot())
      })`,
    [snapshots]: `${VITEST_HEADER}\nexports[\`in 'cm' > side 'a' 1\`] = \`1\`;\n`,
  })
  const [same, other] = await Promise.all(
    ['1', '2'].map((LENGTH) => tapwright(cwd, ['--vitest'], { env: { LENGTH, CI: '1' } })),
  )
  isGreen(t, same)
  isRed(t, other, /"in 'cm' > side 'a' 1" differs/)
  await tapwright(cwd, ['--vitest', '-u'], { env: { LENGTH: '1' } })
  t.equal(read(cwd, snapshots), `${VITEST_HEADER}\nexports[\`in cm > side a 1\`] = \`1\`;\n`)
})

test('toMatchFileSnapshot writes only in an update, and reads a file as people save it', async (t) => {
  const cwd = project({
    'package.json': manifestFor(4),
    'windows.txt': '\ufeffone\r\ntwo\r\n',
    'a.test.js': `
      import { expect, test } from 'vitest'
      test('is stored', () => expect('one\\ntwo\\n').toMatchFileSnapshot('windows.txt'))
      test('is new', () => expect({ a: 1 }).toMatchFileSnapshot('out/new.txt'))`,
  })
  const first = await tapwright(cwd, ['--vitest'])
  t.deepEqual([first.lines, read(cwd, 'out/new.txt')], [['ok is stored', 'not ok is new'], undefined])
  isGreen(t, await tapwright(cwd, ['--vitest', '-u']))
  t.deepEqual(
    [read(cwd, 'out/new.txt'), read(cwd, 'windows.txt')],
    ['{\n  "a": 1,\n}', '\ufeffone\r\ntwo\r\n'],
  )
})

test('a version that is not followed gets a note, which --strict-checks makes a failure', async (t) => {
  const cwd = project({
    'package.json': manifestFor(6),
    'a.test.js': `
      import { expect, test } from 'vitest'
      test('adds', () => expect(1 + 1).toBe(2))`,
  })
  const note = /has Vitest 6, but Tapwright follows Vitest 2 to 5/
  const [usual, strict] = await Promise.all(
    [[], ['--strict-checks']].map((more) => tapwright(cwd, ['--vitest', ...more])),
  )
  isGreen(t, usual)
  t.match(usual.stdout + usual.stderr, note)
  isRed(t, strict, note)
})
