const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { isGreen, isRed, project } = require('../../../support/programs.js')
const { cjs, esm, read, tapwright, underBoth } = require('../../../cli/support.js')

const FILES = {
  'src/half.js': 'exports.used = () => {\n  return 1\n}\nexports.unused = () => {\n  return 2\n}\n',
  'src/full.js': 'exports.one = 1\n',
  'src/never.js': 'exports.two = 2\n',
  'checks/[a].js': cjs(
    "require('../src/full.js'); test('a', () => expect(require('../src/half.js').used()).toBe(1))",
  ),
}
const configured = (options) => ({
  ...FILES,
  'tapwright.config.js': `module.exports = { plugins: [require('tapwright/plugins').coverage(${JSON.stringify(options)})] }`,
})
const sources = (lcov) => lcov.match(/(?<=^SF:).*/gm).sort()
const missed = (lcov) => lcov.match(/(?<=^DA:)\d+(?=,0$)/gm).map(Number)

test('--coverage prints a table and writes lcov, without the test files', async (t) => {
  for (const [isolation, run] of await underBoth(FILES, ['--coverage', 'checks'])) {
    isGreen(t, run)
    t.ok(
      run.logs.some((line) => /half\.js +\| +66\.66 .* 5-6/.test(line)),
      'the table is there',
    )
    const lcov = read(run.cwd, 'coverage/lcov.info')
    t.deepEqual(
      [sources(lcov), missed(lcov)],
      [
        ['src/full.js', 'src/half.js'],
        [5, 6],
      ],
      `with isolation ${isolation}`,
    )
  }
})

test('coverage follows source maps back to TypeScript, whatever its folder is called', async (t) => {
  const files = {
    '[id]/sign.ts':
      'export enum Sign {\n  Plus,\n}\n\nexport function used(): number {\n  return 1\n}\nexport function unused(): number {\n  return 2\n}\n',
    'a.test.ts': esm("import { used } from './[id]/sign'; test('a', () => expect(used()).toBe(1))"),
  }
  for (const type of ['module', 'commonjs']) {
    for (const [isolation, run] of await underBoth({ ...files, 'package.json': `{ "type": "${type}" }` }, [
      '--coverage',
    ])) {
      const lcov = read(run.cwd, 'coverage/lcov.info')
      t.deepEqual([sources(lcov), missed(lcov)], [['[id]/sign.ts'], [9, 10]], `${type}, ${isolation}`)
    }
  }
})

test('a missed threshold is a failing point', async (t) => {
  const [all, one, met, nothing] = await Promise.all([
    tapwright(configured({ checkCoverage: 90 }), ['checks']),
    tapwright(configured({ checkCoverage: { functions: 51 } }), ['checks', '--isolation', 'none']),
    tapwright(configured({ checkCoverage: { lines: 71, functions: 50 } }), ['checks']),
    tapwright(configured({ checkCoverage: 1, include: 'typo/**' }), ['checks']),
  ])
  isRed(t, all, /coverage is below its threshold\nlines: 71\.42% covered, and 90% is required/)
  isRed(t, one, /threshold\nfunctions: [\d.]+% covered, and 51% is required/)
  isGreen(t, met)
  isRed(t, nothing, /no source file was measured/)
})

test('the options reach c8, and requireFlag waits for the flag', async (t) => {
  const files = configured({
    requireFlag: true,
    reporter: ['text', 'lcovonly', 'html'],
    reportsDirectory: 'out',
    include: 'src/**',
    exclude: ['src/half.js'],
    all: true,
    skipFull: true,
    watermarks: { statements: [10, 20] },
  })
  const [off, on] = await Promise.all([
    tapwright(files, ['checks']),
    tapwright(files, ['checks', '--coverage']),
  ])
  t.deepEqual([off.code, off.logs, read(off.cwd, 'out/lcov.info')], [0, [], undefined])
  isGreen(t, on)
  t.deepEqual(sources(read(on.cwd, 'out/lcov.info')), ['src/full.js', 'src/never.js'])
  t.deepEqual(on.logs.join().match(/\w+\.js/g), ['never.js'], 'one table, without the full file')
  t.match(read(on.cwd, 'out/index.html'), /status-line high/, '50% is above this high watermark')
})

