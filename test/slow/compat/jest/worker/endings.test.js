// However a file ends in a worker, it gets the results that it gets in a process of its own, and the next file runs.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { POSIX, ROOT, node, project } = require('../../../../support/programs.js')

const MAIN = path.join(ROOT, 'dist', 'cli', 'main.js')
const PASSES = "test('passes', () => expect(1).toBe(1))\n"
const PRINTS_PID = `console.error('pid', process.pid)\n${PASSES}`

const run = (cwd, args = [], options = {}) =>
  node([MAIN, '--jest', '--jobs', '1', ...args], { cwd, timeout: 300_000, ...options })
const suiteOf = (sources, more) =>
  project({
    'package.json': '{}',
    ...more,
    ...Object.fromEntries(Object.entries(sources).map(([name, source]) => [`${name}.test.js`, source])),
  })
const processesOf = ({ stderr }) => new Set(stderr.match(/^pid \d+/gm)).size

const ENDINGS = {
  'exits in a test': `test('exits', () => process.exit(0))\n${PASSES}`,
  'exits as it loads': 'process.exit(3)',
  'is killed': `${PASSES}test('dies', () => require('node:child_process').execSync('kill -9 ' + process.pid))`,
  'throws as it loads': "throw new Error('no tests today')",
  'fails a test': "test('fails', () => expect(1).toBe(2))",
  'throws after its last test': `test('leaves a timer', () => {
    expect(1).toBe(1)
    setTimeout(() => { throw new Error('too late') }, 1)
  })`,
  'rejects after its last test': `test('leaves a promise', () => {
    expect(1).toBe(1)
    setImmediate(() => Promise.reject(new Error('too late')))
  })`,
  'throws long after its last test': `test('leaves a slow timer', () => {
    expect(1).toBe(1)
    process.on('beforeExit', () => console.log('the timer keeps this from being called'))
    setTimeout(() => { throw new Error('never seen') }, 200_000)
  })`,
  'throws in an exit listener': `process.on('exit', () => { throw new Error('at exit') })\n${PASSES}`,
  'goes on in beforeExit': `process.once('beforeExit', () => setImmediate(() => console.log('one more turn')))
    process.on('exit', (code) => console.log('exit', code))
    ${PASSES}`,
  'emits beforeExit itself': `test('goes on', async () => {
    process.emit('beforeExit', 0)
    await new Promise((resolve) => setTimeout(resolve, 5))
    expect(1).toBe(1)
  })`,
  'passes the time limit of a test': 'jest.setTimeout(10)\ntest("waits", () => new Promise(() => {}))',
  'sets the exit code': `process.exitCode = 7\n${PASSES}`,
  'writes without a newline': `process.stdout.write('open line')\nprocess.stderr.write('open error')\n${PASSES}`,
  'has a child that prints': `test('prints', () => {
    require('node:child_process').execSync('echo from the child', { stdio: 'inherit' })
    expect(1).toBe(1)
  })`,
  'breaks the iteration of arrays': `${PASSES}process.on('exit', () => { Array.prototype[Symbol.iterator] = function* () {} })`,
  'breaks Map and Reflect': `${PASSES}process.on('exit', () => { Map.prototype.get = Reflect.ownKeys = Object.is = undefined })`,
  'replaces Object.assign': `${PASSES}afterAll(() => { Object.assign = () => {} })`,
  'closes stderr': `${PASSES}require('node:fs').closeSync(2)`,
}

