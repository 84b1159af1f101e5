const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { ROOT, copyPackage, isGreen, isRed, node, project } = require('../../support/programs.js')
const { cjs, esm, read, tapwright, underBoth } = require('../../cli/support.js')

const json = JSON.stringify
const register = (cwd, file, flags = []) => node(['--import', 'tapwright/register', ...flags, file], { cwd })

/** What projects do in TypeScript, whichever kind of module they are made of. */
const FEATURES = {
  'tsconfig.json': '{ "extends": "./config/base", /* a comment */ }',
  'config/base.json': json({
    compilerOptions: {
      paths: {
        '@/*': ['../gone/*', '../src/*'],
        '@/deep/*': ['../src/folder/*'],
        colour: ['../src/colour.ts'],
      },
      experimentalDecorators: true,
      jsxFactory: 'h',
    },
  }),
  'src/colour.ts': 'export enum Colour { Red, Green }\nexport const once = {}',
  'src/folder/index.ts': "export * from '../colour'\nexport * from 'node:os'\nexport default 'folder'",
  'src/folder/inner.ts': 'export namespace Inner { export const value = 1 }',
  'src/k.ts': "export const k: string = 'source'",
  'src/k.js': "throw new Error('an old build')",
  'src/data.json': '{ "name": "Ada", "a b": 1 }',
  'src/view.tsx': 'const h = (tag: string) => tag\nexport const view = <b />',
  'src/old.cts':
    "const sep: string = require('node:path').sep\nmodule.exports = { sep, twice(n: number) { return 2 * n } }",
  'src/new.mts': "export const kind: string = 'mts'",
  'src/helper.js': "export { Colour as Again } from './colour'",
  'src/with space#.ts': 'export const odd: number = 1',
  'src/windows.ts': Buffer.from('\ufeffexport const wide: string = `é\r\n`\r\n', 'utf16le'),
  'src/latin.ts': Buffer.from('// café\nexport const latin: number = 1', 'latin1'),
  'src/worker.ts':
    "import { parentPort } from 'node:worker_threads'\nimport { Colour } from './colour'\nparentPort!.postMessage(Colour.Green)",
  'own/tsconfig.json': json({ files: [], references: [{ path: './tsconfig.app.json' }] }),
  'own/tsconfig.app.json': json({ compilerOptions: { baseUrl: '.', jsxFactory: 'own' } }),
  'own/name.ts': "export const name = 'own'",
  'own/index.tsx': "import { name } from 'name'\nconst own = () => name\nexport const made = <i />",
  'node_modules/typed/package.json': json({ exports: { '.': './main.js' } }),
  'node_modules/typed/main.ts': 'export enum Typed { A = 4 }',
  'node_modules/plain/part.js': 'exports.part = 5',
  'a.test.ts': esm(`
    import { once as onceMore } from 'node:events'
    import { createRequire } from 'node:module'
    import { fileURLToPath } from 'node:url'
    import { Worker } from 'node:worker_threads'
    import { Colour, once } from './src/colour'
    import folder, { once as viaFolder, EOL } from './src/folder'
    import { once as viaAlias } from '@/colour'
    import { once as viaExact } from 'colour'
    import { Inner } from '@/deep/inner.js'
    import data, { name } from './src/data.json'
    import { view } from './src/view'
    import { sep, twice } from './src/old.cjs'
    import { kind } from './src/new.mjs'
    import { Again } from './src/helper.js'
    import { wide } from './src/windows'
    import { latin } from './src/latin'
    import { made } from './own'
    import { Typed } from 'typed'
    import { part } from 'plain/part'
    import { viaImports } from '#own.js'
    const __filename = fileURLToPath(import.meta.url)
    const require = createRequire(import.meta.url)

    test('enums and namespaces', () => expect([Colour.Green, Inner.value, Again.Green]).toEqual([1, 1, 1]))
    test('one copy of a module', async () => {
      const late = await import('./src/folder/index.js')
      expect(new Set([once, viaFolder, viaAlias, viaExact, late.once]).size).toBe(1)
      expect([folder, late.default, late.EOL]).toEqual(['folder', 'folder', EOL])
    })
    test('.js for .ts', async () => expect((await import('./src/k.js')).k).toBe('source'))
    test('a URL', async () => expect((await import('./src/with%20space%23.ts?again')).odd).toBe(1))
    test('JSON', async () => {
      expect([data['a b'], name]).toEqual([1, 'Ada'])
      expect((await import('./src/data.json', { with: { type: 'json' } })).default).toEqual(data)
    })
    test('JSX and the nearest config', () => expect([view, made]).toEqual(['b', 'own']))
    test('.cts and .mts', () => expect([sep.length, twice(2), kind]).toEqual([1, 4, 'mts']))
    test('packages', () => expect([Typed.A, part, viaImports]).toEqual([4, 5, 6]))
    test('require', () => expect(require('./src/k').k).toBe('source'))
    test('import.meta', () => expect(__filename).toMatch(/a\\.test\\.ts$/))
    test('encodings', () => expect([wide, latin]).toEqual(['é\\n', 1]))
    test('strict mode', () => expect(() => { (Object.freeze({}) as any).a = 1 }).toThrow(TypeError))
    test('decorators', () => {
      const seen: string[] = []
      const note = (_: object, key: string) => { seen.push(key) }
      class Shape { static self = Shape; @note area() {} }
      expect([seen, Shape.name]).toEqual([['area'], 'Shape'])
    })
    test('a missing file', () => expect(import('./src/none')).rejects.toThrow(/Cannot find module .*none/))
    test('the stack of an error', () => expect(new Error().stack).toMatch(/a\\.test\\.ts:51:48/))
    test('names and texts of functions', async () => {
      const [names, { portable }] = [await import('./src/names'), await import('./src/portable')]
      expect([names.outer().name, names.default.name]).toEqual(['outer', 'default'])
      expect(new Function('return ' + portable)()()).toBe(7)
    })
    if (process.env.WORKER)
      test('a worker', async () => expect(await onceMore(new Worker('./src/worker.ts'), 'message')).toEqual([1]))`),
  'src/names.ts': `export function outer() { const outer = () => {}; return outer }
    export default () => {}`,
  'src/portable.ts': 'export const portable = (): number => { const inner = () => 7; return inner() }',
  'src/own.ts': 'export const viaImports: number = 6',
}

