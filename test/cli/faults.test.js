const { spawn } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { environment, isGreen, isRed, project } = require('../support/programs.js')
const {
  IS_WINDOWS,
  MAIN,
  POSIX,
  cjs,
  esm,
  failing,
  isGone,
  passing,
  printing,
  read,
  tapwright,
  underBoth,
  until,
} = require('./support.js')

const FOREVER = 'setInterval(() => {}, 1000);'
const ONE_POINT = printing('TAP version 13\nok 1 one\n1..1\n')

test('each way for a file to go wrong is a failing point with its name and its stderr', async (t) => {
  const ways = {
    'a.test.js': ['let let', /exited with code 1 and printed no TAP[\s\S]*SyntaxError/],
    'b.test.js': [
      cjs(`test('x', () => {
        require('child_process').spawnSync(process.execPath, ['-e', 'process.kill(process.ppid, 9)'])
      })`),
      IS_WINDOWS ? /exited with code 1/ : /killed by SIGKILL/,
    ],
    'c.test.js': [`${ONE_POINT}process.exitCode = 3`, /exited with code 3/],
    'd.test.js': ["console.log('hello')", /printed no TAP/],
    'e.test.js': [printing('1..3\nok 1\n'), /planned 3 points but printed 1/],
    'f.test.js': [printing('TAP version 13\nok 1\n'), /ended without a plan/],
    'g.test.js': [printing('TAP version 13\nok 1\nBail out! no database\n'), /bailed out: no database/],
  }
  const files = Object.entries(ways).map(([name, [source]]) => [
    name,
    `console.error('said by ${name}');${source}`,
  ])
  const run = await tapwright({ ...Object.fromEntries(files), 'z.test.js': passing('goes on') })
  isRed(t, run, /a\.test\.js/)
  t.equal(run.lines.at(-1), 'ok goes on')
  t.equal(run.failures.length, files.length)
  for (const [index, [name, [, cause]]] of Object.entries(ways).entries()) {
    const { name: title, diag } = run.failures[index]
    t.ok(
      title.startsWith(name) && diag.actual.includes(`said by ${name}`),
      `${name} is named, with its stderr`,
    )
    t.match(diag.actual, cause)
  }
})

test("the core's own account of a bad ending names the file too", async (t) => {
  const run = await tapwright({
    'a.test.js': cjs("throw new Error('at the top')"),
    'b.test.js': cjs("test('fine', () => {}); console.error('a hint'); process.exitCode = 3"),
  })
  isRed(t, run, /at the top/)
  t.deepEqual(run.lines, [
    'not ok a.test.js: the program ended before its first test',
    'ok fine',
    'not ok b.test.js: exit code 3',
  ])
  t.deepEqual(run.logs, ['a hint'])
})

test('a file that passes its time limit fails, and the rest go on', async (t) => {
  const hangs = cjs(
    `${FOREVER} describe('group', () => { test('hangs', () => new Promise(() => {})); test('next', () => {}) })`,
  )
  const spins = `process.on('SIGTERM', () => {});${cjs("test('done', () => {}); test('spins', () => { for (;;); })")}`
  const [apart, together] = await Promise.all([
    tapwright({ 'a.test.js': spins, 'b.test.js': passing('b') }, ['--timeout', '1500']),
    tapwright({ 'a.test.js': hangs, 'b.test.js': passing('b') }, [
      '--timeout',
      '500',
      '--isolation',
      'none',
      '--force-exit',
    ]),
  ])
  isRed(t, apart, /timed out/)
  t.deepEqual(apart.lines, ['ok done', 'not ok a.test.js timed out after 1500 ms', 'ok b'])
  isRed(t, together, /timed out/)
  t.deepEqual(together.lines, [
    'not ok a.test.js timed out after 500 ms',
    'not ok hangs',
    'skip next',
    'ok b',
  ])
})

test('on Windows a file is ended at its time limit even if taskkill cannot be run', async (t) => {
  const cwd = project({
    'windows.cjs': "Object.defineProperty(process, 'platform', { value: 'win32' })",
    'a.test.js': 'setTimeout(() => {}, 50_000)',
  })
  const env = { NODE_OPTIONS: '--require ./windows.cjs', TEMP: cwd, PATH: cwd }
  isRed(t, await tapwright(cwd, ['--timeout', '200'], { env, timeout: 30_000 }), /timed out after 200 ms/)
})

test('with only a global install, a failure says to install the package in the project', async (t) => {
  const files = {
    'a.test.js': passing('a'),
    'b.test.mjs': "import 'tapwright/dom'",
    'c.test.js': "require('tapwright-pack')",
    'other.cjs': "require('tapwright/plugins')",
  }
  const cwd = project(files, { bare: true })
  const advice = /not installed in this project.*npm install --save-dev tapwright/
  const [runs, withConfig] = await Promise.all([underBoth(cwd), tapwright(cwd, ['--config', 'other.cjs'])])
  for (const [isolation, run] of runs) {
    const afterEachFailure = run.stdout.split(/^not ok /m).slice(1)
    t.deepEqual(
      afterEachFailure.map((text) => advice.test(text)),
      [true, true, false],
      `with isolation ${isolation}, the advice follows the two files that need it`,
    )
  }
  t.match(withConfig.stderr, advice, 'a config gets it too')
})

