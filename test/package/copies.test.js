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

test('copies with different protocols that both declare tests give one failing point that names both', async (t) => {
  const cwd = withFutureCopy({
    'early.js': "require('tapwright').test('a', () => {}); require('./future').test('b', () => {})",
    'late.js': "require('./future').test('a', () => {}); require('tapwright').test('b', () => {})",
  })
  for (const file of ['early.js', 'late.js']) {
    const run = await node([file], { cwd })
    isRed(t, run, /99\.0\.0 in \S*future/, file)
    t.equal(run.failures.length, 1, file)
    t.ok(run.failures[0].diag.message.includes(`${version} in `), file)
  }
})

test('the command reads the TAP of a file whose copy has another protocol', async (t) => {
  const cwd = withFutureCopy({ 'a.test.js': "require('./future').assert('a', () => 1).equals(2)" })
  const run = await tapwright(cwd, ['a.test.js'])
  isRed(t, run, /expected 2, got 1/)
  t.deepEqual(run.lines, ['not ok a'])
})
