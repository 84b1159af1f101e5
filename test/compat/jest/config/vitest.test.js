// biome-ignore-all lint/suspicious/noTemplateCurlyInString: .env files have such references
const test = require('tape')
const { importGlob } = require('../../../../dist/compat/jest/running/glob.js')
const { read, refusal } = require('./support.js')

const vitest = (...args) => read('vitest', ...args)
const version = (major) => ({ 'package.json': { devDependencies: { vitest: `^${major}.0.0` } } })

test('which files are tests for Vitest', async (t) => {
  const files = { 'a.test.js': '', 'dist/b.spec.ts': '', 'src/c.test.js': '' }
  const found = async (more, ...words) => (await vitest({ ...files, ...more }, ...words)).files
  t.deepEqual(await found({}), Object.keys(files), 'by default')
  t.deepEqual(await found(version(3)), ['a.test.js', 'src/c.test.js'], 'Vitest 3 leaves out dist')
  t.deepEqual(
    await found({}, './src', 'B.SPEC'),
    ['dist/b.spec.ts', 'src/c.test.js'],
    'each pattern adds files',
  )
  const projects = { 'vite.config.js': { test: { projects: ['src'] } } }
  t.deepEqual(await found(projects, 'src/'), ['src/c.test.js'], 'the folder of a project')
  t.deepEqual(await found({}, '--exclude', '*/*'), ['a.test.js'], '--exclude')
})

test('without Vite, what only Vite can do is named', async (t) => {
  const cases = {
    'the plugin mine': "plugins: [[Promise.resolve({ name: 'mine' })], { apply: 'build' }, false]",
    "@vitejs/plugin-react's option babel": "plugins: [react({ babel: { plugins: ['a'] } })]",
    'esbuild.drop': "esbuild: { drop: ['console'] }",
    'esbuild.exclude': "esbuild: { exclude: ['old'] }",
    jsxInject: `esbuild: { jsxInject: "import { h } from 'preact'" }`,
    'resolve.preserveSymlinks': 'resolve: { preserveSymlinks: true }',
    'css.modules': "css: { modules: { localsConvention: 'camelCase' } }, test: { css: true }",
  }
  for (const [name, keys] of Object.entries(cases)) {
    const config = `import react from '@vitejs/plugin-react'\nexport default { ${keys} }`
    t.deepEqual((await vitest({ 'vite.config.js': config })).lacking, [`${name} without Vite`], name)
  }
  const postcss = async (css) =>
    (await vitest({ 'vite.config.js': { test: { css } }, 'postcss.config.js': '' })).lacking
  t.deepEqual(
    [await postcss(true), await postcss(false)],
    [['PostCSS without Vite'], []],
    'PostCSS, if styles are read',
  )
})

test('a setting that is on by default cannot be turned off in silence', async (t) => {
  const config = { test: { injectCjsGlobals: false, deps: { interopDefault: false }, pool: './mine.js' } }
  t.deepEqual((await vitest({ 'vite.config.js': config })).lacking, [
    'test.injectCjsGlobals: false',
    'test.deps.interopDefault: false',
    'test.pool ./mine.js',
  ])
})

test('the conditions of exports', async (t) => {
  const config = { resolve: { conditions: ['source'] } }
  const conditions = async (major) => {
    const { settings } = await vitest({ ...version(major), 'vite.config.js': config })
    return [settings.resolve.conditions, settings.loading.webConditions].map((all) => all.includes('source'))
  }
  t.deepEqual(await conditions(4), [false, true], 'those at the top level are for pages only')
  t.deepEqual(await conditions(2), [true, true], 'in Vite 5 they are for servers too')
})

test('projects get the variables of the top level', async (t) => {
  const { settings, variables } = await vitest({
    '.env': 'VITE_TOP=file',
    'vite.config.js': { test: { env: { A: 'top', B: 'top' }, projects: ['one'] } },
    'one/.env': 'VITE_OWN=own',
    'one/vite.config.js': { test: { env: { B: 'own' } } },
  })
  const { A, B, VITE_TOP, VITE_OWN } = settings.env
  t.deepEqual([A, B, VITE_TOP, VITE_OWN], ['top', 'own', 'file', 'own'], 'their own ones win')
  t.deepEqual(
    [variables.VITE_TOP, variables.A],
    ['file', undefined],
    'global set-up gets those of the .env files',
  )
})

