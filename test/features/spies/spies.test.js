const test = require('tape')
const { cjs, underBoth } = require('../../cli/support.js')
const { isGreen, isRed, program } = require('../../support/programs.js')

const PRELUDE = `const { fakeClock, spy, spyOn } = require('tapwright'); const is = require('node:assert/strict');`

test('a spy records its calls, and does what it is told', async (t) => {
  const run = await program(`${PRELUDE}
test('the record', () => {
  const add = spy((a, b) => { if (!b) throw 'no'; return a + b })
  const self = {}
  add.call(self, 1, 2)
  is.throws(() => add(1))
  is.deepEqual(add.mock.calls, [[1, 2], [1]])
  is.deepEqual(add.mock.results, [{ type: 'return', value: 3 }, { type: 'throw', value: 'no' }])
  is.deepEqual([add.mock.lastCall, add.length, add.mock.contexts[0] === self], [[1], 2, true])
})
test('the family of mock methods', async () => {
  const first = () => 'first'
  const fn = spy(first).mockReturnValue(1).mockReturnValueOnce(2).mockImplementationOnce(() => 3)
  is.deepEqual([fn(), fn(), fn()], [2, 3, 1])
  is.equal(await fn.mockResolvedValue(4)(), 4)
  await is.rejects(fn.mockRejectedValueOnce(new Error('no'))(), /no/)
  fn.withImplementation(() => 5, () => is.equal(fn(), 5))
  is.equal(fn.mockClear().mock.calls.length, 0)
  is.equal(fn.mockReset()(), 'first')
  is.equal(fn.getMockImplementation(), first)
  is.equal(fn.mockImplementation()(), undefined)
  is.equal(spy(fn.mockReturnValue(6))(), 6)
})
test('a spy prints by its name', () => is.throws(() => expect(spy().mockName('a')).toBe(spy()), /Spy: unnamed.*Spy: a/))
test('a promise comes back as it is', async () => {
  const promise = Promise.resolve(1)
  is.equal(spy(() => promise)(), promise)
  is.equal(Object.hasOwn(promise, 'then'), false)
  is.equal(await spy(spy(() => promise))(), 1)
})
test('classes', () => {
  class Point { static origin = 0; #x; constructor(x) { this.#x = x } x() { return this.#x } }
  const shapes = { Point }
  spyOn(shapes, 'Point')
  is.deepEqual([new shapes.Point(1).x(), new shapes.Point(1) instanceof Point, shapes.Point.origin], [1, true, 0])
  is.deepEqual(new (spy(() => ({ a: 1 })))(), { a: 1 })
  is.deepEqual(new (spy().mockReturnValue({ a: 2 }))(), { a: 2 })
})
test('methods, inherited ones too', () => {
  const list = [1]
  const push = spyOn(list, 'push')
  is.equal(spyOn(list, 'push'), push)
  list.push(2)
  is.deepEqual(list, [1, 2])
  is.deepEqual(push.mock.calls, [[2]])
  push.mockRestore()
  is.equal(Object.hasOwn(list, 'push'), false)
})
test('accessors, restored in any order', () => {
  const box = { held: 1, get value() { return this.held }, set value(next) { this.held = next } }
  const before = Object.getOwnPropertyDescriptors(box)
  const [get, set] = [spyOn(box, 'value', 'get'), spyOn(box, 'value', 'set')]
  box.value = 2
  is.equal(box.value, 2)
  get.mockRestore()
  box.value = 1
  is.deepEqual(set.mock.calls, [[2], [1]])
  set.mockRestore()
  const plain = spyOn(box, 'held', 'get').mockReturnValue(9)
  is.equal(box.value, 9)
  plain.mockRestore()
  is.deepEqual(Object.getOwnPropertyDescriptors(box), before)
})
test('wrong calls say what to write', async () => {
  const path = await import('node:path')
  is.throws(() => spy(1), /spy needs a function to call/)
  is.throws(() => spy().mockImplementation(1), /mockImplementation needs a function/)
  is.throws(() => spyOn(null, 'a'), /spyOn needs an object/)
  is.throws(() => spyOn({}, 'a'), /'a': the object has no such property/)
  is.throws(() => spyOn({ a: 1 }, 'a'), /add 'get' or 'set'/)
  is.throws(() => spyOn({ a: 1 }, 'a', 'got'), /needs 'get' or 'set'/)
  is.throws(() => spyOn({ get a() {} }, 'a', 'set'), /no setter/)
  is.throws(() => spyOn(Object.freeze({ a() {} }), 'a'), /frozen/)
  is.throws(() => spyOn(path, 'join'), /exports of an ES module/)
})`)
  isGreen(t, run)
  t.equal(run.points.length, 8)
})

