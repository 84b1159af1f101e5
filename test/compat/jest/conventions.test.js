const test = require('tape')
const { bin, isRed, node, project } = require('../../support/programs.js')
const { caseOf, isAsNamed, runRegistered } = require('./support.js')

test("a file in Jest's conventions", async (t) => {
  const run = await runRegistered({ 'test.js': caseOf('jest.js') })
  isAsNamed(t, run, 48)
  t.deepEqual(run.lines.slice(0, 7), [
    'ok 1 + 2 is 3',
    'ok 2 + 2 is 4',
    'ok done follows row 0 or 1',
    'ok done follows row 1 or 2',
    'ok x, [1], 0 and $nothing',
    'ok "a" {"b":1} %s 100%',
    'ok 1 makes 2',
  ])
  const elsewhere = run.failures.filter(({ diag }) => !/\(test\.js:\d+/.test(diag.at))
  t.deepEqual(elsewhere, [], 'each failure points into the file')
  t.equal(run.logs.at(-1), 'jest.runAllTimers() needs fake timers: call jest.useFakeTimers() first')
})

test("a file in Vitest's conventions", async (t) => {
  isAsNamed(t, await runRegistered({ 'test.mjs': caseOf('vitest.mjs') }), 52)
})

test('the entry alone, with --strict-checks and a focus that comes late', async (t) => {
  const source = `import { describe, expect, expectTypeOf, fit, jest, test, vi } from 'tapwright/jest'
    test('skipped', () => {})
    await new Promise((resolve) => setTimeout(resolve, 20))
    fit('sets no globals', () => expect(globalThis.describe).toBeUndefined())
    describe.only('focused', () => {
      test('red: checked nothing', () => {})
      test('red: swallowed', () => { try { expect(1).toBe(2) } catch {} })
      test('red: takes 1 argument', () => expect(1).toBe(1, 2))
      test('red: await is missing', () => expect(Promise.resolve()).toBeTruthy())
      test('red: resetting modules needs the flag', () => jest.resetModules())
      test('a type', () => void expectTypeOf(1))
      test('chai', () => expect(1).to.equal(1))
      test.fails('a failure', () => expect(1).toBe(2))
      test('retries', () => { let n = 0; return vi.waitFor(() => expect(n++).toBe(1), { interval: 1 }) })
    })`
  isAsNamed(t, await node(['test.mjs', '--strict-checks'], { cwd: project({ 'test.mjs': source }) }), 11)
})

test('a describe that throws is red, at once or later', async (t) => {
  const run = await runRegistered({
    'test.js': `describe('a', () => { throw new Error('now') })
      require('vitest').describe('b', async () => { throw new Error('later') })
      test('runs', () => {})`,
  })
  isRed(t, run, /later/)
  t.deepEqual(run.lines, ['not ok a (describe body)', 'not ok b (describe body)', 'ok runs'])
})

const TYPED = `
import { beforeEach, describe, expect, expectTypeOf, it, jest, type Mock, test, vi } from 'tapwright/jest'
import 'tapwright/jest/register'

const add: Mock<(a: number) => number> = jest.fn((a: number) => a)
beforeEach((done) => done(), 100)
describe.skipIf(true).each([[1, 'a']])('%i', (n, text) => void text.repeat(n))
it.concurrent.only.each([{ a: 1 }])('$a', ({ a }, done) => done(a.toFixed()))
test.for([[1, 2]])('for', { timeout: 1 }, ([a], { skip }) => skip(a > 1))
test.extend<{ port: number }>({ port: ({ task }, use) => use(task.name.length) })('n', ({ port }) => port.toFixed())
expect(add, 'why').not.toBeCalledWith(expect.any(Number), expect.not.arrayOf(1))
expect.soft(1).to.equal(1)
const later: Promise<void>[] = [expect.poll(() => 1).toBeOneOf([1]), expect(1).resolves.toMatchInlineSnapshot()]
vi.useFakeTimers({ now: 0 }).spyOn(Math, 'random').mockReturnValue(1)
vi.mocked(Math).random.mockClear()
expectTypeOf(1).toEqualTypeOf<number>()
// @ts-expect-error
expectTypeOf(1).toEqualTypeOf<string>()
// @ts-expect-error
test.each([[1, 'a']])('%i', (n: string) => n)
jest.mock('node:fs', () => ({ ...jest.requireActual<object>('node:fs') }))
`

test('it is typed in both module systems, without @types/node', async (t) => {
  const flags = ['--ignoreConfig', '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022']
  const cwd = project({ 'user.cts': TYPED, 'user.mts': TYPED })
  const { stdout, code } = await node([bin('typescript'), ...flags, 'user.cts', 'user.mts'], { cwd })
  t.deepEqual([stdout, code], ['', 0])
})
