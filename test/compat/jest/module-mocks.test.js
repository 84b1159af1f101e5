// Module mocks under `--jest` and `--vitest`. test/slow compares whole applications with the real tools.
const test = require('tape')
const { withoutPeers } = require('../../cli/support.js')
const { isAsNamed } = require('./support.js')

test('module mocks under --jest', async (t) => {
  const run = await withoutPeers({
    'package.json': JSON.stringify({ jest: { setupFiles: ['./setup.js'] } }),
    'setup.js': "jest.mock('./db', () => ({ find: () => 'mocked' }))",
    'db.js': "exports.find = () => 'real'",
    'mail.js': "exports.send = () => 'sent'",
    'limits.json': '{ "most": 1 }',
    'counter.js': 'exports.runs = globalThis.runs = (globalThis.runs ?? 0) + 1',
    'flaky.js': `if (!globalThis.isReady) throw new Error('not ready')
      exports.state = 'loaded'`,
    'a.test.js': `const { find } = require('./db')
      jest.unmock('./db')
      jest.mock('./mail', () => ({ send: () => GREETING }))
      const GREETING = 'hello'

      test('unmock is hoisted above a require', () => expect(find()).toBe('real'))
      test('a factory sees a constant', () => expect(require('./mail').send()).toBe('hello'))
      test('requireActual passes by a mock', () => expect(jest.requireActual('./mail').send()).toBe('sent'))
      test('a module that has thrown runs again', () => {
        expect(() => require('./flaky')).toThrow('not ready')
        globalThis.isReady = true
        expect(require('./flaky').state).toBe('loaded')
      })
      test('isolateModules has fresh modules, and the mocks that have been made', () => {
        const [mail, counter] = [require('./mail'), require('./counter')]
        jest.isolateModules(() => {
          expect(require('./mail')).toBe(mail)
          expect(require('./counter')).not.toBe(counter)
        })
        expect(require('./counter')).toBe(counter)
      })
      test('a mock that has been made stays until the modules are reset', () => {
        jest.doMock('./mail', () => 'second')
        expect(require('./mail')).not.toBe('second')
        jest.resetModules()
        expect(require('./mail')).toBe('second')
      })
      test('JSON is read anew after a reset', () => {
        require('./limits.json').most = 2
        jest.resetModules()
        expect(require('./limits.json').most).toBe(1)
      })
      test('a virtual mock needs no file', () => {
        jest.doMock('absent', () => 1, { virtual: true })
        expect(require('absent')).toBe(1)
      })
      test('red: there is no such module', () => { jest.doMock('missing', () => 1) })`,
  })(['--jest'])
  isAsNamed(t, run, 9)
})

test('ES modules that Jest does not transform are linked as in Node', async (t) => {
  const run = await withoutPeers({
    'package.json': JSON.stringify({ type: 'module', jest: { transform: {} } }),
    'db.js': "export const find = () => 'real'\nexport const save = () => {}",
    'app.js': "export { find } from './db.js'",
    'saver.js': "import { save } from './db.js'",
    'misspelt.js': "import { fnid } from './db.js'",
    'folder.js': 'export const folder = __dirname',
    'a.test.js': `import { jest } from '@jest/globals'
      test('red: does not provide an export named .fnid', () => import('./misspelt.js'))
      test('red: __dirname is not defined', () => import('./folder.js'))
      test('a mock can be made later', async () => {
        jest.unstable_mockModule('./db.js', async () => ({ find: () => 'mocked' }))
        expect((await import('./app.js')).find()).toBe('mocked')
      })
      test('red: does not provide an export named .save', () => import('./saver.js'))`,
  })(['--jest'])
  isAsNamed(t, run, 4)
})

test('under ts-jest, a spy on an exported constant reaches its own module', async (t) => {
  const files = {
    'package.json': JSON.stringify({ jest: { preset: 'ts-jest' } }),
    'prices.ts': `export const price = (): number => 1
      export const total = (): number => 2 * price()`,
    'a.test.ts': `import * as prices from './prices'
      test('as in the CommonJS that tsc writes', () => {
        jest.spyOn(prices, 'price').mockReturnValue(5)
        expect(prices.total()).toBe(10)
      })`,
  }
  isAsNamed(t, await withoutPeers(files, { esbuild: 'esbuild' })(['--jest']), 1)
})

const NESTED = `import { describe, expect, test, vi } from 'vitest'
  import { find } from './db.js'
  describe('a group', () => {
    const fake = vi.hoisted(() => ({ find: () => 'mocked' }))
    vi.mock('./db.js', () => fake)
    test('is hoisted out of its group', () => expect(find()).toBe('mocked'))
  })`

test('module mocks under --vitest', async (t) => {
  const run = await withoutPeers({
    'vitest.config.js': "export default { test: { setupFiles: './setup.js' } }",
    'setup.js': "import { vi } from 'vitest'\nvi.mock('./mail.js', () => ({ send: () => 'mocked' }))",
    'db.js': "export const find = () => 'real'",
    'mail.js': "export const send = () => 'sent'",
    'late.js': 'export default 1',
    'pages/home.js': "export const title = await 'Home'",
    'sum.js': 'export const sum = (a, b) => a + b',
    'a.test.js': `${NESTED}
      import * as db from './db.js'
      import { absent, send } from './mail.js'
      import { sum } from './sum.js'
      vi.unmock('./mail.js')
      vi.mock('./sum.js', { spy: true })
      test('unmock is hoisted above an import', () => expect(send()).toBe('sent'))
      test('a missing name is undefined', () => expect(absent).toBeUndefined())
      test('an automatic spy calls through', () => expect([sum(1, 2), sum.mock.calls]).toEqual([3, [[1, 2]]]))
      test('a module loads while process is a stub', async () => {
        vi.stubGlobal('process', {})
        const loaded = await import('./late.js').finally(vi.unstubAllGlobals)
        expect(loaded.default).toBe(1)
      })
      const pages = import.meta.glob('./pages/*.js', { eager: true })
      test('an eager glob waits for its modules', () => expect(pages['./pages/home.js'].title).toBe('Home'))
      test('red: has no export .save', () => db.save)
      test('red: imported.absent\\\\) is not a function', () => absent())
      test('red: importMeta.absent is not a function', () => import.meta.absent())`,
  })(['--vitest'])
  isAsNamed(t, run, 9)
})

test('Vitest 5 refuses a hoisted call that is not at the top level', async (t) => {
  const run = await withoutPeers({
    'package.json': JSON.stringify({ devDependencies: { vitest: '^5.0.0' } }),
    'db.js': "export const find = () => 'real'",
    'a.test.js': NESTED,
  })(['--vitest'])
  t.match(run.failures[0]?.diag.message, /only allows it at the top level/)
  t.match(run.failures[0]?.diag.at, /a\.test\.js:4/)
})
