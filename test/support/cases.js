// Turns tables of programs into tests. A case has a `name` and a `source`, which may call `sleep(ms)`.
// `lines` are its points, where they matter, and a red case has the `cause` that a failure must match.
// With `needsPosix` it is skipped on Windows. Its other fields are the options of `program`.
const { stripVTControlCharacters } = require('node:util')
const difflet = require('tap-difflet')
const test = require('tape')
const { POSIX, isGreen, isRed, program } = require('./programs.js')

const SLEEP = 'const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));'

/** What tap-difflet shows for this TAP, without colour, and the exit code that its command would have. */
function throughDifflet(tap) {
  const reporter = difflet({})
  let shown = ''
  return new Promise((resolve) => {
    // Its stream never ends, so its last line is the sign.
    reporter.on('data', (chunk) => {
      shown += stripVTControlCharacters(String(chunk))
      if (/\d passing \(.*\)\s*$/.test(shown)) resolve({ shown, code: reporter._errors.length % 256 })
    })
    reporter.end(tap)
  })
}

/** Declares a test for each case. The next program starts while the last is judged, since many of them wait. */
function testEach(cases, judge) {
  const runs = []
  const start = (index) => {
    const { name, source, lines, cause, needsPosix, ...options } = cases[index]
    runs[index] ??= program(SLEEP + source, options)
    return runs[index]
  }
  for (const [index, given] of cases.entries()) {
    test(given.name, given.needsPosix ? POSIX : {}, async (t) => {
      const running = start(index)
      if (index + 1 < cases.length) start(index + 1)
      const run = await running
      await judge(t, run, given)
      if (given.lines) t.deepEqual(run.lines, given.lines)
    })
  }
}

/** Each case must be red: by its document, by its exit code, and in a reporter. */
function testRed(cases) {
  testEach(cases, async (t, run, { cause }) => {
    isRed(t, run, cause)
    t.notEqual((await throughDifflet(run.stdout)).code, 0, 'and in the reporter')
  })
}

/** Each case must be green. */
function testGreen(cases) {
  testEach(cases, (t, run) => isGreen(t, run))
}

/**
 * Runs many cases in one program, each in a group of its own, which is much quicker. A case with a `cause` must
 * have a failure that matches it, and any other must have points and no failure.
 */
async function runGrouped(t, cases, { prelude = '', ...options } = {}) {
  const groups = cases.map(
    ({ source }, index) => `describe('case ${index}.', () => { ${source.replaceAll('\n', ';')} })`,
  )
  const run = await program(`${SLEEP}${prelude.replaceAll('\n', ';')}\n${groups.join('\n')}`, options)
  t.ok(run.whole, 'the document is whole')
  const headings = [...run.stdout.matchAll(/^(?:# "?case (\d+)\.|(?:not )?ok \d)/gm)]
  let current
  const owners = headings.flatMap(([, index]) => {
    current = index ?? current
    return index === undefined ? Number(current) : []
  })
  for (const [index, { name, source, cause }] of cases.entries()) {
    const points = run.points.filter((_, place) => owners[place] === index)
    const said = points
      .filter(({ ok }) => !ok)
      .map(({ name, diag }) => [name, diag.message, diag.at].join('\n'))
    const label = name ?? source
    if (cause) t.match(said.join('\n'), cause, label)
    else t.deepEqual([points.length > 0, said], [true, []], label)
  }
  return run
}

module.exports = { runGrouped, testGreen, testRed, throughDifflet }
