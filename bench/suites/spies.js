// A small file that uses a spy, the clock or a snapshot, against node:test's mocks and against a file with none.
const { project } = require('../../test/support/programs.js')
const { race, ratio } = require('../race.js')

const ours = (body) => `const { expect, fakeClock, spy, test } = require('tapwright')
for (let n = 0; n < 100; n++) test('test ' + n, () => { ${body} })`

const FILES = {
  'plain.js': ours('expect({ a: 1 }).toEqual({ a: 1 })'),
  'snapshot.js': ours(`expect({ a: 1 }).toMatchInlineSnapshot('{\\n  "a": 1,\\n}')`),
  'spies.js': ours(`const clock = fakeClock(), ring = spy()
    setTimeout(ring, 10, n)
    clock.tick(10)
    expect(ring).toHaveBeenCalledWith(n)`),
  'builtin.js': `const { test } = require('node:test'), { deepStrictEqual } = require('node:assert')
for (let n = 0; n < 100; n++) test('test ' + n, ({ mock }) => {
  mock.timers.enable()
  const ring = mock.fn()
  setTimeout(ring, 10, n)
  mock.timers.tick(10)
  deepStrictEqual(ring.mock.calls[0].arguments, [n])
})`,
}

module.exports = async function* spies() {
  const entrants = Object.keys(FILES).map((file) => [file, { args: [file], ends: /pass +100\n/ }])
  const times = await race(Object.fromEntries(entrants), { cwd: project(FILES) })
  yield ratio('100 tests with a spy and a clock, against node:test', times, 'spies.js', 'builtin.js')
  yield ratio('100 inline snapshots, against `toEqual`', times, 'snapshot.js', 'plain.js')
}
