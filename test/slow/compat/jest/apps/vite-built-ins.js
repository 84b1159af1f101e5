// What Vite does to a file with no plugin. Our loader does it in Vite's place. The tests named "red" fail.
module.exports = {
  'package.json': JSON.stringify({
    type: 'module',
    imports: { '#where': { source: './src/source.js', default: './src/built.js' } },
  }),
  'tsconfig.json': '{ "compilerOptions": { "strict": false }, "exclude": ["loose.test.ts"] }',
  'vite.config.js': `export default {
  resolve: { alias: { '@': import.meta.dirname + '/src' }, conditions: ['source'], dedupe: ['single'] },
  test: {
    server: { deps: { external: [/outside/] } },
    onConsoleLog: (text) => !text.includes('noise'),
  },
}`,
  'src/source.js': "export default 'source'",
  'src/built.js': "export default 'built'",
  'src/pages/about.ts': "export default 'About'; export const order: number = 2",
  'src/pages/home.ts': "import { title } from '../title'; export default title; export const order = 1",
  'src/pages/.draft.ts': "export default 'Draft'",
  'src/pages/shop/cart.ts': "export default 'Cart'",
  'src/pages/notes.txt': 'some notes',
  'src/title.ts': "export const title = 'Home'",
  'node_modules/single/package.json': '{}',
  'src/inner/node_modules/single/package.json': '{}',
  'node_modules/single/index.js': "exports.copy = 'outer'",
  'src/inner/node_modules/single/index.js': "exports.copy = 'inner'",
  'src/inner/single.js': "export { copy } from 'single'",
  'src/outside.js': "export { default } from './built.js'",
  'src/tag.jsx': 'export const tag = () => <p />',
  'src/glob.test.ts': `import { expect, test, vi } from 'vitest'
import outside from './outside.js'

vi.mock('./built.js', () => ({ default: 'mocked' }))
vi.mock('./title', async (importOriginal) => ({ title: 'Mocked ' + (await importOriginal()).title }))

const titles = import.meta.glob('./pages/*.ts', { eager: true, import: 'default' })

test('an eager glob has the modules, with their mocks', () => {
  expect(Object.entries(titles)).toEqual([
    ['./pages/about.ts', 'About'],
    ['./pages/home.ts', 'Mocked Home'],
  ])
})
test('no mock reaches an external file', () => expect(outside).toBe('built'))
test('a lazy glob has functions', async () => {
  const pages = import.meta.glob('./pages/**/*.ts')
  expect((await pages['./pages/about.ts']()).order).toBe(2)
})
test('the keys of a glob', () => {
  const keys = [
    import.meta.glob(['./pages/**/*.ts', '!**/about.ts', '!./pages/home.ts']),
    import.meta.glob('/src/pages/shop/*'),
    import.meta.glob('@/pages/shop/*'),
    import.meta.glob('../src/pages/shop/*'),
    import.meta.glob('./*.test.ts'),
    import.meta.glob('./pages/*t.ts', { exhaustive: true }),
  ].map(Object.keys)
  expect(keys).toEqual([
    ['./pages/shop/cart.ts'],
    ['/src/pages/shop/cart.ts'],
    ['/src/pages/shop/cart.ts'],
    ['./pages/shop/cart.ts'],
    [],
    ['./pages/.draft.ts', './pages/about.ts'],
  ])
})
test('a glob with a base', () => {
  expect(Object.keys(import.meta.glob('./*.ts', { base: './pages/shop' }))).toEqual(['./cart.ts'])
})
test('a glob with a query', async () => {
  const notes = import.meta.glob('./pages/*.txt', { query: '?raw', import: 'default' })
  expect(await notes['./pages/notes.txt']()).toBe('some notes')
})`,
  'server.test.ts': `import { expect, test } from 'vitest'
import where from '#where'
import { copy } from './src/inner/single'
import { tag } from './src/tag'

test('a class field without a value is only a type', () => {
  class Model {
    constructor() {
      Object.assign(this, { name: 'Ada' })
    }
  }
  class User extends Model {
    name: string
  }
  expect(new User().name).toBe('Ada')
})
test('the conditions at the top level are not for servers', () => expect(where).toBe('built'))
test('dedupe takes the copy in the root', () => expect(copy).toBe('outer'))
test('from Vite 8 on, JSX needs no import of React', () => expect(tag().type).toBe('p'))
test('logs', () => {
  console.log('some noise')
  console.log('some news')
})`,
  'loose.test.ts': `import { expect, test } from 'vitest'

test('outside the tsconfig.json, a class field without a value is defined', () => {
  class User {
    name: string
  }
  expect(Object.keys(new User())).toEqual(['name'])
})`,
  'page.test.js': `// @vitest-environment jsdom
import { expect, test } from 'vitest'
import where from '#where'

test('they are for pages', () => expect(where).toBe('source'))
test('red: a page is no server', () => expect(import.meta.env.SSR).toBe(true))`,
}
