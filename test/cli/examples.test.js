const path = require('node:path')
const test = require('tape')
const { ROOT, isGreen } = require('../support/programs.js')
const { underBoth } = require('./support.js')

test('the example project passes, with its plugin', async (t) => {
  for (const [isolation, run] of await underBoth(path.join(ROOT, 'examples', 'cli'))) {
    isGreen(t, run)
    t.equal(run.points.length, 3, `with isolation ${isolation}`)
    t.deepEqual(run.logs, ['removed the scratch folder'], `with isolation ${isolation}`)
  }
})
