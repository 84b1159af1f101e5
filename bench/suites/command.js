// The command on 50 files of 20 tests with two jobs, and its own memory as the output grows.
const path = require('node:path')
const { ROOT, bin, project } = require('../../test/support/programs.js')
const { emptyProcesses, peakMemory, race, ratio } = require('../race.js')

const FILES = 50
const TESTS = 20
const MAIN = path.join(ROOT, 'dist', 'cli', 'main.js')

const each = (statement) =>
  `const record = (id) => ({ id, tags: ['a', 'b'] })\nfor (let id = 0; id < ${TESTS}; id++) ${statement}\n`

/** The same tests for each runner, given the way to import names. */
const sources = (take) => ({
  empty: '',
  ours: `${take('expect, test', 'tapwright')}${each("test('record ' + id, () => expect(record(id)).toEqual(record(id)))")}`,
  poku: `${take('strict, test', 'poku')}${each("test('record ' + id, () => strict.deepStrictEqual(record(id), record(id)))")}`,
  uvu: `${take('test', 'uvu')}${take('equal', 'uvu/assert')}${each("test('record ' + id, () => equal(record(id), record(id)))")}test.run()`,
  builtin: `${take('test', 'node:test')}${take('deepStrictEqual', 'node:assert')}${each("test('record ' + id, () => deepStrictEqual(record(id), record(id)))")}`,
})

const FORMATS = {
  CommonJS: ['cjs', (names, from) => `const { ${names} } = require('${from}')\n`],
  'ES modules': ['mjs', (names, from) => `import { ${names} } from '${from}'\n`],
}

/** Prints COUNT points without holding any. The first file is the slow one, so the second must wait its turn. */
const TALKER = (delay) => `const { writeSync } = require('node:fs')
const count = Number(process.env.COUNT)
writeSync(1, 'TAP version 13\\n')
for (let first = 1; first <= count; first += 1000) {
  const point = (_, index) => 'ok ' + (first + index) + ' a passing point\\n| and a line of output\\n'
  writeSync(1, Array.from({ length: 1000 }, point).join(''))
}
setTimeout(() => writeSync(1, '1..' + count + '\\n'), ${delay})`

function suiteOf(extension, take) {
  const files = {}
  for (const [folder, source] of Object.entries(sources(take))) {
    for (let index = 0; index < FILES; index++) files[`${folder}/${index}.test.${extension}`] = source
  }
  return project(files)
}

async function* files() {
  const total = FILES * TESTS
  const ends = new RegExp(`# pass {2}${total}\n# ok`)
  for (const [format, [extension, take]] of Object.entries(FORMATS)) {
    const cwd = suiteOf(extension, take)
    const apart = await race(
      {
        ours: { args: [MAIN, '--jobs', '2', 'ours'], ends },
        bare: emptyProcesses('empty'),
        poku: { args: [bin('poku'), '--concurrency=2', 'poku'], ends: new RegExp(`PASS . ${FILES}\\b`) },
        builtin: {
          args: [
            '--test',
            '--test-concurrency=2',
            ...Array.from({ length: FILES }, (_, index) => `builtin/${index}.test.${extension}`),
          ],
          ends: new RegExp(`pass ${total}`),
        },
      },
      { cwd, rounds: 5 },
    )
    yield ratio(`50 files of ${format}, against empty processes`, apart, 'ours', 'bare', 2.2)
    yield ratio(`50 files of ${format}, against poku`, apart, 'ours', 'poku', 1.15)
    yield ratio(`50 files of ${format}, against \`node --test\``, apart, 'ours', 'builtin')

    const together = await race(
      {
        ours: { args: [MAIN, '--isolation', 'none', 'ours'], ends },
        uvu: { args: [bin('uvu'), 'uvu'], ends: new RegExp(`Passed: +${total}`) },
      },
      { cwd, rounds: 21 },
    )
    yield ratio(`50 files of ${format} in one process, against uvu`, together, 'ours', 'uvu', 1.4)
  }
}

async function* output() {
  const cwd = project({ 'a.test.js': TALKER(1000), 'b.test.js': TALKER(0) })
  const memory = (count) => {
    const entrant = { args: ['--max-semi-space-size=16', MAIN, '--jobs', '2'], env: { COUNT: `${count}` } }
    return peakMemory({ ...entrant, ends: new RegExp(`# pass {2}${2 * count}\n`) }, { cwd })
  }
  // The smaller run is long enough for V8's young generation to reach that size, which is Node 20's own.
  const [small, large] = [await memory(300_000), await memory(3_000_000)]
  yield {
    measure: "The command's peak memory for 6,000,000 points, against 600,000",
    value: large / small,
    unit: 'x',
    aim: 1.25,
    detail: `${large.toFixed(0)} MB against ${small.toFixed(0)} MB`,
  }
}

module.exports = { files, output }
