// Compiles a user's code against the published types. Each `@ts-expect-error` must be needed.
const path = require('node:path')
const test = require('tape')
const { ROOT, bin, node, project } = require('../../support/programs.js')

const SOURCE = `
import { assert, type Check, describe, Expect, expect, type Plugin, type SetupTestsTeardown, setupTestsFactory, test } from 'tapwright'
import tape, { type Test } from 'tapwright/tape'

declare module 'tapwright' {
  interface Matchers<R> { toBeMultipleOf(base: number): R }
}
Expect.addMatcher(function toBeMultipleOf(value: number, base: number, negated = false) { return { pass: (value % base === 0) !== negated } })

expect(4).not.toBeMultipleOf(3)
expect({ n: 4 }).toEqual({ n: expect.toBeMultipleOf(2), m: expect.not.toBeMultipleOf(2), b: expect.any(BigInt) })
const value: Promise<number> = assert('n', async () => 4).not.toBeMultipleOf(3)
assert('n', () => 4).is('toBeMultipleOf', 2)
assert('n', () => 4).fails((error) => error.code === 1)
const helper = (t: Check) => t('<', 1, 2)
test('operators', (t, done) => {
  t('!toBeMultipleOf', 4, 3, 'message'); t('!', 0, 'message'); t('!!', 1); t('!==', 1, 2); t('!===', 1, 2); t('!{==}', 1, 2)
  t('throws', () => {}); t('throws', () => {}, 'message'); t('throws', () => {}, Error, 'message'); t('skip'); t.skip('<', 1, 2)
  t('toBeCloseTo', 1, 1, 3, 'message'); t('toBeCloseTo', 1, 1, 'message'); helper(t)
  // @ts-expect-error
  t('=>', 1, 2)
  // @ts-expect-error
  t('toBeMultipleof', 4, 2)
  // @ts-expect-error
  t('toBeMultipleOf', 4, 'two')
  // @ts-expect-error
  t('==', 1)
  done()
}, { timeout: 5 })
test.timeout = 100
test.each([{ n: 1 }])('%s', (row, t) => t('===', row.n.toFixed(), '1'))
describe.each(['a'])('%s', (row, { it }) => it(row.toUpperCase(), () => {}))
// @ts-expect-error
expect(4).toEqul(4)
// @ts-expect-error
assert('n', () => 4).toBeMultipleOf('two')
// @ts-expect-error
assert('n', () => 4).is('=<', 1)
// @ts-expect-error
expect.toBeMultiple(2)

export const typed = expect.extend({ toBeWithin: (n: number, low: number, high: number) => ({ pass: low <= n && n <= high }), toBeLate: async (_: unknown) => ({ pass: true }) })
typed(1).not.toBeWithin(2, 3)
typed([1]).toEqual([typed.toBeWithin(0, 2)])
const late: Promise<void> = typed(1).toBeLate()
// @ts-expect-error
typed(1).toBeWithin('a', 3)

const port: Plugin<{ from: number }, number> = { setup: ({ from }) => ({ output: from }) }
export const factory = setupTestsFactory({ port, name: { setup: async (text: string) => ({ output: text, teardown() {} }) } })
const { setupTests } = factory
setupTests({ port: { from: 1 } }).then(({ outputs, teardownTests }) => {
  const pair: [number, SetupTestsTeardown] = [outputs.port.output, teardownTests]
  // @ts-expect-error
  outputs.name
})
// @ts-expect-error
setupTests({ port: { from: 1 }, prot: {} })

tape('tape', { timeout: 5 }, (t: tape.Test) => { t.isNotDeeply(1, 2, 'message'); t.test((st) => st.end()) })
// @ts-expect-error
tape((t: Test) => t.deepEqul(1, 1))
`

const compile = (cwd, ...args) =>
  node(
    [
      bin('typescript'),
      '--ignoreConfig',
      '--noEmit',
      '--declaration',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      ...args,
    ],
    { cwd },
  )

test('the types serve both module systems, without @types/node', async (t) => {
  const cwd = project({ 'user.cts': SOURCE, 'user.mts': SOURCE })
  for (const file of ['user.cts', 'user.mts']) {
    const { stdout, code } = await compile(cwd, file)
    t.deepEqual([stdout, code], ['', 0], file)
  }
})

test('the permissions example is typed', async (t) => {
  const { stdout, code } = await compile(
    ROOT,
    '--types',
    'node',
    path.join('examples', 'permissions', 'permissions.test.mts'),
  )
  t.deepEqual([stdout, code], ['', 0])
})
