const test = require('tape')
const { isGreen, isRed, project } = require('../../support/programs.js')
const {
  ISOLATIONS,
  POSIX,
  cjs,
  failing,
  passing,
  read,
  tapwright,
  underBoth,
  until,
} = require('../../cli/support.js')

/** A project with these plugins, written as source, in which `note` appends a line to the file `notes`. */
const withPlugins = (plugins, files = { 'a.test.js': passing('a') }) => ({
  ...files,
  'tapwright.config.mjs': `import fs from 'node:fs'
    import { execSync, spawn } from 'node:child_process'
    import { defineConfig, definePlugin } from 'tapwright/plugins'
    const note = (text) => fs.appendFileSync('notes', text + '\\n')
    const pause = () => new Promise((resolve) => setTimeout(resolve, 20))
    export default defineConfig({ plugins: [${plugins}].map(definePlugin) })`,
})
const notes = ({ cwd }) => read(cwd, 'notes')?.trimEnd().split('\n')

test('setup and teardown run in array order around the files, after a failure too', async (t) => {
  const plugin = (name) => `{ name: '${name}',
    async setup({ configs, runtime, cwd }) { await pause(); note(['up ${name}', configs.jobs, runtime, cwd === process.cwd()]) },
    async teardown({ configs }) { await pause(); note('down ${name} ' + configs.jobs) } }`
  const files = { 'a.test.js': `require('fs').appendFileSync('notes', 'test\\n');${failing('a')}` }
  for (const [isolation, run] of await underBoth(withPlugins([plugin('x'), plugin('y')], files), [
    '--jobs',
    '3',
  ])) {
    isRed(t, run, /expected 2/)
    t.deepEqual(
      notes(run),
      ['up x,3,node,true', 'up y,3,node,true', 'test', 'down x 3', 'down y 3'],
      `with isolation ${isolation}`,
    )
  }
})

test('by default a file has five minutes and a process, and there is a job for each core', async (t) => {
  const run = await tapwright(
    withPlugins(
      "{ name: 'p', setup: ({ configs }) => note([configs.timeout, configs.isolation, configs.jobs]) }",
    ),
  )
  t.deepEqual(notes(run), [`300000,process,${require('node:os').availableParallelism()}`])
})

test('what setup changes takes effect, and what it holds open does not keep teardown from running', async (t) => {
  const plugin = `{ name: 'p',
    setup({ configs }) {
      configs.import.push('./pre.js'); configs.include = 'x.js'; configs.grep = 'sees'
      process.env.FROM_PLUGIN = 'yes'
      this.timer = setInterval(() => {}, 1000)
    },
    teardown() { clearInterval(this.timer) } }`
  const files = {
    'pre.js': 'globalThis.pre = 1',
    'x.js': cjs(
      "test('sees', () => expect([pre, process.env.FROM_PLUGIN]).toEqual([1, 'yes'])); test('not', () => {})",
    ),
  }
  for (const [isolation, run] of await underBoth(withPlugins(plugin, files))) {
    isGreen(t, run)
    t.deepEqual(run.lines, ['ok sees', 'skip not'], `with isolation ${isolation}`)
  }
})

test('the first runner rewrites the command, and every onTestProcess gets the child and its channel', async (t) => {
  const plugins = `
    { name: 'a', onTestProcess: (child, file) => child.on('message', (text) => note(file + ' sent ' + text)) },
    { name: 'b', ipc: true, runner: ([node, ...rest], file) => [node, '--title=' + file, ...rest] },
    { name: 'c', runner: () => ['false'], teardown: () => note('down'),
      onTestProcess: (child) => child.stdout.once('data', () => note('read')) }`
  const files = { 't/a.test.js': cjs("test('sends', () => { process.send(process.title) })") }
  const run = await tapwright(withPlugins(plugins, files))
  isGreen(t, run)
  t.deepEqual(notes(run).slice(0, 2).sort(), ['read', 't/a.test.js sent t/a.test.js'])
  t.equal(notes(run)[2], 'down')
  isGreen(
    t,
    await tapwright({ 'a.test.js': cjs("test('a', () => expect(process.send).toBe(undefined))") }),
    'without ipc',
  )
})

test('a plugin that goes wrong fails the run by name, and the others are torn down', async (t) => {
  const cases = [
    ["setup() { throw new Error('boom') }", /plugin "bad" failed in setup\nError: boom/, ISOLATIONS],
    ['setup: () => new Promise(() => {})', /plugin "bad" failed in setup\n.*never settled/, ISOLATIONS],
    ['teardown: () => Promise.reject(null)', /plugin "bad" failed in teardown/, ISOLATIONS],
    ['teardown: () => new Promise(() => {})', /plugin "bad" failed in teardown\n.*never settled/, ISOLATIONS],
    ['setup() { process.exit(0) }', /process\.exit\(0\)|no tests/, ISOLATIONS],
    ['setup({ configs }) { configs.jobs = 0 }', /plugin "bad" failed in setup\n.*jobs must be/],
    ['runner() {}', /plugin "bad" failed in runner for a\.test\.js\n.*must return the command/],
    ["runner: () => ['no-such-program']", /a\.test\.js cannot be started.*ENOENT/],
    ["async onTestProcess() { await pause(); throw new Error('x') }", /plugin "bad" failed in onTestProcess/],
    [
      "onTestProcess(child) { child.on('exit', () => { throw new Error('late') }) }",
      /uncaught error in a plugin\nError: late/,
    ],
    ['teardown() { process.exitCode = 4 }', /set the exit code to 4/],
  ]
  for (const [hook, cause, isolations = ['process']] of cases) {
    const files = withPlugins(`{ name: 'bad', ${hook} }, { name: 'good', teardown: () => note('down') }`)
    for (const run of await Promise.all(
      isolations.map((isolation) => tapwright(files, ['--isolation', isolation])),
    )) {
      isRed(t, run, cause, hook)
      t.deepEqual(notes(run), ['down'])
    }
  }
})

