const test = require('tape')
const { projectOf, read, refusal } = require('./support.js')

const jest = (...args) => read('jest', ...args)
const withVersion = (version, config = {}) => ({ devDependencies: { jest: `^${version}.0.0` }, jest: config })
const installed = (name) => ({ [`node_modules/${name}/index.js`]: '' })

test("Jest's path patterns", async (t) => {
  const files = {
    'package.json': { jest: { projects: ['<rootDir>/packages/*'] } },
    'packages/api/a.test.js': '',
    'packages/web/button.test.js': '',
    'packages/web/[id]/page.test.js': '',
  }
  const chosen = async (...patterns) => (await jest(files, ...patterns)).files
  t.deepEqual(
    await chosen('packages/api', 'BUTTON'),
    ['packages/api/a.test.js', 'packages/web/button.test.js'],
    'each adds its files, also where it names a folder above the root of a project',
  )
  t.deepEqual(await chosen('./packages/api'), ['packages/api/a.test.js'], 'a path from the working directory')
  t.deepEqual(await chosen('project/packages/a.i'), ['packages/api/a.test.js'], 'a part of the absolute path')
  t.deepEqual(await chosen('packages/web/[id]'), ['packages/web/[id]/page.test.js'], 'a folder with brackets')

  const nested = async (version) =>
    (await jest({ 'package.json': withVersion(version), 'src/a.test.js': '' }, './a.test')).files
  t.deepEqual([await nested(29), await nested(30)], [['src/a.test.js'], []], 'Jest 30 ties ./ to the root')
})

test('the rootDir of an inline project', async (t) => {
  const projects = [{ rootDir: 'a' }, { rootDir: '<rootDir>/b' }, {}]
  const { suite, short } = await jest(
    { 'config/jest.json': { rootDir: '..', projects }, 'a/x': '', 'config/b/x': '' },
    '--config=config/jest.json',
  )
  t.deepEqual(
    suite.projects.map(({ settings }) => short(settings.root)),
    ['a', 'config/b', 'config'],
    "starts from the working directory, or with <rootDir> from the config's folder",
  )
})

test('which files are tests', async (t) => {
  const files = { 'a.test.js': '', 'a.check.js': '', '__tests__/b.ts': '', 'old/c.test.js': '' }
  const found = async (config) => (await jest({ ...files, 'jest.config.json': config })).files
  t.deepEqual(await found({}), ['__tests__/b.ts', 'a.test.js', 'old/c.test.js'], 'by default')
  t.deepEqual(await found({ testRegex: 'check' }), ['a.check.js'], 'testRegex')
  t.deepEqual(await found({ testMatch: ['**/*.test.js', '!**/old/**'] }), ['a.test.js'], 'a glob with !')
  t.deepEqual(await found({ roots: ['old'] }), ['old/c.test.js'], 'roots')
  t.deepEqual(
    await found({ testPathIgnorePatterns: ['<rootDir>/old'], moduleFileExtensions: ['js'] }),
    ['a.test.js'],
    'ignored paths and extensions',
  )
})

test('a flag wins over the config, and that over its preset', async (t) => {
  const { suite, settings, short } = await jest(
    {
      'base/jest-preset.json': {
        setupFiles: ['./first.js'],
        testTimeout: 1,
        clearMocks: true,
        resetMocks: true,
      },
      'jest.config.json': {
        preset: './base',
        setupFiles: ['./second.js'],
        testTimeout: 2,
        resetMocks: false,
      },
      'first.js': '',
      'second.js': '',
    },
    ...['--testTimeout', '3', '-i', '-t', 'adds', '--bail'],
  )
  t.deepEqual(settings.earlySetupFiles.map(short), ['first.js', 'second.js'], 'set-up files are joined')
  t.deepEqual(
    [settings.dialect.testTimeout, settings.resets],
    [3, ['clearAllMocks']],
    'other keys are replaced',
  )
  t.deepEqual(
    [suite.jobs, suite.bail, suite.namePattern],
    [1, true, { source: 'adds', flags: 'i' }],
    'the run',
  )
})

test('a snapshot file without its test file is obsolete', async (t) => {
  const { suite, short } = await jest({
    'jest.config.json': { testPathIgnorePatterns: ['/other/'] },
    'a.test.js': '',
    '__snapshots__/a.test.js.snap': '',
    '__snapshots__/gone.test.js.snap': '',
    'other/__snapshots__/gone.test.js.snap': '',
  })
  t.deepEqual(suite.projects[0].staleSnapshots.map(short), ['__snapshots__/gone.test.js.snap'])
})

test('a Babel config needs Babel, wherever Babel would find it', async (t) => {
  const places = {
    'babel.config.js': { 'babel.config.js': '' },
    'package.json': { 'package.json': { babel: {} } },
    'a .babelrc above rootDir': { 'package.json': { jest: { rootDir: 'src' } }, '.babelrc': '', 'src/a': '' },
    'a .babelrc below it': { 'src/.babelrc.json': '' },
    'the options of babel-jest': {
      'jest.config.json': { transform: { js$: ['babel-jest', { presets: ['a'] }] } },
    },
  }
  const lacking = async (files) => (await jest(files)).lacking
  for (const [place, files] of Object.entries(places))
    t.deepEqual(await lacking(files), ['a Babel config without @babel/core'], place)
  t.deepEqual(await lacking({ 'fixture/package.json': '{' }), [], 'no config')
  t.deepEqual(await lacking({ '.babelrc': '', ...installed('@babel/core') }), [], 'Babel is installed')
})

