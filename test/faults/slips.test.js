// Ordinary slips in tests, and sound programs that look like faults. None of these needs a flag.
const test = require('tape')
const { runGrouped, testGreen, testRed, throughDifflet } = require('../support/cases.js')
const { bin, isGreen, node, program, project } = require('../support/programs.js')

const NO_MATCHER = /never got a matcher/
const NOT_DONE = /write the body as \(t, done\) =>/
const FACTORY = /makes errors, and is no predicate/
const QUIET = 'Error.prepareStackTrace = () => "no stack";'

const SLIPS = [
  { source: "test('a', () => { expect(1 === 2) })", cause: /^a\n.*expect\(a\).toBe\(b\).*\n.*test.js:2:/ },
  { source: "test('a', () => { expect(1).toBeTruthy })", cause: NO_MATCHER },
  { source: "test('a', () => { expect(1).not })", cause: NO_MATCHER },
  { source: "test('a', async () => { await expect(sleep(1)).rejects })", cause: NO_MATCHER },
  { source: "test('a', () => { expect(1); expect(2).toBe(2) })", cause: /expect\(1\) never got/ },
  { source: "test('a', (t) => { t('!!', 1); expect(false) })", cause: NO_MATCHER },
  { source: "test('a', (t, done) => setTimeout(() => { expect(false); done() }))", cause: NO_MATCHER },
  { source: "assert('a', () => { expect(false) }).succeeds()", cause: NO_MATCHER },
  { source: "beforeEach(() => { expect(false) }); test('a', () => {})", cause: NO_MATCHER },
  { source: "afterEach(() => { expect(false) }); test('a', () => {})", cause: NO_MATCHER },
  { source: "test('a', () => expect(() => { expect(false) }).not.toThrow())", cause: NO_MATCHER },
  {
    source:
      "test('a', async () => { const one = expect(1); expect(2).toBe(2); await sleep(1); one.not.toBe(2) })",
  },
  { source: "const shared = expect(1); test('a', () => shared.toBe(1))" },
  { source: "test('a', () => expect(() => expect(1).toBe(JSON.parse('{'))).toThrow(SyntaxError))" },

  {
    source: "test('a', (done) => { new EventTarget().addEventListener('x', () => done()) })",
    cause: NOT_DONE,
  },
  { source: "test('a', async function (cb) { globalThis.later = cb })", cause: NOT_DONE },
  {
    source: "test.each([{ a: 1, b: 2 }])('a', ({ a, b }, done) => { globalThis.later = done })",
    cause: NOT_DONE,
  },
  { source: "test('a', (finish) => finish(null, 1))", cause: NOT_DONE },
  { source: "test('a', (done /* later */) => { globalThis.later = done })", cause: NOT_DONE },
  { source: "test('a', (t) => t(new Error('x')))", cause: NOT_DONE },
  { source: "test('a', (d) => { setTimeout(d) }); test('b', () => sleep(20))", cause: NOT_DONE },
  { source: "beforeAll((cb) => { globalThis.later = cb }); test('a', () => {})", cause: /passes no done/ },
  { source: 'queue((done) => { globalThis.later = done })', cause: /queue passes no done/ },
  { source: "assert('a', (done) => { globalThis.later = done }).succeeds()", cause: /passes no done/ },
  { source: "test('a', (next) => next('===', 1, 1))" },

  { source: "test('a', () => expect(() => JSON.parse('{')).toThrow((m) => new Error(m)))", cause: FACTORY },
  { source: "assert('a', () => Promise.reject(1)).fails((m) => new TypeError(m))", cause: FACTORY },
  { source: "test('a', (t) => t('!throws', () => { throw 1 }, (m) => Error(m)))", cause: FACTORY },
  { source: "assert('a', () => { throw new Error('a', { cause: new Error('b') }) }).fails((e) => e.cause)" },

  { source: "assert('a', () => JSON.parse('{')).fails((message) => ({ message }))", cause: FACTORY },
  { source: "test('a', () => expect(sleep(1)).toHaveLength(1))", cause: /Is an await missing/ },

  { source: "test('a', (t) => t('!=', 0, Object.create(null)))", cause: /TypeError/ },
  { source: "assert('a', () => 0).not.is('==', Object.create(null))", cause: /TypeError/ },

  {
    source: "test('a', () => { assert(1 === 1) })",
    cause: /^a\n.*assert\.ok\(value.*assert\('name', \(\) => value\)/,
  },
  { source: "test('a', () => { try { assert(0, 'why') } catch {} })", cause: /^a\n.*assert\.ok/ },
  {
    source: "test('a', () => expect(1, 'why').toBe(1))",
    cause: /second argument of expect is the expected value/,
  },
  {
    source: "test('a', () => expect((async () => 3)()).toBe(3))",
    cause: /expected 3, got Promise \{ 3 \}\. Is an await missing\?/,
  },
  {
    source: "test('a', (t) => t('{===}', { n: Promise.resolve(3) }, { n: 3 }))",
    cause: /\.n: expected 3, got Promise \{ 3 \}\. Is an await missing/,
  },
  {
    source: "test('a', () => new Promise((resolve) => { AbortSignal.timeout(900).onabort = resolve }))",
    cause: /unref'd.*is not waited for/,
  },

  {
    source: "test('a', () => { expect.assertions(2); expect(1).toBe(1) })",
    cause: /expected 2 assertions.* made 1/,
  },
  {
    source: "test('a', () => { expect.assertions(0); expect(1, 1) })",
    cause: /expected 0 assertions.* made 1/,
  },
  {
    source: "beforeEach(() => expect.hasAssertions()); test('a', () => {})",
    cause: /at least one assertion/,
  },
  { source: "beforeAll(() => expect.assertions(1)); test('a', () => {})", cause: /only works inside a test/ },
  { source: "test('a', () => expect.assertions('1'))", cause: /needs a whole number/ },
  {
    source:
      "test('a', async (t) => { expect.assertions(3); t('!!', 1); expect(1, 1); await expect(sleep(1)).resolves.toBe(undefined) })",
  },
]

test('slips inside tests are red, and their sound neighbours are green', (t) => runGrouped(t, SLIPS))

test('.each reads a template as a table', async (t) => {
  const run = await program(`
    test.each\`
      a    | b          | sum
      \${1} | \${{ n: 2 }} | \${3}
      \${2} | \${{ n: 2 }} | \${5}
    \`('$a + $b.n = $sum', ({ a, b, sum }) => expect(a + b.n).toBe(sum))
    describe.each\`word\n\${'x'}\`('$word', ({ word }) => test('is x', () => expect(word).toBe('x')))
    const refused = (declare) => assert('refused', declare).fails(/the table of .each/)
    refused(() => test.each\`a | b\n\${1}\`('x', () => {}))
    refused(() => test.each\`a | b\n1 | 2\`('x', () => {}))
    refused(() => test.each\`a | b\n\${1} | \${2} | \${3}\n\${4}\`('x', () => {}))`)
  t.deepEqual(run.lines, ['ok 1 + 2 = 3', 'not ok 2 + 2 = 5', 'ok is x', ...Array(3).fill('ok refused')])
})

const exiting = (source) => ({ 'node_modules/cli/index.js': source })
const WORKER = "const { Worker } = require('worker_threads'); const { once } = require('events');"
const inWorker = (source) => ({ 'worker.js': `const { assert, test } = require('tapwright'); ${source}` })

testRed([
  {
    name: 'an expect without a matcher at the top level',
    source: "expect(1 === 2); test('a', () => {})",
    cause: NO_MATCHER,
  },
  {
    name: 'an expect without a matcher in beforeAll',
    source: "describe('g', () => { beforeAll(() => {\nexpect(false) }); test('a', () => {}) })",
    cause: /never got a matcher.*\n.*test.js:2/,
  },
  {
    name: 'a package exits when it is called before the first declaration',
    source: "require('cli').main(); test('a', () => {})",
    files: exiting('exports.main = () => process.exit(0)'),
    cause: /process.exit\(0\) was called in node_modules.cli/,
  },
  {
    name: 'a package exits from a timer before the first declaration',
    source: "await import('cli'); await sleep(500); test('a', () => {})",
    files: exiting('setTimeout(process.exit, 1, 0)'),
    esm: true,
    cause: /process.exit\(0\) was called in a callback/,
  },
  {
    name: 'an early exit, with stacks that say nothing',
    source: `${QUIET} require('cli')`,
    files: exiting('process.exit(0)'),
    cause: /was loading/,
  },
  {
    name: 'an early exit, with Error frozen',
    source: `${QUIET} Object.freeze(Error); require('cli').main()`,
    files: exiting('exports.main = () => process.exit(0)'),
    cause: /was called in node_modules/,
  },
  {
    name: 'a handled crash while a module loads, with stacks that say nothing',
    source: `${QUIET} process.on('uncaughtException', () => process.exit(0)); throw new Error('early')`,
    esm: true,
    cause: /early/,
  },
  {
    name: 'an assertion fails in a worker thread',
    source: `${WORKER} test('a', () => once(new Worker('./worker.js'), 'exit'))`,
    files: inWorker("assert('in a worker', () => 1).equals(2)"),
    cause: /in a worker\nexpected 2, got 1\n.*worker.js:1/,
    lines: ['not ok in a worker', 'ok a'],
  },
  {
    name: 'only a worker thread has tests',
    source: `${WORKER} new Worker('./worker.js')`,
    files: inWorker("test('good', () => {}); test('bad', () => { throw new Error('in a worker') })"),
    cause: /in a worker/,
    lines: ['ok good', 'not ok bad'],
  },
  {
    name: 'a worker thread is ended in the middle of its tests',
    source: `${WORKER} test('a', async () => { const worker = new Worker('./worker.js'); await once(worker, 'message'); await worker.terminate() })`,
    files: inWorker(
      "test('w', () => new Promise(() => { setInterval(() => {}, 50); require('worker_threads').parentPort.postMessage(1) }))",
    ),
    cause: /ended before its tests were done/,
  },
  {
    name: 'an expect fails in a server that beforeAll started',
    source: `let server
      beforeAll(() => require('events').once((server = require('net').createServer((socket) => { socket.unref(); expect(1).toBe(2) }).listen(0, '127.0.0.1')), 'listening'))
      afterAll(() => { server.close() })
      test('asks', () => new Promise(() => require('net').connect(server.address().port, '127.0.0.1').unref()))`,
    cause: /while "asks" was running\)\nexpected 2, got 1/,
    lines: ['not ok beforeAll hook (after it ended, while "asks" was running)', 'not ok asks'],
  },
  {
    name: 'a real rejection, behind a wrapper of process.emit',
    source:
      "const { emit } = process; process.emit = (...args) => emit.apply(process, args); test('a', () => { Promise.reject(new Error('real')) })",
    cause: /real/,
  },
])

