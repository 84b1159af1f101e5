// A file in Jest's conventions, which uses its globals. A test that must be red says so in its name.
const never = () => new Promise((resolve) => setTimeout(resolve, 200))

test.each([
  [1, 2, 3],
  [2, 2, 4],
])('%i + %i is %d', (a, b, sum) => expect(a + b).toBe(sum))
test.each([[1], [2]])('done follows row %# or %$', (n, done) => void setTimeout(() => done(n > 2), 1))
test.each([{ a: 'x', b: { c: [1] } }])('$a, $b.c, $# and $nothing', ({ a }) => expect(a).toBe('x'))
test.each([['a', { b: 1 }]])('%p %j %s 100%%', (a) => expect(a).toBe('a'))
test.each`
  a    | twice
  ${1} | ${2}
`('$a makes $twice', ({ a, twice }) => expect(a * 2).toBe(twice))
describe.each([[1, 2]])('group %i %i', (a, b) => {
  it('gets its row', () =>
    expect([a, b, expect.getState().currentTestName]).toEqual([1, 2, 'group 1 2 gets its row']))
})
test.each([])('red: at least one row', () => {})

test('red: late', (done) => void setTimeout(() => done(new Error('late')), 1))
test('red: Jasmine', (done) => done.fail('Jasmine'))
test('red: after 20 ms: done', (_done) => void never(), 20)
test('gets a context by taking it apart', ({ task }) => expect(task.name).toMatch('apart'))
test.failing('failing with done', (done) => void setTimeout(done, 1, 'error'))
test.failing('red: but it passed', (done) => done())
test.failing('red: jest.getSeed', () => jest.getSeed())
test.concurrent.each([1])('concurrent %i', (n) => expect(n).toBe(1))
xit('skipped by xit', () => expect.unreachable())
xdescribe('xdescribe', () => xtest('skipped by xtest', () => expect.unreachable()))

describe('hooks', () => {
  const log = []
  const note = (text) => () => void log.push(text)
  const spy = jest.fn()
  let handler
  describe('outer', () => {
    beforeAll((done) => void setTimeout(() => done(void log.push('ready')), 5))
    afterAll(note('all 1'))
    afterAll(note('all 2'))
    beforeEach(() => note('clean-up'))
    beforeEach(() => spy)
    beforeEach(() => (handler = note('handler')))
    afterEach(note('outer'))
    describe('inner', () => {
      afterEach(note('inner 1'))
      afterEach((done) => void setTimeout(() => done(void log.push('inner 2')), 5))
      test('wait for done', () => expect(log).toEqual(['ready']))
    })
  })
  test('run inner first, and call only what is meant as a clean-up', () => {
    expect(log.join()).toBe('ready,inner 1,inner 2,outer,clean-up,all 1,all 2')
    expect([spy.mock.calls, typeof handler]).toEqual([[], 'function'])
  })
  describe('a hook that is too slow', () => {
    beforeEach(never, 20)
    afterEach(note('still'))
    test('red: after 20 ms', () => {})
  })
  test('afterEach runs after a failed beforeEach', () => expect(log.at(-1)).toBe('still'))
})

describe('this', () => {
  beforeEach(function () {
    this.count = (this.count ?? 0) + 1
  })
  test.each([1, 2])('is new for test %i, and comes from its hooks', function () {
    expect(this.count).toBe(1)
  })
})

test('red: never got a matcher', () => void expect(1).toBeNull)
test('with chai, red: never got a matcher', () => void expect(1).to.equal)
test('unawaited, red: expected 2', () => void expect(Promise.resolve(1)).resolves.toBe(2))
test('red: expected 2 assertions', () => {
  expect.assertions(2)
  expect(1).toBe(1)
})
test('twice, red: expected [23], got 1', () => {
  expect.soft(1).toBe(2)
  expect.soft(1).toBe(3)
})
test('red: the very same Promise', () => expect(Promise.resolve(1)).toEqual(Promise.resolve(2)))
test('red: ^\\.a\\[1\\]\\.b: expected 2, got 1', () =>
  expect({ a: [0, { b: 1 }] }).toEqual({ a: [0, { b: 2 }] }))
