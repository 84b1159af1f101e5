// What tested code can do to the output, and to the things that printing relies on.
const test = require('tape')
const {
  POSIX,
  bin,
  exec,
  isGreen,
  isRed,
  node,
  parseTap,
  program,
  project,
} = require('../../support/programs.js')

const SABOTAGE = {
  'timers and Date': `for (const holder of [globalThis, require('timers')]) for (const name of ['setTimeout', 'clearTimeout', 'setImmediate']) holder[name] = () => {}
    globalThis.Date = globalThis.performance = undefined; globalThis.queueMicrotask = () => {}; process.nextTick = () => {}`,
  "node:test's mock timers": "require('node:test').mock.timers.enable()",
  Promise: 'globalThis.Promise = class {}',
  'stdout and console': 'process.stdout.write = console.log = () => true',
  'an ended stdout': 'process.stdout.end()',
  fs: "for (const name of ['writeSync', 'readFileSync', 'realpathSync']) require('fs')[name] = () => { throw new Error('mocked') }",
  'the working directory and arguments': "process.chdir('/'); process.argv = []; process.env = {}",
  'process and Buffer': 'globalThis.process = {}; delete globalThis.Buffer',
  'process.exit': 'process.exit = () => {}',
  'the options of inspect':
    "Object.assign(require('util').inspect.defaultOptions, { colors: true, depth: 0 })",
  'Object.prototype': 'Object.prototype.polluted = 1',
}

