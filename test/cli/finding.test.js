const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { isGreen, isRed, project } = require('../support/programs.js')
const { esm, passing, tapwright } = require('./support.js')

const named = (...files) => Object.fromEntries(files.map((file) => [file, passing(file)]))
const oks = (...files) => files.map((file) => `ok ${file}`)
/** Finding files does not depend on the isolation, and one process is quicker. */
const find = (files, args = []) => tapwright(files, ['--isolation', 'none', ...args])

test('with no arguments it runs every test name, outside node_modules and .git', async (t) => {
  const run = await tapwright({
    ...named('b.test.js', 'a/x.spec.cjs', '.hidden/h.test.js', 'helper.js'),
    ...named('node_modules/dep/d.test.js', 'a/node_modules/e.test.js', '.git/g.test.js'),
    'c.test.mjs': esm("test('c.test.mjs', () => {})"),
    'notes.test.md': '',
    'api.spec.yaml': 'openapi: 3.1.0',
  })
  isGreen(t, run)
  t.deepEqual(run.lines, oks('.hidden/h.test.js', 'a/x.spec.cjs', 'b.test.js', 'c.test.mjs'))
  t.deepEqual(run.headings, ['.hidden/h.test.js', 'a/x.spec.cjs', 'b.test.js', 'c.test.mjs'])
})

test('files, folders and globs run in the order given, each file once', async (t) => {
  const cwd = project({
    ...named('z.js', 'unit/a.test.js', 'unit/helper.js', 'plain/one.js', 'plain/deep/two.cjs', 'g/x.js'),
    'plain/types.d.ts': 'export {}',
    'plain/data.json': '{}',
    'g/README.md': '',
  })
  const run = await find(cwd, ['z.js', 'unit', 'plain/', 'g/*', './z.js', path.join(cwd, 'unit/a.test.js')])
  isGreen(t, run)
  t.deepEqual(run.lines, oks('z.js', 'unit/a.test.js', 'plain/deep/two.cjs', 'plain/one.js', 'g/x.js'))
})

test('a name stays a name, whatever it holds', async (t) => {
  const names = ['-dash.test.js', '[id] (1)/$x; a&b.test.js', '日本語 %41.test.js']
  const cwd = project(named(...names))
  t.deepEqual((await tapwright(cwd)).lines, oks(...names))
  t.deepEqual((await find(cwd, ['[id] (1)', '--', '-dash.test.js'])).lines, oks(names[1], names[0]))
})

test('links are followed, but never in a circle or to the same files twice', async (t) => {
  const cwd = project(named('real/a.test.js'))
  fs.symlinkSync(project(named('b.test.js')), path.join(cwd, 'shared'), 'junction')
  fs.symlinkSync(cwd, path.join(cwd, 'real', 'loop'), 'junction')
  fs.symlinkSync(path.join(cwd, 'real'), path.join(cwd, 'alias'), 'junction')
  t.deepEqual((await find(cwd)).lines, oks('real/a.test.js', 'b.test.js'))
})

test('what is not there fails by name, and the rest runs', async (t) => {
  const run = await tapwright({ ...named('a.test.js'), 'docs/x.md': '' }, [
    'gone.js',
    'docs',
    'x/*.js',
    'a.test.js',
  ])
  isRed(t, run, /gone\.js does not exist/)
  t.deepEqual(run.lines, [
    'not ok gone.js does not exist',
    'not ok the folder docs has no test file',
    'not ok the glob x/*.js matches no test file',
    'ok a.test.js',
  ])
})

test('a run without tests fails', async (t) => {
  isRed(t, await tapwright({}), /found no \*\.test\.\* or \*\.spec\.\* file/)
  isRed(
    t,
    await tapwright({ 'a.test.js': "require('tapwright').describe('empty', () => {})" }),
    /no tests were found/,
  )
})

test('include and exclude apply to folders and globs, but not to a file that is named', async (t) => {
  const cwd = project({
    ...named('t/a.test.js', 't/slow/b.test.js', 't/c.test.js', 'old/d.test.js', 'old/helper.js', 'e.test.js'),
    'tapwright.config.js':
      "module.exports = { include: 't', exclude: ['t/slow', 'old/*.test.js', /c\\.test/g] }",
  })
  t.deepEqual((await find(cwd)).lines, oks('t/a.test.js'))
  t.deepEqual(
    (await find(cwd, ['t/c.test.js', '**/*.test.js'])).lines,
    oks('t/c.test.js', 'e.test.js', 't/a.test.js'),
  )
  isRed(t, await find(cwd, ['old']), /the folder old has no test file that is not excluded/)
})

test('every file is in exactly one shard, and shards merge into one document', async (t) => {
  const names = ['a', 'b', 'c', 'd', 'e'].map((name) => `${name}.test.js`)
  const cwd = project(named(...names))
  const shards = await Promise.all([1, 2, 3].map((index) => find(cwd, ['--shard', `${index}/3`])))
  t.deepEqual(
    shards.map(({ lines }) => lines.length),
    [2, 2, 1],
  )
  t.deepEqual(shards.flatMap(({ lines }) => lines).sort(), oks(...names))

  const saved = Object.fromEntries(shards.map(({ stdout }, index) => [`${index}.tap`, stdout]))
  const merged = await tapwright(saved, ['*.tap'])
  isGreen(t, merged)
  t.deepEqual(
    merged.lines,
    shards.flatMap(({ lines }) => lines),
  )

  const spare = await find(cwd, ['--shard', '6/6'])
  isGreen(t, spare, 'a shard with no file')
  t.deepEqual(spare.lines, ['skip shard 6/6'])
})
