const test = require('tape')
const { expect } = require('tapwright/expect')
const { ROOT, isGreen, node, program } = require('../../support/programs.js')

/** For a spy that doubled 1 and 2 and then threw on 'x': arguments with which each matcher holds, and fails. */
const CASES = [
  { name: 'toHaveBeenCalled', holds: [] },
  { name: 'toHaveBeenCalledOnce', fails: [] },
  { name: 'toHaveBeenCalledTimes', holds: [3], fails: [2] },
  { name: 'toHaveBeenCalledWith', holds: [2, { a: 1 }], fails: [2] },
  { name: 'toHaveBeenLastCalledWith', holds: ['x'], fails: [1] },
  { name: 'toHaveBeenNthCalledWith', holds: [1, 1], fails: [4] },
  { name: 'toHaveReturned', holds: [] },
  { name: 'toHaveReturnedTimes', holds: [2], fails: [3] },
  { name: 'toHaveReturnedWith', holds: [4], fails: ['thrown'] },
  { name: 'toHaveLastReturnedWith', fails: [4] },
  { name: 'toHaveNthReturnedWith', holds: [2, 4], fails: [1, 4] },
]

test('each matcher works in four styles, negated too, on three kinds of spy', async (t) => {
  const run = await program(`
const makers = [require('tapwright').spy, require('sinon').spy, (fn) => require('node:test').mock.fn(fn)]
function styles(want, name, value, args) {
  for (const negated of [false, true]) {
    const title = (want === 'error' || want === negated ? 'red ' : 'green ') + name
    const side = (start) => (negated ? start.not : start)
    side(assert(title, () => value))[name](...args)
    test(title, () => side(expect(value))[name](...args))
    test(title, () => expect([value]).toEqual([side(expect)[name](...args)]))
    describe(title, () => test(title, (t) => t((negated ? '!' : '') + name, value, ...args)))
  }
}
for (const { name, holds, fails } of ${JSON.stringify(CASES)}) {
  for (const make of makers) {
    const double = make((n) => { if (n === 'x') throw 'thrown'; return n * 2 })
    double(1); double(2, { a: 1 }); try { double('x') } catch {}
    if (holds) styles(true, name, double, holds)
    if (fails) styles(false, name, double, fails)
    const other = make(() => 4)
    if (!holds) other()
    if (!holds || !fails) styles(!holds, name, other, holds ?? fails)
  }
  styles('error', name, () => {}, holds ?? fails)
}`)
  t.equal(run.points.length, CASES.length * 7 * 8)
  // In each four points, the last has the name that `t` gave it.
  const wrong = run.points.filter(({ ok }, at) => ok !== run.points[at - (at % 4)].name.startsWith('green'))
  t.deepEqual(wrong, [])
  t.equal(run.failures.filter(({ diag }) => /needs a spy/.test(diag.message)).length, CASES.length * 8)
})

test('a failure lists the calls, with a diff against the nearest', async (t) => {
  const run = await program(`const { spy, spyOn } = require('tapwright')
const save = spyOn({ save: (id) => id }, 'save')
save('b', { name: 'Bob', age: 1 }); save('a', { name: 'Ada', age: 37 }); save('a', { name: 'Eve', age: 2 })
assert('nearest', () => save).toHaveBeenCalledWith('a', { name: 'Ada', age: 36 })
assert('never', () => spy()).toHaveBeenLastCalledWith(1)
const many = spy()
for (let n = 1; n <= 1000; n++) many(n)
assert('many', () => many).not.toHaveBeenCalledWith(500)
assert('count', () => save).toHaveReturnedTimes(1)`)
  const [nearest, never, many, count] = run.failures.map(({ diag }) => diag)
  t.match(nearest.message, /nearest is call 2: \[1\]\.age: expected 36, got 37\. It had 3 calls\. 1: \('b'/)
  t.match(nearest.diff, /- +"age": 37\n\+ +"age": 36/)
  t.equal(never.message, 'expected the last call of the spy to have the arguments (1). It was never called')
  t.match(many.message, /It had 1000 calls\. …, 496: \(496\), .*500: \(500\).*, …$/)
  t.equal(
    count.message,
    "expected the spy 'save' to have returned 1 time. It had 3 calls. 1: 'b', 2: 'a', 3: 'a'",
  )
})

test('tapwright/expect has the matchers, and a wrong count is an error behind .not too', (t) => {
  const stub = require('sinon').stub()
  stub({ id: 1 })
  t.doesNotThrow(() => expect(stub).toHaveBeenCalledWith({ id: expect.any(Number) }))
  t.throws(() => expect(stub).toHaveBeenCalledTimes(2), /called 2 times/)
  t.throws(() => expect(stub).not.toHaveBeenCalledTimes('1'), /whole number from 0 up/)
  t.throws(() => expect(stub).not.toHaveBeenNthCalledWith(0), /whole number from 1 up/)
  t.throws(() => expect(stub).toHaveBeenCalled(1), /takes 0 arguments/)
  t.end()
})

test('the example passes', async (t) => {
  isGreen(t, await node(['examples/spies/retry.test.js', '--strict-checks'], { cwd: ROOT }))
})
