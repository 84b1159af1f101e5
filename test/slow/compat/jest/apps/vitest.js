// A page and its server on Vitest, as two projects with one file in common.
module.exports = {
  'package.json': '{ "type": "module" }',
  '.env': `VITE_HOST=shop.test
VITE_URL="https://\${VITE_HOST}/api" # a comment
SECRET=hidden
VITE_STAGE=any`,
  '.env.test': 'VITE_STAGE=test\r\n',
  'vite.config.ts': `
    import { fileURLToPath } from 'node:url'
    import { defineConfig } from 'vite'
    export default defineConfig(({ mode }) => ({
      server: { fs: { strict: false } },
      define: { __MODE__: JSON.stringify(mode), 'import.meta.env.BUILD': '"7"' },
      resolve: { alias: { '@': fileURLToPath(new URL('./src', import.meta.url)) } },
    }))`,
  'vitest.config.ts': `
    import { configDefaults, defineConfig, mergeConfig } from 'vitest/config'
    import vite from './vite.config'
    export default defineConfig((env) => mergeConfig(vite(env), {
      test: {
        exclude: [...configDefaults.exclude, 'e2e/**'],
        env: { REGION: 'north' },
        alias: [{ find: /^virtual-(.*)$/, replacement: '/src/$1.ts' }],
        sequence: { hooks: 'list' },
        globalSetup: './start.ts',
        projects: [
          {
            extends: true,
            test: {
              name: 'server',
              include: ['**/{server,both}/*.test.*'],
              setupFiles: './setup.ts',
              clearMocks: true,
              unstubEnvs: true,
              unstubGlobals: true,
              testTimeout: 2000,
              fakeTimers: { now: 1000 },
              snapshotSerializers: ['./money.ts'],
            },
          },
          {
            extends: true,
            test: {
              name: 'page',
              include: ['**/{page,both}/*.test.*'],
              environment: 'jsdom',
              environmentOptions: { jsdom: { url: 'https://shop.test/cart' } },
              globals: true,
              setupFiles: ['matchers.ts'],
              css: { include: /read/ },
              mockReset: true,
            },
          },
        ],
      },
    }))`,
  'start.ts': `
    import { writeFileSync } from 'node:fs'
    export default ({ provide }) => {
      provide('port', 8080)
      return () => writeFileSync('stopped.txt', 'up')
    }`,
  'setup.ts': `
    import { vi } from 'vitest'
    vi.mock('@/clock', () => ({ now: () => 'noon' }))`,
  'matchers.ts': `import '@testing-library/jest-dom/vitest'`,
  'money.ts': `export default { test: (value) => value?.cents > 0, serialize: (value) => '$' + value.cents / 100 }`,
  'e2e/server/far.test.ts': `throw new Error('is excluded')`,
  '__mocks__/mailer.js': `export const send = () => 'pretended'`,
  'node_modules/mailer/package.json': '{ "name": "mailer", "type": "module", "exports": "./index.js" }',
  'node_modules/mailer/index.js': `export const send = () => 'really sent'`,
  'node_modules/newsletter/package.json':
    '{ "name": "newsletter", "type": "module", "exports": "./index.js" }',
  'node_modules/newsletter/index.js': `export { send as publish } from 'mailer'`,
  'public/icon.png': 'png',
  'src/clock.ts': `export const now = () => 'real'`,
  'src/counter.ts': `
    let count = 0
    export const next = () => ++count`,
  'src/db.ts': `
    export const tables = ['users']
    export const find = async (id: number) => 'row ' + id
    export class Pool { query() { return 'queried' } }
    export default { ping: () => 'pong' }`,
  'src/prices.ts': `
    export const rate = () => 2
    export const price = (amount: number) => amount * rate()`,
  'src/cart.ts': `
    import { price } from './prices'
    export const total = () => price(3)`,
  'src/logger.ts': `export const log = () => 'real'`,
  'src/__mocks__/logger.ts': `export const log = () => 'beside'`,
  'src/units.ts': 'export const metre = () => 100, inch = 2.54',
  'src/sums.ts': 'export const add = (a: number, b: number) => a + b',
  'src/data.json': '{ "name": "data" }',
  'src/notes.md': '# Notes',
  'src/photo.png': 'png',
  'src/logo.svg': '<svg xmlns="http://www.w3.org/2000/svg">\n  <path fill="#000"/>\n</svg>\n',
  'src/plain.css': 'p { display: none }',
  'src/plain.module.css': '.title { color: red }',
  'src/read.css': '@import "./more.css";',
  'src/more.css': '.hidden { display: none }',
  'src/read.module.css': '.title { opacity: 0.5 } .big { composes: title; } :global(.wide) { width: 9px }',
  'src/both/where.test.js': `
    import { expect, test } from 'vitest'
    test('red on the server: there is a page', () => expect(typeof document).toBe('object'))`,
  'src/server/empty.test.js': '',
  'src/server/hollow.test.js': `
    import { describe, test } from 'vitest'
    describe('a group', () => {})
    test('stands beside it', () => {})`,
  'src/server/config.test.ts': `
    import { afterEach, describe, expect, inject, test, vi } from 'vitest'
    import { now } from '../clock'
    import { inch } from 'virtual-units'
    const shared = vi.fn()
    test('leaves things behind', () => {
      shared()
      vi.stubEnv('LEFT', 'yes').stubGlobal('left', true)
    })
    test('which are gone', () => expect([shared.mock.calls, process.env.LEFT, globalThis.left]).toEqual([[], undefined, undefined]))
    test('there are no globals', () => expect([globalThis.describe, globalThis.jest]).toEqual([undefined, undefined]))
    test('set-up has run', () => expect([now(), inject('port'), inch, __MODE__]).toEqual(['noon', 8080, 2.54, 'test']))
    test('the variables can be spread', () => {
      const all = { ...import.meta.env }
      expect(all).toMatchObject({ VITE_URL: 'https://shop.test/api', VITE_STAGE: 'test', REGION: 'north', BUILD: '7', MODE: 'test' })
      expect([all.SECRET, import.meta.env.DEV, import.meta.env.SSR, process.env.VITE_HOST]).toEqual([undefined, true, true, 'shop.test'])
      vi.stubEnv('PROD', true)
      expect([import.meta.env.PROD, process.env.VITEST]).toEqual([true, 'true'])
    })
    test('red: a loop passes the time limit', () => {
      for (const start = Date.now(); Date.now() - start < 60; );
    }, 20)
    test('red: the time limit holds', () => new Promise((resolve) => setTimeout(resolve, 4000)))
    test('fake timers have their defaults', () => {
      vi.useFakeTimers()
      expect(Date.now()).toBe(1000)
      vi.useRealTimers()
    })
    test('snapshots have the serializer', () => expect({ cents: 250 }).toMatchInlineSnapshot('$2.5'))
    test('a chai chain works while process.cwd is mocked', () => {
      const spy = vi.spyOn(process, 'cwd').mockReturnValue('/nowhere')
      expect([1]).to.have.lengthOf(1)
      spy.mockRestore()
    })
    describe('hooks', () => {
      const order = []
      afterEach(() => void order.push(1))
      afterEach(() => void order.push(2))
      test('run', () => {})
      test('as a list', () => expect(order).toEqual([1, 2]))
    })`,
  'src/server/mocks.test.ts': `
    import { readFileSync } from 'node:fs'
    import { send } from 'mailer'
    import { publish } from 'newsletter'
    import { expect, test, vi } from 'vitest'
    import { total } from '../cart'
    import db, { find, Pool, tables } from '@/db'
    import { log } from '../logger'
    import * as prices from '../prices'
    import { add } from '../sums'
    import * as units from '../units'
    const { metre } = vi.hoisted(() => ({ metre: vi.fn(() => 1) }))
    vi.mock('../db')
    vi.mock('../logger')
    vi.mock('mailer')
    vi.mock('fs')
    vi.mock('../sums', { spy: true })
    vi.mock(import('../units'), async (importOriginal) => ({ ...(await importOriginal()), metre }))
    vi.unmock('../clock')
    test('an automatic mock keeps the shape', () => {
      expect([tables, find(1), new Pool().query(), db.ping()]).toEqual([[], undefined, undefined, undefined])
      expect(Pool.prototype.query).toHaveBeenCalledTimes(1)
      vi.mocked(readFileSync).mockReturnValue('text')
      expect(readFileSync('absent')).toBe('text')
    })
    test('__mocks__ stand in, but not inside packages', () => expect([log(), send(), publish()]).toEqual(['beside', 'pretended', 'really sent']))
    test('a factory has the original and what is hoisted', () => expect([units.metre(), units.inch]).toEqual([1, 2.54]))
    test('red: an export that it lacks', () => void units.absent)
    test('a spied module still works', () => {
      expect(add(1, 2)).toBe(3)
      expect(add).toHaveBeenCalledWith(1, 2)
    })
    test('a spy on an export is seen by importers only', () => {
      vi.spyOn(prices, 'rate').mockReturnValue(10)
      expect(total()).toBe(6)
      vi.spyOn(prices, 'price').mockReturnValue(1)
      expect(total()).toBe(1)
    })
    test('importActual and importMock give either form', async () => {
      expect(await (await vi.importActual('../db')).find(1)).toBe('row 1')
      expect((await vi.importMock('../cart')).total()).toBeUndefined()
      expect((await import('../clock')).now()).toBe('real')
    })
    test('doMock, doUnmock and resetModules work where they stand', async () => {
      expect((await import('../counter')).next()).toBe(1)
      for (const value of [7, 8]) {
        vi.doMock('../counter', () => ({ next: () => value }))
        expect((await import('../counter')).next()).toBe(value)
      }
      vi.doUnmock('../counter')
      expect((await import('../counter')).next()).toBe(2)
      vi.resetModules()
      expect((await import('../counter')).next()).toBe(1)
    })
    test('stacks have true lines', () => expect(new Error().stack).toContain('mocks.test.ts:55:'))`,
  'src/page/page.test.tsx': `
    import { render, screen } from '@testing-library/react'
    import icon from '/icon.png'
    import data, { name } from '../data.json'
    import logo from '../logo.svg'
    import notes from '../notes.md?raw'
    import url from '../notes.md?url'
    import photo from '../photo.png'
    import inline from '../photo.png?inline'
    import '../plain.css'
    import plain from '../plain.module.css'
    import '../read.css'
    import read from '../read.module.css'
    const first = vi.fn(() => 'first').mockReturnValue('second')
    test('files import as their text or their URL', () => {
      expect([notes, url, photo, icon, name, data]).toEqual(['# Notes', '/src/notes.md', '/src/photo.png', '/icon.png', 'data', { name }])
      expect(inline).toBe('data:image/png;base64,cG5n')
      expect(logo).toBe("data:image/svg+xml,%3csvg%20xmlns='http://www.w3.org/2000/svg'%3e%3cpath%20fill='%23000'/%3e%3c/svg%3e")
    })
    test('a CSS module that is not read has every name', () => expect(plain.any).toBe('_any_2a6d6b'))
    test('one that is read has its own', () => expect({ ...read }).toEqual({ title: '_title_a7b5b0', big: '_big_a7b5b0 _title_a7b5b0' }))
    test('only the styles that are read reach the page', () => {
      render(<><p className={read.title + ' wide'}>shown</p><b className="hidden">hidden</b></>)
      expect(screen.getByText('shown')).toBeVisible()
      expect(screen.getByText('shown')).toHaveStyle({ opacity: '0.5', width: '9px' })
      expect(screen.getByText('hidden')).not.toBeVisible()
    })
    test('the page is cleaned up', () => expect(document.body).toBeEmptyDOMElement())
    test('mockReset has run', () => expect(first()).toBe('first'))
    test('red: errors differ by their properties', () => {
      expect(Object.assign(new Error('no'), { status: 500 })).toEqual(Object.assign(new Error('no'), { status: 403 }))
    })
    test("the window is the global object, with Node's network", async () => {
      expect([window === globalThis, location.href, import.meta.env.SSR]).toEqual([true, 'https://shop.test/cart', false])
      const body = new FormData()
      body.append('a', 'b')
      expect((await new Request(location.href, { method: 'POST', body }).formData()).get('a')).toBe('b')
      expect(URL.createObjectURL(new Blob(['a']))).toMatch(/^blob:/)
      const [controller, listener] = [new AbortController(), vi.fn()]
      document.addEventListener('click', listener, { signal: controller.signal })
      controller.abort()
      document.body.click()
      expect(listener).not.toHaveBeenCalled()
    })`,
  'src/page/happy.test.js': `
    // @vitest-environment happy-dom
    // @vitest-environment-options { "width": 300 }
    test('a comment chooses the environment', () => {
      const listener = vi.fn()
      window.addEventListener('ping', listener)
      dispatchEvent(new CustomEvent('ping'))
      expect([typeof happyDOM, innerWidth, listener.mock.calls.length]).toEqual(['object', 300, 1])
    })`,
}
