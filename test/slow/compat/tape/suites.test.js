const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { isGreen, isRed, node, project } = require('../../../support/programs.js')
const { copyInto, installed, suiteProject } = require('../../../support/suites.js')

const runSuite = (folder, cwd = suiteProject()) =>
  node(['suite.js'], { cwd, env: { LIBRARY: 'tapwright/tape', SUITE: path.join(folder, 'test') } })

for (const [name, points] of Object.entries({ minimist: 153, traverse: 164, qs: 1699 })) {
  test(`the suite of ${name} passes unchanged`, async (t) => {
    const run = await runSuite(installed(name))
    isGreen(t, run)
    t.equal(run.points.length, points)
  })
}

test('a bug planted in a copy turns its suite red', async (t) => {
  const cwd = suiteProject()
  const copy = copyInto(cwd, 'minimist')
  fs.appendFileSync(
    path.join(copy, 'index.js'),
    '\nconst parse = module.exports; module.exports = (args, options) => parse(args.slice(0, 3), options)',
  )
  isRed(t, await runSuite(copy, cwd), /missing[\s\S]*minimist.test.\w+\.js:\d+/)
})

test("cotest's own test passes on our `test`", async (t) => {
  const cwd = project()
  const copy = copyInto(cwd, 'cotest')
  fs.writeFileSync(path.join(copy, 'index.js'), "module.exports = require('tapwright').test")
  const run = await node(['cotest/tst/test-norm.js'], { cwd })
  isGreen(t, run)
  t.deepEqual(
    ['ok', 'skip'].map((verdict) => run.lines.filter((line) => line.startsWith(verdict)).length),
    [19, 4],
  )
})
