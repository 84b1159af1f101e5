// Ways in which the command could lose a test, or take output for a result.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { isGreen, isRed, project } = require('../support/programs.js')
const { POSIX, cjs, esm, failing, passing, printing, tapwright, underBoth } = require('./support.js')

const FOREVER = 'setInterval(() => {}, 1000);'
const PAUSE = 'await new Promise((resolve) => setTimeout(resolve, 1000));'

test('--force-exit waits for the tests that follow a pause at the top level', async (t) => {
  const late = "test('late', () => expect(1).toBe(2))"
  const run = await tapwright(
    {
      'a.test.mjs': esm(`${FOREVER} test('a', () => {}); ${PAUSE} ${late}`),
      'b.test.js': cjs(`${FOREVER} test('b', () => {}); (async () => { ${PAUSE} ${late} })()`),
      'c.test.js': cjs("setTimeout(() => {}, 600000); test('c', () => {})"),
    },
    ['--force-exit', '--jobs', '3'],
  )
  t.deepEqual(run.lines, ['ok a', 'not ok late', 'ok b', 'not ok late', 'ok c'])
})

test('every name with .test. or .spec. is found, and what is no test fails nothing', async (t) => {
  const files = {
    'a.test.js': passing('a'),
    'b.test.e2e.js': failing('b'),
    'c.spec.node.slow.mjs': esm("test('c', () => {})"),
    'd.test.utils.js': "console.log('ok'); module.exports = 1",
    'e.test.js.snap': 'broken',
    'e.test.js.map': 'broken',
    'e.test.d.ts': 'broken',
    'e.test.expected.json': '{ "html": 1 }',
    'e.test.data.yml': 'users: []',
    'e.spec.html': '<h1>A specification</h1>',
  }
  for (const [isolation, run] of await underBoth(files)) {
    const lines = run.lines.filter((line) => !line.startsWith('skip'))
    t.deepEqual(lines, ['ok a', 'not ok b', 'ok c'], isolation)
  }
  const folder = await tapwright({ 'test/a.js': passing('a'), 'test/b.test.utils.js': '' }, ['test'])
  t.equal(folder.lines[0], 'ok a', 'a helper does not hide the scripts of a folder')
})

test('a folder whose name looks like a glob counts by that name', async (t) => {
  const home = project({
    '(site)/app/(main)/a.test.js': passing('group'),
    '(site)/app/main/a.test.js': passing('plain'),
    '(site)/app/[id]/a.test.js': passing('slug'),
    '(site)/app/i/a.test.js': passing('letter'),
    '(site)/skip.config.js': "module.exports = { exclude: ['app/(main)/**', 'app/[id]'] }",
  })
  const cwd = path.join(home, '(site)')
  const found = async (...args) => (await tapwright(cwd, ['--isolation', 'none', ...args])).lines
  t.deepEqual(await found('app/(main)/*.test.js'), ['ok group'])
  t.deepEqual(await found('**/(main)/*.test.js', path.join(cwd, 'app/[id]/*.js')), ['ok group', 'ok slug'])
  t.deepEqual(await found('--config', 'skip.config.js'), ['ok letter', 'ok plain'])
  t.deepEqual(await found('app/(main|i)/*.js'), ['ok letter', 'ok plain'])
})

test('only a whole word is a directive', async (t) => {
  const names = ['channel #skipper', 'a # todos', 'b # skip-list', 'issue#todo']
  const lines = [...names, 'c # TODO later', 'd # SKIPPED', 'e #skip: why'].map(
    (name, at) => `not ok ${at + 1} ${name}`,
  )
  const run = await tapwright({ 'a.tap': `TAP version 13\n${lines.join('\n')}\n1..7\n` }, ['a.tap'])
  t.deepEqual(
    run.lines.map((line) => /^(?:not ok|skip)/.exec(line)?.[0]),
    [...Array(4).fill('not ok'), ...Array(3).fill('skip')],
  )
  t.equal(run.failures[0].name, 'channel \uff03skipper')
})