test('TypeScript as projects write it runs in each kind of package', async (t) => {
  const cases = [
    { type: 'module', isolation: 'process' },
    { type: 'commonjs', isolation: 'process' },
    { type: undefined, isolation: 'none' },
  ]
  for (const { type, isolation } of cases) {
    const files = { ...FEATURES, 'package.json': json({ type, imports: { '#*': './src/*' } }) }
    const env = { WORKER: isolation === 'process' ? '1' : '' }
    const run = await tapwright(files, ['--isolation', isolation], { env })
    isGreen(t, run, `type ${type}, isolation ${isolation}`)
    t.deepEqual([run.points.length, run.stderr], [env.WORKER ? 17 : 16, ''], `with isolation ${isolation}`)
  }
})

test('without a "type", a file is CommonJS unless it is written for Node to run as a module', async (t) => {
  const run = await tapwright({
    'node_modules/loose/index.js': 'Object.assign(exports, { hidden: 1 })',
    'node_modules/modern/package.json': json({ exports: { import: './index.mjs' } }),
    'node_modules/modern/index.mjs': 'export const modern = 2',
    'types.ts': 'export interface Shape {}',
    'index.ts': "export { Shape } from './types'\nexport const here: string = __dirname",
    'counter.ts': 'export let count: number = 0\nexport const bump = () => count++',
    'waits.ts': 'export const late: number = await 3',
    'common.test.ts': esm(`import { hidden } from 'loose'; import { here } from './index'
      test('common', () => expect([hidden, here, require.main]).toEqual([1, __dirname, module]))
      test('cannot wait', () => expect(() => require('./waits')).toThrow(/waits.ts has a top-level await/))`),
    'deep-await.test.ts': esm(`import { late } from './waits.ts'; import { count, bump } from './counter.ts'
      test('deep await', () => { bump(); expect([late, count]).toEqual([3, 1]) })`),
    'modern.test.ts': esm("import { modern } from 'modern'; test('modern', () => expect(modern).toBe(2))"),
  })
  isGreen(t, run)
  t.deepEqual([run.lines, run.stderr], [['ok common', 'ok cannot wait', 'ok deep await', 'ok modern'], ''])
})

test('JavaScript tests may import TypeScript, and otherwise keep to the rules of Node', async (t) => {
  const run = await tapwright({
    'k.ts': 'export enum K { A = 1 }',
    'helper.cjs': "module.exports = require('./k')",
    'plain.js': '',
    'a.test.mjs': esm("import { K } from './k.js'; test('import', () => expect(K.A).toBe(1))"),
    'b.test.cjs': cjs("test('require', () => expect(require('./helper.cjs').K.A).toBe(1))"),
    'c.test.mjs': esm("test('no extension', () => expect(import('./plain')).rejects.toThrow(/Cannot find/))"),
  })
  isGreen(t, run)
  t.equal(run.points.length, 3)
})

