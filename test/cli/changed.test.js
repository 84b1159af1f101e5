// The rules by which `--changed` and `--watch` choose files, and that recording is out of a test's sight.
const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { choose } = require('../../dist/cli/watch/choose.js')
const { Observer } = require('../../dist/cli/watch/recorder.js')
const { node, project } = require('../support/programs.js')
const { repository } = require('./repository.js')
const { cjs, passing, tapwright } = require('./support.js')
const { POSIX, watching, write } = require('./watching.js')

/** Makes a project with no records, and gives the function that says which of its tests a change reaches. */
function chooserFor(files, inputs = {}) {
  const cwd = project(files)
  const pathOf = (name) => path.join(cwd, name)
  const titles = Object.keys(files).filter((name) => name.includes('.test.'))
  const tracked = new Set(
    Object.keys(files).flatMap((name) => (name.startsWith('build/') ? [] : pathOf(name))),
  )
  const all = { cwd, preloads: [], ...inputs, configs: (inputs.configs ?? []).map(pathOf) }
  return (...changed) => [
    ...choose(titles, {
      inputs: all,
      settings: '',
      changes: { changed: changed.map(pathOf), tracked },
      pathOf,
    }),
  ]
}

test('after a change to the settings of a tool, every file runs', (t) => {
  const reachedBy = chooserFor(
    { 'a.test.js': '', 'my.config.js': "require('./helper.js')", 'helper.js': '', 'setup.js': '' },
    { configs: ['my.config.js'], preloads: ['./setup.js'], rerunTriggers: ['**/scripts/*.js'] },
  )
  t.deepEqual(reachedBy('unused.js'), [], 'not after a change to other code')
  const files = [
    'babel.config.js',
    '.babelrc.js',
    'my.config.js',
    'helper.js',
    'setup.js',
    'scripts/build.js',
  ]
  for (const file of files) t.deepEqual(reachedBy(file), ['a.test.js'], file)
  t.end()
})

test('a file without a record runs unless its imports rule the change out', (t) => {
  const MAY_USE_MORE = {
    'fs.test.js': "require('node:fs')",
    'process.test.js': "import { exec } from 'child_process'",
    'builtin.test.js': "process.getBuiltinModule('fs')",
    'computed.test.js': 'require(process.env.MODULE)',
    'missing.test.js': "require('./gone.js')",
    'package.test.js': "require('reader')",
    'pages.test.js': "require('tapwright/dom')",
    'ignored.test.js': "require('./build/out.js')",
    'page.test.html': '',
  }
  const reachedBy = chooserFor({
    ...MAY_USE_MORE,
    'closed.test.js': "require('tapwright'); require('node:path'); require('pure'); require('./lib.js')",
    'lib.js': '',
    '__mocks__/lib.js': "require('../for-mock.js')",
    'for-mock.js': '',
    'build/out.js': '',
    'node_modules/pure/index.js': "require('node:util')",
    'node_modules/reader/index.js': "require('./inner.js')",
    'node_modules/reader/inner.js': "require('node:fs')",
  })
  t.deepEqual(reachedBy(), [], 'no change')
  t.deepEqual(reachedBy('unused.js'), Object.keys(MAY_USE_MORE), 'code that nothing imports')
  for (const file of ['lib.js', 'for-mock.js', '__mocks__/deleted.js', '__snapshots__/closed.test.js.snap'])
    t.ok(reachedBy(file).includes('closed.test.js'), file)
  t.end()
})

test('under a config of Jest, imports are also followed as in a browser', (t) => {
  const reachedBy = chooserFor(
    {
      'package.json': JSON.stringify({
        imports: { '#store': { browser: './web.js', default: './node.js' } },
      }),
      'a.test.js': "require('#store')",
      'web.js': '',
      'node.js': '',
    },
    { rules: [{}] },
  )
  t.deepEqual([reachedBy('web.js'), reachedBy('other.js')], [['a.test.js'], []])
  t.end()
})

