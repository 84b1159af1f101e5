// A file in Vitest's conventions. Real Vitest must give each test the same name and verdict.
import {
  afterAll,
  afterEach,
  assert,
  assertType,
  beforeAll,
  beforeEach,
  describe,
  expect,
  expectTypeOf,
  it,
  onTestFailed,
  onTestFinished,
  suite,
  test,
  vi,
} from 'vitest'

test('tests wait for the whole file', () => expect([late, order]).toEqual(['late', ['a', 'a1', 'b']]))
const order = []
describe('the body of a group waits too', async () => {
  suite('inner', () => {
    order.push('a1')
    it('sees what follows', () => expect(late).toBe('late'))
  })
  await null
  order.push('a')
})
describe(class Stack {}, () => {
  order.push('b')
  it('has the name of its class', () =>
    expect(expect.getState().currentTestName).toBe('Stack > has the name of its class'))
})
const late = await new Promise((resolve) => setTimeout(resolve, 20, 'late'))

describe('hooks', () => {
  const log = []
  const note = (text) => () => void log.push(text)
  describe('outer', () => {
    beforeAll(() => note('clean all'))
    afterAll(note('all 1'))
    afterAll(note('all 2'))
    beforeEach((context) => {
      context.shared = 1
      return note('clean each')
    })
    afterEach(note('outer'))
    describe('inner', () => {
      afterEach(note('inner 1'))
      afterEach(note('inner 2'))
      test('share a context with the test', ({ shared, task, expect }) => {
        onTestFinished(note('finished 1'))
        onTestFinished(note('finished 2'))
        onTestFailed(note('failed'))
        expect([shared, task.name]).toEqual([1, 'share a context with the test'])
      })
    })
  })
  test('run backwards', () =>
    expect(log.join()).toBe('inner 2,inner 1,outer,clean each,finished 2,finished 1,all 2,all 1,clean all'))
  test('red: expected 2', () => {
    onTestFailed(note('failed'))
    expect(1).toBe(2)
  })
  test('hear of a failure', () => expect(log.at(-1)).toBe('failed'))
})

test('skipped from inside', ({ skip }) => {
  skip(false)
  skip('why')
  expect.unreachable()
})
test('skipped by an option', { skip: true }, () => expect.unreachable())
test.skipIf(true)('skipped if', () => expect.unreachable())
test.runIf(false).each([1])('skipped unless %i', () => expect.unreachable())
test.todo('skipped for now')
test('red: timed out after 20 ms', { timeout: 20 }, () => new Promise((resolve) => setTimeout(resolve, 200)))
describe('a limit', { timeout: 20 }, () => {
  test('of a group, red: after 20 ms', () => new Promise((resolve) => setTimeout(resolve, 200)))
})
test('red: no done', (done) => done())
test.concurrent
  .fails('fails', async () => expect(1).toBe(2))
test.fails('fails softly', () => expect.soft(1).toBe(2))
test.fails('red: but it passed', () => expect(1).toBe(1))

test.each([[1, 'a', { b: [1] }]])('%i %s %o %#', (...args) => expect(args).toEqual([1, 'a', { b: [1] }]))
test.each([
  { a: 'x', b: { c: 2 } },
  { a: 'long '.repeat(9), b: [1, 2] },
])('$a $b.c $b', (row) => expect(row).toHaveProperty('a'))
test.each([[1, 2], 3])('mixed %s', (...args) => expect(args).toHaveLength(1))
test.each([['a', 2]])('$1 and $0', (a) => expect(a).toBe('a'))
test.for([[1, 2]])('for %i %i', (row, { task }) => expect([row, task.name]).toEqual([[1, 2], 'for 1 2']))

describe('fixtures', () => {
  const log = []
  const base = test.extend({
    port: 80,
    server: async ({ port }, use) => {
      log.push('start')
      await use(`host:${port}`)
      log.push('stop')
    },
    unused: ({ port }, use) => use(log.push(port)),
    always: [({ task }, use) => use(log.push(task.name)), { auto: true }],
    broken: async ({ port }, _use) => Promise.reject(new Error(`no database at ${port}`)),
  })
  base('first', ({ server }) => expect(server).toBe('host:80'))
  base.extend({ port: 81 }).for([1])('second', (_, { server }) => expect(server).toBe('host:81'))
  test('are set up when named, and torn down', () =>
    expect(log.toSorted()).toEqual(['first', 'second', 'start', 'start', 'stop', 'stop']))
  base('red: no database', ({ broken }) => expect(broken).toBeUndefined())
})

