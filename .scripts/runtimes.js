// `npm run test:runtimes` runs some of the tests on newer Nodes, and the core's
// examples on those and on Bun and Deno. `npm run test:runtimes -- node24` tries just one.
const { execFileSync, spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { ROOT, environment, parseTap } = require('../test/support/programs.js')
const { RUNTIMES, install } = require('../test/support/runtimes.js')

/** The tests of what differs most between versions of Node. */
const TESTS = [
  'test/faults/run.test.js',
  'test/cli/changed.test.js',
  'test/cli/running.test.js',
  'test/compat/jest',
  'test/features',
  'test/loader',
  'test/slow/cli/watch/changed.test.js',
  'test/slow/extensions/code/confinement.test.js',
  'test/slow/loader/typescript.test.js',
]

function check(label, binary, args, isRight) {
  const env = environment({ DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' })
  const run = spawnSync(binary, args, { cwd: ROOT, env, encoding: 'utf8', maxBuffer: 2 ** 26 })
  const passed = isRight(run)
  console.log(`${passed ? 'passed' : 'FAILED'}  ${label}`)
  if (passed) return
  console.log(run.stdout.replace(/^ok .*\n/gm, ''), run.stderr)
  process.exitCode = 1
}

const examples = fs.readdirSync(path.join(ROOT, 'examples')).filter((file) => /\.m?js$/.test(file))
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RUNTIMES)
for (const name of chosen) {
  const runtime = RUNTIMES[name]
  if (!runtime)
    throw new Error(`there is no runtime "${name}": choose from ${Object.keys(RUNTIMES).join(', ')}`)
  const binary = install(name, runtime)
  console.log(`\n${name}: ${execFileSync(binary, ['--version'], { encoding: 'utf8' }).split('\n')[0]}`)
  for (const example of examples) {
    const file = `examples/${example}`
    const here = spawnSync(process.execPath, [file], { cwd: ROOT, env: environment(), encoding: 'utf8' })
    const outline = ({ stdout, status }) => {
      const { whole, points, logs } = parseTap(stdout)
      const lineOf = (point) => /[\w.]+:\d+/.exec(point.diag?.at)?.[0]
      return JSON.stringify([status, whole, logs, points.map((point) => [point.ok, lineOf(point)])])
    }
    check(file, binary, [...(runtime.args ?? []), file], (run) => outline(run) === outline(here))
  }
  if (runtime.args) continue
  const tests = spawnSync(binary, ['.scripts/test.js', ...TESTS], {
    cwd: ROOT,
    stdio: 'inherit',
  })
  if (tests.status !== 0) process.exitCode = 1
}
