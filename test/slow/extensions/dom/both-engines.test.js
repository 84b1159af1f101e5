// The same page cases, on happy-dom and in a real browser.
const path = require('node:path')
const test = require('tape')
const { ROOT, node } = require('../../../support/programs.js')
const { MAIN } = require('../../../cli/support.js')
const { repeat } = require('../../../extensions/dom/support.js')

const CASES = path.join(__dirname, '../../../extensions/dom/cases/both')

test('pages behave as they do in a browser', async (t) => {
  const [emulated, real] = await Promise.all(
    ['--isolation=none', '--browser'].map((flag) => node([MAIN, CASES, flag], { cwd: ROOT })),
  )
  repeat(t, emulated)
  t.ok(emulated.points.length > 80, 'the cases ran')
  if (/found no Chrome/.test(real.stdout + real.stderr))
    return t.skip('no browser is installed to compare with')
  repeat(t, real)
  t.deepEqual(real.lines, emulated.lines, 'both ran the same cases')
})
