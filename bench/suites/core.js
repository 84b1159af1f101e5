// Whole runs of N passing tests, each a deep comparison of one small record.
const { project } = require('../../test/support/programs.js')
const { peakMemory, race, ratio } = require('../race.js')

const WORK = `const count = Number(process.env.COUNT)
const record = (id) => ({ id, tags: ['a', 'b'], at: { x: id } })
`
const each = (statement) => `for (let id = 0; id < count; id++) ${statement}\n`

const PROGRAMS = {
  floor: `import equal from 'fast-deep-equal'\n${WORK}const queue = []
${each("queue.push(['record ' + id, () => record(id), record(id)])")}
let number = 0
for (const [name, fn, expected] of queue) console.log((equal(fn(), expected) ? 'ok ' : 'not ok ') + ++number + ' ' + name)`,
  assert: `import { assert } from 'tapwright'\n${WORK}${each("assert('record ' + id, () => record(id)).equals(record(id))")}`,
  awaited: `import { assert } from 'tapwright'\n${WORK}${each("await assert('record ' + id, () => record(id)).equals(record(id))")}`,
  expect: `import { expect, test } from 'tapwright'\n${WORK}${each("test('record ' + id, () => expect(record(id)).toEqual(record(id)))")}`,
  // The least that any library can do which records a frame for each test: no hooks, no promises, one write.
  frames: `import equal from 'fast-deep-equal'\n${WORK}const queue = []
Error.stackTraceLimit = 1
function test(name, fn) { const site = {}; Error.captureStackTrace(site, test); queue.push({ name, fn, site }) }
${each("test('record ' + id, () => equal(record(id), record(id)))")}
console.log(queue.map(({ name, fn }, index) => (fn() ? 'ok ' : 'not ok ') + (index + 1) + ' ' + name).join('\\n'))`,
  uvu: `import { test } from 'uvu'\nimport { equal } from 'uvu/assert'\n${WORK}${each("test('record ' + id, () => equal(record(id), record(id)))")}test.run()`,
  zora: `import { test } from 'zora'\n${WORK}${each("test('record ' + id, (t) => { t.equal(record(id), record(id)) })")}`,
  tape: `import test from 'tape'\n${WORK}${each("test('record ' + id, (t) => { t.deepEqual(record(id), record(id)); t.end() })")}`,
  'node:test': `import { test } from 'node:test'\nimport { deepStrictEqual } from 'node:assert'\n${WORK}${each("test('record ' + id, () => deepStrictEqual(record(id), record(id)))")}`,
}

const fileOf = (name) => `${name.replace(':', '-')}.mjs`

/** An entrant whose output must end on a mention of `count`, as proof that all its tests ran. */
function entrant(name, count) {
  return {
    args: [fileOf(name)],
    env: { COUNT: `${count}` },
    ends: new RegExp(`(?:ok|pass|Passed:) +${count}\\b`),
  }
}

module.exports = async function* core() {
  const cwd = project(
    Object.fromEntries(Object.entries(PROGRAMS).map(([name, text]) => [fileOf(name), text])),
  )
  const run = (names, count, rounds) =>
    race(Object.fromEntries(names.map((name) => [name, entrant(name, count)])), { cwd, rounds })

  const one = await run(['assert', 'floor', 'uvu', 'zora'], 1, 101)
  yield ratio('One test by `import`, against the floor', one, 'assert', 'floor', 1.15)
  yield ratio('One test by `import`, against uvu', one, 'assert', 'uvu', 1)
  yield ratio('One test by `import`, against zora', one, 'assert', 'zora', 1)

  const some = await run(['assert', 'tape', 'node:test'], 10_000, 3)
  yield ratio('10,000 `assert`, against tape', some, 'assert', 'tape')
  yield ratio('10,000 `assert`, against node:test', some, 'assert', 'node:test')

  const many = await run(['assert', 'floor', 'zora', 'expect', 'uvu', 'frames'], 100_000, 7)
  yield ratio('100,000 `assert`, against the floor', many, 'assert', 'floor', 1.75)
  yield ratio('100,000 `assert`, against zora', many, 'assert', 'zora', 0.4)
  yield ratio('100,000 `test` with `expect`, against uvu', many, 'expect', 'uvu', 1)
  yield ratio(
    '100,000 tests in a bare script that records a frame for each, against uvu',
    many,
    'frames',
    'uvu',
  )

  const sizes = { million: entrant('assert', 1_000_000), tenth: entrant('assert', 100_000) }
  yield ratio(
    '1,000,000 `assert`, against 100,000',
    await race(sizes, { cwd, rounds: 3 }),
    'million',
    'tenth',
    11,
  )
  const memory = async (name) => ({ value: await peakMemory(entrant(name, 1_000_000), { cwd }), unit: 'MB' })
  yield { measure: '1,000,000 `assert`, peak memory', ...(await memory('assert')), limit: 1500 }
  yield {
    measure: '1,000,000 `assert` awaited one by one, peak memory',
    ...(await memory('awaited')),
    limit: 150,
  }
}
