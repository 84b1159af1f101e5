// TypeScript with no flag but the loader's. test/slow/loader has the many ways in which projects are set up.
const test = require('tape')
const { isGreen, node, project } = require('../support/programs.js')

const COUNTER = 'export let count = 0\nexport const add = (): number => count++'

test('one module is reached by both require and import', async (t) => {
  const source = `import { createRequire } from 'node:module'
    import { expect, test } from 'tapwright'
    import * as imported from './imported.ts'
    import * as shared from './shared.ts'
    const require = createRequire(import.meta.url)

    test('what was required first has live bindings, also under another name', async () => {
      require('./barrel.ts')
      const [counter, barrel] = [await import('./required.ts'), await import('./barrel.ts')]
      counter.add()
      expect([counter.count, barrel.total]).toEqual([1, 1])
    })
    test('what was imported first is not run again', () => {
      shared.add()
      expect(require('./shared.ts').count).toBe(1)
    })
    test('it is run again once its entry in require.cache is deleted', () => {
      imported.add()
      delete require.cache[require.resolve('./imported.ts')]
      expect(require('./imported.ts').count).toBe(0)
    })
    test('CommonJS that was imported is in require.cache', async () => {
      const first = (await import('./plain.cjs')).default
      expect(Object.keys(require.cache)).toContain(require.resolve('./plain.cjs'))
      expect(require('./plain.cjs')).toBe(first)
    })
    test('a file with export = has import.meta', () => expect(require('./old.cts').url).toMatch(/old\\.cts$/))`
  const cwd = project({
    'package.json': '{ "type": "module" }',
    'required.ts': COUNTER,
    'imported.ts': COUNTER,
    'shared.ts': COUNTER,
    'barrel.ts': "export { count as total } from './required'",
    'plain.cjs': 'module.exports = {}',
    'old.cts': 'export = { url: import.meta.url }',
    'test.ts': source,
  })
  isGreen(t, await node(['--import', 'tapwright/register', 'test.ts'], { cwd }))
})

test('in a package without a type, a file is CommonJS unless an ES module imports it by its full name', async (t) => {
  const kind = 'export const kind: string = typeof module'
  const source = `import { expect, test } from 'tapwright'
    import * as full from './full.ts'
    import * as short from './short'
    test('the formats', () => expect([full.kind, short.kind]).toEqual(['undefined', 'object']))`
  const cwd = project({
    'package.json': '{}',
    'full.ts': kind,
    'short.ts': `import './other.ts'\n${kind}`,
    'other.ts': '',
    'test.mjs': source,
  })
  isGreen(t, await node(['--import', 'tapwright/register', 'test.mjs'], { cwd }))
})

test('a file with decorators and their metadata keeps the JSX of its tsconfig', async (t) => {
  const source = `import { expect, test } from 'tapwright'
    const entity = (_: object) => {}
    @entity class View {}
    test('needs no React', () => expect((<p />).type).toBe('p'))`
  const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true, jsx: 'react-jsx' }
  const cwd = project({ 'tsconfig.json': JSON.stringify({ compilerOptions }), 'test.tsx': source })
  isGreen(t, await node(['--import', 'tapwright/register', 'test.tsx'], { cwd }))
})
