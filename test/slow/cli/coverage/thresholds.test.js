// Which files count for a threshold, and what a run without figures says.
const path = require('node:path')
const test = require('tape')
const { ROOT, isGreen, isRed } = require('../../../support/programs.js')
const { cjs, passing, read, tapwright } = require('../../../cli/support.js')

const FULL = 'exports.used = () => 1\n'
const HALF = `${FULL}exports.unused = () => 2\n`
const FILES = {
  'main.js': FULL,
  'api/full.js': FULL,
  'api/half.js': HALF,
  'a.test.js': cjs(`
    for (const file of ['./main.js', './api/full.js', './api/half.js'])
      test(file, () => expect(require(file).used()).toBe(1))`),
}
/** The plugin as the command makes it for a config of Jest or Vitest. */
const configured = (settings, others = '') => ({
  'tapwright.config.js': `
    const { measureCoverage } = require(${JSON.stringify(path.join(ROOT, 'dist/cli/plugins/coverage.js'))})
    module.exports = { plugins: [measureCoverage(${JSON.stringify({ reporter: 'none', ...settings })}), ${others}] }`,
})

test("thresholds for paths follow Jest's rule or Vitest's", async (t) => {
  const global = { functions: 100 }
  const paths = { 'api/*.js': { functions: 60 } }
  const cases = [
    {
      name: 'Jest: a glob for each file, and its files leave the global sum',
      thresholds: { rule: 'jest', global, paths },
      missed: ['api/half.js: functions: 50% covered, and 60% is required'],
    },
    {
      name: 'Vitest: a glob in sum, and its files stay in the global sum',
      thresholds: { rule: 'vitest', global, paths: { ...paths, 'gone/**': global, '**/half.js': global } },
      missed: [
        'functions: 75% covered, and 100% is required',
        '**/half.js: functions: 50% covered, and 100% is required',
      ],
    },
    {
      name: 'Jest: a folder in sum, and a path without files',
      thresholds: { rule: 'jest', global, paths: { './api/': { functions: 70 }, './mai/': global } },
      missed: [
        './api/: functions: 66.66% covered, and 70% is required',
        './mai/: no measured file matches it',
      ],
    },
    {
      name: 'Jest: the global threshold has all files if the paths leave it none',
      thresholds: { rule: 'jest', global, paths: { './': { functions: 10 } } },
      missed: ['functions: 75% covered, and 100% is required'],
    },
    {
      name: 'the most that may be uncovered',
      settings: { all: true },
      files: { 'api/never.js': HALF },
      thresholds: {
        rule: 'jest',
        global: { lines: -1 },
        paths: { 'half.js': { functions: -1 } },
        root: 'api',
      },
      missed: ['lines: 2 not covered, and the most allowed is 1'],
    },
  ]
  const check = async ({ name, thresholds, settings, files, missed }) => {
    const project = { ...FILES, ...files, ...configured({ thresholds, ...settings }) }
    const run = await tapwright(project, ['--isolation', 'none'])
    t.deepEqual([run.code, run.failures[0]?.diag.message.trim().split('\n')], [1, missed], name)
  }
  await Promise.all(cases.map(check))
})

test('excludeAfterRemap: false applies the globs to the files that ran', async (t) => {
  const source = 'export const one: number = 1\n'
  const options = { loader: 'ts', format: 'cjs', sourcemap: 'inline', sourcefile: '../src/built.ts' }
  const files = {
    'src/built.ts': source,
    'src/direct.ts': source,
    'dist/built.js': require('esbuild').transformSync(source, options).code,
    'a.test.cts': cjs(`
      test('a', () => expect(require('./dist/built.js').one).toBe(require('./src/direct.ts').one))`),
  }
  const cases = [
    { excludeAfterRemap: true, measured: ['src/built.ts', 'src/direct.ts'] },
    { excludeAfterRemap: false, measured: ['src/direct.ts'] },
  ]
  const check = async ({ excludeAfterRemap, measured }) => {
    const settings = { excludeAfterRemap, include: 'src/*.ts', reporter: 'lcovonly' }
    const { cwd } = await tapwright({ ...files, ...configured(settings) })
    const sources = read(cwd, 'coverage/lcov.info').match(/(?<=^SF:).*/gm)
    t.deepEqual(sources.sort(), measured.map(path.normalize), `excludeAfterRemap: ${excludeAfterRemap}`)
  }
  await Promise.all(cases.map(check))
})

test('a run that collected nothing says why', async (t) => {
  const cleanEnvironment = "{ name: 'clean', setup() { delete process.env.NODE_V8_COVERAGE } }"
  const noSource = { 'a.test.js': passing('a') }
  const [noData, typo, strict, lenient, emptyShard] = await Promise.all([
    tapwright({ ...FILES, ...configured({}, cleanEnvironment) }),
    tapwright({ ...FILES, ...configured({ include: 'scr/**' }) }),
    tapwright({ 'a.test.js': cjs("test('a', () => expect(1).toBe(1))") }, ['--coverage', '--strict-checks']),
    tapwright(noSource, ['--coverage']),
    tapwright(noSource, ['--coverage', '--shard', '2/2']),
  ])
  isRed(t, noData, /no test process wrote any coverage data/, 'no data')
  isRed(t, typo, /include and exclude leave none/, 'a glob that matches nothing')
  isRed(t, strict, /the tests loaded none/, 'no source, with --strict-checks')
  isGreen(t, lenient, 'no source')
  t.match(lenient.stderr, /no source file was measured/)
  isGreen(t, emptyShard, 'an empty shard')
})
