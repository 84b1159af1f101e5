// Coverage under `--jest` and `--vitest`: each count is that of the tool itself, in each version that is followed.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { MAIN, read, tapwright, withoutPeers } = require('../../../cli/support.js')
const { ROOT, exec, isGreen, isRed, parseTap, project } = require('../../../support/programs.js')
const { RUNTIMES, install } = require('../../../support/runtimes.js')
const { application, viteFeatures } = require('./coverage-sources.js')

const json = JSON.stringify
/** The packages beside each tool, which are installed into a cache on first use. */
const PACKAGES = {
  jest27: ['jest@27'],
  jest29: ['jest@29', 'ts-jest@29', 'typescript@5'],
  jest30: ['jest@30', '@babel/preset-env@7', '@babel/preset-typescript@7'],
  vitest2: ['vitest@2', '@vitest/coverage-v8@2'],
  vitest3: ['vitest@3', 'vite@6', '@vitest/coverage-v8@3'],
  vitest4: ['vitest@4', 'vite@7', 'jsdom@26', '@vitest/coverage-v8@4'],
  vitest5: ['vitest@5', 'vite@8', '@vitest/coverage-istanbul@5'],
}

/** A project that has this tool, and no other package. */
function projectWith(tool, files) {
  const cache = path.join(ROOT, 'node_modules', '.cache', 'coverage-tools', tool)
  if (!fs.existsSync(path.join(cache, 'node_modules', '.package-lock.json'))) {
    fs.mkdirSync(cache, { recursive: true })
    const flags = [
      '--prefix',
      cache,
      '--ignore-scripts',
      '--legacy-peer-deps',
      '--no-audit',
      '--prefer-offline',
    ]
    execFileSync('npm', ['install', ...flags, ...PACKAGES[tool]], { stdio: 'ignore' })
  }
  const cwd = project(files, { bare: true })
  fs.symlinkSync(path.join(cache, 'node_modules'), path.join(cwd, '..', 'node_modules'), 'junction')
  return cwd
}

/** For each file that has any, how often each statement, function and branch ran, by its line. It removes the report. */
function takeCounts(cwd) {
  const report = JSON.parse(read(cwd, 'coverage/coverage-final.json') ?? '{}')
  fs.rmSync(path.join(cwd, 'coverage', 'coverage-final.json'), { force: true })
  const listOf = (counts, places) =>
    Object.entries(counts)
      .map(([key, count]) => `${(places[key].loc ?? places[key]).start.line}: ${count}`)
      .sort()
  const files = Object.values(report).map((file) => [
    path.relative(cwd, file.path),
    {
      statements: listOf(file.s, file.statementMap),
      functions: listOf(file.f, file.fnMap),
      branches: listOf(file.b, file.branchMap),
    },
  ])
  return Object.fromEntries(files.filter(([, { statements }]) => statements.length > 0))
}

/** Runs a project under its tool and then under the flag, and compares the counts and the exit codes. */
async function compare(t, tool, files, { ourFlags = [], env } = {}) {
  const cwd = projectWith(tool, files)
  const isJest = tool.startsWith('jest')
  const node = tool === 'vitest5' ? install('node24', RUNTIMES.node24) : process.execPath
  const run = (args) => exec(node, [...args, '--coverage'], { cwd, env, timeout: 300_000 })
  const real = await run(
    isJest ? ['../node_modules/jest/bin/jest.js', '-i'] : ['../node_modules/vitest/vitest.mjs', 'run'],
  )
  const expected = takeCounts(cwd)
  t.notDeepEqual(expected, {}, 'the tool has measured')
  const ours = await run([MAIN, isJest ? '--jest' : '--vitest', ...ourFlags])
  t.deepEqual(takeCounts(cwd), expected, 'the counts are the same')
  t.equal(ours.code, real.code, 'the exit code is the same')
  return { ...ours, ...parseTap(ours.stdout) }
}

const vitestConfig = (coverage) => ({
  'package.json': json({ type: 'module' }),
  'vitest.config.js': `export default ${json({ test: { globals: true, coverage } })}`,
})

for (const [tool, provider, environment, flag] of [
  ['vitest2', 'v8', 'node', '--maxWorkers=1'],
  ['vitest3', 'v8', 'node', '--isolation=process'],
  ['vitest4', 'v8', 'jsdom', '--maxWorkers=1'],
  ['vitest5', 'istanbul', 'node', '--isolation=none'],
]) {
  test(`${tool} with ${provider}, under ${flag}`, async (t) => {
    // Before version 4, the file that no test loads counts without `include`.
    const include = tool < 'vitest4' ? undefined : ['src/**']
    const config = vitestConfig({ provider, include, thresholds: { branches: 100, lines: 1 } })
    const files = { ...application('vi'), ...viteFeatures(environment), ...config }
    const run = await compare(t, tool, files, { ourFlags: [flag] })
    t.deepEqual(
      run.failures.map(({ name }) => name),
      ['coverage is below its threshold for branches'],
      'only the missed threshold fails',
    )
  })
}