test('red: the matcher toBeBlue is not supported', () => expect(1).not.toBeBlue())
test('red: cannot mock .a.: there is no such module', () => vi.doMock('a'))
test('red: jest.retryTimes is not supported', () => jest.retryTimes(2))
test('red: the option retry is not supported', { retry: 2 }, () => {})
test('red: setConfig.*maxConcurrency', () => vi.setConfig({ maxConcurrency: 1 }))
test('red: legacyFakeTimers', () => jest.useFakeTimers({ legacyFakeTimers: true }))

test('has the older names, and keeps only the message in a snapshot', () => {
  const spy = jest.fn(() => 1)
  spy('a')
  expect(spy).toBeCalledWith('a')
  expect(spy).not.lastReturnedWith(2)
  expect([[1], ['a']]).toEqual([expect.arrayOf(1), expect.not.arrayOf(1)])
  expect(() => expect.fail('a')).toThrowErrorMatchingInlineSnapshot('"a"')
})
test('takes testers and matchers', () => {
  class Name extends String {}
  expect.addEqualityTesters([
    function (a, b) {
      return a instanceof Name ? this.equals(a.toLowerCase(), b.toLowerCase()) : undefined
    },
  ])
  expect([new Name('A')]).toEqual([expect.objectContaining({ length: 1 })])
  expect({ a: new Name('A') }).toStrictEqual({ a: new Name('a') })
  expect({ a: new Name('A') }).not.toEqual({ a: new Name('b') })
  expect.extend({ toBeOneOf: (actual, limit) => ({ pass: actual < limit }) })
  expect(1).toBeOneOf(2)
})

describe('spies and stubs', () => {
  const api = { size: 1, load: () => 'real' }
  test('are made', () => {
    expect(jest).toBe(vi)
    jest.spyOn(api, 'load').mockReturnValue('fake')
    jest.replaceProperty(api, 'size', 2)
    vi.stubGlobal('answer', 42).stubEnv('STAGE', 'a').stubEnv('STAGE', 'b')
    expect(jest.spyOn(api, 'load')).toBe(jest.mocked(api.load))
  })
  test('stay until they are restored', () => {
    expect([api.load(), api.size, answer, process.env.STAGE]).toEqual(['fake', 2, 42, 'b'])
    jest.clearAllMocks()
    expect([api.load.mock.calls.length, api.load()]).toEqual([0, 'fake'])
    jest.resetAllMocks()
    expect([api.load(), jest.isMockFunction(api.load)]).toEqual([undefined, true])
    jest.restoreAllMocks().unstubAllGlobals().unstubAllEnvs()
    expect([api.load(), api.size, 'answer' in globalThis, 'STAGE' in process.env]).toEqual([
      'real',
      1,
      false,
      false,
    ])
  })
})

describe('fake timers', () => {
  const ring = jest.fn()
  test('are made', () => {
    jest.useFakeTimers({ now: 1000, doNotFake: ['setImmediate'] })
    for (const delay of [10, 10, 20, 30, 40]) setTimeout(ring, delay)
    jest.advanceTimersToNextTimer()
    expect([ring.mock.calls.length, Date.now(), jest.getTimerCount()]).toEqual([2, 1010, 3])
  })
  test('stay, and move when asked', async () => {
    await new Promise(setImmediate)
    await jest.advanceTimersByTimeAsync(10)
    expect(ring).toHaveBeenCalledTimes(3)
    setInterval(ring, 100)
    jest.runOnlyPendingTimers()
    jest.clearAllTimers()
    jest.runAllTimers()
    expect([ring.mock.calls.length, jest.now()]).toEqual([6, 1120])
    jest.setSystemTime(new Date(5))
    expect(Date.now()).toBe(5)
  })
  test('red: clock is stopped.*jest.advanceTimersByTime', never)
  test('are taken out', () => {
    jest.useRealTimers().runAllTimers()
    expect([Date.now() > 1e12, jest.isFakeTimers()]).toEqual([true, false])
  })
})

describe("the file's limit", () => {
  beforeAll(() => jest.setTimeout(20))
  test('red: after 20 ms', never)
})
