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
 * Asserts what each case of each exercise `{ name, source, extra?, timeout?, cases }` comes to. The solutions are saved
 * with `extension`, and `options` are those of the process. Each failure must have `note`, if that is given.
 */
async function checkCases(t, extension, exercises, { files, flags = [], note, ...options } = {}) {
  const written = exercises.flatMap(({ source, extra = '', timeout = 200_000, cases }, index) => [
    [`s${index}.${extension}`, dedent(source)],
    [`x${index}.${extension}`, dedent(extra)],
    [
      `e${10 + index}.test.yml`,
      `source_file: s${index}.${extension}\nextra_file: x${index}.${extension}\ntimeout: ${timeout}\ntest:\n${cases.map(toYaml).join('')}`,
    ],
  ])
  const cwd = project({ ...files, ...Object.fromEntries(written) })
  const run = await node([...flags, MAIN, '--isolation', 'none'], { cwd, timeout: 600_000, ...options })
  t.ok(run.whole && run.stderr === '', `the document is whole ${run.stderr}`)
  const messages = run.points.map(({ diag }) => diag?.message)
  if (note)
    t.deepEqual(
      messages.filter((text) => text && !note.test(text)),
      [],
      'each failure has the note',
    )
  const said = messages.map((text) => (note ? text?.replace(note, '') : text) ?? 'passes')
  for (const { name, cases } of exercises) {
    for (const [code, , says = PASSES] of cases) t.match(`${said.shift()}`, says, `${name}: ${code}`)
  }
  t.deepEqual(said, [], 'there is no other point')
  return run
}

module.exports = { checkCases, dedent }
