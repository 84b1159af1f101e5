// The rules by which `--changed` and `--watch` choose files, and that recording is out of a test's sight.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { choose } = require('../../dist/cli/watch/choose.js')
const { node, project } = require('../support/programs.js')
const { cjs, tapwright } = require('./support.js')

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