test('what our loader cannot do for ts-jest and swc is left to them', async (t) => {
  const rule = async (name, options, files) => {
    const { settings, lacking } = await jest({
      'jest.config.json': { transform: { ts$: [name, options] } },
      ...files,
    })
    const [found] = settings.loading.transforms
    return { ...found, isReal: found.transformer !== undefined, lacking }
  }
  const es5 = { tsconfig: { target: 'ES5' } }
  t.deepEqual((await rule('ts-jest', es5)).lacking, ['target ES5 without ts-jest'], 'an old target')
  t.deepEqual(
    (await rule('ts-jest', { babelConfig: true })).lacking,
    ['babelConfig without ts-jest'],
    'an option',
  )
  t.ok((await rule('ts-jest', es5, installed('ts-jest'))).isReal, 'ts-jest does it where it is installed')
  t.notOk((await rule('ts-jest', {}, installed('ts-jest'))).isReal, 'and nothing else')

  const enums = {
    ...installed('ts-jest'),
    'package.json': { dependencies: { native: '1' } },
    'node_modules/native/package.json': { main: 'binding.js' },
    'node_modules/native/binding.d.ts': 'export const enum Mode { Fast }',
    'tsconfig.json': { compilerOptions: { outDir: 'built' } },
    'built/sizes.d.ts': 'export declare const enum Size { Small }',
    'sizes.ts': 'export const enum Size { Small }',
    'levels.ts': 'export declare const enum Level { Low }',
    'kinds.d.ts': '// const enum Gone\ndeclare const enum Kind { A }',
  }
  t.deepEqual(
    (await rule('ts-jest', {}, enums)).onlyWith,
    ['Kind', 'Level', 'Mode'],
    'files with an ambient const enum',
  )

  const swc = { jsc: { loose: true, transform: { react: { runtime: 'automatic' } } } }
  const { lacking, compile } = await rule('@swc/jest', swc)
  t.deepEqual(
    [lacking, compile.compilerOptions.jsx],
    [['jsc.loose without @swc/jest'], 'react-jsx'],
    "swc's options",
  )
  t.ok((await rule('@swc/jest', {}, installed('@swc/jest'))).isReal, 'swc always runs where it is installed')
})

test('Create React App', async (t) => {
  const manifest = { dependencies: { 'react-scripts': '5.0.1' }, scripts: { test: 'tapwright --jest' } }
  const lacking = async (files) => (await jest({ 'package.json': manifest, ...files })).lacking
  t.deepEqual(await lacking({}), ['Create React App without react-scripts'], 'needs its scripts')
  t.deepEqual(await lacking({ 'jest.config.json': {} }), [], 'unless the project runs Jest itself')

  const cwd = projectOf({
    'package.json': manifest,
    'node_modules/react-scripts/package.json': {},
    'node_modules/react-scripts/config/env.js': 'process.env.REACT_APP_STAGE = process.env.NODE_ENV',
    'node_modules/react-scripts/scripts/utils/createJestConfig.js': `module.exports = (resolve, rootDir) => ({
      rootDir,
      resetMocks: true,
      setupFiles: [resolve('config/env.js')],
    })`,
  })
  const before = process.cwd()
  process.chdir(cwd)
  const { settings, variables, short } = await jest(cwd).finally(() => process.chdir(before))
  t.deepEqual(
    [settings.resets, settings.earlySetupFiles.map(short), variables.REACT_APP_STAGE],
    [['resetAllMocks'], ['node_modules/react-scripts/config/env.js'], 'test'],
    'they make the config, and load the .env files',
  )
})

test('a config for Jest in a legacy code page', async (t) => {
  const latin = (text) => Buffer.from(text, 'latin1')
  const files = {
    'jest.config.js': latin("// shop\nmodule.exports = { globals: { NAME: 'café' } }"),
    'jest.config.json': latin('{\n"globals": { "NAME": "café" } }'),
    'package.json': latin('{\n"jest": { "globals": { "NAME": "café" } } }'),
  }
  for (const [name, content] of Object.entries(files))
    t.match(await refusal('jest', { [name]: content }), /:2: this is not valid UTF-8/, `${name} is refused`)
  const harmless = {
    'jest.config.js': latin('// café\nmodule.exports = {}'),
    'package.json': latin('{"author":"é"}'),
  }
  t.equal(await refusal('jest', harmless), 'it was read', 'text that is no part of the config does no harm')
})

test('a shuffled order gets a note, and a set-up file that is not there is refused', async (t) => {
  const { suite } = await jest({ 'jest.config.json': { randomize: true } })
  t.match([...suite.findings.notes].join(), /randomize is not applied/)
  t.match(
    await refusal('jest', { 'jest.config.json': { setupFiles: ['./absent.js'] } }),
    /setupFiles names \.\/absent\.js, which is not there/,
  )
})
