// Small applications, each run under its own runner and under the flag. That runner decides what is right.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { read, tapwright } = require('../../../cli/support.js')
const { bin, exec, project } = require('../../../support/programs.js')
const { withTsJest, withVue } = require('../../../support/ts-jest.js')

const WORDS = { passed: 'ok', failed: 'not ok' }
/** The limit only ends a run that hangs, however busy the machine is. */
const PATIENT = { timeout: 600_000 }
const COMMANDS = {
  jest: ['--experimental-vm-modules', bin('jest'), '--json', '--cacheDirectory=node_modules/.cache/jest'],
  vitest: [bin('vitest'), 'run', '--reporter=json'],
}

/** The verdict on each test, and a `not ok` with no name for each file that fails although none of its tests does. */
async function verdictsOf(runner, cwd) {
  const { stderr } = await exec(process.execPath, [...COMMANDS[runner], '--outputFile=out.json'], {
    cwd,
    ...PATIENT,
  })
  if (!read(cwd, 'out.json')) throw new Error(stderr)
  return JSON.parse(read(cwd, 'out.json')).testResults.flatMap(({ assertionResults, status }) => {
    const lines = assertionResults.map((result) => `${WORDS[result.status] ?? 'skip'} ${result.title}`)
    return status === 'failed' && !lines.some((line) => line.startsWith('not ok'))
      ? [...lines, 'not ok']
      : lines
  })
}

function agrees(t, run, theirs, name) {
  const ours = run.lines.map((line) => line.replace(/^not ok .*has no test$/, 'not ok'))
  t.deepEqual(ours.toSorted(), theirs.toSorted(), `${name}: each test has the same verdict`)
  const unmeant = run.failures.filter(({ name }) => !/^red|has no test$/.test(name))
  t.deepEqual(
    [run.whole, run.code, unmeant.map(({ name, diag }) => [name, diag.message])],
    [true, 1, []],
    `${name}: only those fail that are meant to`,
  )
}

const WAYS = {
  'a process for each file': ['--isolation', 'process'],
  'one process': ['--isolation', 'none'],
  'a worker': ['--jobs', '1'],
  'workers in reversed order': ['--jobs', '2'],
}

/** The slowest files start first, so this makes the last one the slowest. */
function reverseOrder(cwd) {
  const record = path.join(cwd, 'node_modules', '.cache', 'tapwright', 'durations.json')
  const files = JSON.parse(fs.readFileSync(record, 'utf8')).map(([file]) => file)
  fs.writeFileSync(record, JSON.stringify(files.sort().map((file, index) => [file, index + 1])))
}

/** Runs an application under its runner and in each of our ways, and removes what its global teardown leaves. It returns what that was. */
async function compare(t, runner, cwd) {
  const stopped = []
  const noteStop = () => {
    stopped.push(read(cwd, 'stopped.txt'))
    fs.rmSync(path.join(cwd, 'stopped.txt'), { force: true })
  }
  const theirs = await verdictsOf(runner, cwd)
  noteStop()
  for (const [name, args] of Object.entries(WAYS)) {
    if (name.includes('reversed')) reverseOrder(cwd)
    agrees(t, await tapwright(cwd, [`--${runner}`, ...args], PATIENT), theirs, name)
    noteStop()
  }
  return stopped
}

test('a service on ts-jest', async (t) => {
  const stopped = await compare(t, 'jest', withTsJest(project(require('./apps/jest-typescript.js'))))
  t.deepEqual(stopped, Array(5).fill('up'), 'the global teardown has run each time')
})

test('projects on Babel, jsdom, a transformer and ES modules', async (t) => {
  const cwd = project(require('./apps/jest-projects.js'))
  await compare(t, 'jest', cwd)
  const page = path.join(cwd, 'packages', 'page')
  t.equal(
    read(page, 'transformed.log'),
    'once once ',
    'the transformer has run once for Jest, and once for all of our runs',
  )

  fs.writeFileSync(path.join(page, 'word.js'), "module.exports = 'changed'")
  fs.writeFileSync(path.join(page, 'text.js'), read(page, 'text.js').replace('source + t', "'new ' + t"))
  const { failures } = await tapwright(cwd, ['--jest', '--selectProjects', 'page', '-t', 'go through'])
  t.match(
    String(failures[0].diag.actual),
    /changed[\s\S]*new !/,
    'a change to a plugin or a transformer is seen',
  )
})

test('a page and its server on Vitest', async (t) => {
  const stopped = await compare(t, 'vitest', project(require('./apps/vitest.js')))
  t.deepEqual(stopped, Array(5).fill('up'), 'the global teardown has run each time')
})

test('what Vite does without plugins', async (t) => {
  const cwd = project(require('./apps/vite-built-ins.js'))
  const theirs = await verdictsOf('vitest', cwd)
  const run = await tapwright(cwd, ['--vitest'], PATIENT)
  agrees(t, run, theirs, 'our loader')
  t.deepEqual(
    run.logs.filter((line) => line.startsWith('some')),
    ['some news'],
    'onConsoleLog chooses what is printed',
  )
})

test("Vue and other plugins, on the project's Vite", async (t) => {
  const cwd = withVue(project(require('./apps/vite-plugins.js')))
  const theirs = await verdictsOf('vitest', cwd)
  // It notes each port that the command or a test process listens on.
  fs.writeFileSync(
    path.join(cwd, 'ports.cjs'),
    `const { Server } = require('node:net')
    Server.prototype.listen = () => require('node:fs').appendFileSync('starts.log', 'listening ')`,
  )
  for (const flags of [[], ['--isolation', 'none']]) {
    fs.rmSync(path.join(cwd, 'starts.log'))
    const run = await tapwright(cwd, ['--vitest', ...flags], {
      ...PATIENT,
      env: { NODE_OPTIONS: '--require ./ports.cjs' },
    })
    agrees(t, run, theirs, flags.join(' ') || 'workers')
    t.equal(read(cwd, 'starts.log'), 'started ', 'Vite starts once, and listens on no port')
    t.match(run.failures[0].diag.stack, /Hello\.vue:11:9/, 'a stack has the true place in a component')
  }
})