testGreen([
  {
    name: 'a worker that imports the library throws on purpose',
    source: `${WORKER} test('a', async () => expect((await once(new Worker('./worker.js'), 'error'))[0].message).toBe('meant'))`,
    files: inWorker("throw new Error('meant')"),
    lines: ['ok a'],
  },
  {
    name: 'a test emits the events of the process itself',
    source: `for (const event of ['unhandledRejection', 'uncaughtException', 'uncaughtExceptionMonitor', 'beforeExit'])
      test(event, async () => {
        let heard = 0
        process.once(event, () => heard++)
        const pending = sleep(5)
        await null
        process.emit(event, new Error('made up'))
        await pending
        expect(heard).toBe(1)
      })`,
  },
  {
    name: 'an expect that the top level keeps for a test that is left out',
    source: "const kept = expect(1); test('a', () => {}); test('b', () => kept.toBe(1))",
    args: ['--grep', 'a'],
  },
])

test('two Maps or Dates can be told apart in tap-difflet without colour', async (t) => {
  const run = await program(
    "assert('a', () => new Date(5)).equals(new Date(0)); assert('b', () => new Map([[1, 2]])).equals(new Map([[1, 3]]))",
  )
  const { shown } = await throughDifflet(run.stdout)
  t.match(shown, /^ +1970-01-01T00:00:00.005Z \(expected 1970-01-01T00:00:00.000Z\)$/m)
  t.match(shown, /^ +Map\(1\) \{ 1 => 2 \} \(expected Map\(1\) \{ 1 => 3 \}\)$/m)
})

