// Compiles a user's code against the published types. Each `@ts-expect-error` must be needed.
const test = require('tape')
const { bin, node, project } = require('../../support/programs.js')

const ROOT_ENTRY = `
import { assert, expect, type FakeClock, fakeClock, type Spy, spy, spyOn, test } from 'tapwright'

const add = spy((a: number, b: number) => a + b).mockReturnValueOnce(1)
const sum: number = add(1, 2) + add.mock.calls[0][1]
const listener: (event: string) => void = spy()
const plain: Spy = spy().mockResolvedValue(1)
// @ts-expect-error
add.mockReturnValue('1')
const api = { size: 1, load: async (id: string) => id.length, Date }
spyOn(api, 'load').mockResolvedValue(1).mockImplementation(async (id) => id.indexOf('a'))
spyOn(api, 'size', 'get').mockReturnValue(2)
spyOn(api, 'size', 'set').mockImplementation((size) => void size.toFixed())
new (spyOn(api, 'Date'))().getTime()
// @ts-expect-error
spyOn(api, 'size')
// @ts-expect-error
spyOn(api, 'load').mockResolvedValue('1')
const clock: FakeClock = fakeClock({ now: new Date() })
const later: Promise<void> = clock.tickAsync(1)

assert('n', () => add).not.toHaveBeenCalledWith(1, 2)
assert('n', () => 1).is('toMatchInlineSnapshot', '1')
test('n', (t) => { t('!toHaveBeenCalledTimes', add, 1, 'message'); t('toHaveBeenCalledWith', add, 1, 2); t('toMatchSnapshot', 1); t('toMatchInlineSnapshot', {}, {}, '{}') })
expect([add]).toEqual([expect.not.toHaveReturned(), expect.toMatchSnapshot({}, 'hint')])
// @ts-expect-error
expect(add).toHaveBeenCalledTimes('1')
// @ts-expect-error
expect(1).toMatchInlineSnapshot(1)
`

const EXPECT_ENTRY = `
import { expect } from 'tapwright/expect'

expect(() => {}).toHaveBeenNthCalledWith(1, 'a')
expect(() => {}).toThrowErrorMatchingInlineSnapshot('"a"')
expect.addSnapshotSerializer({ test: (value) => value.id, serialize: (value, ...rest) => rest[4](value.id, rest[0], '', 0, []) })
// @ts-expect-error
expect.addSnapshotSerializer({ test: () => true })
`

test('spies and snapshots are typed in both module systems, without @types/node', async (t) => {
  const flags = ['--ignoreConfig', '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022']
  for (const source of [ROOT_ENTRY, EXPECT_ENTRY]) {
    const cwd = project({ 'user.cts': source, 'user.mts': source })
    const { stdout, code } = await node([bin('typescript'), ...flags, 'user.cts', 'user.mts'], { cwd })
    t.deepEqual([stdout, code], ['', 0], source)
  }
})
