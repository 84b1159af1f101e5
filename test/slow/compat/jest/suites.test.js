// Other projects' suites, run unchanged from node_modules, and real Vitest as the judge of our own cases.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { read, tapwright } = require('../../../cli/support.js')
const { REGISTER, agreeOnEdges, caseOf, edgeFile } = require('../../../compat/jest/support.js')
const { bin, exec, isGreen, isRed, project } = require('../../../support/programs.js')
const { copyInto } = require('../../../support/suites.js')

const runSuite = (cwd, args) => tapwright(cwd, [...REGISTER, ...args], { timeout: 600_000 })

// Its files change zod's global settings, so each needs a process of its own.
test("zod's Vitest suite passes, except for two tests that never call a matcher", async (t) => {
  // Vitest looks for no tests in node_modules, and the file that is left out needs a package that is not installed.
  const args = ['--vitest', 'src/v4/classic/tests', '--exclude', '**/redos.test.ts']
  const run = await tapwright(copyInto(project(), 'zod'), args, { timeout: 600_000 })
  t.deepEqual([run.whole, run.points.length, run.points.filter(({ skip }) => skip)], [true, 1626, []])
  t.deepEqual(
    run.failures.map(({ name, diag }) => [name, diag.message.includes('never got a matcher')]),
    [
      ['min value getters', true],
      ['max value getters', true],
    ],
  )
})

test('a bug planted in a copy of zod turns its suite red', async (t) => {
  const cwd = project()
  const copy = copyInto(cwd, 'zod')
  const args = ['zod/src/v4/classic/tests/array.test.ts']
  isGreen(t, await runSuite(cwd, args))
  const checks = path.join(copy, 'v4/core/checks.js')
  fs.writeFileSync(checks, fs.readFileSync(checks, 'utf8').replace('length >= def.minimum', 'length >= 0'))
  isRed(t, await runSuite(cwd, args), /array\.test\.ts:\d+/)
})

test("css-to-react-native's Jest suite passes, and a bug planted in a copy turns it red", async (t) => {
  const cwd = project()
  const args = ['--isolation', 'none', 'css-to-react-native/src/__tests__']
  const index = path.join(copyInto(cwd, 'css-to-react-native'), 'src/index.js')
  const run = await runSuite(cwd, args)
  isGreen(t, run)
  t.equal(run.lines.filter((line) => line.startsWith('ok')).length, 269)

  fs.writeFileSync(
    index,
    fs.readFileSync(index, 'utf8').replace('Number(numberMatch', '1 + Number(numberMatch'),
  )
  isRed(t, await runSuite(cwd, args), /__tests__.\w+\.js:\d+/)
})

test('real Vitest gives our cases the same names and verdicts', async (t) => {
  const files = {
    'a.test.mjs': caseOf('vitest.mjs'),
    'b.test.mjs': edgeFile("import { expect, test, vi } from 'vitest'", 'edges.json'),
  }
  const [ours, theirs] = [project(files), project(files)]
  const run = await runSuite(ours, [])
  await exec(process.execPath, [bin('vitest'), 'run', '--reporter=json', '--outputFile=out.json'], {
    cwd: theirs,
  })
  const words = { passed: 'ok', failed: 'not ok' }
  const lines = JSON.parse(read(theirs, 'out.json'))
    .testResults.flatMap((file) => file.assertionResults)
    .map(({ status, title }) => `${words[status] ?? 'skip'} ${title}`)
  const lacking = (some, others) => some.filter((line) => !others.includes(line))
  t.deepEqual([lacking(lines, run.lines), lacking(run.lines, lines)], [[], []])
  agreeOnEdges(t, ...[ours, theirs].map((cwd) => JSON.parse(read(cwd, 'edges.json'))))
})