test('a spy or a clock lasts as long as what made it', async (t) => {
  const run = await program(`${PRELUDE}
const who = { file: () => 'real', group: () => 'real', each: () => 'real', test: () => 'real' }
const fake = (key, value = 'fake') => spyOn(who, key).mockReturnValue(value)
const faked = () => Object.keys(who).filter((key) => who[key]() !== 'real').join()
const RealDate = Date
let kept
fake('file')
describe('group', () => {
  beforeAll(() => { fake('group'); fakeClock({ now: 5 }) })
  beforeEach(() => { fake('each') })
  afterEach(() => is.equal(who.each(), 'fake'))
  test('fails', () => { kept = fake('test'); who.test(); fake('file', 'inner'); throw new Error(faked()) })
  test('next', () => is.deepEqual([faked(), who.file(), Date.now()], ['file,group,each', 'fake', 5]))
})
test('after the group', () => is.deepEqual([faked(), Date], ['file', RealDate]))
test('the record stays', () => is.equal(kept.mock.calls.length, 2))
test('fails with a clock', () => { fakeClock(); throw new Error('clock') })
test('after the clock', () => is.equal(Date, RealDate))
test('a rejection stays unhandled', async () => {
  spy(async () => { throw new Error('dropped') })()
  await new Promise((resolve) => setTimeout(resolve, 5))
})`)
  t.deepEqual(
    run.failures.map(({ diag }) => diag.message),
    ['Error: file,group,each,test', 'Error: clock', 'Error: dropped'],
  )
  t.equal(run.points.length, 7)
})

test('what the top level makes ends with its file', async (t) => {
  const source = cjs(`${PRELUDE}
is.equal(Math.random.mock, undefined)
spyOn(Math, 'random').mockReturnValue(2)
fakeClock({ now: 7 })
test('faked', () => is.deepEqual([Math.random(), Date.now()], [2, 7]))`)
  for (const [isolation, run] of await underBoth({ 'a.test.js': source, 'b.test.js': source }))
    isGreen(t, run, isolation)
})

test('nothing is loaded before it is used, and the top level does not start the run', async (t) => {
  const { stdout, code } = await program(`${PRELUDE}
const loaded = () => Object.keys(require.cache).filter((file) => /spies|snapshots|vitest|sinon/.test(require('path').relative(require.resolve('tapwright/package.json'), file)))
console.log(loaded().length)
spyOn(Math, 'random')
fakeClock()
console.log(loaded().length > 0)`)
  t.deepEqual([stdout, code], ['0\ntrue\n', 0])
})

