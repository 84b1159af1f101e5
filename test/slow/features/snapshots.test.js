// The real Vitest is the judge of the snapshot format.
const test = require('tape')
const { read } = require('../../cli/support.js')
const { PORTABLE, PRELUDE, SNAP, suite } = require('../../features/snapshots/support.js')
const { bin, exec, isGreen, project } = require('../../support/programs.js')

test('Vitest and Tapwright write the same snapshots, inline and in files', async (t) => {
  const prelude = `import { describe, expect, test, vi } from 'vitest'; const spy = vi.fn;`
  const cwd = project({ 'a.test.mjs': prelude + PORTABLE })
  const vitest = await exec(process.execPath, [bin('vitest'), 'run', '--update'], { cwd })
  t.equal(vitest.code, 0)
  const source = read(cwd, 'a.test.mjs').slice(prelude.length)
  const snap = read(cwd, '__snapshots__/a.test.mjs.snap')

  isGreen(t, await suite(source, { [SNAP]: snap }).run(), "a run on Vitest's snapshots")
  const ours = suite(PORTABLE)
  isGreen(t, await ours.update())
  t.equal(ours.read(SNAP), snap)
  t.equal(ours.read('test.js'), PRELUDE + source)
})
