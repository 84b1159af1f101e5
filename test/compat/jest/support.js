const fs = require('node:fs')
const path = require('node:path')
const { node, project } = require('../../support/programs.js')

const REGISTER = ['--import', 'tapwright/jest/register']

/** The text of a file in cases/. */
const caseOf = (name) => fs.readFileSync(path.join(__dirname, 'cases', name), 'utf8')

/** Runs the first of `files` with `node`, as a file of a Jest or Vitest suite. */
function runRegistered(files, args = []) {
  return node([...REGISTER, Object.keys(files)[0], ...args], { cwd: project(files) })
}

/** A test file that writes the verdicts on the edge cases to `output`. `imports` must give `expect` and `vi`. */
const edgeFile = (imports, output) => `${imports}
import { writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
const verdicts = createRequire(import.meta.url)(${JSON.stringify(path.join(__dirname, 'cases', 'edges.js'))})
test('edges', async () => writeFileSync('${output}', JSON.stringify(await verdicts(expect, vi.fn))), 60000)`

/** Asserts that our verdicts on the edge cases are theirs, except for those where ours are red on purpose. */
function agreeOnEdges(t, ours, theirs) {
  const names = Object.keys(theirs.same)
  const differing = names.filter((name) => ours.same[name] !== theirs.same[name])
  t.deepEqual(
    differing.map((name) => `${theirs.same[name] ? 'green' : 'red'} there: ${name}`),
    [],
  )
  const green = names.filter((name) => theirs.same[name]).length
  t.ok(green > 100 && names.length - green > 100, `${green} of ${names.length} cases are green`)
  t.deepEqual(new Set(Object.values(theirs.stricter)), new Set([true]))
  t.deepEqual(new Set(Object.values(ours.stricter)), new Set([false]))
}

/**
 * Asserts that each point is as its name says: red with a message that matches what follows `red: `, skipped
 * after `skipped`, and otherwise green.
 */
function isAsNamed(t, run, count) {
  const wrong = run.points.filter(({ name, ok, skip, diag }) => {
    const [, cause] = /red: (.*?)(?: \(.*\))?$/.exec(name) ?? []
    if (cause !== undefined) return ok || !new RegExp(cause).test(diag.message)
    return !ok || Boolean(skip) !== name.includes('skipped')
  })
  t.deepEqual(
    wrong.map(({ name, diag }) => [name, diag?.message]),
    [],
  )
  t.deepEqual([run.whole, run.points.length, run.stderr], [true, count, ''])
}

module.exports = { REGISTER, agreeOnEdges, caseOf, edgeFile, isAsNamed, runRegistered }