test('the clock', async (t) => {
  const run = await program(`${PRELUDE}
const real = setTimeout
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms))
test('tick, runAll and setSystemTime', () => {
  const clock = fakeClock({ now: new Date(1000) })
  const seen = []
  for (const ms of [10, 20, 5000]) setTimeout(() => seen.push(Date.now()), ms)
  clock.tick(19)
  is.deepEqual(seen, [1010])
  clock.setSystemTime('1970-01-01T00:01:00Z')
  is.deepEqual([seen, Date.now()], [[1010], 60000])
  clock.runAll()
  is.deepEqual(seen, [1010, 60001, 64981])
  setInterval(() => {}, 1)
  is.throws(() => clock.runAll(), /10000 timers/)
})
test('tickAsync, from the present', async () => {
  const start = Date.now()
  const clock = fakeClock()
  const twice = sleep(100).then(() => sleep(100))
  await clock.tickAsync(200)
  await twice
  await new Promise(process.nextTick)
  is.ok(Date.now() >= start + 200)
})
let rang = false
test('tickAsync without await', () => { const clock = fakeClock(); setTimeout(() => { rang = true }, 1); clock.tickAsync(1) })
test('is still waited for', () => is.ok(rang))
test('restore, with a spy on a fake timer', (t, done) => {
  const clock = fakeClock()
  const kept = setTimeout
  spyOn(globalThis, 'setTimeout')
  clock.restore()
  clock.restore()
  is.throws(() => clock.tick(1), /has been restored/)
  kept(done, 1)
})
test('a spy under the clock, restored first', () => { const under = spyOn(globalThis, 'setTimeout'); fakeClock(); under.mockRestore() })
test('the real timer is back', () => is.equal(setTimeout, real))
test('wrong calls', () => {
  is.throws(() => fakeClock(new Date()), /needs options such as/)
  is.throws(() => fakeClock({ time: 1 }), /no option "time"/)
  is.throws(() => fakeClock({ now: 'soon' }), /needs a Date/)
  const clock = fakeClock()
  is.throws(() => fakeClock(), /in place already/)
  for (const ms of [undefined, -1, '5']) is.throws(() => clock.tick(ms), /tick needs a number/)
})
test('a real limit', async (t) => { const open = real(() => {}, 60000); t.teardown(() => clearTimeout(open)); fakeClock(); await sleep(1) }, { timeout: 50 })
test('nothing left', async () => { fakeClock(); await sleep(1) })
test('no clock', () => new Promise(() => {}))`)
  t.deepEqual(
    run.failures.map(({ name }) => name),
    ['a real limit', 'nothing left', 'no clock'],
  )
  isRed(t, run, /timed out after 50 ms.*fake clock is stopped, with 1 timer waiting: move it with clock.tick/)
  isRed(t, run, /nothing is left to wait for.*fake clock is stopped/)
  t.doesNotMatch(run.failures[2].diag.message, /clock/)
})

test("the clock leaves Node's timer modules real, so that React's act ends", async (t) => {
  const run = await program(`${PRELUDE}
globalThis.IS_REACT_ACT_ENVIRONMENT = true
test('act', async () => {
  const clock = fakeClock()
  const ring = spy()
  setTimeout(ring, 1000)
  await require('react').act(() => clock.tickAsync(1000))
  await require('node:timers/promises').setTimeout(1)
  expect(ring).toHaveBeenCalledOnce()
})`)
  isGreen(t, run)
})

test('fake dates are real dates, and each accessor has a spy of its own', async (t) => {
  const run = await program(`${PRELUDE}
test('dates', (t) => {
  const now = new Date(5)
  fakeClock({ now })
  class Moment extends Date {}
  expect([new Date(), new Date(5), Date.now()]).toStrictEqual([now, now, 5])
  t('{===}', new Date(), now)
  is.deepEqual(new Date(), now)
  is.deepEqual([new Moment() instanceof Moment, +new Moment(), typeof Date(), Date.name], [true, 5, 'string', 'Date'])
})
for (const [first, second] of [['get', 'set'], ['set', 'get']]) {
  test('restoring the ' + first + 'ter of an inherited accessor', () => {
    const object = Object.create({ get size() { return 1 }, set size(value) {} })
    const spies = { get: spyOn(object, 'size', 'get'), set: spyOn(object, 'size', 'set') }
    spies[first].mockRestore()
    object.size = object.size
    is.deepEqual([spies[first].mock.calls.length, spies[second].mock.calls.length], [0, 1])
    spies[second].mockRestore()
    is.deepEqual([Object.keys(object), object.size], [[], 1])
  })
}`)
  isGreen(t, run)
})
