// The registry rewrites ES modules as functions. Node's own loader decides what each of these must give.
const test = require('tape')
const { isGreen, isRed, node, project } = require('../support/programs.js')

const SYNTAX = {
  'values.mjs': `#!/usr/bin/env node
    export let count = 0
    export function bump() { count++; return this }
    export const { a, b: [c] } = { a: 1, b: [2] }
    export class Shape {}
    const inner = 3
    export { inner as 'a name', inner as default }
    export const tag = function () { return this }`,
  'anonymous-function.mjs':
    "import { early } from './cycle.mjs'\nexport default async function * () {}\nexport { early }",
  'cycle.mjs': "import fn from './anonymous-function.mjs'\nexport const early = typeof fn",
  'anonymous-class.mjs': 'export default class {}\n[1].length',
  'expression.mjs': 'export default (1, () => {});',
  'barrel.mjs': `export * from './values.mjs'
    export * as all from './values.mjs'
    export { default, count as total } from './values.mjs'
    export * from 'node:os'
    export const a = 'own'`,
  'waits.mjs': `export const steps = []
    for await (const step of [1, 2]) steps.push(step)
    await new Promise((resolve) => setTimeout(resolve, 5))
    steps.push(3)`,
  'left.mjs': "import { steps } from './waits.mjs'\nexport const seen = [...steps]",
  'right.mjs': "import { steps } from './waits.mjs'\nexport const seen = [...steps]",
  'common.cjs': `'use strict'
    exports.main = module.filename === __filename
    exports.load = () => import('./values.mjs')
    return`,
  'data.json': '{ "n": 1 }',
  'uses.mjs': `const before = count
    import inner, { count, bump, a, c, Shape, tag, 'a name' as named } from './values.mjs'
    import * as barrel from './barrel.mjs'
    import fn, { early } from './anonymous-function.mjs'
    import Anonymous from './anonymous-class.mjs'
    import arrow from './expression.mjs'
    import common from './common.cjs'
    import data from './data.json' with { type: 'json' }
    import path, { sep } from 'node:path'
    const noSemicolon = [1]
    bump()
    if (!noSemicolon) bump()
    function hiding(a, { c } = { c: count }) {
      { let count = 'block'; var inner = count }
      try { throw 'caught' } catch (named) { return [a, c, inner, named] }
    }
    const loops = [typeof (function count() { return count })()]
    for (const count of ['loop']) loops.push(count)
    switch (count) { case 1: let a = 'case'; loops.push(a) }
    count: for (;;) break count
    class Square extends Shape { static a = a; [c]() { return c } static { var c = 0 } }
    const [left, right] = await Promise.all([import('./left.mjs'), import('./right.mjs')])
    export const results = {
      before, count, inner, named, short: { a, c }, member: { a: 5 }.a, hidden: hiding('parameter'), loops,
      receivers: [typeof bump(), typeof tag\`\`, typeof bump?.()],
      classes: [new Square() instanceof Shape, Square.a, new Square()[2]()],
      names: [fn.name, Anonymous.name, arrow.name, early],
      barrel: [barrel.a, barrel.total, barrel.all.count, barrel.default, typeof barrel.EOL],
      waited: [left.seen, right.seen],
      common: [common.main, (await common.load()).count],
      data, builtIn: path.sep === sep, top: typeof this,
      meta: [import.meta.url.endsWith('/uses.mjs'), import.meta.resolve('./none.js').endsWith('/none.js')],
    }`,
}

const APP = {
  'db.js': "export const find = () => 'real'\nexport default 'real default'",
  'service.js': "import label, { find } from './db.js'\nexport const lookUp = () => [find(), label]",
  'mail.js': "export const send = () => 'real mail'",
  'unused.js': '',
  'app.js': `import { hostname } from 'node:os'
    import { lookUp } from './service.js'
    export const run = () => [...lookUp(), hostname()]
    export const later = async () => (await import('./mail.js')).send()
    export const fail = () => { throw new Error('from the copy') }`,
  'old.cjs': "module.exports = require('./old-db.cjs')()",
  'old-db.cjs': "module.exports = () => 'real'",
  'typed.ts':
    "import { find } from './db'\nenum Step { One }\nexport const fail = (): void => { throw new Error(find() + Step.One) }",
  'package.json': '{ "type": "module" }',
}

test('a copy from importWith gives what Node gives', async (t) => {
  const source = `import { expect, importWith, test } from 'tapwright'
    test('the same', async () => expect((await importWith('./uses.mjs')).results).toEqual((await import('./uses.mjs')).results))`
  const cwd = project({ ...SYNTAX, 'test.mjs': source })
  for (const cache of ['cold', 'warm'])
    isGreen(t, await node(['test.mjs'], { cwd }), `with a ${cache} cache, it`)
})

test('importWith replaces modules in a fresh copy, and nowhere else', async (t) => {
  const source = `import { expect, importWith, spy, test } from 'tapwright'
    test('replaces at any depth', async () => {
      const find = spy(() => 'Ada')
      const app = await importWith('../app.js', { '../db.js': { find, default: 'fake' }, os: { hostname: () => 'host' } })
      expect(app.run()).toEqual(['Ada', 'fake', 'host'])
      expect(find).toHaveBeenCalledOnce()
    })
    test('leaves the process alone', async () => {
      expect((await import('../service.js')).lookUp()).toEqual(['real', 'real default'])
      expect((await importWith('../app.js')).run).not.toBe((await importWith('../app.js')).run)
    })
    test('replaces what is imported later', async () => {
      const app = await importWith('../app.js', { '../mail.js': { send: () => 'fake mail' } })
      expect(await app.later()).toBe('fake mail')
    })
    test('CommonJS', async () => expect((await importWith('../old.cjs', { '../old-db.cjs': () => 'fake' })).default).toBe('fake'))
    test('never imported', () => importWith('../app.js', { '../unused.js': {} }))
    test('not there', () => importWith('../app.js', { '../bd.js': {} }))
    test('a line', async () => (await importWith('../app.js')).fail())
    test('a line of TypeScript', async () => (await importWith('../typed.ts', { '../db.js': { find: () => 'fake' } })).fail())`
  const run = await node(['test/a.js'], { cwd: project({ ...APP, 'test/a.js': source }) })
  t.deepEqual(
    run.lines.filter((line) => line.startsWith('ok')),
    [
      'ok replaces at any depth',
      'ok leaves the process alone',
      'ok replaces what is imported later',
      'ok CommonJS',
    ],
    'the passes',
  )
  isRed(t, run, /replacement for '\.\.\/unused\.js', but '\.\.\/app\.js' never imports that/)
  isRed(t, run, /cannot replace '\.\.\/bd\.js': there is no such module/)
  isRed(t, run, /from the copy\n.*\(app\.js:5:39\)/)
  isRed(t, run, /fake0\n.*\(typed\.ts:3:41\)/)
})
