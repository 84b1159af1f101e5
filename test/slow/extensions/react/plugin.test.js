const test = require('tape')
const { isGreen, isRed } = require('../../../support/programs.js')
const { tapwright } = require('../../../cli/support.js')
const { config, testOn, testWith } = require('../../../extensions/react/suites.js')

testOn('happy-dom')
testWith('none')

test('the plugin leaves other files alone', async (t) => {
  const source = `require('tapwright').assert(() => typeof document).equals('undefined')`
  const run = await tapwright({ ...config('{ metrics: { enabled: false } }'), 'a.test.js': source })
  isGreen(t, run)
  t.deepEqual(run.logs, [], 'and reports no metrics unless asked')
})

test('wrong options', async (t) => {
  const { reactTestingPlugin } = require('tapwright/plugins')
  t.throws(() => reactTestingPlugin({ dom: 'linkedom' }), /dom must be 'happy-dom', 'jsdom' or/)
  t.throws(() => reactTestingPlugin({ metric: true }), /Did you mean "metrics"/)
  t.throws(() => reactTestingPlugin({ domUrl: '/path' }), /must be a whole URL/)
  t.throws(() => reactTestingPlugin({ metrics: { topN: 0 } }), /topN must be a whole number/)
  const files = { ...config(`{ dom: { setupModule: './dom.js' } }`), 'a.test.jsx': '' }
  isRed(t, await tapwright(files), /the setupModule .\/dom.js does not exist/, 'a missing setupModule')
  const empty = await tapwright({ ...files, 'dom.js': '' }, ['--isolation', 'none'])
  isRed(t, empty, /defined no global document/, 'a setupModule without a DOM')
})
