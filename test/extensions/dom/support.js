const { node, program } = require('../../support/programs.js')

const NAMES = 'openPage, click, fillIn, findElement, navigate, waitFor, waitForPromises, waitForRender'

/** Runs a tape file in a process of its own, since a DOM adds matchers and globals, and repeats its points. */
async function relay(t, file, options) {
  const run = await node([file], options)
  for (const { ok, name, diag } of run.points) t.ok(ok, ok ? name : `${name}: ${JSON.stringify(diag)}`)
  t.deepEqual([run.code, run.stderr], [0, ''], 'the file ends cleanly')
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

module.exports = { failsWith, failuresOf, pageProgram, relay }
