// Under --jest and --vitest a process runs file after file, and no file may be able to tell.
const test = require('tape')
const { IN_PAGE, LASTING, PUT_BACK } = require('../../../../compat/jest/worker/leaks.js')
const {
  casesOf,
  failuresOf,
  lastOfProcess,
  leavesNoTrace,
  run,
} = require('../../../../compat/jest/worker/support.js')

test('under --jest, each file has a new window, and the next has none', (t) => {
  const inNode = [
    'the globals of Node',
    "\nexpect([typeof window, typeof fetch]).toEqual(['undefined', 'function'])",
    'node',
  ]
  return leavesNoTrace(t, 'jest', [...casesOf(IN_PAGE, 'jsdom'), inNode])
})

test('under --vitest, and in reversed order, a worker puts back what files leave behind', (t) => {
  const cases = [
    ...casesOf(IN_PAGE, 'jsdom'),
    ...casesOf(PUT_BACK),
    ...casesOf(IN_PAGE, 'happy-dom').slice(0, 3),
  ]
  return leavesNoTrace(t, 'vitest', cases.reverse())
})

test('a worker ends after a file that changes what cannot be put back', async (t) => {
  // Without a harmless file in between, the command would stop trying workers.
  const cases = casesOf(LASTING).flatMap((one) => [['nothing', '', 'node'], one])
  const points = await run('jest', [...cases, ['nothing', '', 'node']])
  t.deepEqual(failuresOf(points), [])
  t.deepEqual(lastOfProcess(points), Object.keys(LASTING))
})

test('with --isolation process each file has a process of its own, and the cases pass there too', async (t) => {
  const cases = casesOf(PUT_BACK)
  const points = await run('jest', cases, ['--isolation', 'process'])
  t.deepEqual(failuresOf(points), [])
  t.equal(new Set(points.map(({ pid }) => pid)).size, cases.length)
})
