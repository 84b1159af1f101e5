// What tested code can do to a run. Each case is a real program.
const path = require('node:path')
const test = require('tape')
const { bin, copyPackage, exec, isGreen, isRed, node, program, project } = require('../support/programs.js')

const SLEEP = 'const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));'
const LATER = "\ntest('later', () => {})"
const ESM = { esm: true }

/** A name, a program, what the failure must say, the points if they matter, and options. */
const RED = [
  [
    'a promise never settles',
    `test('stuck', () => new Promise(() => {}))${LATER}`,
    /stuck\nnothing is left to wait for/,
    ['not ok stuck', 'ok later'],
  ],
  [
    'done is never called',
    `test('stuck', (t, done) => {})${LATER}`,
    /nothing is left.*done\(\) was never called/,
    ['not ok stuck', 'ok later'],
  ],
  [
    'a hook never settles',
    "beforeEach(() => new Promise(() => {})); test('a', () => {})",
    /a \(beforeEach hook\)\nnothing is left/,
  ],
  [
    'a describe body never settles',
    `describe('g', () => new Promise(() => {}))${LATER}`,
    /g \(describe body\)/,
    ['not ok g (describe body)', 'ok later'],
  ],
  [
    'a top-level await never settles',
    "test('a', () => {}); await new Promise(() => {})",
    /top-level await/,
    undefined,
    ESM,
  ],
  [
    'a timed-out test leaves an interval',
    "test('a', () => new Promise(() => setInterval(() => {}, 50)), { timeout: 10 })",
    /timed out/,
  ],

  [
    'process.exit(0)',
    `test('quits', () => process.exit(0))${LATER}${LATER}`,
    /process.exit\(0\).* while "quits" was running; 2 tests never ran/,
  ],
  [
    'process.exit() in the last test',
    "describe('g', () => test('quits', async () => { await null; process.exit() }))",
    /"quits"/,
  ],
  ['process.exit(0) before the queue starts', `${LATER}; process.exit(0)`, /1 test never ran/],
  [
    'process.exit(0) from a timer of a finished test',
    "test('a', () => { setTimeout(() => process.exit(0), 10) })",
    /process.exit\(0\)/,
  ],
  [
    'process.exit(0) while a module loads',
    "require('./app.js')",
    /process.exit\(0\) was called while app.js was loading/,
    undefined,
    { files: { 'app.js': 'process.exit(0)' } },
  ],
  [
    'process.exit(0) in a later import',
    "await test('a', () => {}); await import('./app.mjs')",
    /was called in app.mjs/,
    undefined,
    { ...ESM, files: { 'app.mjs': 'process.exit(0)' } },
  ],
  [
    'process.exit(0) in code that the top level calls',
    "import { stop } from './app.mjs'; await test('a', () => {}); stop()",
    /process.exit\(0\) was called in app.mjs/,
    undefined,
    { ...ESM, files: { 'app.mjs': 'export const stop = () => process.exit(0)' } },
  ],
  [
    'a crash while loading, which the program handles',
    "process.on('uncaughtException', () => process.exit(0)); require('./missing.js')",
    /Cannot find module/,
  ],
  ['a generator as body', "test('a', function* () {})", /cannot be a generator/],
  [
    'process.exit(0) in a call before the first test',
    "require('./app.js').main()",
    /was called in app.js/,
    undefined,
    { files: { 'app.js': 'exports.main = () => process.exit(0)' } },
  ],
  [
    'process.exit as a callback',
    "await test('a', () => {}); setTimeout(process.exit, 5, 0); await sleep(500)",
    /in a callback/,
    undefined,
    ESM,
  ],
  [
    'a top-level await never settles before the first test',
    'await new Promise(() => {})',
    /top-level await/,
    undefined,
    ESM,
  ],
  [
    'a generator as a group, a job or a hook',
    "const never = function* () {}; describe('g', never); queue(never); afterAll(never)",
    /generator/,
    ['not ok g (describe body)', 'not ok queue job', 'not ok afterAll hook'],
  ],
  ['a hook that wants done', "beforeEach((done) => {}); test('a', () => {})", /passes no done/],
  ['done in the place of t', "test('a', (done) => done())", /\(t, done\) =>/],
  [
    'a built-in that the queue needs is broken',
    `describe('g', () => { afterEach(() => {}); test('a', () => { Array.prototype.flatMap = null }) })${LATER}`,
    /the queue was interrupted/,
  ],
  ['process.reallyExit(0)', "test('quits', () => process.reallyExit(0))", /"quits"/],
  ['process.abort()', "test('quits', () => process.abort())", /process.abort\(\)/],
  ['process.exitCode is set', "test('a', () => { process.exitCode = 3 })", /set the exit code to 3/],
  [
    'an exit listener clears the code',
    "test('a', () => { process.on('exit', () => { process.exitCode = 0 }); throw 1 })",
    /^a\n/,
  ],
  [
    'an exit listener exits with 0',
    "test('a', () => { process.on('exit', () => process.exit(0)); throw 1 })",
    /^a\n/,
  ],
  [
    'an exit listener throws',
    "test('a', () => {}); process.on('exit', () => { throw new Error('at exit') })",
    /at exit/,
  ],
  [
    'all listeners are removed',
    "test('a', () => { process.removeAllListeners(); setTimeout(() => { throw new Error('late') }) })",
    /late/,
  ],
  [
    'process.emit is replaced',
    "const { emit } = process; test('a', () => { process.emit = function (...args) { return emit.apply(this, args) }; throw 1 })",
    /^a\n/,
    ['not ok a'],
  ],
  [
    'the program swallows errors',
    "process.on('uncaughtException', () => {}).on('unhandledRejection', () => {}); test('a', () => { Promise.reject(new Error('lost')) })",
    /lost/,
  ],
  [
    'a capture callback swallows errors',
    "test('a', () => { process.setUncaughtExceptionCaptureCallback(() => {}); setTimeout(() => { throw new Error('lost') }) })",
    /lost/,
  ],

  [
    'a queue job throws',
    `queue(() => { throw new Error('job') })${LATER}`,
    /job/,
    ['not ok queue job', 'ok later'],
  ],
  [
    'beforeAll throws',
    `describe('g', () => { beforeAll(() => { throw new Error('setup') }); test('a', () => {}); describe('h', () => assert('b', () => 1).equals(1)) })${LATER}`,
    /setup/,
    ['not ok beforeAll hook', 'not ok a', 'not ok b', 'ok later'],
  ],
  [
    'beforeEach rejects',
    "beforeEach(() => Promise.reject(new Error('setup'))); test('a', (t) => t('!!', 1))",
    /setup/,
    ['not ok a (beforeEach hook)'],
  ],
  [
    'afterAll throws',
    "afterAll(() => { throw new Error('last') }); test('a', () => {})",
    /last/,
    ['ok a', 'not ok afterAll hook'],
  ],
  [
    'a test and its clean-up both throw',
    "afterEach(() => { throw 3 }); test('a', (t) => { t.teardown(() => { throw 2 }); throw 1 })",
    /3/,
    ['not ok a', 'not ok a (teardown)', 'not ok a (afterEach hook)'],
  ],
  [
    'a describe body throws',
    `describe('g', () => { throw new Error('body') })${LATER}`,
    /body/,
    ['not ok g (describe body)', 'ok later'],
  ],
  [
    'an async describe body rejects',
    "describe('g', async () => { await null; throw new Error('body') })",
    /body/,
  ],
  [
    'the top level throws',
    `${LATER}; throw new Error('top')`,
    /top/,
    ['not ok uncaught exception', 'ok later'],
  ],
  ['the top level of a module throws', `${LATER}; throw new Error('top')`, /top/, undefined, ESM],
  ['a crash before the first declaration', "require('./missing.js')", /Cannot find module '.\/missing.js'/],
  [
    'a syntax error in the code under test',
    "require('./app.js')",
    /app.js:2/,
    undefined,
    { files: { 'app.js': '\nlet a = = 1' } },
  ],
  [
    'a rejection before the first declaration',
    'await Promise.reject(undefined)',
    /undefined/,
    undefined,
    ESM,
  ],
  [
    'a rejection goes unhandled',
    `test('a', () => { Promise.reject(new Error('stray')) }); test('b', () => sleep(20))`,
    /stray/,
    ['ok a', 'not ok a (after it ended)', 'ok b'],
  ],
  [
    'a rejection with warnings only',
    "test('a', () => { Promise.reject(new Error('stray')) })",
    /stray/,
    undefined,
    { flags: ['--unhandled-rejections=none'] },
  ],
  [
    'a timer throws in its test',
    `test('a', (t, done) => setTimeout(() => { expect(1).toBe(2); done() }))${LATER}`,
    /expected 2, got 1/,
    ['not ok a', 'ok later'],
  ],
  [
    'a timer throws after the last test',
    "test('a', () => { setTimeout(() => { throw null }, 30) })",
    /null was thrown/,
  ],
  [
    'the stack overflows',
    `test('a', function again() { again() })${LATER}`,
    /Maximum call stack/,
    ['not ok a', 'ok later'],
  ],

  ['no check', "\nassert('a', () => 1)", /has no check[\s\S]*test.js:2/],
  ['a misspelt check', "assert('a', () => 1).equal(1)", /has no check/],
  ['no function', "\nassert('a', 5).fails()", /needs a function[\s\S]*test.js:2/, ['not ok a']],
  [
    'a body that is no function',
    "test('a', 5); describe('b', {}); queue(); afterAll(null)",
    /needs a function/,
    ['not ok b (describe body)', 'not ok a', 'not ok queue job', 'not ok afterAll hook'],
  ],
  [
    't after its test',
    "test('a', (t) => { setTimeout(() => t('!!', 1), 5) }); test('b', () => sleep(50))",
    /after the test had ended/,
    ['ok a', 'not ok a (after it ended)', 'ok b'],
  ],
  ['t after done', "test('a', (t, done) => { done(); t('!!', 1) })", /after the test had ended/],
  ['done twice', `test('a', (t, done) => { done(); done() })${LATER}`, /twice/, ['not ok a', 'ok later']],
  [
    'done late',
    "test('a', (t, done) => { setTimeout(done, 40) }, { timeout: 5 }); test('b', () => sleep(100))",
    /too late/,
    ['not ok a', 'not ok a (after it ended)', 'ok b'],
  ],
  [
    'a rejection after done',
    "test('a', async (t, done) => { done(); await sleep(5); throw new Error('after') })",
    /after/,
  ],
  [
    '.rejects is not awaited',
    `test('a', () => {\nexpect(sleep(20)).rejects.toThrow() })${LATER}`,
    /to reject[\s\S]*test.js:2/,
    ['not ok a', 'ok later'],
  ],
  [
    'a negated async matcher is not awaited',
    "expect.extend({ toBeFine: async () => ({ pass: true }) }); test('a', () => { expect(1).not.toBeFine() })",
    /not to pass toBeFine/,
    ['not ok a'],
  ],
  [
    'an unawaited check never settles',
    "test('a', () => { expect(new Promise(() => {})).resolves.toBe(1) })",
    /nothing is left/,
    ['not ok a'],
  ],
  [
    'an unawaited check at the top level',
    `${LATER}; expect(new Promise(() => {})).resolves.toBe(1)`,
    /async matcher/,
  ],
  [
    'assert awaited inside a job',
    `queue(async () => { await sleep(1); await assert('in', () => 1).equals(1) })${LATER}`,
    /Use expect\(\.\.\.\)/,
    ['not ok queue job', 'ok later', 'ok in'],
  ],
  ['test returned from a test', "test('out', () => test('in', () => {}))", /declare it outside/],
  ['--grep matches nothing', LATER, /no test matches --grep "nope"/, undefined, { args: ['--grep', 'nope'] }],
  ['--only matches nothing', LATER, /no test matches --only/, undefined, { args: ['--only'] }],
  [
    'a name matches nothing',
    "describe('g', () => test('a', () => {}))",
    /no test matches "g" "b"/,
    undefined,
    { args: ['g', 'b'] },
  ],
  ['.only marks an empty group', `describe.only('g', () => {})${LATER}`, /no test matches .only/],
  [
    '.only in CI',
    "\ntest.only('a', () => {})",
    /CI is set[\s\S]*test.js:2/,
    undefined,
    { env: { CI: 'true' } },
  ],
]

