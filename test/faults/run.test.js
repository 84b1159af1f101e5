// What tested code can do to a run. Each case is a real program.
const path = require('node:path')
const test = require('tape')
const { testGreen, testRed } = require('../support/cases.js')
const { POSIX, copyPackage, node, program, project } = require('../support/programs.js')

const LATER = "\ntest('later', () => {})"

const RED = [
  {
    name: 'a promise never settles',
    source: `test('stuck', () => new Promise(() => {}))${LATER}`,
    cause: /stuck\nnothing is left to wait for/,
    lines: ['not ok stuck', 'ok later'],
  },
  {
    name: 'done is never called',
    source: `test('stuck', (t, done) => {})${LATER}`,
    cause: /nothing is left.*done\(\) was never called/,
    lines: ['not ok stuck', 'ok later'],
  },
  {
    name: 'a hook never settles',
    source: "beforeEach(() => new Promise(() => {})); test('a', () => {})",
    cause: /a \(beforeEach hook\)\nnothing is left/,
  },
  {
    name: 'a describe body never settles',
    source: `describe('g', () => new Promise(() => {}))${LATER}`,
    cause: /g \(describe body\)/,
    lines: ['not ok g (describe body)', 'ok later'],
  },
  {
    name: 'a top-level await never settles',
    source: "test('a', () => {}); await new Promise(() => {})",
    cause: /top-level await/,
    esm: true,
  },
  {
    name: 'a timed-out test leaves an interval',
    source: "test('a', () => new Promise(() => setInterval(() => {}, 50)), { timeout: 10 })",
    cause: /timed out/,
  },

  {
    name: 'process.exit(0)',
    source: `test('quits', () => process.exit(0))${LATER}${LATER}`,
    cause: /process.exit\(0\).* while "quits" was running; 2 tests never ran/,
  },
  {
    name: 'process.exit() in the last test',
    source: "describe('g', () => test('quits', async () => { await null; process.exit() }))",
    cause: /"quits"/,
  },
  {
    name: 'process.exit(0) before the queue starts',
    source: `${LATER}; process.exit(0)`,
    cause: /1 test never ran/,
  },
  {
    name: 'process.exit(0) from a timer of a finished test',
    source: "test('a', () => { setTimeout(() => process.exit(0), 10) })",
    cause: /process.exit\(0\)/,
  },
  {
    name: 'process.exit(0) while a module loads',
    source: "require('./app.js')",
    cause: /process.exit\(0\) was called while app.js was loading/,
    files: { 'app.js': 'process.exit(0)' },
  },
  {
    name: 'process.exit(0) in a later import',
    source: "await test('a', () => {}); await import('./app.mjs')",
    cause: /was called in app.mjs/,
    esm: true,
    files: { 'app.mjs': 'process.exit(0)' },
  },
  {
    name: 'process.exit(0) in code that the top level calls',
    source: "import { stop } from './app.mjs'; await test('a', () => {}); stop()",
    cause: /process.exit\(0\) was called in app.mjs/,
    esm: true,
    files: { 'app.mjs': 'export const stop = () => process.exit(0)' },
  },
  {
    name: 'a crash while loading, which the program handles',
    source: "process.on('uncaughtException', () => process.exit(0)); require('./missing.js')",
    cause: /Cannot find module/,
  },
  { name: 'a generator as body', source: "test('a', function* () {})", cause: /cannot be a generator/ },
  {
    name: 'process.exit(0) in a call before the first test',
    source: "require('./app.js').main()",
    cause: /was called in app.js/,
    files: { 'app.js': 'exports.main = () => process.exit(0)' },
  },
  {
    name: 'process.exit as a callback',
    source: "await test('a', () => {}); setTimeout(process.exit, 5, 0); await sleep(500)",
    cause: /in a callback/,
    esm: true,
  },
  {
    name: 'a top-level await never settles before the first test',
    source: 'await new Promise(() => {})',
    cause: /top-level await/,
    esm: true,
  },
  {
    name: 'a generator as a group, a job or a hook',
    source: "const never = function* () {}; describe('g', never); queue(never); afterAll(never)",
    cause: /generator/,
    lines: ['not ok g (describe body)', 'not ok queue job', 'not ok afterAll hook'],
  },
  {
    name: 'a hook that wants done',
    source: "beforeEach((done) => {}); test('a', () => {})",
    cause: /passes no done/,
  },
  { name: 'done in the place of t', source: "test('a', (done) => done())", cause: /\(t, done\) =>/ },
  {
    name: 'a built-in that the queue needs is broken',
    source: `describe('g', () => { afterEach(() => {}); test('a', () => { Array.prototype.flatMap = null }) })${LATER}`,
    cause: /the queue was interrupted/,
  },
  { name: 'process.reallyExit(0)', source: "test('quits', () => process.reallyExit(0))", cause: /"quits"/ },
  { name: 'process.abort()', source: "test('quits', () => process.abort())", cause: /process.abort\(\)/ },
  {
    name: 'process.exitCode is set',
    source: "test('a', () => { process.exitCode = 3 })",
    cause: /set the exit code to 3/,
  },
  {
    name: 'an exit listener clears the code',
    source: "test('a', () => { process.on('exit', () => { process.exitCode = 0 }); throw 1 })",
    cause: /^a\n/,
  },
  {
    name: 'an exit listener exits with 0',
    source: "test('a', () => { process.on('exit', () => process.exit(0)); throw 1 })",
    cause: /^a\n/,
  },
  {
    name: 'an exit listener throws',
    source: "test('a', () => {}); process.on('exit', () => { throw new Error('at exit') })",
    cause: /at exit/,
  },
  {
    name: 'all listeners are removed',
    source:
      "test('a', () => { process.removeAllListeners(); setTimeout(() => { throw new Error('late') }) })",
    cause: /late/,
  },
  {
    name: 'process.emit is replaced',
    source:
      "const { emit } = process; test('a', () => { process.emit = function (...args) { return emit.apply(this, args) }; throw 1 })",
    cause: /^a\n/,
    lines: ['not ok a'],
  },
  {
    name: 'the program swallows errors',
    source:
      "process.on('uncaughtException', () => {}).on('unhandledRejection', () => {}); test('a', () => { Promise.reject(new Error('lost')) })",
    cause: /lost/,
  },
  {
    name: 'a capture callback swallows errors',
    source:
      "test('a', () => { process.setUncaughtExceptionCaptureCallback(() => {}); setTimeout(() => { throw new Error('lost') }) })",
    cause: /lost/,
  },

  {
    name: 'a queue job throws',
    source: `queue(() => { throw new Error('job') })${LATER}`,
    cause: /job/,
    lines: ['not ok queue job', 'ok later'],
  },
  {
    name: 'beforeAll throws',
    source: `describe('g', () => { beforeAll(() => { throw new Error('setup') }); test('a', () => {}); describe('h', () => assert('b', () => 1).equals(1)) })${LATER}`,
    cause: /setup/,
    lines: ['not ok beforeAll hook', 'not ok a', 'not ok b', 'ok later'],
  },
  {
    name: 'beforeEach rejects',
    source: "beforeEach(() => Promise.reject(new Error('setup'))); test('a', (t) => t('!!', 1))",
    cause: /setup/,
    lines: ['not ok a (beforeEach hook)'],
  },
  {
    name: 'afterAll throws',
    source: "afterAll(() => { throw new Error('last') }); test('a', () => {})",
    cause: /last/,
    lines: ['ok a', 'not ok afterAll hook'],
  },
  {
    name: 'a test and its clean-up both throw',
    source: "afterEach(() => { throw 3 }); test('a', (t) => { t.teardown(() => { throw 2 }); throw 1 })",
    cause: /3/,
    lines: ['not ok a', 'not ok a (teardown)', 'not ok a (afterEach hook)'],
  },
  {
    name: 'a describe body throws',
    source: `describe('g', () => { throw new Error('body') })${LATER}`,
    cause: /body/,
    lines: ['not ok g (describe body)', 'ok later'],
  },
  {
    name: 'an async describe body rejects',
    source: "describe('g', async () => { await null; throw new Error('body') })",
    cause: /body/,
  },
  {
    name: 'the top level throws',
    source: `${LATER}; throw new Error('top')`,
    cause: /top/,
    lines: ['not ok uncaught exception', 'ok later'],
  },
  {
    name: 'the top level of a module throws',
    source: `${LATER}; throw new Error('top')`,
    cause: /top/,
    esm: true,
  },
  {
    name: 'a crash before the first declaration',
    source: "require('./missing.js')",
    cause: /Cannot find module '.\/missing.js'/,
  },
  {
    name: 'a syntax error in the code under test',
    source: "require('./app.js')",
    cause: /app.js:2/,
    files: { 'app.js': '\nlet a = = 1' },
  },
  {
    name: 'a rejection before the first declaration',
    source: 'await Promise.reject(undefined)',
    cause: /undefined/,
    esm: true,
  },
  {
    name: 'a rejection goes unhandled',
    source: `test('a', () => { Promise.reject(new Error('stray')) }); test('b', () => sleep(20))`,
    cause: /stray/,
    lines: ['ok a', 'not ok a (after it ended)', 'ok b'],
  },
  {
    name: 'a rejection with warnings only',
    source: "test('a', () => { Promise.reject(new Error('stray')) })",
    cause: /stray/,
    flags: ['--unhandled-rejections=none'],
  },
  {
    name: 'a timer throws in its test',
    source: `test('a', (t, done) => setTimeout(() => { expect(1).toBe(2); done() }))${LATER}`,
    cause: /expected 2, got 1/,
    lines: ['not ok a', 'ok later'],
  },
  {
    name: 'a timer throws after the last test',
    source: "test('a', () => { setTimeout(() => { throw null }, 30) })",
    cause: /null was thrown/,
  },
  {
    name: 'the stack overflows',
    source: `test('a', function again() { again() })${LATER}`,
    cause: /Maximum call stack/,
    lines: ['not ok a', 'ok later'],
  },

  { name: 'no check', source: "\nassert('a', () => 1)", cause: /has no check[\s\S]*test.js:2/ },
  { name: 'a misspelt check', source: "assert('a', () => 1).equal(1)", cause: /has no check/ },
  {
    name: 'no function',
    source: "\nassert('a', 5).fails()",
    cause: /needs a function[\s\S]*test.js:2/,
    lines: ['not ok a'],
  },
  {
    name: 'a body that is no function',
    source: "test('a', 5); describe('b', {}); queue(); afterAll(null)",
    cause: /needs a function/,
    lines: ['not ok b (describe body)', 'not ok a', 'not ok queue job', 'not ok afterAll hook'],
  },
  {
    name: 't after its test',
    source: "test('a', (t) => { setTimeout(() => t('!!', 1), 5) }); test('b', () => sleep(50))",
    cause: /after the test had ended/,
    lines: ['ok a', 'not ok a (after it ended)', 'ok b'],
  },
  {
    name: 't after done',
    source: "test('a', (t, done) => { done(); t('!!', 1) })",
    cause: /after the test had ended/,
  },
  {
    name: 'done twice',
    source: `test('a', (t, done) => { done(); done() })${LATER}`,
    cause: /twice/,
    lines: ['not ok a', 'ok later'],
  },
  {
    name: 'done late',
    source: "test('a', (t, done) => { setTimeout(done, 40) }, { timeout: 5 }); test('b', () => sleep(100))",
    cause: /too late/,
    lines: ['not ok a', 'not ok a (after it ended)', 'ok b'],
  },
  {
    name: 'a rejection after done',
    source: "test('a', async (t, done) => { done(); await sleep(5); throw new Error('after') })",
    cause: /after/,
  },
  {
    name: '.rejects is not awaited',
    source: `test('a', () => {\nexpect(sleep(20)).rejects.toThrow() })${LATER}`,
    cause: /to reject[\s\S]*test.js:2/,
    lines: ['not ok a', 'ok later'],
  },
  {
    name: 'a negated async matcher is not awaited',
    source:
      "expect.extend({ toBeFine: async () => ({ pass: true }) }); test('a', () => { expect(1).not.toBeFine() })",
    cause: /not to pass toBeFine/,
    lines: ['not ok a'],
  },
  {
    name: 'an unawaited check never settles',
    source: "test('a', () => { expect(new Promise(() => {})).resolves.toBe(1) })",
    cause: /nothing is left/,
    lines: ['not ok a'],
  },
  {
    name: 'an unawaited check at the top level',
    source: `${LATER}; expect(new Promise(() => {})).resolves.toBe(1)`,
    cause: /async matcher/,
  },
  {
    name: 'assert awaited inside a job',
    source: `queue(async () => { await sleep(1); await assert('in', () => 1).equals(1) })${LATER}`,
    cause: /Use expect\(\.\.\.\)/,
    lines: ['not ok queue job', 'ok later', 'ok in'],
  },
  {
    name: 'test returned from a test',
    source: "test('out', () => test('in', () => {}))",
    cause: /declare it outside/,
  },
  {
    name: '--grep matches nothing',
    source: LATER,
    cause: /no test matches --grep "nope"/,
    args: ['--grep', 'nope'],
  },
  { name: '--only matches nothing', source: LATER, cause: /no test matches --only/, args: ['--only'] },
  {
    name: 'a name matches nothing',
    source: "describe('g', () => test('a', () => {}))",
    cause: /no test matches "g" "b"/,
    args: ['g', 'b'],
  },
  {
    name: '.only marks an empty group',
    source: `describe.only('g', () => {})${LATER}`,
    cause: /no test matches .only/,
  },
  {
    name: '.only in CI',
    source: "\ntest.only('a', () => {})",
    cause: /CI is set[\s\S]*test.js:2/,
    env: { CI: 'true' },
  },
]

