// zod's own Vitest suite at two jobs: 1,626 tests in TypeScript, with a process or a worker for each file.
const fs = require('node:fs')
const path = require('node:path')
const { ROOT, bin, project } = require('../../test/support/programs.js')
const { copyInto } = require('../../test/support/suites.js')
const { race, ratio } = require('../race.js')

const MAIN = path.join(ROOT, 'dist', 'cli', 'main.js')
const TESTS = 'src/v4/classic/tests'

/** Before Node 22 each process starts a thread for the module hooks, which uses up most of the lead. */
const LIMIT = 'registerHooks' in require('node:module') ? 1 : undefined

module.exports = async function* zod() {
  // Vitest looks for no tests in node_modules.
  const cwd = copyInto(project(), 'zod')
  // This one needs a package that is not installed.
  fs.rmSync(path.join(cwd, TESTS, 'redos.test.ts'))
  const results = await race(
    {
      // Two of the tests never call a matcher, which is red here.
      ours: {
        args: [MAIN, '--import', 'tapwright/jest/register', '--jobs', '2', TESTS],
        code: 1,
        ends: /# pass {2}1624\n# fail {2}2\n/,
      },
      vitest: {
        args: [bin('vitest'), 'run', '--maxWorkers=2', '--dir', TESTS],
        env: { NO_COLOR: '1' },
        ends: /1626 passed/,
      },
    },
    { cwd, rounds: 1 },
  )
  yield ratio("zod's suite, against Vitest", results, 'ours', 'vitest', LIMIT)
}
