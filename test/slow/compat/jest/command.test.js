// What the command does under `--jest` and `--vitest` beside running tests: flags, coverage, and what it cannot honour.
const { execFileSync } = require('node:child_process')
const test = require('tape')
const { read, tapwright, withoutPeers } = require('../../../cli/support.js')
const { POSIX, watching, write } = require('../../../cli/watching.js')
const { isGreen, isRed, project } = require('../../../support/programs.js')
const { withTsJest } = require('../../../support/ts-jest.js')

const json = JSON.stringify

test("Jest's flags", async (t) => {
  const cwd = project({
    'package.json': '{}',
    'other.json': json({
      projects: ['one', 'two'].map((name) => ({ displayName: name, globals: { NAME: name } })),
    }),
    'cart.test.js': `describe('cart', () => {
      test('adds', () => {
        console.log('noise')
        expect(NAME).toMatchSnapshot()
      })
      test('removes', () => {})
    })`,
    'user.test.js': "test('user', () => {})",
  })
  const flags = ['--jest', '--config', 'other.json', '--maxWorkers=50%', '--no-coverage', '--silent']
  const run = await tapwright(cwd, [...flags, '-u', '-t', 'CART a.ds', '--project', 'two', 'c.rt'])
  t.deepEqual(
    [run.lines, run.logs.includes('noise')],
    [['ok adds', 'skip removes'], false],
    'they choose and silence',
  )
  t.match(read(cwd, '__snapshots__/cart.test.js.snap'), /^\/\/ Jest Snapshot[\s\S]*cart adds 1`\] = `"two"`/)
  const twice = await tapwright(cwd, [...flags, 'user'])
  t.deepEqual(twice.headings, ['user.test.js [one]', 'user.test.js [two]'], 'a file runs in each project')
  isRed(t, await tapwright(cwd, ['--jest', 'absent']), /found no test file for absent/)
  isGreen(t, await tapwright(cwd, ['--jest', 'absent', '--passWithNoTests']), '--passWithNoTests')
})

test('what cannot be used is refused', async (t) => {
  const cases = [
    [{}, ['--jest', '--vitest'], /cannot be used together/],
    [{}, ['--jest', '--findRelatedTests'], /no flag --findRelatedTests/],
    [{}, ['--vitest', '--project', 'web'], /no project "web"/],
    [
      { 'jest.config.json': json({ setupFiles: ['./absent.js'] }) },
      ['--jest'],
      /setupFiles names \.\/absent\.js/,
    ],
    [{ 'vitest.config.js': "throw new Error('broken')" }, ['--vitest'], /broken[\s\S]*vitest\.config\.js:1/],
    [{ '.coveragerc': '{ "reporter": 1 }' }, ['--coverage', '--isolation', 'none'], /reporter/],
  ]
  for (const [files, args, cause] of cases) {
    const run = await tapwright(files, args)
    t.deepEqual(
      [run.code, run.whole, cause.test(run.stderr)],
      [2, true, true],
      `${args.join(' ')} says ${cause}`,
    )
  }
})

test('no setting is ignored in silence, and the tests still run', async (t) => {
  const [ofJest, ofVitest] = await Promise.all([
    tapwright(
      {
        'jest.config.json': json({
          testSequencer: './order.js',
          reporters: ['absent'],
          cache: false,
          notify: true,
          environment: 'node',
        }),
        'a.test.js': `jest.retryTimes(2)
          test('runs', () => {})
          test('leaves a rejection', () => void setTimeout(() => Promise.reject(new Error('late')), 5))
          setInterval(() => {}, 1000)`,
      },
      ['--jest'],
    ),
    tapwright(
      {
        'vite.config.js': `export default {
          test: { retry: 2, pool: 'threads', includeSource: ['src/*.js'], sequence: { groupOrder: 1 } },
        }`,
        'App.vue': '<template />',
        'a.test.js': "import { test } from 'vitest'\ntest('runs', () => {})",
        'b.test.js': "import './App.vue'",
      },
      ['--vitest'],
    ),
  ])
  t.deepEqual(ofJest.lines, [
    'not ok testSequencer is not supported',
    'ok runs',
    'ok leaves a rejection',
    'not ok leaves a rejection (after it ended)',
  ])
  t.match(ofJest.stderr, /environment is no setting in that place/)
  t.match(ofJest.stdout, /retries are not made/)
  t.deepEqual(ofVitest.lines, [
    'not ok test.includeSource is not supported',
    'not ok test.sequence.groupOrder is not supported',
    'ok runs',
    'not ok b.test.js',
  ])
  isRed(t, ofVitest, /App\.vue cannot be imported, since the config has no plugin/)
  t.match(ofVitest.stderr, /retries are not made/)
})

test("another runner's files are not run, and a project that is not chosen has no say", async (t) => {
  const cwd = project({
    'jest.config.json': json({
      projects: [{ displayName: 'lint', runner: 'eslint', testMatch: ['**/*.js'] }, { displayName: 'unit' }],
    }),
    'deploy.js': "throw new Error('is no test')",
    'a.test.js': "test('a', () => {})",
  })
  t.deepEqual((await tapwright(cwd, ['--jest'])).lines, ['not ok runner eslint is not supported', 'ok a'])
  isGreen(t, await tapwright(cwd, ['--jest', '--ignoreProjects', 'lint']))
})

test('coverage has the thresholds of the config, and true lines under mocks', async (t) => {
  const files = {
    'src/sign.ts': `import { zero } from './zero'
export function sign(value: number): string {
  if (value < zero) {
    return 'minus'
  }
  return 'plus'
}`,
    'src/zero.ts': 'export const zero = 0',
    'src/unused.ts': 'export const unused = 1',
    'src/generated.ts': 'export const generated = 1',
  }
  const testFile = (mocker) => `import { sign } from './src/sign'
    ${mocker}.mock('./src/zero', () => ({ zero: 0 }))
    test('plus', () => expect(sign(1)).toBe('plus'))`
  const cwds = [
    project({
      ...files,
      'a.test.ts': testFile('jest'),
      'jest.config.json': json({
        preset: 'ts-jest',
        collectCoverageFrom: ['src/**', '!**/zero.ts'],
        coveragePathIgnorePatterns: ['gener.ted'],
        coverageThreshold: { './src/sign.ts': { lines: 100 } },
      }),
    }),
    project({
      ...files,
      'a.test.ts': testFile('vi'),
      'vitest.config.js': `export default { test: { globals: true, coverage: {
        enabled: true,
        reporter: ['lcov'],
        include: ['src/**'],
        exclude: ['src/{zero,generated}.ts'],
        thresholds: { 'src/sign.ts': { lines: 100 } },
      } } }`,
    }),
  ]
  const runs = await Promise.all([
    tapwright(cwds[0], ['--jest', '--coverage']),
    tapwright(cwds[1], ['--vitest']),
  ])
  for (const run of runs) {
    isRed(t, run, /src\/sign\.ts: lines: [\d.]+% covered, and 100% is required/)
    t.deepEqual(
      read(run.cwd, 'coverage/lcov.info')
        .replaceAll('\\', '/')
        .match(/^SF:.*|^DA:\d+,0/gm),
      ['SF:src/sign.ts', 'DA:4,0', 'DA:5,0', 'SF:src/unused.ts', 'DA:1,0'],
      'the files and the lines that are missed',
    )
  }
})

test('swc need not be installed, but a Babel config needs Babel', async (t) => {
  const run = await withoutPeers(
    {
      'jest.config.js': `module.exports = { transform: { '\\\\.js$': 'babel-jest', '\\\\.ts$': '@swc/jest' } }`,
      '.babelrc': json({ presets: ['@babel/preset-env'] }),
      'size.ts': 'export const size: number = 2',
      'a.test.js': `import { size } from './size'
        test('compiles', () => expect(size).toBe(2))`,
    },
    { esbuild: 'esbuild' },
  )(['--jest'])
  t.deepEqual(run.lines, ['not ok a Babel config without @babel/core is not supported', 'ok compiles'])
})

test('a transformer meets neither the page nor the variables of a test', async (t) => {
  const files = {
    'jest.config.json': json({ testEnvironment: 'jsdom', transform: { txt$: './facts.js' } }),
    'facts.js': `exports.process = () => ({
      code: 'module.exports = ' + JSON.stringify({ mode: process.env.NODE_ENV, window: typeof window }),
    })`,
    'facts.txt': '',
    'a.test.js': `process.env.NODE_ENV = 'production'
      test('variables', () => expect(require('./facts.txt').mode).toBe('test'))
      test('page', () => expect(require('./facts.txt').window).toBe('undefined'))`,
  }
  isGreen(t, await tapwright(files, ['--jest']))
  isGreen(t, await tapwright(files, ['--jest', '--isolation', 'none', '-t', 'variables']), 'in one process')
})

test('an ambient const enum has its value under ts-jest', async (t) => {
  const cwd = project({
    'package.json': json({ jest: { preset: 'ts-jest' } }),
    'tsconfig.json': json({ compilerOptions: { target: 'es2020', lib: ['es5'], types: [] } }),
    'kinds.d.ts': 'export declare const enum Kind { Large = 3 }',
    'a.test.ts': `import { Kind } from './kinds'
      test('is written in', () => expect(Kind.Large).toBe(3))`,
  })
  isGreen(t, await tapwright(withTsJest(cwd), ['--jest']))
})

test('onConsoleLog may fail the run', async (t) => {
  const run = await tapwright(
    {
      'vite.config.js': `export default { test: {
        globals: true,
        onConsoleLog(text, stream) {
          if (stream === 'stderr') throw new Error('no errors, please: ' + text)
        },
      } }`,
      'a.test.js': "test('logs', () => console.error('%d broken', 2))",
    },
    ['--vitest'],
  )
  isRed(t, run, /no errors, please: 2 broken/)
})

test('a project whose only compiler is Babel runs on that', async (t) => {
  const run = await withoutPeers(
    {
      'package.json': json({ babel: { presets: ['@babel/preset-typescript'] } }),
      'size.ts': 'export enum Size { Small = 1 }',
      'a.test.ts': `import { Size } from './size'
        jest.mock('./size', () => ({ Size: { Small: 5 as number } }))
        test('compiles and hoists', () => expect(Size.Small).toBe(5))`,
    },
    { '@babel/core': '@babel/core', '@babel/preset-typescript': '@babel/preset-typescript' },
  )(['--jest'])
  isGreen(t, run)
})

test("the flags for changed files follow the config's names", async (t) => {
  const cwd = project({
    '.gitignore': 'node_modules',
    'jest.config.json': json({
      moduleNameMapper: { '^@/(.*)': '<rootDir>/src/$1' },
      setupFiles: ['./setup.js'],
    }),
    'vite.config.js': "export default { test: { globals: true, alias: { '@': '/src' } } }",
    'setup.js': '',
    'src/a.js': '',
    'src/b.js': '',
    'a.test.js': "import '@/a'\ntest('a', () => {})",
    'b.test.js': "import '@/b'\ntest('b', () => {})",
  })
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  for (const args of [
    ['init', '--initial-branch=main'],
    ['add', '.'],
    ['commit', '-m', 'Start'],
  ])
    execFileSync('git', [...identity, ...args], { cwd, stdio: 'pipe' })
  write(cwd, 'src/a.js', '// changed')
  for (const args of [
    ['--jest', '-o'],
    ['--vitest', '--changed', 'main'],
  ])
    t.deepEqual((await tapwright(cwd, args)).lines, ['skip b.test.js', 'ok a'], args.join(' '))
  write(cwd, 'setup.js', '// changed')
  t.deepEqual(
    (await tapwright(cwd, ['--jest', '--changedSince=main'])).lines,
    ['ok a', 'ok b'],
    'a set-up file',
  )
})

test('--watch runs what a change bears on, by the aliases of the config', POSIX, async (t) => {
  const cwd = project({
    'vite.config.js': "export default { test: { globals: true, alias: { '@': '/src' } } }",
    'src/a.js': '',
    'a.test.js': "import '@/a'\ntest('a', () => {})",
    'b.test.js': "test('b', () => {})",
  })
  const { rounds } = await watching(
    cwd,
    [() => write(cwd, 'src/a.js', '// changed')],
    ['--vitest', '--isolation', 'none'],
  )
  t.deepEqual(rounds, [['ok a', 'ok b'], ['ok a']])
})

test('an option that is no plain data reaches a transformer, and is named for an environment', async (t) => {
  const run = await tapwright(
    {
      'same.js':
        "exports.process = (code, _, { transformerConfig }) => ({ code: code.replace(transformerConfig.from, 'b') })",
      'jest.config.js': `module.exports = {
        testEnvironmentOptions: { beforeParse() {} },
        transform: { js$: ['./same.js', { from: /a/ }] },
      }`,
      'a.test.js': "test('a', () => {})",
    },
    ['--jest'],
  )
  t.deepEqual(run.lines, ['not ok testEnvironmentOptions.beforeParse is not supported', 'ok b'])
})

test("the projects of Vitest 3's workspace file run", async (t) => {
  const run = await tapwright(
    {
      'package.json': json({ type: 'module', devDependencies: { vitest: '^3.2.0' } }),
      'vitest.workspace.js': "export default ['one', { test: { root: 'two', env: { WHERE: 'two' } } }]",
      'one/vitest.config.js': "export default { test: { env: { WHERE: 'one' } } }",
      'one/a.test.js': "import { test } from 'vitest'; test(process.env.WHERE, () => {})",
      'two/a.test.js': "import { test } from 'vitest'; test(process.env.WHERE, () => {})",
    },
    ['--vitest'],
  )
  t.deepEqual([run.code, run.lines], [0, ['ok one', 'ok two']])
})

test('a version that is not followed gets a note, which --strict-checks makes a failure', async (t) => {
  const cwd = project({
    'package.json': json({ devDependencies: { jest: '^26.0.0' }, jest: { testEnvironment: 'node' } }),
    'a.test.js': "test('a', () => expect(1).toBe(1))",
  })
  const run = await tapwright(cwd, ['--jest'])
  t.deepEqual([run.code, /has Jest 26/.test(run.stderr)], [0, true])
  isRed(t, await tapwright(cwd, ['--jest', '--strict-checks']), /has Jest 26/)
})
