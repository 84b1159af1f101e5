const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { project } = require('../../../support/programs.js')
const { ISOLATIONS, cjs, esm, failing, passing, read, tapwright, until } = require('../../../cli/support.js')
const { POSIX, watching, write } = require('../../../cli/watching.js')

test('--watch runs the files that a change may bear on', POSIX, async (t) => {
  const cwd = project({
    'tapwright.config.js': "require('./shared.js'); module.exports = { include: '*.test.*' }",
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    'shared.js': '',
    'src/index.ts': "export * from './value.js'",
    'src/value.ts': 'export const value = 1',
    'fixtures/data.json': '1',
    'a.test.ts': esm("import { value } from '@/index'; test('a', () => expect(value).toBe(1))"),
    'b.test.js': cjs(
      "require('./shared.js'); test('b', () => expect(require('fs').readFileSync('fixtures/data.json', 'utf8')).toBe('1'))",
    ),
  })
  const computed = cjs("test('c', () => expect(require(['.', 'shared.js'].join('/'))).toEqual({}))")
  const changes = [
    { file: 'src/value.ts', text: 'export const value = 1 // edited', runs: ['ok a'] },
    { file: 'c.test.js', text: computed, runs: ['ok c'] },
    { file: 'fixtures/data.json', text: '1', runs: ['ok b'] },
    { file: 'shared.js', text: '// for the config too', runs: ['ok a', 'ok b', 'ok c'] },
    { file: 'new/unused.js', text: '', runs: ['skip all files'] },
  ]
  const run = await watching(
    cwd,
    changes.map(({ file, text }) => write.bind(null, cwd, file, text)),
  )
  t.deepEqual(run.rounds, [['ok a', 'ok b'], ...changes.map(({ runs }) => runs)])
  t.equal(run.signal, 'SIGINT')
})

test('a file that failed runs again with each change, until it passes', POSIX, async (t) => {
  for (const isolation of ISOLATIONS) {
    const cwd = project({ 'bad.test.js': failing('bad'), 'good.test.js': passing('good') })
    const saveGood = () => write(cwd, 'good.test.js', passing('good'))
    const steps = [saveGood, () => write(cwd, 'bad.test.js', passing('bad')), saveGood]
    const { rounds } = await watching(cwd, steps, ['--isolation', isolation])
    t.deepEqual(
      rounds,
      [['not ok bad', 'ok good'], ['not ok bad', 'ok good'], ['ok bad'], ['ok good']],
      isolation,
    )
  }
})

test('a change is not forgotten while the config is broken', POSIX, async (t) => {
  const cwd = project({ 'a.test.js': passing('a'), 'b.test.js': passing('b') })
  const breakBoth = () => {
    write(cwd, 'tapwright.config.js', 'not JavaScript')
    write(cwd, 'a.test.js', failing('a'))
  }
  const steps = [breakBoth, () => fs.rmSync(path.join(cwd, 'tapwright.config.js'))]
  const { rounds } = await watching(cwd, steps, ['--isolation', 'none'])
  t.deepEqual(rounds.slice(1), [['not ok the run could not start'], ['not ok a', 'ok b']])
})

test('--watch comes to rest when the tests write source files', POSIX, async (t) => {
  const writing = (statements) => cjs(`const fs = require('fs'); test('a', () => { ${statements} })`)
  const cases = [
    {
      name: 'new files, data, and a file that stays the same',
      files: {
        'same.js': '1',
        'a.test.js': writing(`fs.writeFileSync('same.js', '1')
          for (const name of ['out.js', 'out.json', process.pid + '.js']) fs.writeFileSync(name, '' + process.pid)`),
      },
      runs: 1,
    },
    {
      name: 'a file that was there, and differs each time',
      files: {
        'out.js': '',
        'a.test.js': writing("require('./out.js'); fs.writeFileSync('out.js', '' + process.pid)"),
      },
      runs: 3,
    },
  ]
  for (const { name, files, runs } of cases) {
    const cwd = project(files)
    const run = await watching(cwd, [() => write(cwd, 'a.test.js', files['a.test.js'])])
    t.equal(run.rounds.length, runs + 1, `${name}: the later save costs one run`)
    t.equal(/out\.js changed during 3 runs in a row/.test(run.stderr), runs === 3, name)
  }
})

test('--watch does not lose an edit that is made during a run', POSIX, async (t) => {
  const cwd = project({
    'value.js': 'module.exports = 1',
    'a.test.js': passing('a'),
    'b.test.js': passing('b'),
  })
  const slow = cjs(`const fs = require('fs'), value = require('./value.js')
    test('a', async () => {
      fs.writeFileSync('started.txt', 'yes')
      while (!fs.readFileSync('value.js', 'utf8').includes('2')) await new Promise((go) => setTimeout(go, 20))
      expect(value).toBe(2)
    })`)
  const edit = async () => {
    write(cwd, 'a.test.js', slow)
    await until(() => read(cwd, 'started.txt'))
    write(cwd, 'value.js', 'module.exports = 2')
  }
  t.deepEqual((await watching(cwd, [edit])).rounds, [['ok a', 'ok b'], ['not ok a'], ['ok a']])
})

test(
  'on Windows, --watch leaves it to the console to stop a run, so that plugins tear down',
  POSIX,
  async (t) => {
    // A console sends Ctrl-C to every process, and there `kill` always ends one outright.
    const cwd = project({
      'windows.cjs': `Object.defineProperty(process, 'platform', { value: 'win32' })
      require('child_process').ChildProcess.prototype.kill = function () { process.kill(this.pid, 'SIGKILL') }`,
      'tapwright.config.js': `const { writeFileSync } = require('fs')
      const teardown = () => new Promise((go) => setTimeout(go, 100)).then(() => writeFileSync('down.txt', 'yes'))
      const setup = () => new Promise(() => { writeFileSync('pid.txt', '' + process.pid); setInterval(() => {}, 1000) })
      module.exports = { plugins: [{ name: 'slow', setup, teardown }] }`,
    })
    const onStart = async (child) => {
      const round = await until(() => read(cwd, 'pid.txt'))
      for (const pid of [child.pid, Number(round)]) process.kill(pid, 'SIGINT')
    }
    await tapwright(cwd, ['--watch'], { onStart, env: { NODE_OPTIONS: '--require ./windows.cjs' } })
    t.equal(read(cwd, 'down.txt'), 'yes')
  },
)