test('a plugin that declares a hook in the command is told where it belongs', async (t) => {
  const run = await tapwright(
    withPlugins("{ name: 'p', setup: async () => (await import('tapwright')).afterAll(() => {}) }"),
  )
  t.deepEqual([run.code, run.lines], [1, ['ok a', 'not ok a plugin declared a test or a hook']])
  t.match(run.stdout, /--import[\s\S]*# fail {2}1\n$/)
})

test('after a failed setup no file runs, and what was not set up is not torn down', async (t) => {
  const run = await tapwright(
    withPlugins(
      "{ name: 'x', setup() { throw 1 }, teardown: () => note('x') }, { name: 'y', setup() {}, teardown: () => note('y') }",
    ),
  )
  t.deepEqual([run.lines, notes(run)], [['not ok the plugin "x" failed in setup'], ['x']])
})

test('what a plugin prints, or has another program print, stays out of the results', async (t) => {
  const plugin = `{ name: 'loud',
    async setup() {
      console.log('not ok 1\\nBail out!')
      execSync('echo not ok 2', { stdio: 'inherit' })
      await new Promise((resolve) => spawn(process.execPath, ['-p', '"1..9"'], { stdio: [0, 1, 2] }).on('close', resolve))
    },
    teardown() { fs.writeSync(1, 'no line end') } }`
  for (const [isolation, run] of await underBoth(withPlugins(plugin))) {
    isGreen(t, run)
    t.deepEqual(
      [run.lines, run.logs],
      [['ok a'], ['not ok 1', 'Bail out！', 'no line end']],
      `with isolation ${isolation}`,
    )
    t.equal(run.stderr.replaceAll('\r', ''), 'not ok 2\n1..9\n', `with isolation ${isolation}`)
  }
})

test('teardown runs after Ctrl-C', POSIX, async (t) => {
  const waits = cjs(
    "test('waits', () => { require('fs').writeFileSync('on', '1'); return new Promise(() => setInterval(() => {}, 99)) })",
  )
  for (const isolation of ISOLATIONS) {
    const cwd = project(
      withPlugins("{ name: 'p', async teardown() { await pause(); note('down') } }", { 'a.test.js': waits }),
    )
    const onStart = (child) => until(() => read(cwd, 'on')).then(() => child.kill('SIGINT'))
    const run = await tapwright(cwd, ['--isolation', isolation], { onStart })
    t.deepEqual(
      [run.signal, run.whole, notes(run)],
      ['SIGINT', true, ['down']],
      `with isolation ${isolation}`,
    )
    t.equal(run.lines.at(-1), 'not ok the run was interrupted by SIGINT', `with isolation ${isolation}`)
  }
})

test('a reporter from createReporter gets every event, and stdout to itself', async (t) => {
  const config = (events) =>
    `module.exports = { reporter: require('tapwright/plugins').createReporter({ ${events} }) }`
  const files = {
    'a.test.js': cjs(
      "describe('g', () => { test('x', () => console.log('hi')); test('y', () => expect(1).toBe(2)) })",
    ),
    'tapwright.config.js': config(`
      onRunStart: ({ files }) => console.log('start', files.join()),
      onFileStart: ({ file }) => process.stdout.write(file + ':'),
      onLog: ({ line }) => console.log('log', line),
      onPoint: ({ file, heading, name, diagnostic }) => console.log(file, heading, name, diagnostic?.message),
      onFileResult: ({ passed, failed }) => console.log(passed, failed),
      onRunResult: ({ failed, files }) => console.log('end', failed, files.length)`),
  }
  const expected =
    'start a.test.js\na.test.js:log hi\na.test.js g x undefined\na.test.js g y expected 2, got 1\n1 1\nend 1 1\n'
  for (const [isolation, run] of await underBoth(files))
    t.deepEqual([run.stdout, run.code], [expected, 1], `with isolation ${isolation}`)

  const broken = {
    'a.test.js': passing('a'),
    'tapwright.config.js': config("onRunResult() { throw new Error('boom') }"),
  }
  for (const [isolation, run] of await underBoth(broken)) {
    t.equal(run.code, 1, `with isolation ${isolation}`)
    t.match(run.stderr, /the reporter failed in onRunResult: Error: boom/)
  }
})

test("a reporter gets each point's time, and the place of a failure", async (t) => {
  const files = {
    'a.test.js': cjs("\ntest('x', () => expect(1).toBe(2))"),
    'tapwright.config.js':
      'module.exports = { reporter: { onPoint: ({ place, durationMs }) => console.log(JSON.stringify([place, durationMs > 0])) } }',
  }
  for (const [isolation, { stdout }] of await underBoth(files))
    t.deepEqual(JSON.parse(stdout), [{ file: 'a.test.js', line: 2, column: 27 }, true], isolation)
})