test('the config, --import modules and named files in node_modules go through the loader, beside other hooks', async (t) => {
  const hook = `export const resolve = (name, context, next) => next(name === 'other' ? 'tapwright' : name, context)`
  const files = {
    'state.ts': 'export enum Step { SetUp }\nexport const steps: Step[] = []',
    'options.ts': "export enum Module { SetUp = './setup.ts' }",
    'tapwright.config.ts':
      "import { Module } from './options'\nexport default { import: [Module.SetUp, './hook.mjs'] }",
    'setup.ts': "import { Step, steps } from './state'\nsteps.push(Step.SetUp)",
    'hook.mjs': `import module from 'node:module'; ${hook}
      if (module.registerHooks) module.registerHooks({ resolve })
      else module.register(${json(`data:text/javascript,${encodeURIComponent(hook)}`)})`,
    'node_modules/suite/package.json': json({ type: 'module' }),
    'node_modules/suite/a.test.ts': `import { test, expect } from 'other'; import { steps } from '../../state.js'
      test('inside', () => expect<number[]>(steps).toEqual([0]))`,
  }
  for (const [isolation, run] of await underBoth(files, ['node_modules/suite/a.test.ts'])) {
    isGreen(t, run, isolation)
    t.deepEqual(run.lines, ['ok inside'], `with isolation ${isolation}`)
  }
})

test('failures point at the line and column of the source, also beside tsx', async (t) => {
  const source = esm("\nenum A { x }\ninterface B {}\ntest('é', (): void => expect<A>(A.x).toBe(1))")
  const cwd = project({ 'a b#.test.mts': source, 'c.test.cts': source })
  const placesOf = ({ failures }) => failures.map(({ diag }) => /\((.*)\)/.exec(diag.at)?.[1])
  const places = ['a b#.test.mts:4:38', 'c.test.cts:4:38']
  for (const cache of ['cold', 'warm']) t.deepEqual(placesOf(await tapwright(cwd)), places, cache)
  t.deepEqual(placesOf(await register(cwd, 'a b#.test.mts')), [places[0]])
  t.deepEqual(placesOf(await register(cwd, 'c.test.cts', ['--import', 'tsx'])), [places[1]])
  t.deepEqual(placesOf(await tapwright(cwd, ['--import', 'tsx', 'c.test.cts'])), [places[1]])
})

test('a file that does not compile, or never finishes loading, is red in a pipe', async (t) => {
  const cwd = project({
    'a.test.ts': esm('\nconst é: = 1'),
    'b.test.ts': esm("await new Promise(() => {}); test('never', () => {})"),
  })
  isRed(t, await register(cwd, 'a.test.ts'), /Unexpected "="[\s\S]*a\.test\.ts:2:10/)
  const run = await tapwright(cwd)
  isRed(t, run, /a\.test\.ts:2:10/)
  isRed(t, run, /top-level await never settled/)
})

test('esbuild is found through tsx, when the project has none that is new enough', async (t) => {
  const cwd = project(
    { 'a.test.ts': esm("enum A { x }; test('enum', () => expect(A.x).toBe(0))") },
    { bare: true },
  )
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(cwd, 'node_modules', name)), { recursive: true })
    fs.writeFileSync(path.join(cwd, 'node_modules', name), text)
  }
  copyPackage(path.join(cwd, 'node_modules', 'tapwright'))
  write('esbuild/package.json', json({ name: 'esbuild', version: '0.21.5', main: 'lib/main.js' }))
  write('esbuild/lib/main.js', '')
  const without = await register(cwd, 'a.test.ts')
  t.equal(without.code, 1)
  t.match(without.stderr, /needs esbuild 0.23.0 or later, but found 0.21.5/)
  fs.symlinkSync(path.join(ROOT, 'node_modules', 'tsx'), path.join(cwd, 'node_modules', 'tsx'), 'junction')
  isGreen(t, await register(cwd, 'a.test.ts'))
})

test('coverage adds up a file that one test runs as CommonJS and another as an ES module', async (t) => {
  const source = ['one', 'two', 'three']
    .map((name) => `export function ${name}() {\n  return 1\n}\n`)
    .join('')
  const calling = (name, first) =>
    esm(`import { ${name} } from './k.ts'; ${first}; test('a', () => expect(${name}()).toBe(1))`)
  const run = await tapwright(
    { 'k.ts': source, 'a.test.ts': calling('one', ''), 'b.test.ts': calling('two', 'await 0') },
    ['--coverage'],
  )
  const lcov = read(run.cwd, 'coverage/lcov.info')
  t.deepEqual(lcov.match(/^(?:SF:.*|FNDA:.*|DA:\d+,0)$/gm).sort(), [
    'DA:8,0',
    'DA:9,0',
    'FNDA:0,three',
    'FNDA:1,one',
    'FNDA:1,two',
    'SF:k.ts',
  ])
})

test('a load hook in the loader thread, as mocking tools have, still decides the text of a module', async (t) => {
  const run = await tapwright(
    {
      'hooks.mjs': `export const load = (url, context, next) => url.endsWith('/real.mts')
        ? { format: 'module', source: 'export const who = "mock"', shortCircuit: true } : next(url, context)`,
      'mock.mjs': "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url)",
      'real.mts': "export const who: string = 'real'",
      'a.test.mts': esm(
        "import { who } from './real.mjs'; test('a', () => expect<string>(who).toBe('mock'))",
      ),
    },
    ['--import', './mock.mjs'],
  )
  isGreen(t, run)
})
