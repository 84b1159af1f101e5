const test = require('tape')
const { isGreen, isRed } = require('../support/programs.js')
const { cjs, passing, underBoth } = require('./support.js')

test('--node-arg and nodeArgs reach the tests, under either isolation', async (t) => {
  const files = {
    'tapwright.config.js': "module.exports = { nodeArgs: ['--conditions', 'mine'] }",
    'package.json': '{ "imports": { "#which": { "mine": "./package.json" } } }',
    'a.test.js': cjs(`test('gc', () => expect(typeof gc).toBe('function'))
      test('conditions', () => expect(require('#which')).toHaveProperty('imports'))
      test('fails', () => expect(1).toBe(2))`),
  }
  for (const [isolation, run] of await underBoth(files, ['--node-arg=--expose-gc'])) {
    isRed(t, run, /fails/, isolation)
    t.deepEqual(run.lines, ['ok gc', 'ok conditions', 'not ok fails'], `with isolation ${isolation}`)
  }
  for (const [isolation, run] of await underBoth({ 'a.test.js': passing('a') }, [
    '--node-arg=--no-such-flag',
  ])) {
    t.deepEqual(
      [run.whole, run.failures.length, run.code],
      [true, 1, isolation === 'none' ? 2 : 1],
      `with isolation ${isolation}`,
    )
    t.match(run.stderr, /bad option: --no-such-flag/)
  }
  const late =
    "module.exports = { plugins: [{ name: 'p', setup: ({ configs }) => configs.nodeArgs.push('--expose-gc') }] }"
  const [[, apart], [, shared]] = await underBoth({ ...files, 'tapwright.config.js': late }, ['--grep', 'gc'])
  isGreen(t, apart)
  isRed(t, shared, /a plugin changed nodeArgs/)
})