test('output that looks like a verdict is no point', async (t) => {
  const talk = "console.log('ok'); console.log('not ok to use defaults');"
  const run = await tapwright({
    'a.test.js': `${talk} require('node:test')('a', async () => { await new Promise(setImmediate); ${talk} })`,
    'b.test.js': `${talk} console.log('1..1'); ${passing('b')}`,
    'c.test.js': `${talk} require('tape')('c', (t) => { console.log('ok'); t.pass('c'); t.end() })`,
    'd.test.js': printing('TAP version 13\nok\nok 2\nok\n1..3\n'),
  })
  isGreen(t, run)
  t.equal(run.points.length, 6)
  t.equal(run.logs.filter((line) => line === 'not ok to use defaults').length, 4)
})

test('a whole document before the first declaration still counts', async (t) => {
  const run = await tapwright({
    'a.test.js': printing('TAP version 13\nnot ok 1 first\n1..1\n') + passing('a'),
  })
  t.deepEqual(run.lines, ['not ok first', 'ok a'])
})

test('a child that writes to /dev/stdout costs no result and no output', POSIX, async (t) => {
  const echo = (word) =>
    `require('child_process').execSync('echo ${word} > /dev/stdout', { stdio: 'inherit' })`
  const run = await tapwright({
    'a.test.js': cjs(
      `test('a', () => {}); test('b', () => { ${echo('one')} }); test('c', () => { ${echo('two')} })`,
    ),
  })
  isGreen(t, run)
  t.match(run.stdout, /ok 1 a\n\| one\nok 2 b\n\| two\nok 3 c\n/)
})

test('a test is never taken for a fault of its process, whatever its name', async (t) => {
  const run = await tapwright({
    'a.test.js': `${failing('exit code 2')};test('no tests were declared', () => {})`,
  })
  t.deepEqual(run.lines, ['not ok exit code 2', 'ok no tests were declared'])
})

test('a reporter gets the same events under both isolations, with each duration', async (t) => {
  const files = {
    'a.test.js': cjs(`describe('# skip\\ta', () => {
      test('waits\\n# TODO', () => new Promise((resolve) => setTimeout(resolve, 60)))
      test('logs', (t) => { console.log('\\u001b[1mnot ok'); t('{===}', new Map([[1, 2]]), new Map()) })
      test.todo('later')
    })`),
    'tapwright.config.js': `const log = (type) => ({ durationMs, files, ...rest }) =>
        console.log(JSON.stringify([type, rest, type === 'onPoint' && rest.name.startsWith('waits') && durationMs >= 50]))
      module.exports = { reporter: Object.fromEntries(['onFileStart', 'onPoint', 'onLog', 'onFileResult', 'onRunResult'].map((type) => [type, log(type)])) }`,
  }
  const [[, apart], [, together]] = await underBoth(files)
  const events = ({ stdout }) =>
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
  t.deepEqual(events(apart), events(together))
  t.deepEqual(events(apart)[1], [
    'onPoint',
    { file: 'a.test.js', heading: '# skip\ta', name: 'waits\n# TODO' },
    true,
  ])
  t.deepEqual(events(apart)[3][1].place, { file: 'a.test.js', line: 3, column: 61 })
})

test('a plugin that reads stdout still gets TAP there', async (t) => {
  const cwd = project({
    'a.test.js': `console.log('before');${failing('a')}`,
    'tapwright.config.js': `module.exports = { plugins: [{ name: 'tee', onTestProcess: (child) => child.stdout.pipe(require('fs').createWriteStream('seen')) && undefined }] }`,
  })
  const run = await tapwright(cwd)
  isRed(t, run, /expected 2, got 1/)
  t.deepEqual([run.lines, run.logs], [['not ok a'], ['before']])
  t.match(fs.readFileSync(path.join(cwd, 'seen'), 'utf8'), /^before\nTAP version 13\n[\s\S]*not ok 1 a/)
})
