const test = require('tape')
const { program } = require('../../support/programs.js')
const { awkwardProgram } = require('../../support/awkward.js')

test('for any names, logs and values, tap-parser reads back the same verdicts', async (t) => {
  for (const seed of [1, 2, 3]) {
    const { source, verdicts } = awkwardProgram(seed, 300)
    const run = await program(source)
    t.deepEqual(
      run.lines.map((line) => /^(ok|not ok|skip)/.exec(line)[0]),
      verdicts,
      `seed ${seed}`,
    )
    t.ok(run.whole, 'every YAML block parses, and nothing strays')
    t.ok(
      run.failures.every(({ diag }) => 'expected' in diag && 'actual' in diag && diag.at.includes('test.js')),
      `seed ${seed}`,
    )
  }
})
