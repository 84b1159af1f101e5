// Inputs that a loader gets wrong if it guesses about source code, or keeps two copies of a module.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { esm, tapwright } = require('../cli/support.js')
const { isGreen, node, project } = require('../support/programs.js')

const json = JSON.stringify

const IN_ANY_PACKAGE = {
  'tsconfig.json': json({
    compilerOptions: {
      baseUrl: '.',
      paths: {
        typed: ['./types/typed.d.ts'],
        mapped: ['./node_modules/mapped'],
        '*': ['./node_modules/*', './*'],
      },
    },
  }),
  'palette.json': '"the file"',
  'only-json.json': '"no package"',
  'types/typed.d.ts': 'export declare const from: string',
  'node_modules/palette/index.js': "module.exports = 'the package'",
  'node_modules/typed/index.js': "exports.from = 'the package'",
  'node_modules/mapped/package.json': json({
    main: 'wrong.js',
    exports: { '.': './right.js', './part': './right.js' },
  }),
  'node_modules/mapped/wrong.js': "exports.by = 'main'",
  'node_modules/mapped/part.js': "exports.by = 'path'",
  'node_modules/mapped/right.js': "exports.by = 'exports'",
  'config.ts': 'export const made: object = {}',
  'early.mjs': 'export const state = {}',
  'late.mjs': 'export const state = {}',
  'typed.mts': 'export const state: object = {}',
  'via.mjs': "export { state } from './early.mjs'",
  'needs-late.ts': "export { state } from './late.mjs'",
  'shapes.ts':
    'export interface Point { x: number }\nexport type Name = string\nexport let count = 0\nexport const bump = () => count++',
  'barrel.ts': `import { Point, bump } from './shapes.js'
    export { Point, bump }
    export { Name, count } from './shapes.js'
    export { Stats, PathLike } from 'node:fs'
    export { from, Options } from 'typed'`,
  'using.ts': `export function open() {
      using handle = { [Symbol.dispose ?? Symbol.for('Symbol.dispose')]() {} }
      return handle
    }
    export const sent = () => {
      const open = () => 7
      class Box {}
      return [open(), open.name, Box.name]
    }`,
  'strict.cts':
    "// A comment comes first.\n'use strict'\nmodule.exports = () => { (Object.freeze({}) as any).a = 1 }",
  'sloppy.cts': 'module.exports = () => { (Object.freeze({}) as any).a = 1 }',
  'own/tsconfig.json': json({ compilerOptions: { strict: true } }),
  'own/strict.cts': 'module.exports = () => { (Object.freeze({}) as any).a = 1 }',
  'a.test.ts': esm(`
    import { createRequire } from 'node:module'
    import palette from 'palette'
    import onlyJson from 'only-json'
    import { from } from 'typed'
    import { by } from 'mapped'
    import { by as partBy } from 'mapped/part'
    import { state } from './early.mjs'
    import { state as typedState } from './typed.mjs'
    import * as barrel from './barrel.js'
    import { sent } from './using.js'
    const require = createRequire(import.meta.url)

    test('baseUrl hides no package', () => expect([palette, onlyJson]).toEqual(['the package', 'no package']))
    test('paths lead to packages', () => expect([from, by, partBy]).toEqual(['the package', 'exports', 'exports']))
    test('one copy of a module', async () => {
      expect((await import('./early.mjs')).state).toBe(state)
      expect((await import('./via.mjs')).state).toBe(state)
      expect((await import('./typed.mjs')).state).toBe(typedState)
      expect((await import('./late.mjs')).state).toBe(require('./needs-late.ts').state)
    })
    test('a copy for each query', async () => {
      const copies = [await import('./config.ts?1'), await import('./config.ts?2'), await import('./config.ts?1')]
      expect(new Set(copies.map(({ made }) => made)).size).toBe(2)
    })
    test('types that are exported again', () => {
      barrel.bump()
      expect([barrel.count, barrel.from, typeof barrel.Stats]).toEqual([1, 'the package', 'function'])
    })
    test('a function as text', () => expect(new Function('return ' + sent)()()).toEqual([7, 'open', 'Box']))
    test('strict mode', () => {
      expect(require('./strict.cts')).toThrow(TypeError)
      expect(require('./own/strict.cts')).toThrow(TypeError)
      expect(require('./sloppy.cts')).not.toThrow()
    })`),
}

for (const type of [undefined, 'module']) {
  test(`in a package whose type is ${type}`, async (t) => {
    const run = await tapwright({
      ...IN_ANY_PACKAGE,
      'package.json': json({ type }),
      'common.test.cts': esm("test('a .cts file', () => expect<unknown>(require.main).toBe(module))"),
    })
    isGreen(t, run)
    t.deepEqual([run.points.length, run.stderr], [8, ''], 'all ran, with nothing on stderr')
  })
}

test('comments and strings are not taken for code', async (t) => {
  const run = await tapwright(
    {
      'config.ts': 'export enum Mode { On }',
      'comment.test.mjs': esm(`// we moved away from 'chai', and from './config.ts'
        test('checks nothing', () => "require('node:assert')" === 2)
        test('has no loader', () => expect(process.execArgv).not.toContain('--require'))`),
      'query.test.mjs': esm(
        "test('a query', async () => expect((await import('./config.ts?1')).Mode.On).toBe(0))",
      ),
    },
    ['--strict-checks'],
  )
  t.deepEqual(run.lines, ['not ok checks nothing', 'ok has no loader', 'ok a query'], 'the verdicts')
})

test('a config that is extended through a link is read again when the link moves', async (t) => {
  const base = (factory) => json({ compilerOptions: { jsxFactory: factory } })
  const cwd = project({
    'store/1/tsconfig.json': base('one'),
    'store/2/tsconfig.json': base('two'),
    'tsconfig.json': json({ extends: 'base/tsconfig.json' }),
    'main.tsx': 'const one = () => 1, two = () => 2\nconsole.log(<b />)',
  })
  const link = path.join(cwd, 'node_modules', 'base')
  for (const version of ['1', '2']) {
    fs.rmSync(link, { force: true })
    fs.symlinkSync(path.join(cwd, 'store', version), link, 'junction')
    const { stdout } = await node(['--require', 'tapwright/register', 'main.tsx'], { cwd })
    t.equal(stdout, `${version}\n`, `version ${version}`)
  }
})
