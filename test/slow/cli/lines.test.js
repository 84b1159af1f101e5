// A line after a path, and the debugger, under `--jest` and `--vitest`.
const test = require('tape')
const { tapwright } = require('../../cli/support.js')
const { isGreen, isRed, project } = require('../../support/programs.js')

/** Each test has the number of its first line for a name. The types move the lines of the compiled code. */
const SOURCE = `interface Row {
  name: string
}
describe('group', () => {
  beforeEach(() => {})
  it('6', () => {})
  describe.each<Row>([{ name: 'a' }, { name: 'b' }])('$name', () => {
    it.each([1])(
      '8',
      () => {},
    )
  })
})
test.only('14', () => {})
test('15', async () => {
  const end = Date.now() + 20
  await new Promise((resolve) => setTimeout(resolve, 20))
  while (Date.now() < end);
}, 1)
`

for (const flavour of ['jest', 'vitest']) {
  test(`under --${flavour}, a line chooses its test`, async (t) => {
    const cwd = project({
      'package.json': '{}',
      'vitest.config.mjs': 'export default { test: { globals: true } }',
      ...Object.fromEntries(['a', 'b', 'c', 'd', 'inner/a'].map((name) => [`${name}.test.ts`, SOURCE])),
    })
    const run = await tapwright(cwd, [`--${flavour}`, 'a.test.ts:6:3', 'b.test.ts:10', 'c.test.ts:2'])
    t.deepEqual(
      run.lines.filter((line) => !line.startsWith('skip')),
      ['ok 6', 'ok 8', 'ok 8', 'not ok line 2 of c.test.ts is in no test or group'],
      'in spite of a .only, and in no file with a longer name',
    )
    isRed(t, await tapwright(cwd, [`--${flavour}`, 'd.test.ts:17']), /timed out after 1 ms/, 'a slow test')
    isGreen(
      t,
      await tapwright(cwd, [`--${flavour}`, 'd.test.ts:17', '--inspect=0']),
      'the same under a debugger',
    )
  })
}
