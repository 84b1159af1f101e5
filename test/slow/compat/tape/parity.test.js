// Each program runs under real tape and under our layer, and the verdicts must be the same.
const fc = require('fast-check')
const test = require('tape')
const { isRed, node, project } = require('../../../support/programs.js')

const run = (library, source) =>
  node(['test.js'], { cwd: project({ 'test.js': `const test = require('${library}');${source}` }) })
/** A TODO is a skipped point in our dialect. */
const verdicts = ({ points }) =>
  points.map((point) => (point.skip || point.todo ? 'skip' : point.ok ? 'ok' : 'not ok'))

async function sameAsTape(t, source, name) {
  const [theirs, ours] = await Promise.all([run('tape', source), run('tapwright/tape', source)])
  t.ok(theirs.points.length > 0 && ours.whole, `${name}: both ran`)
  t.deepEqual([verdicts(ours), ours.code, ours.stderr], [verdicts(theirs), theirs.code, theirs.stderr], name)
}

const NEXT = "test('next', (t) => { t.pass(); t.end() })"
const FLOWS = {
  'a plan': 'test((t) => { t.plan(2); t.ok(1); setTimeout(t.ok, 10, 0) })',
  'too few for the plan': 'test((t) => { t.plan(2); t.ok(1); t.end() })',
  'too many for the plan': 'test((t) => { t.plan(1); t.ok(1); t.ok(1); t.ok(1) })',
  'a plan that is never met': 'test((t) => { t.plan(2); t.ok(1) })',
  'a plan and an end': 'test((t) => { t.plan(1); t.ok(1); t.end() })',
  'a plan after its assertions': 'test((t) => { t.ok(1); t.plan(1); t.end() })',
  'a plan of none': 'test((t) => { t.plan(0); t.end() })',
  'this, and the count': 'test(function () { this.ok(1); this.equal(this.assertCount, 1); this.end() })',
  'the start of the first test':
    'let ready; setImmediate(() => { ready = true }); test((t) => { t.ok(ready); t.end() })',
  'a missed plan that is still to do': "test('a', { todo: true }, (t) => { t.plan(2); t.ok(0); t.end() })",
  'no end': 'test((t) => { t.ok(1) })',
  'two ends': 'test((t) => { t.end(); t.end() })',
  'an end with an error': "test((t) => t.end(new Error('x'))); test((t) => t.end(null))",
  'an assertion straight after the end': 'test((t) => { t.end(); t.ok(1) })',
  'an assertion long after the end':
    'test((t) => { t.end(); setTimeout(t.ok, 20, 1) }); test((t) => setTimeout(t.end, 60) && undefined)',
  'async bodies':
    "test(async (t) => { await null; t.ok(1) }); test(async () => { throw new Error('x') }); test(() => Promise.reject())",
  'an async body with a plan':
    'test(async (t) => { t.plan(1); t.ok(1) }); test(async (t) => { t.plan(2); t.ok(1) })',
  'an async body that goes past its plan':
    'test(async (t) => { t.plan(1); t.ok(1); await new Promise((r) => setTimeout(r, 20)); t.ok(1) }); test((t) => { setTimeout(t.end, 60) })',
  'an async body with an end': 'test(async (t) => { t.ok(1); t.end() })',
  subtests:
    'test((t) => { t.test((s) => { s.test((u) => { u.fail(); u.end() }); s.pass(); s.end() }); t.test((s) => { t.skip(); s.end() }); t.fail() })',
  'subtests in a plan':
    'test((t) => { t.plan(3); t.test((s) => { s.plan(1); s.fail() }); t.test({ skip: true }, () => {}); setTimeout(t.pass, 10) })',
  'subtests in an async body': 'test(async (t) => { t.test(async (s) => s.fail()); t.pass() })',
  'a subtest that never ends':
    'test((t) => { t.test(() => {}); t.test((s) => { s.pass(); s.end() }); t.end() })',
  'skipped tests': "test.skip((t) => t.fail()); test('a', { skip: true }, (t) => t.fail())",
  'a parent that asserts after its subtests began':
    'test((t) => { t.test((s) => s.end()); setTimeout(() => { t.pass(); t.end() }, 10) }); test((t) => { setTimeout(t.end, 50) })',
  todo: "test('a', { todo: true }, (t) => { t.fail(); t.pass(); t.end() })",
  'options on assertions':
    "test((t) => { t.plan(4); t.ok(0, 'a', { skip: true }); t.equal(1, 2, 'b', { todo: 'soon' }); t.fail('c', { skip: false }); t.throws(() => {}, Error, 'd', { skip: 'no' }) })",
  only: 'test((t) => { t.fail(); t.end() }); test.only((t) => { t.test((s) => { s.pass(); s.end() }) })',
  'time limits':
    'test({ timeout: 10 }, (t) => { t.plan(1) }); test((t) => { t.timeoutAfter(10); setTimeout(t.end, 30) }); test({ timeout: 5000 }, (t) => t.end())',
  'a blocked time limit':
    'const spin = (t) => { for (const end = Date.now() + 30; Date.now() < end; ); t.end() }; test({ timeout: 5 }, spin); test({ timeout: 5, ignoreSyncTimeout: false }, spin)',
  teardowns:
    'test((t) => { t.teardown(async () => { await null; console.error(1) }); t.teardown(() => console.error(2)); t.test((s) => { console.error(0); s.end() }); t.end() })',
  'teardowns that fail':
    "test((t) => { t.teardown(() => { throw new Error('x') }); t.teardown(5); t.teardown(() => console.error('goes on')); t.end() })",
  'onFinish and onFailure':
    "test.onFinish(() => console.error('finish')); test.onFailure(() => console.error('failure')); test((t) => { t.fail(); t.fail(); t.end() })",
  'wait and run':
    "test.wait(); test((t) => { console.error('second'); t.end() }); setTimeout(() => { console.error('first'); test.run() }, 20)",
  spies: `test((t) => {
    const target = { add: (a) => a, size: 1 }, show = (value) => console.error(require('util').inspect(value, { sorted: true }).replace(/\\[Function.*?\\]/g, ''))
    const calls = t.capture(target, 'add', (a) => { if (!a) throw new Error(); return a + 1 })
    target.add(1); t.throws(() => target.add(0)); show(calls()); show(calls()); calls.restore(); t.equal(target.add(1), 1)
    const twice = t.captureFn((a) => a * 2); twice.call('self', 2); show(twice.calls)
    for (const descriptor of [{ value: 2 }, { value: 2, writable: true }, { get: () => 3 }, { get() { throw 1 }, set() {} }]) for (const strict of [true, false]) {
      const holder = { size: 1 }, log = t.intercept(holder, 'size', descriptor, strict)
      t.doesNotThrow(() => { holder.size = 5 }); t.doesNotThrow(() => holder.size); const entries = log(); show([entries[0], entries.at(-1), Object.keys(holder)].map(({ receiver, ...rest }) => rest))
    }
    for (const bad of [[null, 'a'], [{}, 5], [{}, 'a', { configurable: false }], [{}, 'a', { get() {}, value: 1 }]]) t.throws(() => t.intercept(...bad), TypeError)
    t.capture(target, 'added'); t.intercept(target, 'size', { value: 9 }); t.assertion(function (n) { this.equal(n, 42) }, 41); t.end()
    test((u) => { show(target); u.end() }) })`,
}

