// Whole runs of N passing tests, each a deep comparison of one small record.
const { project } = require('../../test/support/programs.js')
const { peakMemory, race, ratio } = require('../race.js')

const WORK = `const count = Number(process.env.COUNT)
const record = (id) => ({ id, tags: ['a', 'b'], at: { x: id } })
`
const each = (statement) => `for (let id = 0; id < count; id++) ${statement}\n`

const PROGRAMS = {
  // The least that prints the same lines: a queue, the fastest comparison, and writes in batches as ours are.
  floor: `import equal from 'fast-deep-equal'\n${WORK}const { writeSync } = process.getBuiltinModule('node:fs')
const queue = []
${each("queue.push(['record ' + id, () => record(id), record(id)])")}
let number = 0
let text = ''
const flush = () => {
  for (let bytes = Buffer.from(text); bytes.length > 0; ) try { bytes = bytes.subarray(writeSync(1, bytes)) } catch {}
  text = ''
}
for (const [name, fn, expected] of queue) {
  text += (equal(fn(), expected) ? 'ok ' : 'not ok ') + ++number + ' ' + name + '\\n'
  if (text.length > 65536) flush()
}
flush()`,
  line: "process.getBuiltinModule('node:fs').writeSync(1, 'ok 1\\n')",
  assert: `import { assert } from 'tapwright'\n${WORK}${each("assert('record ' + id, () => record(id)).equals(record(id))")}`,
  awaited: `import { assert } from 'tapwright'\n${WORK}${each("await assert('record ' + id, () => record(id)).equals(record(id))")}`,
  expect: `import { expect, test } from 'tapwright'\n${WORK}${each("test('record ' + id, () => expect(record(id)).toEqual(record(id)))")}`,
  uvu: `import { test } from 'uvu'\nimport { equal } from 'uvu/assert'\n${WORK}${each("test('record ' + id, () => equal(record(id), record(id)))")}test.run()`,
  zora: `import { test } from 'zora'\n${WORK}${each("test('record ' + id, (t) => { t.equal(record(id), record(id)) })")}`,
}

const fileOf = (name) => `${name}.mjs`

/** An entrant whose output must end on a mention of `count`, as proof that all its tests ran. */
function entrant(name, count) {
  return {
    args: [fileOf(name)],
    env: { COUNT: `${count}` },
    ends: new RegExp(`(?:ok|pass|Passed:) +${count}\\b`),
  }
}

const programs = () =>
  project(Object.fromEntries(Object.entries(PROGRAMS).map(([name, text]) => [fileOf(name), text])))
const run = (names, count, rounds) =>
  race(Object.fromEntries(names.map((name) => [name, entrant(name, count)])), { cwd: programs(), rounds })

async function* start() {
  const one = await run(['assert', 'line', 'uvu', 'zora'], 1, 101)
  yield ratio('One test by `import`, against a script that writes one line', one, 'assert', 'line', 1.8)
  yield ratio('One test by `import`, against uvu', one, 'assert', 'uvu', 1.1)
  yield ratio('One test by `import`, against zora', one, 'assert', 'zora', 1.15)
}

async function* large() {
  const many = await run(['assert', 'floor', 'zora', 'expect', 'uvu'], 100_000, 7)
  yield ratio('100,000 `assert`, against the floor', many, 'assert', 'floor', 3.5)
  yield ratio('100,000 `assert`, against zora', many, 'assert', 'zora', 0.35)
  yield ratio('100,000 `test` with `expect`, against uvu', many, 'expect', 'uvu', 2.4)
}

async function* million() {
  const cwd = programs()
  const sizes = { million: entrant('assert', 1_000_000), tenth: entrant('assert', 100_000) }
  yield ratio(
    '1,000,000 `assert`, against 100,000',
    await race(sizes, { cwd, rounds: 3 }),
    'million',
    'tenth',
    12,
  )
  const memory = async (name) => ({ value: await peakMemory(entrant(name, 1_000_000), { cwd }), unit: 'MB' })
  yield { measure: '1,000,000 `assert`, peak memory', ...(await memory('assert')), aim: 1500 }
  yield {
    measure: '1,000,000 `assert` awaited one by one, peak memory',
    ...(await memory('awaited')),
    aim: 300,
  }
}

module.exports = { start, large, million }
