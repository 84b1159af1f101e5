// Runs tables of exercises with cases. All exercises of a table share one run of the command.
const { MAIN } = require('../../cli/support.js')
const { node, project } = require('../../support/programs.js')

const PASSES = /^passes$/

/** Takes the indentation of the last line off a text that is written in a test. */
function dedent(text) {
  const indent = /^\n( *)/.exec(text)?.[1]
  return indent === undefined ? text : text.replaceAll(`\n${indent}`, '\n').slice(1).trimEnd()
}

/** A case is `[run, gives, says]`. Without `gives` it should fail, and without `says` it should pass. */
function toYaml([run, gives]) {
  return `  - run: ${run}\n    ${gives === undefined ? 'fails: true' : `gives: ${gives}`}\n`
}

/**
 * Asserts what each case of each exercise `{ name, source, timeout?, cases }` comes to. The solutions are saved
 * with `extension`, and `options` are those of the process.
 */
async function checkCases(t, extension, exercises, { files, flags = [], ...options } = {}) {
  const written = exercises.flatMap(({ source, timeout = 30_000, cases }, index) => [
    [`s${index}.${extension}`, dedent(source)],
    [
      `e${10 + index}.test.yml`,
      `source_file: s${index}.${extension}\ntimeout: ${timeout}\ntest:\n${cases.map(toYaml).join('')}`,
    ],
  ])
  const cwd = project({ ...files, ...Object.fromEntries(written) })
  const run = await node([...flags, MAIN, '--isolation', 'none'], { cwd, timeout: 180_000, ...options })
  t.ok(run.whole && run.stderr === '', `the document is whole ${run.stderr}`)
  const said = run.points.map(({ diag }) => diag?.message ?? 'passes')
  for (const { name, cases } of exercises) {
    for (const [code, , says = PASSES] of cases) t.match(`${said.shift()}`, says, `${name}: ${code}`)
  }
  t.deepEqual(said, [], 'there is no other point')
  return run
}

module.exports = { checkCases, dedent }