test('tests start, end and count as in tape', async (t) => {
  for (const [name, source] of Object.entries(FLOWS)) await sameAsTape(t, `${source}\n${NEXT}`, name)
})

test('every assertion and alias gives the verdicts of tape', async (t) => {
  const others =
    /^(_|run$|test$|plan$|end$|comment$|teardown$|timeoutAfter$|capture|intercept$|assertion$|constructor$)/
  const names = Object.keys(test.Test.prototype).filter((name) => !others.test(name))
  const source = `
    const boom = () => { throw Object.assign(new TypeError('bad'), { code: 1 }) }
    const inputs = [[1, 1], [1, '1'], [0, -0], [NaN, NaN], [[1], [1]], [[1], ['1']], [null, undefined], ['abc', /b/], ['abc', /x/], [5, /5/],
      [() => {}, undefined], [() => { throw undefined }, undefined], ...[undefined, 'text', TypeError, RangeError, Error, /TypeError: b/, /x/, () => true, () => 1,
      { code: 1 }, { code: '1' }, { message: /ad/ }, { other: undefined }, new TypeError('bad'), new Error('bad')].map((expected) => [boom, expected])]
    test((t) => { for (const name of ${JSON.stringify(names)}) for (const [a, b] of inputs) {
      if (/^(pass|fail|skip)$/.test(name)) t[name]('message')
      else if (/^(ok|true|assert|notok|false|error|iferr)/i.test(name)) t[name](a, 'message')
      else t[name](a, b)
    } t.end() })`
  t.ok(names.length > 50)
  await sameAsTape(t, source, 'assertions')
})

