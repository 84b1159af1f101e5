// Small rules of Jest and Vitest, a case each. test/slow has the real tools as judges.
const test = require('tape')
const { tapwright } = require('../../cli/support.js')
const { isRed } = require('../../support/programs.js')
const { isAsNamed, runRegistered } = require('./support.js')

test('small rules of Jest', async (t) => {
  const source = `class Names extends Set {}
    test('a Buffer equals the same bytes', () => expect(Buffer.from([1])).toEqual(Uint8Array.of(1)))
    test('red: Names', () => expect(new Names()).toEqual(new Set()))
    test("Jasmine's message is overlooked", () => expect(1).toBe(1, 'a message'))
    test.each\`
      a    | b
      \${1} is \${1}
    \`('text below the header is overlooked', ({ a, b }) => expect(a).toBe(b))
    test.todo('skipped until it is written')
    test('a mock reaches a package by import and by require', async () => {
      jest.doMock('dual', () => ({ kind: 'mock' }))
      expect([require('dual').kind, (await import('./imports.mjs')).kind]).toEqual(['mock', 'mock'])
    })`
  const run = await tapwright(
    {
      'package.json': '{}',
      'a.test.js': source,
      'imports.mjs': "export { kind } from 'dual'",
      'node_modules/dual/package.json': '{ "exports": { "import": "./a.mjs", "require": "./a.cjs" } }',
      'node_modules/dual/a.mjs': "export const kind = 'import'",
      'node_modules/dual/a.cjs': "exports.kind = 'require'",
    },
    ['--jest'],
  )
  isAsNamed(t, run, 6)
})

test('small rules of Vitest', async (t) => {
  const source = `import { describe, expect, test, vi } from 'vitest'
    import classes from './button.module.css'
    import { paragraph } from './view.jsx'
    vi.stubGlobal('planet', 'Mars')
    test('the variables of Vite', () => expect(import.meta.env).toMatchObject({ DEV: true, PROD: false, MODE: 'test' }))
    test('a stubbed global stays', () => expect(planet).toBe('Mars'))
    test('a CSS module has its classes', () => expect(classes.primary).toContain('primary'))
    test('JSX is compiled', () => expect(paragraph().type).toBe('p'))
    test('red: broken', () => expect(() => JSON.parse('broken')).toThrow(''))
    test('red: to be true', () => void expect(1).to.be.true)
    describe.skip('an empty group that is skipped', () => describe('and one inside it', () => {}))`
  const run = await tapwright(
    {
      'package.json': '{ "type": "module" }',
      'a.test.js': source,
      'button.module.css': '.primary { color: red }',
      'view.jsx': 'export const paragraph = () => <p />',
    },
    ['--vitest'],
  )
  isAsNamed(t, run, 6)
})

test('without a flag, text between the values of a table is a mistake', async (t) => {
  const source = `test.each\`
      a    | b
      \${1} is \${1}
    \`('a row', ({ a, b }) => expect(a).toBe(b))`
  isRed(t, await runRegistered({ 'test.js': source }), /has the text "is" outside/)
})
