// A page on Babel and jsdom, a Babel config with a plugin, a transformer, and ES modules, as three projects.
const manifest = (more) => JSON.stringify({ private: true, ...more })
const commented = (config) => `// Jest allows a comment.\n${JSON.stringify(config)}`

module.exports = {
  'package.json': manifest({
    jest: {
      projects: [
        '<rootDir>/packages/*',
        {
          displayName: 'modules',
          rootDir: 'modules',
          transform: {},
          testMatch: ['**/*.check.js', '!**/skipped.*'],
        },
      ],
    },
  }),

  'packages/page/package.json': manifest(),
  'packages/page/jest.config.json': commented({
    displayName: 'page',
    preset: './presets/page.js',
    testEnvironmentOptions: { url: 'https://shop.test/cart' },
    transform: { '\\.js$': 'babel-jest', '\\.txt$': ['<rootDir>/text.js', { mark: '!' }] },
    moduleNameMapper: { '\\.css$': '<rootDir>/style.js' },
    resetMocks: true,
    restoreMocks: true,
  }),
  'packages/page/presets/page.js': `module.exports = { testEnvironment: 'jsdom', setupFilesAfterEnv: ['@testing-library/jest-dom'] }`,
  'packages/page/babel.config.js': `module.exports = {
    plugins: ['@babel/plugin-transform-modules-commonjs', './stamp.js'],
  }`,
  'packages/page/stamp.js': `module.exports = () => ({
    visitor: { StringLiteral: ({ node }) => void (node.value === 'STAMP' && (node.value = require('./word.js'))) },
  })`,
  'packages/page/word.js': `module.exports = 'stamped'`,
  'packages/page/text.js': `exports.process = (source, file, { transformerConfig }) => {
    require('fs').appendFileSync(__dirname + '/transformed.log', 'once ')
    return { code: 'module.exports = ' + JSON.stringify(source + transformerConfig.mark) }
  }`,
  'packages/page/style.js': `module.exports = 'a style'`,
  'packages/page/hello.txt': 'hello',
  'packages/page/api.js': `export const load = () => 'real'`,
  'packages/page/node_modules/both/package.json': manifest({
    exports: { browser: './browser.js', default: './node.js' },
  }),
  'packages/page/node_modules/both/browser.js': `module.exports = 'for browsers'`,
  'packages/page/node_modules/both/node.js': `module.exports = 'for Node'`,
  'packages/page/__tests__/page.js': `
    import { act, render, screen } from '@testing-library/react'
    import { createElement, useEffect, useState } from 'react'
    import both from 'both'
    import { load } from '../api'
    import hello from '../hello.txt'
    import style from './absent.css'
    jest.mock('../api', () => ({ load: jest.fn(() => 'mocked') }))
    afterEach(() => jest.useRealTimers())
    test('files go through Babel, the transformer and the mapper', () => {
      expect(['STAMP', hello, style, both]).toEqual(['stamped', 'hello!', 'a style', 'for browsers'])
    })
    test('resetMocks has emptied the mock', () => expect(load()).toBeUndefined())
    test('the window is the global object, without what Node adds', () => {
      expect([window === globalThis, document.defaultView === window, location.href]).toEqual([true, true, 'https://shop.test/cart'])
      expect([typeof fetch, typeof Request, typeof setImmediate, typeof TextEncoder]).toEqual(Array(4).fill('undefined'))
      expect(new MouseEvent('click', { view: window }).type).toBe('click')
      expect(typeof setTimeout(() => {})).toBe('number')
      expect(() => document.createElement()).toThrow(TypeError)
    })
    test('its members can be spied on and assigned to', () => {
      jest.spyOn(window, 'confirm').mockReturnValue(true)
      const onResize = (window.onresize = jest.fn())
      window.innerWidth = 300
      window.dispatchEvent(new Event('resize'))
      expect([confirm(), innerWidth, onResize.mock.calls.length]).toEqual([true, 300, 1])
    })
    test('restoreMocks has taken the spy out', () => expect(jest.isMockFunction(confirm)).toBe(false))
    test("jsdom's own timers are not faked", () => {
      jest.useFakeTimers()
      localStorage.setItem('a', 'b')
      expect(jest.getTimerCount()).toBe(0)
    })
    test('React renders, on fake timers', () => {
      jest.useFakeTimers()
      function Late() {
        const [text, setText] = useState('early')
        useEffect(() => void setTimeout(() => setText('late'), 5000), [])
        return createElement('p', null, text)
      }
      render(createElement(Late))
      act(() => jest.advanceTimersByTime(5000))
      expect(screen.getByText('late')).toBeVisible()
    })
    test('and is cleaned up', () => expect(document.body).toBeEmptyDOMElement())
    test('red: a listener throws', () => {
      jest.spyOn(console, 'error').mockImplementation(() => {})
      document.body.addEventListener('click', () => { throw new Error('in a listener') })
      document.body.click()
    })`,
  'packages/page/__tests__/server.js': `
    /** @jest-environment node */
    test('a comment chooses the environment', () => expect([typeof document, require('both')]).toEqual(['undefined', 'for Node']))`,

  'packages/automatic/package.json': manifest({
    jest: {
      automock: true,
      resetModules: true,
      fakeTimers: { enableGlobally: true },
      testRegex: 'check\\.js$',
    },
  }),
  'packages/automatic/sum.js': 'module.exports = (a, b) => a + b',
  'packages/automatic/check.js': `
    const first = require('./sum')
    test('automock mocks all, and resetModules forgets it', () => {
      expect([first(1, 2), require('./sum') === first, jest.requireActual('./sum')(1, 2)]).toEqual([undefined, false, 3])
    })
    test('timers are fake from the start', () => {
      setTimeout(() => {}, 1000)
      expect(jest.getTimerCount()).toBe(1)
    })`,

  'modules/package.json': manifest({ type: 'module' }),
  'modules/db.js': `export const find = () => 'real'`,
  'modules/app.js': `
    import { find } from './db.js'
    export const name = await find()`,
  'modules/skipped.check.js': `test('is left out', () => {})`,
  'modules/app.check.js': `
    import { jest } from '@jest/globals'
    jest.unstable_mockModule('./db.js', async () => ({ find: () => 'Ada' }))
    const { name } = await import('./app.js')
    test('an ES module is mocked', () => expect([name, typeof import.meta.jest.fn]).toEqual(['Ada', 'function']))
    test('and is itself again', async () => {
      jest.unstable_unmockModule('./db.js')
      expect((await import('./db.js')).find()).toBe('real')
    })`,
}
