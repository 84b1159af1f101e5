// Under --jest and --vitest a process runs file after file, and no file may be able to tell.
const path = require('node:path')
const test = require('tape')
const { ROOT, node, project } = require('../../../../support/programs.js')
const { IN_PAGE, LASTING, PUT_BACK, SUPPORT } = require('./leaks.js')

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

/** Runs the cases in this order, each `times` in a row, and gives each point's case, process and failure. */
async function run(flavour, cases, { times = 2, args = [] } = {}) {
  const sources = cases.flatMap((one) => Array(times).fill(testFile(...one)))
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

const RESTORED = [...casesOf(IN_PAGE, 'jsdom'), ...casesOf(PUT_BACK)]

for (const [flavour, cases] of [
  ['jest', RESTORED],
  ['vitest', [...RESTORED, ...casesOf(IN_PAGE, 'happy-dom').slice(0, 3)].reverse()],
]) {
  test(`under --${flavour}, one worker runs files that leave things behind, and none sees a trace`, async (t) => {
    const points = await run(flavour, cases)
    t.deepEqual(failuresOf(points), [])
    t.equal(points.length, 2 * cases.length)
    t.deepEqual(lastOfProcess(points), [])
  })
}

test('a worker ends after a file that changes what cannot be put back', async (t) => {
  const cases = casesOf(LASTING)
  const points = await run('jest', cases)
  t.deepEqual(failuresOf(points), [])
  t.equal(points.length, 2 * cases.length)
  t.deepEqual(
    lastOfProcess(points),
    points.slice(0, -1).map(({ title }) => title),
  )
})

test('with --isolation process each file has a process of its own, and the cases pass there too', async (t) => {
  const cases = [...casesOf(PUT_BACK), ...casesOf(LASTING)]
  const points = await run('jest', cases, { times: 1, args: ['--isolation', 'process'] })
  t.deepEqual(failuresOf(points), [])
  t.equal(new Set(points.map(({ pid }) => pid)).size, cases.length)
})