test('a record that no longer tells the whole truth hides nothing', async (t) => {
  const { cwd, commit, run } = repository({
    'build/out.txt': '',
    'which.txt': 'first.txt',
    'first.txt': '',
    'second.txt': '',
    'a.test.js': cjs(`
      const { readFileSync } = require('node:fs')
      test('one', () => expect(process.env.FAIL).toBe(undefined))
      test('two', () => {
        readFileSync('build/out.txt')
        readFileSync(readFileSync('which.txt', 'utf8'))
        // A person saves the file after the test has read it.
        if (process.env.SAVE) require('node:fs').utimesSync('build/out.txt', 0, 0)
      })`),
  })
  const runsAgain = async (name, ...flags) => t.deepEqual(await run('--changed', ...flags), ['a'], name)
  await tapwright(cwd, [], { env: { FAIL: 'yes' } })
  await runsAgain('it has failed, though nothing has changed')

  write(cwd, 'build/out.txt', 'rebuilt')
  const rebuilt = await tapwright(cwd, ['--changed'], { env: { SAVE: 'yes' } })
  t.deepEqual(rebuilt.lines, ['ok one', 'ok two'], 'a file that git ignores has changed')
  await runsAgain('a file changed while the test ran')

  write(cwd, 'which.txt', 'second.txt')
  commit()
  write(cwd, 'second.txt', 'changed')
  await runsAgain('a commit has made it read another file', '--grep', 'one')
  await runsAgain('a filter had left out the test that reads the file')

  commit()
  write(cwd, 'new.txt', '')
  t.deepEqual(await run('--changed'), [], 'a record that holds shows that a new file does not matter')
  await runsAgain('under other settings it does not', '--node-arg=--no-warnings')

  const store = path.join(cwd, 'node_modules/.cache/tapwright/uses')
  write(store, fs.readdirSync(store)[0], '{"texts":[],"files":[["a.test.js","",0,[1]]]}')
  await runsAgain('nor does a damaged one', '--isolation', 'none')
})

test('starting a process counts as using anything', (t) => {
  const kinds = []
  const observer = new Observer((kind) => kinds.push(kind))
  spawnSync('git', ['--version'])
  observer.stop()
  t.deepEqual(kinds, ['anything'])
  t.end()
})

test('--watch overlooks the temporary file through which an editor saves', POSIX, async (t) => {
  const cwd = project({
    'lib.js': '',
    'a.test.js': cjs("test('a', () => void require('./lib.js'))"),
    'b.test.js': passing('b'),
  })
  const save = () => {
    write(cwd, 'sedX1y2Z3', '// edited')
    fs.renameSync(path.join(cwd, 'sedX1y2Z3'), path.join(cwd, 'lib.js'))
  }
  // Without records, a change to a file that is no code would run everything.
  const { rounds, stderr } = await watching(cwd, [save], ['--isolation', 'none'])
  t.deepEqual(rounds[1], ['ok a'])
  t.deepEqual(stderr.match(/\S+ changed/g), ['lib.js changed'])
})

test('a recorded file sees the same process as one that runs alone', async (t) => {
  const cwd = project({
    'a.test.js': cjs(`
      const fs = require('node:fs')
      const describeAll = (holder) =>
        Object.entries(holder).map(([key, value]) => (typeof value === 'function' ? [value.name, value.length, String(value)] : key))
      const stackOf = (fn) => {
        try {
          fn()
        } catch (error) {
          return error.stack.split('\\n').slice(0, 4)
        }
      }
      test('looks', () => {
        const seen = {
          functions: [fs, fs.promises, require('node:child_process'), require('node:module')].map(describeAll),
          flags: process.execArgv.filter((flag) => !flag.startsWith('--test-reporter')),
          variables: Object.keys(process.env).sort(),
          globals: Reflect.ownKeys(globalThis).map(String),
          ofProcess: Reflect.ownKeys(process).map(String),
          listeners: process.eventNames().map((name) => [String(name), process.listenerCount(name)]),
          modules: Object.keys(require.cache),
          stack: stackOf(() => fs.readFileSync('missing.txt')),
        }
        fs.writeFileSync(process.env.SEEN, JSON.stringify(seen))
      })`),
  })
  await node(['a.test.js'], { cwd, env: { SEEN: 'alone.json' } })
  await tapwright(cwd, [], { env: { SEEN: 'recorded.json' } })
  const [alone, recorded] = ['alone', 'recorded'].map((name) => require(path.join(cwd, `${name}.json`)))
  for (const key of Object.keys(alone)) t.deepEqual(recorded[key], alone[key], key)
  const store = path.join(cwd, 'node_modules/.cache/tapwright/uses')
  t.match(
    fs.readFileSync(path.join(store, fs.readdirSync(store)[0]), 'utf8'),
    /missing\.txt/,
    'it was recorded',
  )
})