for (const entry of ['tapwright', 'tapwright/expect']) {
  test(`other runners keep their own output and exit code with ${entry}`, async (t) => {
    const borrow = `const { expect } = require('${entry}');`
    const cwd = project({
      'tape.js': `${borrow} require('tape')('a', (t) => { expect(1).toBe(2); t.end() })`,
      'mocha.js': `${borrow} it('a', () => expect(1).toBe(2)); it('b', () => {})`,
      'own.js': `${borrow} require('cli').run(() => expect(1).toBe(1))`,
      ...exiting("exports.run = (fn) => { fn(); console.log('passed'); process.exit(0) }"),
    })
    const [tape, mocha, own] = await Promise.all([
      node(['tape.js'], { cwd }),
      node([bin('mocha'), '--exit', '--reporter', 'json', 'mocha.js'], { cwd }),
      node(['own.js'], { cwd }),
    ])
    t.deepEqual([tape.code, tape.stdout.match(/^TAP version/gm).length], [1, 1])
    t.deepEqual([mocha.code, JSON.parse(mocha.stdout).stats.passes], [1, 1])
    t.deepEqual([own.code, own.stdout], [0, 'passed\n'])
  })
}

test('tapwright/expect never listens to the process', async (t) => {
  const source = `const state = () => JSON.stringify([process.eventNames().map((name) => [name, process.listenerCount(name)]), process.env, Object.getOwnPropertyNames(process)])
    const before = state()
    const { expect, Expect, Expectation, objectHaving, oneOf, valueOfType } = require('tapwright/expect')
    expect({ a: 1 }).toEqual(objectHaving({ a: oneOf([valueOfType('number')]) }))
    console.log(state() === before, typeof Expect.addMatcher, typeof Expectation)
    throw new Error('crash')`
  const run = await node(['a.js'], { cwd: project({ 'a.js': source }) })
  t.deepEqual([run.stdout, run.code], ['true function function\n', 1])
})

test('a Windows console gets its text through a terminal stream', {
  skip: process.platform !== 'linux',
}, async (t) => {
  const source = `Object.defineProperty(process, 'platform', { value: 'win32' })
    const tty = require('tty'); const { writeSync } = require('fs')
    tty.isatty = () => true
    tty.WriteStream = class { write(text) { writeSync(2, text) } }
    test('✔', () => {})`
  const run = await program(source)
  t.equal(run.stdout, '')
  isGreen(t, { ...run, ...require('../support/programs.js').parseTap(run.stderr) })
})
