const { node, parseTap, program } = require('../../support/programs.js')
const { tapwright } = require('../../cli/support.js')

const NAMES =
  'openPage, check, click, fillIn, findElement, navigate, press, typeIn, waitFor, waitForPromises, waitForRender'

/** Makes each point of a run an assertion, and asserts that the run ended well. */
function repeat(t, run) {
  for (const { ok, name, diag } of run.points) t.ok(ok, ok ? name : `${name}: ${JSON.stringify(diag)}`)
  t.deepEqual([run.code, run.stderr], [0, ''], 'the run ends cleanly')
}

/** Runs tape files in one process of their own, since a DOM adds matchers and globals, and repeats their points. */
async function relay(t, files, options) {
  repeat(t, await node([...files.slice(0, -1).flatMap((file) => ['--require', file]), files.at(-1)], options))
}

/**
 * Lets tests share one run of the command, since loading a DOM takes most of its time. `add(files)` puts files into
 * the project, and returns a function that gives their part of the results. All adding must come before the first
 * call of such a function.
 */
function sharedRun(common = {}) {
  const project = { ...common }
  let running
  return function add(files) {
    for (const name of Object.keys(files)) if (name in project) throw new Error(`${name} is taken`)
    Object.assign(project, files)
    return async () => {
      running ??= tapwright(project, ['--isolation', 'none'])
      const { stdout, stderr, whole } = await running
      if (!whole) throw new Error(`the shared run did not end:\n${stdout}${stderr}`)
      const sections = stdout
        .replace(/^1\.\.\d+\n[\s\S]*/m, '')
        .split(/^(?=# (?:\S+\.test\.\w+|tapwright)\n)/m)
      const own = sections.filter((section) => /^# (.*)/.exec(section)?.[1] in files).join('')
      // `parseTap` expects three comments after the last point.
      return { ...parseTap(`${own}# tests\n# pass\n# fail\n`), stderr }
    }
  }
}

/** Runs `source` as an ES module with the names of the core and of `tapwright/dom`. */
function pageProgram(source, options) {
  return program(`import { ${NAMES} } from 'tapwright/dom';${source}`, { esm: true, ...options })
}

/** The diagnostics of the failures of one test. */
function failuresOf(run, name) {
  return run.failures.filter((point) => point.name === name).map((point) => point.diag)
}

/** Asserts that the test of this name failed just once, with this message, and at this place if one is given. */
function failsWith(t, run, name, message, at) {
  const found = failuresOf(run, name)
  t.equal(found.length, 1, `"${name}" fails once`)
  t.match(found[0]?.message ?? '', message)
  if (at) t.match(found[0]?.at ?? '', at)
}

module.exports = { failsWith, failuresOf, pageProgram, relay, repeat, sharedRun }