const GREEN = [
  {
    name: 'tests after a top-level await',
    source:
      "test('a', () => sleep(30)); await sleep(5); await assert('b', () => 1).equals(1); await sleep(20); await import('./more.mjs')",
    lines: ['ok a', 'ok b', 'ok c'],
    esm: true,
    files: { 'more.mjs': "import { test } from 'tapwright'; test('c', () => {})" },
  },
  {
    name: 'a test declared inside another, and not awaited',
    source: "test('a', () => { test('b', () => {}) })",
    lines: ['ok a', 'ok b'],
  },
  {
    name: 'a failed async check that is handled',
    source: "test('a', () => expect(expect(sleep(1)).rejects.toThrow()).rejects.toThrow('to reject'))",
    lines: ['ok a'],
  },
  {
    name: 'process.exit(0) once all has run',
    source: "await describe('g', () => test('a', () => {})); process.exit(0)",
    lines: ['ok a'],
    esm: true,
  },
  {
    name: 'an exit event that a test emits',
    source: `test('a', () => { process.emit('exit', 0) })${LATER}`,
    lines: ['ok a', 'ok later'],
  },
  {
    name: 'a signal that the program handles',
    needsPosix: true,
    source:
      "test('a', (t, done) => { const wait = setTimeout(done, 900); process.once('SIGTERM', () => { clearTimeout(wait); done() }); process.kill(process.pid) })",
    lines: ['ok a'],
  },
  {
    name: '.only in CI with --only',
    source: "test.only('a', () => {})",
    lines: ['ok a'],
    env: { CI: 'true' },
    args: ['--only'],
  },
  {
    name: 'assertions declared in hooks',
    source:
      "describe('g', () => { afterEach(() => { assert('each', () => 1).equals(1) }); afterAll(() => { describe(() => test('all', () => {})) }); test('a', () => {}) }); afterAll(() => { test('end', () => {}) })",
    lines: ['ok a', 'ok each', 'ok all', 'ok end'],
  },
  {
    name: 'an await in the expected value',
    source: "await assert('a', () => 1).equals(await sleep(10).then(() => 1))",
    lines: ['ok a'],
    esm: true,
  },
  {
    name: 'a stubbed kill and abort',
    source: `test('a', () => { for (const name of ['kill', 'abort']) { const stub = require('node:test').mock.method(process, name, () => {}); process[name](process.pid); expect(stub.mock.callCount()).toBe(1) } })${LATER}`,
    lines: ['ok a', 'ok later'],
  },
  {
    name: 'a stream on descriptor 1 that ends',
    source:
      "test('a', () => { require('fs').createWriteStream('', { fd: 1 }).end('not ok'); return sleep(30) })",
    lines: ['ok a'],
  },
  {
    name: 'require beside import',
    source:
      "import { createRequire } from 'node:module'; test('a', () => {}); createRequire(import.meta.url)('tapwright').test('b', () => {})",
    lines: ['ok a', 'ok b'],
    esm: true,
  },
]

