const path = require('node:path')
const { ROOT, node, project } = require('../../../support/programs.js')
const { SUPPORT } = require('./leaks.js')

const MAIN = path.join(ROOT, 'dist', 'cli', 'main.js')
const CONFIGS = {
  jest: { 'package.json': '{}' },
  vitest: { 'package.json': '{}', 'vitest.config.mjs': 'export default { test: { globals: true } }' },
}

const testFile = (name, body, environment) => `/** @jest-environment ${environment} */
const mocker = globalThis.vi ?? jest
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms))
test(${JSON.stringify(name)} + ' in ' + process.pid, async () => {
  expect(1).toBe(1)${body}
}, 50_000)
`

/** Runs the cases in this order, and gives each point's case, process and failure. */
async function run(flavour, cases, args = []) {
  const sources = cases.map((one) => testFile(...one))
  const files = Object.fromEntries(sources.map((source, index) => [`${1000 + index}.test.js`, source]))
  const cwd = project({ ...SUPPORT, ...CONFIGS[flavour], ...files })
  const { points } = await node([MAIN, `--${flavour}`, '--jobs', '1', ...args], { cwd, timeout: 600_000 })
  return points.map(({ name, diag }) => {
    const [, title = name, pid] = /^(.*) in (\d+)$/.exec(name) ?? []
    return { title, pid, failure: diag?.message }
  })
}

const casesOf = (table, environment = 'node') => Object.entries(table).map((entry) => [...entry, environment])
const failuresOf = (points) =>
  points.filter(({ failure }) => failure).map(({ title, failure }) => `${title}: ${failure}`)
/** The cases after which another process took over. */
const lastOfProcess = (points) =>
  points.filter(({ pid }, index) => pid !== (points[index + 1]?.pid ?? pid)).map(({ title }) => title)

/** Each case twice in a row, so that the second run meets what the first has left. */
const twice = (cases) => cases.flatMap((one) => [one, one])

/** Asserts that one process runs each of the cases twice, and that all pass. */
async function leavesNoTrace(t, flavour, cases) {
  const points = await run(flavour, twice(cases))
  t.deepEqual(failuresOf(points), [], 'no case fails')
  t.equal(points.length, 2 * cases.length, 'all cases have run')
  t.deepEqual(lastOfProcess(points), [], 'no case ends the worker')
}

module.exports = { casesOf, failuresOf, lastOfProcess, leavesNoTrace, run }
