const test = require('tape')
const { isGreen, project } = require('../support/programs.js')
const { cjs, failing, passing, tapwright } = require('./support.js')

function isRefused(t, run, message) {
  t.deepEqual(
    [run.code, run.whole, run.failures.length],
    [2, true, 1],
    `exit 2 and a red document, for ${message}`,
  )
  t.match(run.stderr, message)
}

test('--help and --version', async (t) => {
  const [help, version] = await Promise.all([tapwright({}, ['--help']), tapwright({}, ['-v'])])
  t.deepEqual([help.code, version.code], [0, 0])
  t.match(help.stdout, /^Usage: tapwright[\s\S]*--shard 2\/4/)
  t.ok(
    help.stdout.split('\n').every((line) => line.length <= 80),
    'the help fits 80 columns',
  )
  t.equal(version.stdout, `${require('../../package.json').version}\n`)
})

test('wrong flags are refused with what to write', async (t) => {
  const cwd = project({ 'a.test.js': passing('a') })
  const cases = [
    [['--bial'], /no flag --bial\. Did you mean --bail\?/],
    [['--forceExit'], /Did you mean --force-exit\?/],
    [['-grep', 'x'], /no flag -grep\. Did you mean --grep\?/],
    [['--constructor'], /no flag --constructor/],
    [['--grep', '--bail'], /--grep needs a value/],
    [['--bail=false'], /--bail takes no value/],
    [['--jobs', '0'], /--jobs must be a whole number from 1 up, not "0"/],
    [['--timeout=5s'], /--timeout must be a number of milliseconds/],
    [['--shard', '5/4'], /--shard must be a part and a total/],
    [['--shard', '0/4'], /--shard must be a part and a total/],
    [['--only=group'], /--only must be describe or it/],
    [['--isolation', 'thread'], /--isolation must be process or none/],
    [['--config', 'gone.js'], /--config gone\.js: no such file/],
    [['--node-arg', '--expose-gc'], /--node-arg must be a flag of Node after "="/],
    [['--watch', '-'], /--watch cannot read stdin/],
  ]
  await Promise.all(cases.map(async ([args, message]) => isRefused(t, await tapwright(cwd, args), message)))
})

test('a wrong config is refused with what to write', async (t) => {
  const cases = [
    ['module.exports = { isolaton: "none" }', /has no key "isolaton"\. Did you mean "isolation"\?/],
    ['module.exports = { jobs: "2" }', /jobs must be a whole number from 1 up, not '2'/],
    ['module.exports = { updateSnapshots: true }', /has no key "updateSnapshots"/],
    ['module.exports = []', /must be an object/],
    ['module.exports = { plugins: [{ name: "p", tearDown() {} }] }', /"p" has no key "tearDown".*"teardown"/],
    ['module.exports = { plugins: [{ setup() {} }] }', /plugins\[0\] in tapwright\.config\.js needs a name/],
    ['module.exports = { plugins: [require("tapwright/plugins").coverage] }', /call it to get the plugin/],
    ['module.exports = { reporter: { onpoint() {} } }', /Did you mean "onPoint"\?/],
    [
      'require("tapwright/plugins").coverage({ checkCoverage: { line: 9 } })',
      /checkCoverage must be a percentage/,
    ],
    ['throw new Error("oops")', /tapwright\.config\.js cannot be loaded: Error: oops/],
    ['export const jobs = 2', /has no default export/],
    ['await new Promise(() => {})', /never finished loading/],
  ]
  const check = async ([source, message]) =>
    isRefused(t, await tapwright({ 'tapwright.config.js': source }), message)
  await Promise.all(cases.map(check))
  isRefused(t, await tapwright({ 'tapwright.config.js': '', 'tapwright.config.mjs': '' }), /remove one/)
})

test('a config that exits or declares tests cannot make a green run', async (t) => {
  for (const source of ['process.exit(0)', cjs("test('x', () => {})")]) {
    const run = await tapwright({ 'tapwright.config.js': source, 'a.test.js': passing('a') })
    t.deepEqual(
      [run.code > 0, run.failures.length, run.stdout.match(/^TAP version/gm).length],
      [true, 1, 1],
      source,
    )
  }
})

test('the config may be CommonJS, an ES module or TypeScript, and flags win over it', async (t) => {
  const files = { 'a.test.js': passing('good'), 'b.test.js': failing('bad') }
  const body = "defineConfig({ grep: 'good', isolation: 'none' })"
  const configs = {
    'tapwright.config.cjs': `console.log('not ok 9'); module.exports = require('tapwright/plugins').${body}`,
    'tapwright.config.mjs': `import { defineConfig } from 'tapwright'; export default ${body}`,
    'tapwright.config.ts': `import { type Config, defineConfig } from 'tapwright/plugins'; export default ${body} as Config`,
  }
  const runs = await Promise.all(
    Object.entries(configs).map(([name, text]) => tapwright({ ...files, [name]: text })),
  )
  for (const run of runs) {
    isGreen(t, run)
    t.deepEqual(run.lines, ['ok good', 'skip bad'])
  }
  t.equal(runs[0].stderr, 'not ok 9\n', 'what a config prints goes to stderr')
  const other = { ...files, 'ci/other.cjs': configs['tapwright.config.cjs'] }
  t.deepEqual((await tapwright(other, ['--config', 'ci/other.cjs', '--grep', 'bad'])).lines, [
    'skip good',
    'not ok bad',
  ])
})
