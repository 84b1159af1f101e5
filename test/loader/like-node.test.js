// Under `tapwright/jest/register`, ES modules mean what they mean in Node, whether or not a registry runs them.
const test = require('tape')
const { REGISTER, isAsNamed } = require('../compat/jest/support.js')
const { isGreen, isRed, node, project } = require('../support/programs.js')

const MODULES = {
  'package.json': '{ "type": "module" }',
  'names.js': `export const zebra = 1
    export function apple() {}
    export let count = 0
    export const add = () => count++
    export default 3`,
  'misspelt.js': "import { zerba } from './names.js'",
  'clash.js': "export * from './names.js'\nexport * from './other.js'",
  'other.js': 'export const zebra = 2',
  'ambiguous.js': "import { zebra } from './clash.js'",
  'compiled.cjs': `Object.defineProperty(exports, '__esModule', { value: true })
    exports.default = 'inner'`,
  'hidden.cjs': "Object.assign(exports, { unseen: require.cache && 'seen' })",
  'misspelt-hidden.js': "import { unsen } from './hidden.cjs'",
  'footer.js': `export const kind = [typeof module, typeof exports, typeof require].join(' ')
    export const folder = __dirname`,
  'node_modules/old/index.js': "Object.assign(exports, { __esModule: true, default: 'main', unseen: 1 })",
  'style.css': 'p { color: red }',
  'hooks.js': `export function load(url, context, next) {
      if (!url.includes('.css')) return next(url, context)
      const { type } = context.importAttributes
      const text = type ? 'a style of type ' + type : 'a style'
      return { format: 'module', source: 'export default ' + JSON.stringify(text), shortCircuit: true }
    }`,
  'register.js': `import { register } from 'node:module'
    register('./hooks.js', import.meta.url)`,
}

const CHECKS = `import * as names from './names.js'
  import { add, count } from './names.js'
  import compiled from './compiled.cjs'
  import { unseen } from './hidden.cjs'
  import { folder, kind } from './footer.js'
  import main, { unseen as one, absent } from 'old'
  import style from './style.css'
  import typed from './style.css?typed' with { type: 'css' }
  test('red: does not provide an export named .zerba', () => import('./misspelt.js'))
  test('red: does not provide an export named .unsen', () => import('./misspelt-hidden.js'))
  test('red: conflicting star exports for name .zebra', () => import('./ambiguous.js'))
  test('a namespace is sorted', () => expect(Object.keys(names)).toEqual(['add', 'apple', 'count', 'default', 'zebra']))
  test('a binding is live', () => expect([add(), count]).toEqual([0, 1]))
  test('the default of CommonJS is its exports', () => expect(compiled.default).toBe('inner'))
  test('CommonJS has the names that it sets in any way', () => expect(unseen).toBe('seen'))
  test('a package is read as Vitest reads it', () => expect([main, one, absent]).toEqual(['main', 1, undefined]))
  test('a module has no exports object', () => expect([kind, folder]).toEqual(['undefined undefined undefined', process.cwd()]))
  test('import.meta.env is there', () => expect(import.meta.env.MODE).toBe('test'))
  test('a hook gets the type of an import', () => expect(typed).toBe('a style of type css'))
  test('a hook of the project is asked', () => expect(style).toBe('a style'))
  test('a failed import has the code that Node gives', () =>
    expect(import('absent')).rejects.toMatchObject({ code: 'ERR_MODULE_NOT_FOUND' }))
  test('evaluated code can import', async () => expect((await new Function('return import("node:os")')()).EOL).toBeDefined())
  test('modules can be reset', async () => {
    vi.resetModules()
    expect((await import('./names.js')).count).toBe(0)
  })`

const run = (files) =>
  node([...REGISTER, '--import', './register.js', 'test.js'], { cwd: project({ ...MODULES, ...files }) })

test('a run that replaces no module is left to Node', async (t) => {
  const source = `${CHECKS}
    test('a function keeps its text', () => expect(String(() => import(add))).toBe('() => import(add)'))
    test('red: read only|Cannot assign', () => { names.zebra = 2 })`
  isAsNamed(t, await run({ 'test.js': source }), 17)
})

test('a run that may replace one is linked in the same way', async (t) => {
  const source = `${CHECKS}
    test('a spy on a namespace reaches the importers, until it is restored', () => {
      const spy = vi.spyOn(names, 'add').mockReturnValue('spied')
      expect(add()).toBe('spied')
      spy.mockRestore()
      expect(add()).toBe(1)
    })
    test('red: ^TypeError: \\\\(0 , imported.count\\\\) is not a function', () => count())`
  isAsNamed(t, await run({ 'test.js': source }), 17)
})

const SUBJECT = {
  'package.json': '{ "type": "module" }',
  'db.js': "export const find = () => 'real'",
  'app.js': "import { find } from './db.js'\nexport const found = find()",
  'mocks.js': "jest.doMock('./db.js', () => ({ find: () => 'mocked' }))",
}
const IS_MOCKED = "test('gets the mock', () => expect(found).toBe('mocked'))"

test('a mock counts wherever it is set', async (t) => {
  const ways = {
    'a helper': [[], "import './mocks.js'\nimport { found } from './app.js'"],
    'a set-up file': [['--import', './mocks.js'], "import { found } from './app.js'"],
    'a helper with a computed name': [
      [],
      "await import('./' + 'mocks.js')\nconst { found } = await import('./app.js')",
    ],
    'a package': [[], "import 'helper'\nimport { found } from './app.js'"],
  }
  const runs = Object.entries(ways).map(async ([way, [flags, imports]]) => {
    const cwd = project({
      ...SUBJECT,
      'node_modules/helper/index.js': "jest.mock('../../db.js', () => ({ find: () => 'mocked' }))",
      'test.js': `${imports}\n${IS_MOCKED}`,
    })
    isGreen(t, await node([...REGISTER, ...flags, 'test.js'], { cwd }), `with the mock in ${way}, the run`)
  })
  await Promise.all(runs)
})

test('a factory that reads an import too early is told that it is hoisted', async (t) => {
  const source = `import { found } from './app.js'
    import { name as label } from './names.js'
    vi.mock('./db.js', () => ({ find: label }))
    test('never runs', () => {})`
  const cwd = project({ ...SUBJECT, 'names.js': "export const name = 'Ada'", 'test.js': source })
  const failed = await node([...REGISTER, 'test.js'], { cwd })
  isRed(t, failed, /Cannot access 'label' before initialization: the mock of '\.\/db\.js' is hoisted/)
  t.doesNotMatch(failed.stdout, /__tapwright/, 'no inner name shows')
})

test('where Node loads them, the exports of compiled CommonJS can still be changed', async (t) => {
  const source = `import * as prices from './prices'
    import { total } from './cart'
    test('an assignment reaches the importers', () => {
      prices.price = () => 5
      expect(total()).toBe(10)
    })`
  const cwd = project({
    'prices.ts': 'export const price = (): number => 1',
    'cart.js': "import { price } from './prices'\nexport const total = () => 2 * price()",
    'test.js': source,
  })
  isGreen(t, await node([...REGISTER, 'test.js'], { cwd }))
})

test('plain CommonJS that imports a module with a top-level await is left to Node too', async (t) => {
  const source = `const load = () => import('./waits.mjs')
    test('keeps its text', () => expect(String(load)).toBe("() => import('./waits.mjs')"))`
  const cwd = project({ 'waits.mjs': 'await 0', 'test.js': source })
  isGreen(t, await node([...REGISTER, 'test.js'], { cwd }))
})