test('a config in TypeScript does not make uncovered TypeScript look covered', async (t) => {
  const files = {
    'package.json': '{ "type": "module" }',
    'tapwright.config.ts':
      "import { coverage } from 'tapwright/plugins'\nexport default { plugins: [coverage({ checkCoverage: { functions: 100 } })] }",
    'm.ts':
      'export function used(): number {\n  return 1\n}\nexport function unused(): number {\n  return 2\n}\n',
    'a.test.ts': esm("import { used } from './m'; test('a', () => expect(used()).toBe(1))"),
  }
  for (const [isolation, run] of await underBoth(files, []))
    isRed(t, run, /functions: [\d.]+% covered/, isolation)
})

test('perFile, skipEmpty and the v8 reporter', async (t) => {
  const files = {
    ...configured({
      all: true,
      include: 'src/**',
      skipEmpty: true,
      reporter: ['text', 'v8', 'json-summary'],
      checkCoverage: { lines: 30, perFile: true },
    }),
    'src/blank.js': '// Nothing yet.\n',
    'src/types.ts': 'export interface Point {\n  x: number\n}\n',
    'coverage/v8/coverage-old.json': '{"result":[{"scriptId":"1","url":"","functions":[]}]}',
  }
  const run = await tapwright(files, ['checks'])
  t.deepEqual(
    run.failures.map(({ diag }) => diag.message),
    ['src/never.js: lines: 0% covered, and 30% is required'],
  )
  t.deepEqual(run.logs.join().match(/\w+\.[jt]s/g), ['full.js', 'half.js', 'never.js'])
  const { total } = JSON.parse(read(run.cwd, 'coverage/coverage-summary.json'))
  t.deepEqual([total.lines.covered, total.lines.total], [5, 12], 'the totals count the empty files')
  const [profile, ...others] = fs.readdirSync(path.join(run.cwd, 'coverage', 'v8'))
  const urls = JSON.parse(read(run.cwd, `coverage/v8/${profile}`)).result.map(({ url }) => url)
  t.deepEqual(others, [], "the last run's profile is gone")
  t.ok(urls.some((url) => url.endsWith('/half.js')) && urls.some((url) => url.startsWith('node:')))
})

test('folders such as (main) and [id] mean themselves, in globs and in the working directory', async (t) => {
  const root = 'app/(main) [x] #1%'
  const names = ['(a)', 'a', '[id]', 'i', '[id]/deep/[old]', '(.)photo', 'x+(y)', 'xy']
  const files = {
    ...Object.fromEntries(names.map((name) => [`${root}/src/${name}/page.js`, 'exports.one = 1\n'])),
    [`${root}/a.test.js`]: cjs("test('a', () => expect(require('./src/(a)/page.js').one).toBe(1))"),
    [`${root}/tapwright.config.js`]: `module.exports = { plugins: [require('tapwright/plugins').coverage({
      all: true,
      reporter: 'lcovonly',
      include: ['./src/(a)/**', __dirname + '/src/[id]/**/*.js', 'src/(.)photo', 'src/x+(y)/*.js'],
      exclude: '**/[old]/**',
    })] }`,
  }
  for (const isolation of ['process', 'none']) {
    const run = await tapwright(path.join(project(files), root), ['--isolation', isolation])
    const lcov = read(run.cwd, 'coverage/lcov.info')
    isGreen(t, run, isolation)
    t.deepEqual(
      sources(lcov),
      ['(.)photo', '(a)', '[id]', 'x+(y)'].map((name) => `src/${name}/page.js`),
      `with isolation ${isolation}`,
    )
    t.match(lcov, /SF:src\/\(a\)\/page\.js\n(?:F.*\n)*DA:1,1/)
  }
})

test("a reporter of the user's own is loaded by its path", async (t) => {
  const run = await tapwright(
    {
      ...FILES,
      'own.js': "module.exports = class { execute() { console.log('own report') } }",
      'tapwright.config.js':
        "module.exports = { plugins: [require('tapwright/plugins').coverage({ reporter: __dirname + '/own.js' })] }",
    },
    ['checks'],
  )
  t.deepEqual([run.code, run.logs], [0, ['own report']])
})