/** The same, for programs that must stay green. */
const GREEN = [
  [
    'tests after a top-level await',
    "test('a', () => sleep(30)); await sleep(5); await assert('b', () => 1).equals(1); await sleep(20); await import('./more.mjs')",
    ['ok a', 'ok b', 'ok c'],
    { ...ESM, files: { 'more.mjs': "import { test } from 'tapwright'; test('c', () => {})" } },
  ],
  [
    'a test declared inside another, and not awaited',
    "test('a', () => { test('b', () => {}) })",
    ['ok a', 'ok b'],
  ],
  [
    'a failed async check that is handled',
    "test('a', () => expect(expect(sleep(1)).rejects.toThrow()).rejects.toThrow('to reject'))",
    ['ok a'],
  ],
  [
    'process.exit(0) once all has run',
    "await describe('g', () => test('a', () => {})); process.exit(0)",
    ['ok a'],
    ESM,
  ],
  [
    'an exit event that a test emits',
    `test('a', () => { process.emit('exit', 0) })${LATER}`,
    ['ok a', 'ok later'],
  ],
  [
    'a signal that the program handles',
    "test('a', (t, done) => { const wait = setTimeout(done, 900); process.once('SIGTERM', () => { clearTimeout(wait); done() }); process.kill(process.pid) })",
    ['ok a'],
  ],
  [
    '.only in CI with --only',
    "test.only('a', () => {})",
    ['ok a'],
    { env: { CI: 'true' }, args: ['--only'] },
  ],
  [
    'assertions declared in hooks',
    "describe('g', () => { afterEach(() => { assert('each', () => 1).equals(1) }); afterAll(() => { describe(() => test('all', () => {})) }); test('a', () => {}) }); afterAll(() => { test('end', () => {}) })",
    ['ok a', 'ok each', 'ok all', 'ok end'],
  ],
  [
    'an await in the expected value',
    "await assert('a', () => 1).equals(await sleep(10).then(() => 1))",
    ['ok a'],
    ESM,
  ],
  [
    'a stubbed kill and abort',
    `test('a', () => { for (const name of ['kill', 'abort']) { const stub = require('node:test').mock.method(process, name, () => {}); process[name](process.pid); expect(stub.mock.callCount()).toBe(1) } })${LATER}`,
    ['ok a', 'ok later'],
  ],
  [
    'a stream on descriptor 1 that ends',
    "test('a', () => { require('fs').createWriteStream('', { fd: 1 }).end('not ok'); return sleep(30) })",
    ['ok a'],
  ],
  [
    'require beside import',
    "import { createRequire } from 'node:module'; test('a', () => {}); createRequire(import.meta.url)('tapwright').test('b', () => {})",
    ['ok a', 'ok b'],
    ESM,
  ],
]

for (const [name, source, cause, lines, options] of RED) {
  test(name, async (t) => {
    const run = await program(SLEEP + source, options)
    isRed(t, run, cause)
    if (lines) t.deepEqual(run.lines, lines)
    t.notEqual(
      (await exec(process.execPath, [bin('tap-difflet')], { input: run.stdout })).code,
      0,
      'and in the reporter',
    )
  })
}

for (const [name, source, lines, options] of GREEN) {
  test(name, async (t) => {
    const run = await program(SLEEP + source, options)
    isGreen(t, run)
    t.deepEqual(run.lines, lines)
  })
}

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

test('a process that signals itself still leaves a red document', async (t) => {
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

test('Ctrl-C ends a test that spins', async (t) => {
  const run = await program("test('a', () => {}); test('b', () => { console.log('spinning'); for (;;); })", {
    onStart: (child) => child.stdout.on('data', (text) => text.includes('spinning') && child.kill('SIGINT')),
  })
  t.deepEqual([run.lines, run.signal], [['ok a'], 'SIGINT'])
})