test('red: ^the total: expected 2', () => expect(1, 'the total').toBe(2))
test('red: not to be reached', () => expect.unreachable())
test('polls', async () => {
  let count = 0
  await expect.poll(() => ++count, { interval: 1 }).toBe(3)
  await expect.poll(async () => ++count, { interval: 1 }).to.be.above(5)
  expect(await vi.waitFor(() => expect(++count).toBe(8), { interval: 1 }).then(() => count)).toBe(8)
  expect(await vi.waitUntil(() => ++count > 9 && count, { interval: 1 })).toBe(10)
})
test('red: still failing after 20 ms.*expected 2', () => expect.poll(() => 1, { timeout: 20 }).toBe(2))
test('red: expected 3', () => vi.waitFor(() => expect(1).toBe(3), 20))
test('red: waitUntil timed out', () => vi.waitUntil(() => false, 20))

test('has its own matchers', async () => {
  const [first, second] = [vi.fn(async (n) => n), vi.fn()]
  await first(1)
  second()
  expect(1).toBeTypeOf('number')
  expect(0).not.toBeNullable()
  expect({ a: 1 }).toBeOneOf([2, { a: 1 }])
  expect([2]).toEqual([expect.toSatisfy((n) => n > 1)])
  expect(first).toHaveBeenCalledExactlyOnceWith(1)
  expect(first).not.toHaveBeenCalledExactlyOnceWith(2)
  expect(first).toHaveBeenCalledBefore(second)
  expect(first).not.toHaveBeenCalledAfter(second)
  expect(first).toHaveResolvedWith(1)
  expect(first).not.toHaveLastResolvedWith(2)
  const validate = (value) => (value === 1 ? { value } : { issues: [{ message: 'no' }] })
  const schema = { '~standard': { version: 1, vendor: 'test', validate } }
  expect([1, 2]).toEqual([expect.schemaMatching(schema), expect.not.schemaMatching(schema)])
})
test('keeps the whole error in a snapshot', () =>
  expect(() => assert.fail('a')).toThrowErrorMatchingInlineSnapshot('[AssertionError: a]'))
test('checks types in tsc alone', () => {
  expectTypeOf(1).toEqualTypeOf('a')
  assertType(1)
})

test("has chai's chains", async () => {
  expect([1]).to.be.an('array').that.has.lengthOf(1)
  expect(true).to.be.true
  expect(1).not.to.equal(2)
  expect({ a: 1 }).eql({ a: 1 })
  expect(1).to.not.toBe(2)
  await expect(Promise.resolve(1)).resolves.to.equal(1)
  await expect(Promise.reject(new Error('a'))).rejects.to.throw('a')
})
test('red: expected 1 to equal 2', () => expect(1).to.equal(2))
test('red: expected false to be true', () => void expect(false).to.be.true)
test('red: ture', () => void expect(true).to.be.ture)
test('has assert', () => assert.deepEqual([1], [1]))
test('red: why', () => assert(false, 'why'))

test('resets a spy to its first implementation', () => expect(vi.fn(() => 1).mockReset()()).toBe(1))
test('fakes the date alone', () => {
  vi.setSystemTime(5)
  expect([Date.now(), vi.isFakeTimers()]).toEqual([5, false])
  vi.useRealTimers()
})
test('red: needs fake timers', () => vi.advanceTimersByTime(1))
test("gives a module Node's names", () => {
  expect([__filename, __dirname]).toEqual([import.meta.filename, require('node:path').dirname(__filename)])
  expect([import.meta.env.MODE, process.env.NODE_ENV]).toEqual(['test', 'test'])
})

describe('toHaveBeenCalledExactlyOnceWith', () => {
  const calledWithEach = (...values) => {
    const spy = vi.fn()
    for (const value of values) spy(value)
    return spy
  }
  test('red: 1 time', () => expect(calledWithEach('a', 'a')).toHaveBeenCalledExactlyOnceWith('a'))
  test("red: called with .'a'", () => expect(calledWithEach('b')).toHaveBeenCalledExactlyOnceWith('a'))
  test('one call with these arguments', () =>
    expect(calledWithEach('a')).toHaveBeenCalledExactlyOnceWith('a'))
  test('not, after two calls', () =>
    expect(calledWithEach('a', 'a')).not.toHaveBeenCalledExactlyOnceWith('a'))
})