test("Vite's base only counts before Vitest 4", async (t) => {
  const base = async (major) => {
    const { settings } = await vitest({ ...version(major), 'vite.config.js': { base: '/shop' } })
    return [settings.env.BASE_URL, settings.loading.base]
  }
  t.deepEqual(await base(3), ['/shop/', '/shop/'])
  t.deepEqual(await base(4), ['/', '/'])
})

test('a project may have its own mode', async (t) => {
  const projects = [{ test: { mode: 'staging' } }]
  const { settings } = await vitest({ 'vite.config.js': { test: { projects } }, '.env.staging': 'VITE_A=1' })
  t.deepEqual([settings.env.MODE, settings.env.VITE_A], ['staging', '1'])
})

test('the config of Vitest 5', async (t) => {
  const files = {
    'vite.config.js': { test: { globals: true, projects: [{ test: { name: 'inline' } }, 'app'] } },
    'app/vite.config.js': { test: { projects: [{ test: { name: 'unit' } }] } },
  }
  const facts = async (major) => {
    const { suite, settings } = await vitest({ ...files, ...version(major) }, '-t', 'a')
    return [
      suite.projects.map(({ name }) => name),
      settings.hasGlobals,
      settings.resets,
      suite.namePattern.separator,
    ]
  }
  t.deepEqual(await facts(4), [['inline', 'app'], false, [], ' '], 'Vitest 4 is as it was')
  t.deepEqual(
    await facts(5),
    [['inline', 'app (unit)'], true, ['clearAllMocks'], ' > '],
    'projects nest and extend the top level, mocks are cleared, and names are joined with >',
  )
})

test('.env files', async (t) => {
  const written = {
    VITE_PLAIN: '$BASE/x',
    VITE_NESTED: '${NONE:-${BASE}}',
    VITE_IF_SET: '${BASE:+set}${NONE:+unset}',
    VITE_IN_DEFAULT: '${NONE:-x/$BASE}',
    VITE_ESCAPED: '\\${BASE}',
    VITE_LATER: '${LATER}',
    VITE_UNCLOSED: '${BASE',
  }
  const lines = Object.entries({ BASE: 'b', ...written, LATER: 'l' }).map((entry) => entry.join('='))
  const { settings } = await vitest({ '.env': lines.join('\n') })
  const ours = Object.entries(settings.env).filter(([name]) => name.startsWith('VITE_'))
  const { loadEnv } = await import('vite')
  t.deepEqual(
    Object.fromEntries(ours),
    loadEnv('test', settings.root),
    'references are filled in as Vite does',
  )

  const cycle = await vitest({ '.env': 'VITE_A=a$VITE_B\nVITE_B=b$VITE_A', '.env.test': 'VITE_B=c$VITE_A' })
  t.equal(cycle.settings.env.VITE_A, 'ac', 'the file for the mode wins, and a cycle ends')
  const latin = (text) => ({ '.env': Buffer.from(text, 'latin1') })
  t.match(
    await refusal('vitest', latin('A=1\nVITE_A=café')),
    /\.env:2: this is not valid UTF-8/,
    'a legacy code page',
  )
  t.equal(
    await refusal('vitest', latin('# café\nVITE_A=1')),
    'it was read',
    'which does no harm in a comment',
  )
})

test('import.meta.glob refuses what it cannot do', (t) => {
  const project = { root: __dirname, resolve: {} }
  t.throws(() => importGlob(['pages/*.js'], __filename, project), /must start with/, 'a bare glob')
  t.throws(
    () => importGlob(['./*.js', { deep: 1 }], __filename, project),
    /the option deep/,
    'an unknown option',
  )
  t.end()
})

test('fileParallelism and maxWorkers say how many files run at a time', async (t) => {
  const jobs = async (settings) => (await vitest({ 'vite.config.js': { test: settings } })).suite.jobs
  t.deepEqual([await jobs({ maxWorkers: 3 }), await jobs({ maxWorkers: 3, fileParallelism: false })], [3, 1])
})
