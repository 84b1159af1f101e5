// The command waits some seconds before it names a file that is kept alive, and so must this test.
const test = require('tape')
const { passing, printing, tapwright, underBoth } = require('../../cli/support.js')
const { isGreen, isRed } = require('../../support/programs.js')

const FOREVER = 'setInterval(() => {}, 1000);'
const ONE_POINT = printing('TAP version 13\nok 1 one\n1..1\n')

test('an idle file is named with its handles and fails at the limit, unless --force-exit ends it', async (t) => {
  const own = { 'a.test.js': FOREVER + passing('a') }
  const foreign = {
    'b.test.js': FOREVER + ONE_POINT,
    'c.test.js': `${FOREVER} require('node:test')('c', () => {})`,
  }
  const [idle, idleForeign, forced, forcedForeign] = await Promise.all([
    underBoth(own, ['--timeout', '5500']),
    tapwright(foreign, ['b.test.js', '--timeout', '5500']),
    underBoth(own, ['--force-exit']),
    tapwright(foreign, ['--force-exit']),
  ])
  for (const [, run] of idle) {
    isRed(t, run, /timed out after 5500 ms[\s\S]*kept alive by: Timeout.*--force-exit/)
    t.equal(run.lines[0], 'ok a')
  }
  t.match(idle[0][1].stderr, /^tapwright: a\.test\.js: .* kept alive by: Timeout/)
  isRed(t, idleForeign, /b\.test\.js timed out/)
  t.match(idleForeign.stderr, /b\.test\.js: the tests are done, but it is still running/)
  for (const [, run] of forced) isGreen(t, run)
  isGreen(t, forcedForeign)
  t.deepEqual(forcedForeign.lines, ['ok one', 'ok c'])
})