for (const [name, sabotage] of Object.entries(SABOTAGE)) {
  test(`a test replaces ${name}`, async (t) => {
    const run =
      await program(`const alive = setInterval(() => {}, 50); const stop = clearInterval; const never = new Promise(() => {})
      test('sabotage', () => { ${sabotage.replaceAll('\n', ';')} })
      test('stuck', () => never, { timeout: 20 })
      assert('differs', async () => ({ a: { b: 1n } })).equals({ a: { b: 2n } })
      queue(() => stop(alive))`)
    t.deepEqual(run.lines, ['ok sabotage', 'not ok stuck', 'not ok differs'])
    isRed(t, run, /\.a\.b: expected 2n, got 1n\n<anonymous> \(test.js:4:/)
    t.match(run.failures[1]?.diag.diff, /- {4}b: 1n/)
  })
}

test('a stubbed JSON.stringify costs no verdict', async (t) => {
  isRed(
    t,
    await program("test('a', () => { JSON.stringify = () => {}; expect([1]).toEqual([2]) })"),
    /expected 2, got 1/,
  )
})

test('stacks that are turned off, or broken, cost no verdict', async (t) => {
  const failing = "\nassert('a', () => 1).equals(2); test('b', () => { throw new Error('own') })"
  isRed(t, await program(`Error.stackTraceLimit = 0${failing}`), /got 1\n.*test.js:2/)
  isRed(t, await program(`Error.prepareStackTrace = () => { throw 1 }${failing}`), /own/)
  isRed(t, await program(`Error.prepareStackTrace = (_, frames) => frames${failing}`), /own/)
  isRed(t, await program(failing, { flags: ['--frozen-intrinsics'] }), /got 1\n.*test.js:2/)
})

test('a name is one point with the true verdict', async (t) => {
  const names = [
    'a\nnot ok 9',
    'a\rb',
    'a\u2028b',
    'a # TODO x',
    'a \\# skip',
    '# time=1ms',
    '- dash',
    'open {',
    'Bail out!',
    '',
    '\u001b[2J',
    '\ud800',
  ]
  const run = await program(`for (const name of ${JSON.stringify(names)}) {
    header(name); assert(name, () => 1).equals(1); assert(name, () => 1).equals(2); test(name, () => {}, { skip: name || true }) }`)
  t.deepEqual(
    run.lines.map((line) => /^(ok|not ok|skip)/.exec(line)[0]),
    names.flatMap(() => ['ok', 'not ok', 'skip']),
  )
  t.ok(run.whole && run.points.every((point) => point.name !== '' && !point.todo))
  t.doesNotMatch(run.stdout, /[^\n -~\uff00-\uffff]/)
})

test('logs change no verdict, and arrive whole and in order', async (t) => {
  const run = await program(
    `import { writeSync, write, appendFileSync } from 'node:fs'
    const bound = process.stdout.write.bind(process.stdout)
    test('a', () => { console.log('not ok 7\\n1..1\\n# comment\\n  ---'); bound('Bail '); bound('out!\\r\\nno end') })
    test('b', async () => {
      for (const byte of Buffer.from('é€\\n')) process.stdout.write(Buffer.of(byte))
      process.stdout.write('6869', 'hex'); writeSync(1, Buffer.from('..ok 9\\n'), 2); appendFileSync(process.platform === 'win32' ? 1 : '/dev/stdout', 'file\\n')
      await new Promise((resolve) => write(1, 'async\\n', resolve))
      await new Promise((resolve) => process.stdout.write('\\u001b[31mred\\u001b[0m\\tx\\ry\\n', resolve))
    })
    process.on('exit', () => console.log('at exit'))`,
    { esm: true },
  )
  t.deepEqual(run.logs, [
    'not ok 7',
    '1..1',
    '# comment',
    '  ---',
    'Bail out\uff01',
    'no end',
    'é€',
    'hiok 9',
    'file',
    'async',
    'red\tx\\ry',
    'at exit',
  ])
  t.deepEqual(run.lines, ['ok a', 'ok b'])
  isGreen(t, run)
})

test('a child that shares stdout cannot swallow a failure', async (t) => {
  const run = await program(`test('a', () => {
    require('child_process').spawnSync(process.execPath, ['-e', 'process.stdout.write("no end")'], { stdio: 'inherit' }); throw 1 })`)
  t.deepEqual(run.lines, ['not ok a'])
})

test('any failing value prints, and the two sides never alike', async (t) => {
  const run = await program(`
    const loop = (n) => { const value = { n }; value.self = value; return value }
    const deep = (n) => Array(50).fill().reduce((inner) => [inner], n)
    const named = () => new (class User {})()
    const angry = (n) => ({ n, toJSON() { throw 1 }, [Symbol.for('nodejs.util.inspect.custom')]: null })
    class Masked { constructor(n) { this.n = n } [Symbol.for('nodejs.util.inspect.custom')]() { return 'same' } }
    class Broken { constructor(n) { this.n = n } [Symbol.for('nodejs.util.inspect.custom')]() { throw 1 } }
    const makers = [loop, deep, named, angry, BigInt, Symbol.bind(null, 's'), () => () => {}, () => new WeakSet(), (n) => new Masked(n), (n) => new Broken(n),
      (n) => 'x'.repeat(1e6) + n, (n) => 'line\\n'.repeat(1e5) + n, (n) => Array(1e6).fill(0).concat(n), (n) => Buffer.alloc(1e6, n),
      (n) => new Set(Array(1e4).keys()).add(-n), (n) => ({ ['k'.repeat(1e5)]: n }), (n) => Array(1e5).fill().reduce((next) => ({ next }), n),
      (n) => '...\\n---\\n' + n + '\\n  ...', (n) => ["\\\\'", '\\u{1f600}\\u0085\\0', n], (n) => ({ get n() { return n } }), (n) => new Array(2 ** 20 + n)]
    for (const make of makers) assert('differs', () => make(1)).equals(make(2))
    assert('a getter throws', () => ({ get a() { throw new Error('getter') } })).not.equals({ a: 1 })
    test('later', () => {})`)
  t.deepEqual([run.whole, run.failures.length, run.lines.at(-1)], [true, 22, 'ok later'])
  for (const { diag } of run.failures) {
    t.notDeepEqual(diag.actual, diag.expected, diag.message)
    t.ok(JSON.stringify([diag.message, diag.actual, diag.expected]).length < 4000, 'and is bounded')
  }
})

test('exactly 256 failures', async (t) => {
  const run = await program("for (let n = 0; n < 256; n++) assert('a', () => 1).equals(2)")
  isRed(t, run, /multiple of 256/)
  t.notEqual((await exec(process.execPath, [bin('tap-difflet')], { input: run.stdout })).code, 0)
})

const MANY =
  "const { assert } = require('tapwright'); process.stdout; for (let n = 0; n < 1e5; n++) assert('point', () => 1).equals(1)"

test('a slow reader gets every line', POSIX, async (t) => {
  const run = await exec('sh', ['-c', '"$0" test.js | (sleep 1.5; cat)', process.execPath], {
    cwd: project({ 'test.js': MANY }),
  })
  const { whole, points } = parseTap(run.stdout)
  t.deepEqual([whole, points.length], [true, 100_000])
})

test('a reader that closes early ends the run quietly, and not with 0', POSIX, async (t) => {
  const script = '("$0" test.js; echo "exit $?" >&2) | head -n 3'
  const run = await exec('sh', ['-c', script, process.execPath], { cwd: project({ 'test.js': MANY }) })
  t.deepEqual([run.stdout, run.stderr], ['TAP version 13\n# test.js\nok 1 point\n', 'exit 1\n'])
})

test('a passing run loads no other package', async (t) => {
  const source = `const { assert, test, expect } = require('tapwright')
    assert('a', () => new Map([[1, {}]])).equals(new Map([[1, {}]])); test('b', (t) => t('!!', expect))
    process.on('exit', () => console.error(Object.keys(require.cache).length))`
  t.equal(
    (await node(['test.js'], { cwd: project({ 'test.js': source }) })).stderr,
    '3\n',
    'just the test, the entry point and the core',
  )
})

test('a linked package that loads after the first declaration still resolves to its real place', async (t) => {
  const cwd = project({
    'store/linked/index.js': 'module.exports = __dirname',
    'test.js':
      "const { assert } = require('tapwright'); assert('a', () => 1).succeeds(); console.error(require('linked'))",
  })
  require('node:fs').symlinkSync(`${cwd}/store/linked`, `${cwd}/node_modules/linked`, 'junction')
  t.match((await node(['test.js'], { cwd })).stderr, /store.linked/)
})
