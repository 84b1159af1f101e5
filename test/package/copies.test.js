// Two installed copies of the package in one process.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { tapwright } = require('../cli/support.js')
const { copyPackage, isRed, node, project } = require('../support/programs.js')
const { version } = require('../../package.json')

/** A project with a copy in `future`, which has the next protocol. */
function withFutureCopy(files) {
  const cwd = project(files)
  const rewrite = (name, from, to) => {
    const file = path.join(cwd, 'future', name)
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to))
  }
  copyPackage(path.join(cwd, 'future'))
  rewrite('package.json', /"version": ".*"/, '"version": "99.0.0"')
  rewrite('dist/core-source.js', /(?<=PROTOCOL = )\d+/, '99')
  return cwd
}

test('copies with different protocols give one failing point that names both', async (t) => {
  const cwd = withFutureCopy({
    'early.js': "require('tapwright'); require('./future').test('b', () => {})",
    'late.js': "require('./future').test('a', () => {}); require('tapwright').test('b', () => {})",
  })
  for (const file of ['early.js', 'late.js']) {
    const run = await node([file], { cwd })
    isRed(t, run, /99\.0\.0 in \S*future/, file)
    t.equal(run.failures.length, 1)
    t.ok(run.failures[0].diag.message.includes(`${version} in `))
  }
})

test('the command reads the TAP of a file whose copy has another protocol', async (t) => {
  const cwd = withFutureCopy({ 'a.test.js': "require('./future').assert('a', () => 1).equals(2)" })
  const run = await tapwright(cwd, ['a.test.js'])
  isRed(t, run, /expected 2, got 1/)
  t.deepEqual(run.lines, ['not ok a'])
})

test('version 0.1.0, which has no protocol, is refused whether it loads first or last', async (t) => {
  // All that 0.1.0 does with the global object as it loads.
  const old = `for (const name of ['platform', 'paths']) {
      const key = Symbol.for('tapwright.' + name)
      if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: { folders: new Set([require('path').dirname(__dirname)]) } })
      globalThis[key].folders
    }`
  const cwd = project({
    'old/package.json': '{ "version": "0.1.0" }',
    'old/dist/bundle/index.js': old,
    'first.js': "require('./old/dist/bundle'); require('tapwright')",
    'last.js': "require('tapwright').test('a', () => {}); require('./old/dist/bundle')",
  })
  t.match((await node(['first.js'], { cwd })).stderr, /0\.1\.0 in \S*old, and /)
  isRed(t, await node(['last.js'], { cwd }), /, and 0\.1\.0 in \S*old/)
})
