// One project runs under each version of Jest and Vitest that is followed, and under the flag. The tool decides what is right.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { MAIN, read } = require('../../../cli/support.js')
const { projectFor } = require('../../../compat/jest/cases/projects.js')
const { exec, parseTap, project } = require('../../../support/programs.js')
const { RUNTIMES, install } = require('../../../support/runtimes.js')
const { installedTool } = require('../../../support/tools.js')

const VERSIONS = { jest: [27, 29, 30], vitest: [2, 3, 4, 5] }
const COMMANDS = {
  jest: ['bin/jest.js', '--json', '--runInBand', '--cacheDirectory=node_modules/.cache/jest'],
  vitest: ['vitest.mjs', 'run', '--reporter=json'],
}
const WORDS = { passed: 'ok', failed: 'not ok' }
const options = (cwd) => ({ cwd, env: { CI: '1' }, timeout: 600_000 })

/** For each file, whether the tool calls it red, and the verdict on each test. */
async function theirResults(node, tool, version) {
  const cwd = project(projectFor(tool, version), { bare: true })
  const folder = installedTool(tool, version)
  fs.symlinkSync(folder, path.join(cwd, 'node_modules', tool), 'junction')
  const [main, ...args] = COMMANDS[tool]
  const { stderr } = await exec(
    node,
    [path.join(folder, main), ...args, '--outputFile=out.json'],
    options(cwd),
  )
  if (!read(cwd, 'out.json')) throw new Error(stderr)
  const { testResults, snapshot, success } = JSON.parse(read(cwd, 'out.json'))
  // Jest calls a file with an obsolete snapshot green, but that makes the run fail.
  const obsolete = tool === 'jest' && snapshot.failure && !success ? snapshot.uncheckedKeysByFile : []
  return testResults.map(({ name, status, assertionResults }) => ({
    file: path.basename(name),
    isRed: status === 'failed' || obsolete.some(({ filePath }) => filePath === name),
    lines: assertionResults.map((result) => `${WORDS[result.status] ?? 'skip'} ${result.title}`),
  }))
}

/** Our points for each file, as `ok name`, `not ok name` or `skip name`. */
async function ourLines(node, tool, version) {
  const { stdout } = await exec(node, [MAIN, `--${tool}`], options(project(projectFor(tool, version))))
  const { lines } = parseTap(stdout)
  const byFile = {}
  let file
  for (const line of stdout.split('\n')) {
    file = /^# .*?([\w-]+\.test\.[jt]s)/.exec(line)?.[1] ?? file
    if (/^(?:not )?ok \d/.test(line)) byFile[file] = [...(byFile[file] ?? []), lines.shift()]
  }
  return byFile
}

/** The points that stand for no test. In the tools they only show as a file that is red. */
const OF_NO_TEST = /^not ok (?:beforeAll hook|a late hook|.* has no test|.* has obsolete snapshots)$/

for (const [tool, versions] of Object.entries(VERSIONS)) {
  for (const version of versions) {
    test(`the names and the verdicts are those of ${tool} ${version}`, async (t) => {
      // Vitest 5 does not run on Node 20.
      const node = tool === 'vitest' && version >= 5 ? install('node24', RUNTIMES.node24) : process.execPath
      const [theirs, ours] = await Promise.all([
        theirResults(node, tool, version),
        ourLines(node, tool, version),
      ])
      t.deepEqual(Object.keys(ours).sort(), theirs.map(({ file }) => file).sort(), 'the same files run')
      for (const { file, isRed, lines } of theirs) {
        const hasFailure = ours[file].some((line) => line.startsWith('not ok'))
        t.equal(hasFailure, isRed, `${file} is ${isRed ? 'red' : 'green'}`)
        // The tool runs nothing of a file that it refuses.
        if (lines.length === 0) continue
        const ofTests = ours[file].filter((line) => !OF_NO_TEST.test(line))
        const differing = lines.flatMap((line, index) =>
          line === ofTests[index] ? [] : [[line, ofTests[index]]],
        )
        t.deepEqual(
          [differing, ofTests.length],
          [[], lines.length],
          `each test of ${file} has the same point`,
        )
      }
    })
  }
}
