// zod's own Vitest suite: 1,626 tests in 90 TypeScript files, which each import all of zod.
const fs = require('node:fs')
const path = require('node:path')
const { bin, project } = require('../../test/support/programs.js')
const { copyInto } = require('../../test/support/suites.js')
const { HAS_HOOKS_IN_THREAD, against } = require('../against.js')

const TESTS = 'src/v4/classic/tests'

module.exports = async function* zod() {
  // Vitest looks for no tests in node_modules.
  const cwd = copyInto(project(), 'zod')
  // This one needs a package that is not installed.
  fs.rmSync(path.join(cwd, TESTS, 'redos.test.ts'))
  yield* against({
    name: "zod's suite",
    peer: 'Vitest',
    cwd,
    // Two of the tests never call a matcher, which is red here.
    ours: { args: ['--vitest', TESTS], code: 1, ends: /# pass {2}1624\n# fail {2}2\n/ },
    theirs: {
      args: [bin('vitest'), 'run', '--maxWorkers=2', TESTS],
      env: { NO_COLOR: '1' },
      ends: /1626 passed/,
    },
    limit: HAS_HOOKS_IN_THREAD ? 0.35 : 0.45,
    rounds: 1,
  })
}