test('each way to end gives the same document in a worker as in a process of its own', POSIX, async (t) => {
  const files = Object.entries(ENDINGS).flatMap(([name, source]) => [
    [name, source],
    [`${name}z`, `console.log('next')\n${PASSES}`],
  ])
  const cwd = suiteOf(Object.fromEntries(files))
  const [inWorkers, apart] = [await run(cwd), await run(cwd, ['--isolation', 'process'])]
  const byFile = ({ stdout }) => stdout.replace(/ok \d+|^ +at .*\n/gm, 'ok').split(/^# (?=.*\.test\.js"?$)/m)
  const expected = byFile(apart)
  t.deepEqual([inWorkers.whole, expected.length], [true, files.length + 1], 'each file has its part')
  for (const [index, part] of byFile(inWorkers).entries()) t.equal(part, expected[index], part.split('\n')[0])
  t.equal(inWorkers.stderr.replace(/^tapwright: .*\n/m, ''), apart.stderr)
})

test('a file that spins fails alone at its time limit, which each file has anew', async (t) => {
  const cwd = suiteOf({ a: PASSES, b: "test('spins', () => { for (;;); })", c: PASSES })
  // A busy machine may need longer for the sound files.
  let result
  for (const limit of [1500, 6000, 24_000]) {
    result = await run(cwd, ['--timeout', `${limit}`])
    if (result.failures.length === 1) break
  }
  t.deepEqual(
    result.lines.map((line) => line.replace(/ after \d+ ms/, '')),
    ['ok passes', 'not ok b.test.js timed out', 'ok passes'],
  )
})

test('--bail starts no file after a failure', async (t) => {
  const { lines } = await run(suiteOf({ a: PASSES, b: ENDINGS['fails a test'], c: PASSES }), ['--bail'])
  t.deepEqual(lines, ['ok passes', 'not ok fails', 'skip c.test.js'])
})

test('Ctrl-C ends the running file and its worker', POSIX, async (t) => {
  const waits = `test('waits', () => {
    console.error('pid', process.pid)
    return new Promise((resolve) => setTimeout(resolve, 200_000))
  }, 200_000)`
  const onStart = (child) => child.stderr.once('data', () => child.kill('SIGINT'))
  const { lines, signal, stderr } = await run(suiteOf({ a: PASSES, b: waits, c: PASSES }), [], { onStart })
  t.deepEqual(lines, [
    'ok passes',
    'not ok b.test.js was interrupted',
    'not ok the run was interrupted by SIGINT',
  ])
  t.equal(signal, 'SIGINT')
  t.throws(() => process.kill(Number(/pid (\d+)/.exec(stderr)[1]), 0), /ESRCH/)
})

test('a worker whose heap grows is replaced', async (t) => {
  const hoards = `globalThis.hoard = Buffer.alloc(300 * 2 ** 20)\n${PRINTS_PID}`
  const result = await run(suiteOf({ a: PRINTS_PID, b: PRINTS_PID, c: hoards, d: PRINTS_PID }))
  t.deepEqual([result.code, processesOf(result)], [0, 2])
})

test('when most files end their worker, one line says what did it', async (t) => {
  const freezes = `Object.freeze(Math)\n${PASSES}`
  const { code, stderr } = await run(
    suiteOf({ a: freezes, b: freezes, c: freezes, d: freezes, e: freezes, f: PASSES }),
  )
  t.equal(code, 0)
  t.match(stderr, /^tapwright: 5 of 5 files [^\n]*5 froze or sealed [^\n]*Math[^\n]*\n$/)
})

test('a property that set-up has locked cannot be deleted unnoticed', async (t) => {
  const deletes = "test('resets', () => expect(require('./reset')('locked')).toBe(true))"
  const cwd = suiteOf(
    { a: deletes, b: PASSES },
    {
      'package.json': '{ "jest": { "setupFiles": ["./setup.js"] } }',
      'setup.js': "Object.defineProperty(globalThis, 'locked', { value: 1 })",
      'reset.js': 'module.exports = (name) => delete globalThis[name]',
    },
  )
  t.deepEqual((await run(cwd)).lines, [
    'ok resets',
    'not ok globalThis.locked cannot be deleted',
    'ok passes',
  ])
})

test('what expects a process for each file gets one', async (t) => {
  const cwd = suiteOf({ a: PRINTS_PID, b: PRINTS_PID }, { 'early.js': '' })
  t.equal(processesOf(await run(cwd)), 1, 'by default there is one')
  t.equal(processesOf(await run(cwd, ['--import', './early.js'])), 2, '--import')
  t.equal(
    processesOf(await run(cwd, [], { env: { NODE_OPTIONS: '--require ./early.js' } })),
    2,
    'NODE_OPTIONS',
  )
  for (const config of ["{ isolation: 'process' }", "{ plugins: [{ name: 'spy', onTestProcess() {} }] }"]) {
    fs.writeFileSync(path.join(cwd, 'tapwright.config.js'), `module.exports = ${config}`)
    t.equal(processesOf(await run(cwd)), 2, config)
  }
})

test('where a flag of Node keeps the process from being watched, a file ends as in a process of its own', async (t) => {
  const cwd = suiteOf({ a: PASSES, b: PASSES })
  const frozen = '--node-arg=--frozen-intrinsics'
  t.equal((await run(cwd, [frozen])).stdout, (await run(cwd, [frozen, '--isolation', 'process'])).stdout)
})