testRed(RED)
testGreen(GREEN)

test('anything can be thrown or rejected', async (t) => {
  const run = await program(`
    const revoked = Proxy.revocable({}, {}); revoked.revoke()
    const hostile = Object.defineProperties(new Error(), { stack: { get() { throw 1 } }, message: { get() { throw 1 } } })
    const looped = new Error('loop'); looped.cause = looped
    const values = [undefined, null, 0, '', false, NaN, 'text', Symbol('s'), 1n, Object.create(null), revoked.proxy, hostile, looped,
      Object.assign(new Error('x'), { name: 'AssertionError', message: '', stack: 5 })]
    for (const value of values) {
      assert('throws', () => { throw value }).succeeds()
      test('rejects', () => Promise.reject(value))
      assert('counts', () => { throw value }).fails()
      assert('counts', () => Promise.reject(value)).fails()
    }`)
  t.deepEqual(run.lines, Array(14).fill(['not ok throws', 'not ok rejects', 'ok counts', 'ok counts']).flat())
  t.ok(run.whole && run.failures.every(({ diag }) => /test.js:\d/.test(diag.at)), 'each has its line')
})

test('two copies of the package make one document', async (t) => {
  const cwd = project({
    'test.js': `const [one, two] = [require('tapwright'), require('./copy')]
      one.Expect.addMatcher('toBeEven', (n, negated = false) => ({ pass: (n % 2 === 0) !== negated }))
      one.describe('g', () => two.assert('a', () => [2]).equals([one.expect.toBeEven()]))
      two.test('b', () => two.expect(3).toBeEven())`,
  })
  copyPackage(path.join(cwd, 'copy'))
  const run = await node(['test.js'], { cwd })
  t.deepEqual([run.whole, run.lines, run.headings], [true, ['ok a', 'not ok b'], ['g', 'test.js']])
  t.doesNotMatch(run.stdout, /dist/, 'no frame of either copy')
})

test('a process that signals itself still leaves a red document', POSIX, async (t) => {
  const run = await program("test('a', () => process.kill(String(process.pid), 9))")
  t.deepEqual([run.whole, run.lines, run.signal], [true, ['not ok a'], 'SIGKILL'])
})

test('an open server: the results are out, and stderr names it', async (t) => {
  const run = await program("test('a', () => { require('net').createServer().listen(0, '127.0.0.1') })", {
    onStart: (child) => child.stderr.once('data', () => child.kill()),
  })
  t.deepEqual(run.lines, ['ok a'])
  t.match(run.stderr, /kept alive by: TCPServerWrap/i)
})

test('Ctrl-C ends a test that spins', POSIX, async (t) => {
  const run = await program("test('a', () => {}); test('b', () => { console.log('spinning'); for (;;); })", {
    onStart: (child) => child.stdout.on('data', (text) => text.includes('spinning') && child.kill('SIGINT')),
  })
  t.deepEqual([run.lines, run.signal], [['ok a'], 'SIGINT'])
})
