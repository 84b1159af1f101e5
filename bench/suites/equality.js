// The equality engine alone. These race inside one process, since start-up would hide the difference.
const { isDeepStrictEqual } = require('node:util')
const fastDeepEqual = require('fast-deep-equal')
const { expect } = require('tapwright')
const { project } = require('../../test/support/programs.js')
const { median, ratio, runOnce } = require('../race.js')

const ROUNDS = 21

function raceCalls(calls) {
  const times = Object.entries(calls).map(([name, call]) => ({ name, call, values: [] }))
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, call, values } of times) {
      const start = performance.now()
      if (call() === false) throw new Error(`${name} found a difference between equal values`)
      values.push(performance.now() - start)
    }
  }
  return Object.fromEntries(times.map(({ name, values }) => [name, median(values)]))
}

const records = (count) => Array.from({ length: count }, (_, id) => ({ id, tags: ['a', 'b'], at: { x: id } }))

function oppositeSets(count) {
  const [actual, expected] = [new Set(records(count)), new Set(records(count).reverse())]
  return () => expect(actual).toEqual(expected)
}

/** Times the failure alone: comparing, explaining, diffing and printing. */
const FAILING_DIFF = `const { assert, queue } = require('tapwright')
const text = 'a line of some text\\n'.repeat(process.env.SIZE / 20)
const [actual, expected] = ['x', 'y'].map((end) => Buffer.from(text + end).toString())
let start
queue(() => { start = performance.now() })
assert('long text', () => actual).equals(expected)
queue(() => console.error(performance.now() - start))`

async function timeDiff(size, cwd) {
  const values = []
  for (let round = 0; round < 7; round++) {
    const { stderr } = await runOnce(
      { args: ['diff.js'], env: { SIZE: `${size}` }, code: 1, ends: /# fail {2}1/ },
      cwd,
    )
    values.push(Number(stderr))
  }
  return median(values)
}

module.exports = async function* equality() {
  const [left, right] = [0, 1].map(() => JSON.parse(JSON.stringify(records(20_000))))
  const arrays = raceCalls({
    ours: () => expect(left).toEqual(right),
    fast: () => fastDeepEqual(left, right),
    node: () => isDeepStrictEqual(left, right),
  })
  yield ratio('20,000 equal records, against fast-deep-equal', arrays, 'ours', 'fast', 1.8)
  yield ratio('20,000 equal records, against `util.isDeepStrictEqual`', arrays, 'ours', 'node', 1)

  const sets = raceCalls({ whole: oppositeSets(10_000), tenth: oppositeSets(1000) })
  yield ratio('Sets of 10,000 objects in opposite order, against 1,000', sets, 'whole', 'tenth', 15)

  const cwd = project({ 'diff.js': FAILING_DIFF })
  const diffs = { whole: await timeDiff(10_000_000, cwd), tenth: await timeDiff(1_000_000, cwd) }
  yield ratio('A failing diff of two 10 MB strings, against 1 MB', diffs, 'whole', 'tenth', 15)
}
