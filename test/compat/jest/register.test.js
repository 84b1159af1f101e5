const test = require('tape')
const { withoutPeers } = require('../../cli/support.js')
const { isRed } = require('../../support/programs.js')
const { REGISTER, isAsNamed, runRegistered } = require('./support.js')

test('JavaScript that was written for Babel', async (t) => {
  const run = await runRegistered({
    'test.js': `import { jest as imported } from '@jest/globals'
      import legacy from './legacy'
      import * as prices from './src/prices'
      import total, { view } from './src'
      const { join } = require('node:path')
      test('mixes both kinds of module', () => {
        expect([imported, legacy, join(__dirname, 'test.js')]).toEqual([jest, 'default', __filename])
      })
      test('has JSX', () => expect(view.type).toBe('p'))
      test('spies on an export', () => {
        jest.spyOn(prices, 'price').mockReturnValue(5)
        expect(total()).toBe(10)
      })
      test('resets modules', () => {
        jest.resetModules()
        expect(require('./src').default()).toBe(2)
      })
      test('red: expected 2', () => expect(1).toBe(2))
      setInterval(() => {}, 1000)`,
    'legacy.js': "exports.__esModule = true; exports.default = 'default'",
    'tsconfig.json': '{ "compilerOptions": { "jsx": "react-jsx", "allowJs": true } }',
    'src/prices.js': 'export const price = () => 1',
    'src/index.js': `import { price } from './prices'
      export const view = <p>text</p>
      export default () => 2 * price()`,
  })
  isAsNamed(t, run, 5)
  isRed(t, run, /test\.js:18:/, 'the run, which ends despite its interval,')
})

test('TypeScript in a package of ES modules', async (t) => {
  const run = await runRegistered({
    'test.ts': `import { expect, test, vi } from 'vitest'
      import { count, Step } from './src/counter'
      import * as counter from './src/counter'
      // const __dirname is only in this comment.
      import old from './old'
      import main, { hidden as one } from 'bundle'
      test('imports any name from a CommonJS package', () => expect([main, one]).toEqual(['main', 1]))
      test('compiles', (): void => expect([count(), Step.One, old, __dirname]).toEqual([1, 1, 'path', process.cwd()]))
      test('resets modules', async () => {
        expect((await import('./src/counter')).count()).toBe(2)
        vi.resetModules()
        expect((await import('./src/counter')).count()).toBe(1)
        expect((await import('vitest')).vi).toBe(vi)
      })
      test('spies on an export', () => {
        vi.spyOn(counter, 'count').mockReturnValue(7)
        expect(count()).toBe(7)
      })`,
    'package.json': '{ "type": "module" }',
    'node_modules/bundle/index.js':
      "Object.assign(exports, { __esModule: true, default: 'main', hidden: 1 })",
    'node_modules/bundle/package.json': '{}',
    'old.js': "module.exports = require('node:path').basename('a/path')",
    'src/counter.ts': `import { state } from './state'
      export enum Step { One = 1 }
      export const count = () => (state.count += Step.One)`,
    'src/state.ts': 'const __dirname = 0; export const state = { count: __dirname }',
  })
  isAsNamed(t, run, 4)
})

test('modules can be mocked', async (t) => {
  const run = await runRegistered({
    'test.mjs': `import { readFileSync } from 'node:fs'
      import { expect, test, vi } from 'vitest'
      import { greet } from './greet.mjs'
      import { Store } from './store.cjs'
      const { name } = vi.hoisted(() => ({ name: 'Ada' }))
      vi.mock('./names.mjs', async (importOriginal) => ({ ...(await importOriginal()), name }))
      vi.mock('./store.cjs')
      vi.mock('node:fs')
      test('a factory', () => expect(greet()).toBe('Hello, Ada'))
      test('automatic mocks', () => expect([new Store().size(), readFileSync('none')]).toEqual([undefined, undefined]))
      test('red: cannot mock', () => vi.doMock('./nmaes.mjs'))`,
    'greet.mjs': "import { hello, name } from './names.mjs'\nexport const greet = () => hello + name",
    'names.mjs': "export const hello = 'Hello, ', name = 'world'",
    'store.cjs': 'exports.Store = class { size() { return 1 } }',
  })
  isAsNamed(t, run, 3)
})

test('without Vitest, chai or esbuild', async (t) => {
  const run = await withoutPeers({
    'a.test.mjs': `import { expect, test } from 'vitest'
      import { one } from './one'
      test('imports', () => expect(one).toBe(1))
      test('red: npm install --save-dev chai', () => expect(one).to.equal(1))`,
    'b.test.js': "require('@jest/globals').test('requires', () => require('vitest').expect(1).toBe(1))",
    'one.js': 'exports.one = 1',
  })(REGISTER)
  isAsNamed(t, run, 3)
})