test('deep equality gives the verdicts of tape', async (t) => {
  const value = fc.anything({
    maxDepth: 2,
    maxKeys: 2,
    key: fc.constantFrom('a', '0'),
    values: [fc.constantFrom(0, -0, 1, '1', '', null, undefined, false, Number.NaN)],
    withMap: true,
    withSet: true,
    withNullPrototype: true,
  })
  const random = fc.sample(fc.oneof(fc.tuple(value, value), fc.clone(value, 2)), { seed: 8, numRuns: 500 })
  const chosen = `[{ [Symbol.for('a')]: 1 }, {}], [new (class A {})(), {}], [Object.assign([], { a: 1 }), []], [new Error('a', { cause: 1 }), new Error('a')], [new Error('a'), new TypeError('a')],
    [Promise.resolve(1), Promise.resolve(2)], [new WeakMap(), new WeakSet()], [new Date(1), new Date(1)], [new Date(1), new Date(2)], [Object.assign(/a/g, { lastIndex: 1 }), /a/g], [[2], 2], [[], 0],
    [Buffer.from('a'), Buffer.from('a')], [Buffer.from('a'), Buffer.from('b')], [Object(1), 1], [Object('a'), Object('a')], [(function () { return arguments })(1), [1]], [[], {}], [() => {}, () => {}], [Date, String(Date)], [{ [Symbol.toStringTag]: 'A' }, {}]`
  const source = `test((t) => { for (const [a, b] of [${chosen}, ${random.map(fc.stringify)}]) { t.deepEqual(a, b); t.deepLooseEqual(a, b) } t.end() })`
  await sameAsTape(t, source, 'deep equality')
})

test('a failure has a diff and its line, and a throw does not end the run', async (t) => {
  const result = await run(
    'tapwright/tape',
    `test('a', (t) => {\n t.deepEqual({ n: 1 }, { n: 2 }); t.comment('not ok')\n throw new Error('own') })\n${NEXT}`,
  )
  isRed(t, result, /\.n: expected 2, got 1\n.*test.js:2/)
  t.deepEqual(
    [result.lines, result.logs],
    [['not ok should be deeply equivalent', 'not ok a', 'ok (unnamed assert)'], ['not ok']],
  )
})

test('a test with no body is still to do', async (t) => {
  t.deepEqual((await run('tapwright/tape', "test('empty')")).lines, ['skip empty'])
})

test('onFinish may end the process', async (t) => {
  const result = await run(
    'tapwright/tape',
    `setInterval(() => {}, 50); test.onFinish(() => process.exit(0)); ${NEXT}`,
  )
  t.deepEqual([result.whole, result.lines, result.code], [true, ['ok (unnamed assert)'], 0])
})

test('a default import shares the queue of the core', async (t) => {
  const source =
    "import test from 'tapwright/tape'; import { assert } from 'tapwright'; test('a', async (t) => t.pass('one')); assert('two', () => 1).equals(1)"
  const result = await node(['test.mjs'], { cwd: project({ 'test.mjs': source }) })
  t.deepEqual([result.whole, result.lines], [true, ['ok one', 'ok two']])
})