test('in one process, a file that cannot load, exits or declares nothing is no false green', async (t) => {
  const run = (source, name = 'a.test.js') =>
    tapwright({ [name]: source, 'b.test.js': passing('b') }, ['--isolation', 'none'])
  const [broken, brokenModule, brokenGroup, exits, foreign, slow] = await Promise.all([
    run('let let'),
    run(esm("throw new Error('at the top')"), 'a.test.mjs'),
    run(cjs("describe('g', () => { throw new Error('in a group') })")),
    run(cjs("test('quits', () => process.exit(0))")),
    run(printing('TAP version 13\nnot ok 1\n1..1\n')),
    tapwright(
      { 'a.test.js': cjs("test('busy', () => { for (const end = Date.now() + 200; Date.now() < end; ); })") },
      ['--isolation', 'none', '--timeout', '100'],
    ),
  ])
  isRed(t, broken, /SyntaxError/)
  t.deepEqual(broken.lines, ['not ok a.test.js', 'ok b'])
  t.deepEqual(brokenModule.lines, ['not ok a.test.mjs', 'ok b'])
  t.deepEqual(brokenGroup.lines, ['not ok g (describe body)', 'ok b'])
  isRed(t, exits, /1 file never ran/)
  isRed(t, foreign, /a\.test\.js declared no test[\s\S]*--isolation process/)
  isRed(t, slow, /timed out after 100 ms/)
})

test('faked clocks and a changed folder in one file do not stop the command', async (t) => {
  const source = cjs(`test('fakes', () => {
    globalThis.setTimeout = globalThis.setImmediate = Date.now = performance.now = process.hrtime = () => 0
    process.chdir('..')
  })`)
  for (const [isolation, run] of await underBoth({ 'a.test.js': source, 'b.test.js': failing('b') }))
    t.deepEqual([run.lines, run.whole], [['ok fakes', 'not ok b'], true], `with isolation ${isolation}`)
})

const PARENT =
  cjs(`const child = require('child_process').spawn(process.execPath, ['-e', '${FOREVER}'], { stdio: 'inherit' })
  child.unref()
  require('fs').writeFileSync('pids', JSON.stringify([process.pid, child.pid]));`)

test('what a file leaves running ends with it', POSIX, async (t) => {
  const run = await tapwright({ 'a.test.js': `${PARENT} test('a', () => {})` })
  isGreen(t, run)
  t.ok(await until(() => JSON.parse(read(run.cwd, 'pids')).every(isGone)))
})

for (const signal of ['SIGINT', 'SIGTERM', 'SIGKILL']) {
  test(`no process outlives the command after ${signal}`, POSIX, async (t) => {
    const cwd = project({
      'a.test.js': `${PARENT} test('spins', () => { for (;;); })`,
      'b.test.js': passing('b'),
      'tmp/keep': '',
    })
    const onStart = (child) => until(() => read(cwd, 'pids')).then(() => child.kill(signal))
    const run = await tapwright(cwd, ['--jobs', '1'], { onStart, env: { TMPDIR: path.join(cwd, 'tmp') } })
    t.equal(run.signal, signal)
    t.ok(await until(() => JSON.parse(read(cwd, 'pids')).every(isGone)))
    if (signal === 'SIGKILL') return
    t.ok(run.whole, 'the document is whole')
    t.deepEqual(run.lines, [
      'not ok a.test.js was interrupted',
      `not ok the run was interrupted by ${signal}`,
    ])
    t.deepEqual(fs.readdirSync(path.join(cwd, 'tmp')), ['keep'], 'no scratch file is left')
  })
}

test('Ctrl-C ends a test that spins in the shared process', POSIX, async (t) => {
  const cwd = project({
    'a.test.js': cjs("test('spins', () => { require('fs').writeFileSync('on', '1'); for (;;); })"),
  })
  const onStart = (child) => until(() => read(cwd, 'on')).then(() => child.kill('SIGINT'))
  t.equal((await tapwright(cwd, ['--isolation', 'none'], { onStart })).signal, 'SIGINT')
})

test('no output is dropped, even behind a slow reader or before an abrupt exit', async (t) => {
  const talker = `console.log('TAP version 13')
    for (let id = 1; id <= 10000; id++) { console.log('ok ' + id + ' 日本語'); console.error('e' + id) }
    console.log('é'.repeat(1e6) + '\\n1..10000')
    process.exit(0)`
  const onStart = ({ stdout }) => {
    stdout.pause()
    setTimeout(() => stdout.resume(), 700)
  }
  const run = await tapwright({ 'a.test.js': talker, 'b.test.js': talker }, [], { onStart })
  isGreen(t, run)
  t.equal(run.lines.filter((line) => line === 'ok 日本語').length, 20_000)
  t.ok(run.logs.length === 2 && run.logs.every((line) => line === 'é'.repeat(1e6)))
  t.equal(run.stderr.match(/^e\d+$/gm).length, 20_000)
})

test('a reader that leaves early ends the run, and not with 0', async (t) => {
  const cwd = project({
    'a.test.js': cjs("test('talks', () => new Promise(() => setInterval(() => console.log('x'), 5)))"),
  })
  for (const isolation of ['process', 'none']) {
    const child = spawn(process.execPath, [MAIN, '--isolation', isolation], {
      cwd,
      env: environment(),
      timeout: 20_000,
    })
    child.stdout.once('data', () => child.stdout.destroy())
    t.equal(await new Promise((resolve) => child.on('close', resolve)), 1, `with isolation ${isolation}`)
  }
})