test('jest30 with Babel, where a path takes all files from the global threshold', async (t) => {
  const run = await compare(t, 'jest30', {
    ...application('jest'),
    'logo.jpg': Buffer.from([0xff, 0xd8, 0xff, 0xe0]),
    'src/photo.jpg': Buffer.from([0xff, 0xd8, 0xff, 0xe0]),
    'image.js': "exports.process = () => ({ code: 'module.exports = 1' })",
    'images.test.js':
      "test('loads images', () => expect(require('./logo.jpg')).toBe(require('./src/photo.jpg')))",
    'babel.config.json': json({
      presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
    }),
    'package.json': json({
      jest: {
        transform: { '[.][jt]s$': 'babel-jest', '[.]jpg$': './image.js' },
        collectCoverageFrom: ['src/**'],
        coverageThreshold: { global: { functions: 100 }, './src/': { functions: 10 } },
      },
    }),
  })
  isRed(t, run, /^coverage is below its threshold for functions\n.*"global"/)
  t.equal(run.failures.length, 1, 'nothing else fails')
})

test('jest29 with V8, on ES modules and on CommonJS', async (t) => {
  const { 'mocked.test.js': _, ...files } = application('jest')
  const run = await compare(
    t,
    'jest29',
    {
      ...files,
      'package.json': json({ type: 'module', jest: { coverageProvider: 'v8', transform: {} } }),
      'src/sign.cjs': `exports.sign = (value) => {
        return value < 0 ? '-' : '+'
      }`,
      'sign.test.js': `import { sign } from './src/sign.cjs'
        test('signs', () => expect(sign(1)).toBe('+'))`,
    },
    { env: { NODE_OPTIONS: '--experimental-vm-modules' } },
  )
  isGreen(t, run)
})

test('with ts-jest, a file of types stays unloaded when a file that is not measured exports it again', async (t) => {
  const run = await compare(t, 'jest29', {
    'package.json': json({ jest: { preset: 'ts-jest', collectCoverageFrom: ['src/**', '!src/index.ts'] } }),
    'tsconfig.json': json({ compilerOptions: { esModuleInterop: true, lib: ['es5'], types: [] } }),
    'src/shape.ts': 'export type Shape = { size: number }',
    'src/area.ts': 'export const area = (size: number) => size * size',
    'src/index.ts': `export { Shape } from './shape'
      export { area } from './area'`,
    'area.test.js': "test('squares', () => expect(require('./src').area(2)).toBe(4))",
  })
  isGreen(t, run)
})

const SIGN = {
  'src/sign.js': `exports.sign = (value) => {
  if (value < 0) {
    throw new Error('negative')
  }
  return '+'
}`,
  'sign.test.js': "test('signs', () => expect(require('./src/sign.js').sign(1)).toBe('+'))",
}

test('under --changed, jest27 measures only the changed files, and a stack has their lines', async (t) => {
  const cwd = projectWith('jest27', {
    ...SIGN,
    'src/other.js': 'exports.other = 1',
    'package.json': json({ jest: { collectCoverageFrom: ['src/**'] } }),
  })
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=A', '-c', 'user.email=a@example.com', ...args], { cwd })
  git('init', '--quiet')
  git('add', 'src/other.js', 'package.json')
  git('commit', '--quiet', '--message', 'Start')
  fs.writeFileSync(
    path.join(cwd, 'throws.test.js'),
    "test('throws', () => void require('./src/sign.js').sign(-1))",
  )
  const run = await tapwright(cwd, ['--jest', '--coverage', '--onlyChanged'], { timeout: 300_000 })
  isRed(t, run, /src[\\/]sign\.js:3:11/)
  t.deepEqual(Object.keys(takeCounts(cwd)), [path.join('src', 'sign.js')], 'the other file is left out')
})

test('where the tool cannot measure', async (t) => {
  const withLimit = (lines) => ({
    ...SIGN,
    'package.json': json({ jest: { collectCoverage: true, coverageThreshold: { global: { lines } } } }),
  })
  const withC8 = withoutPeers(withLimit(60), { c8: 'c8' })
  const run = await withC8(['--jest'])
  isGreen(t, run, 'with c8, the run')
  t.match(run.stderr, /measured by c8, .* jest is not installed/, 'a note says that c8 has measured')
  isRed(
    t,
    await withC8(['--jest', '--strict-checks']),
    /threshold for coverage by c8/,
    'with --strict-checks, it',
  )
  isRed(
    t,
    await withoutPeers(withLimit(60))(['--jest']),
    /threshold for coverage without c8/,
    'without c8, it',
  )
})

test('a report replaces no file of the user, and the tool deletes none', async (t) => {
  const files = { ...vitestConfig({ reportsDirectory: 'site' }), 'a.test.js': "test('runs', () => {})" }
  const refused = await tapwright(projectWith('vitest4', { ...files, 'site/index.html': 'mine' }), [
    '--vitest',
    '--coverage',
  ])
  t.deepEqual(
    [refused.code, read(refused.cwd, 'site/index.html')],
    [2, 'mine'],
    'a page in the way is refused',
  )
  const run = await tapwright(
    projectWith('vitest4', { ...files, 'site/notes.txt': 'mine' }),
    ['--vitest', '--coverage'],
    { timeout: 300_000 },
  )
  isGreen(t, run)
  t.equal(read(run.cwd, 'site/notes.txt'), 'mine', 'another file stays beside the reports')
})
