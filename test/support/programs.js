// Runs real programs in real processes, and judges what they print with tap-parser.
const { spawn } = require('node:child_process')
const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { Parser } = require('tap-parser')

const ROOT = path.join(__dirname, '..', '..')
const NAMES =
  'assert, header, queue, test, it, describe, beforeAll, afterAll, beforeEach, afterEach, ' +
  'expect, Expect, Expectation, objectHaving, valueOfType, oneOf, setupTestsFactory'

/** The options of a test that needs signals, a shell or Unix paths. tape prints the name of a test that it skips. */
const POSIX = { skip: process.platform === 'win32' && '(it needs POSIX)' }

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tapwright-')))
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }))

/** A new folder with these files, in which `tapwright` and our dev packages resolve, unless it is `bare`. */
function project(files = {}, { bare = false } = {}) {
  const home = fs.mkdtempSync(path.join(scratch, 'p'))
  const folder = path.join(home, 'project')
  fs.mkdirSync(path.join(folder, 'node_modules'), { recursive: true })
  if (!bare) {
    fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(home, 'node_modules'), 'junction')
    fs.symlinkSync(ROOT, path.join(folder, 'node_modules', 'tapwright'), 'junction')
  }
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true })
    fs.writeFileSync(path.join(folder, name), content)
  }
  return folder
}

/** Puts a copy of the built package, without its dependencies, into `folder`. */
function copyPackage(folder) {
  for (const part of ['dist', 'package.json'])
    fs.cpSync(path.join(ROOT, part), path.join(folder, part), { recursive: true })
}

/** The environment of a user's shell: not CI, no colour settings, and none of the slow certificates. */
function environment(extra) {
  const { CI, GITHUB_ACTIONS, NO_COLOR, FORCE_COLOR, NODE_EXTRA_CA_CERTS, NODE_OPTIONS, ...rest } =
    process.env
  return { ...rest, ...extra }
}

/** Runs a command to its end. `onStart` gets the child, and `input` goes to its stdin. */
function exec(command, args, { cwd, env, input = '', timeout = 60_000, onStart, shell } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd, env: environment(env), shell, timeout, killSignal: 'SIGKILL' })
    const result = { stdout: '', stderr: '', cwd }
    for (const name of ['stdout', 'stderr']) {
      child[name].setEncoding('utf8').on('data', (chunk) => {
        result[name] += chunk
      })
    }
    child.stdin.on('error', () => {}).end(input)
    child.on('error', reject).on('close', (code, signal) => resolve({ ...result, code, signal }))
    onStart?.(child)
  })
}

/** What tap-parser makes of `text`. `whole` says that it is one complete document in our dialect. */
function parseTap(text) {
  const events = Parser.parse(text)
  const of = (type) => events.filter((event) => event[0] === type).map((event) => event[1])
  const points = of('assert')
  const failures = points.filter((point) => !point.ok)
  const [summary] = of('complete')
  const { length } = points
  const trailer = `\n1..${length}\n# tests ${length}\n# pass  ${length - failures.length}\n`
  const whole =
    /^TAP version 13\n+# /.test(text) &&
    text.endsWith(trailer + (failures.length > 0 ? `# fail  ${failures.length}\n` : '# ok\n')) &&
    points.every((point, index) => point.id === index + 1 && Boolean(point.diag?.message) !== point.ok) &&
    of('extra').every((line) => line.startsWith('| ')) &&
    !summary.bailout &&
    summary.ok === (failures.length === 0)
  const verdict = (point) => (point.skip ? 'skip' : point.ok ? 'ok' : 'not ok')
  return {
    points,
    failures,
    whole,
    /** Each point as `ok name`, `not ok name` or `skip name`. */
    lines: points.map((point) => `${verdict(point)} ${point.name}`),
    headings: of('comment')
      .map((line) => line.slice(2, -1))
      .slice(0, -3),
    logs: of('extra').map((line) => line.slice(2, -1)),
  }
}

/** Runs `node` with these arguments, and parses its output. */
async function node(args, options) {
  const result = await exec(process.execPath, args, options)
  return { ...result, ...parseTap(result.stdout) }
}

/**
 * Runs `source` as test.js, or as test.mjs with `esm`. The core's names are imported on its first
 * line, so its line numbers stay as they are.
 */
function program(source, { esm = false, args = [], flags = [], files, ...options } = {}) {
  const file = esm ? 'test.mjs' : 'test.js'
  const prelude = esm ? `import { ${NAMES} } from 'tapwright';` : `const { ${NAMES} } = require('tapwright');`
  return node([...flags, file, ...args], { cwd: project({ ...files, [file]: prelude + source }), ...options })
}

/** The path of a dev package's command. In node_modules/.bin, another package may have taken its name. */
function bin(name) {
  const folder = path.join(ROOT, 'node_modules', name)
  const { bin: commands } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'))
  return path.join(
    folder,
    typeof commands === 'string' ? commands : (commands[name] ?? Object.values(commands)[0]),
  )
}

/** Asserts that a run is green: a whole document with no failure, and exit code 0. */
function isGreen(t, run, name = 'the run') {
  const green = run.whole && run.failures.length === 0 && run.code === 0
  t.ok(green, `${name} is green`)
  if (!green)
    t.comment(JSON.stringify({ code: run.code, stdout: run.stdout.slice(-3000), stderr: run.stderr }))
}

/** Asserts that a run is red: a whole document with a failure that matches `cause`, and exit code 1. */
function isRed(t, run, cause, name = 'the run') {
  const said = run.failures.map(({ name, diag }) => [name, diag?.message, diag?.at, diag?.stack].join('\n'))
  const red = run.whole && run.code === 1 && said.some((text) => cause.test(text))
  t.ok(red, `${name} is red, with ${cause}`)
  if (!red) t.comment(JSON.stringify({ code: run.code, stdout: run.stdout.slice(-3000), stderr: run.stderr }))
}

module.exports = {
  POSIX,
  ROOT,
  bin,
  copyPackage,
  environment,
  exec,
  isGreen,
  isRed,
  node,
  parseTap,
  program,
  project,
}
