// A published package's own tape suite, under tape and under tapwright/tape.
const path = require('node:path')
const { installed, suiteProject } = require('../../test/support/suites.js')
const { race, ratio } = require('../race.js')

module.exports = async function* tape() {
  const SUITE = path.join(installed('qs'), 'test')
  const entrant = (LIBRARY) => ({ args: ['suite.js'], env: { LIBRARY, SUITE }, ends: /# tests 1699\n/ })
  const times = await race(
    { ours: entrant('tapwright/tape'), tape: entrant('tape') },
    { cwd: suiteProject() },
  )
  yield ratio('The 1,699 points of qs 6.17.1, against tape', times, 'ours', 'tape', 1)
}
