// One run of the command in a browser, with a file for each kind of test.
const fs = require('node:fs')
const path = require('node:path')
const { project } = require('../../support/programs.js')
const { esm, read } = require('../support.js')
const { browserTest, checkCases, filesOf, inBrowser } = require('./support.js')

const SLEEP = 'const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));'

const CASES = [
  {
    file: 'týped.test.ts',
    source: esm(`import { assert, Expect, spy, fakeClock } from 'tapwright'; import './look.css'
      import { openPage } from 'tapwright/dom'
      enum Size { Small = 1 }
      localStorage.setItem('seen', 'typed')
      test('fails at its line', () => {
        const user: { age: number } = { age: Size.Small }
        expect(user).toEqual({ age: 2 })
      })
      Expect.addMatcher(function toBeOdd(n: number) { return { pass: n % 2 === 1, message: 'even' } })
      assert('has custom matchers', () => 3).toBeOdd()
      test('has layout and imported styles', () => {
        const box = document.body.getBoundingClientRect()
        expect(box).toMatchObject({ width: 123 })
        expect([box, new DOMRect(1)]).toEqual([DOMRect.fromRect(box), new DOMRect(1)])
        expect(box).not.toEqual(new DOMRect())
      })
      test('has spies and the clock', () => {
        const clock = fakeClock()
        const tick = spy()
        setTimeout(tick, 60_000, 'now')
        clock.tick(60_000)
        expect(tick).toHaveBeenCalledWith('now')
      })
      test('logs', () => { console.log('%d items', 2, new Set([{ a: 1n }])); console.error('to stderr') })
      test('says what needs Node', () => process.env)
      test('compares inline snapshots', () => expect({ a: 1 }).toMatchInlineSnapshot('{\\n  "a": 1,\\n}'))
      test('fails on one that differs', () => expect(1).toMatchInlineSnapshot('2'))
      test('has no snapshot files', () => expect(1).toMatchSnapshot())
      test('has the methods of node:assert', () => assert.deepStrictEqual([{ a: 1 }], [{ a: 1 }]))
      test('has no fetch option for a page', () => openPage('<p>', { fetch() {} }))
      test('fails for an error in a page', () => openPage('<script>inPage()</script>'))
      test('fails when a page is left', async () => (await openPage('<a href=/next>')).document.links[0].click())
      test('sees through a Proxy', () => {
        class Secret { #n: number; constructor(n: number) { this.#n = n } get n() { return this.#n } }
        expect(new Proxy(new Secret(1), {})).not.toEqual(new Proxy(new Secret(2), {}))
        expect(new Proxy(new Date(1), {})).not.toEqual(new Proxy(new Date(2), {}))
      })`),
    lines: [
      'not ok fails at its line',
      'ok has custom matchers',
      'ok has layout and imported styles',
      'ok has spies and the clock',
      'ok logs',
      'not ok says what needs Node',
      'ok compares inline snapshots',
      'not ok fails on one that differs',
      'not ok has no snapshot files',
      'ok has the methods of node:assert',
      'not ok has no fetch option for a page',
      'not ok fails for an error in a page',
      'not ok fails when a page is left',
      'ok sees through a Proxy',
    ],
    says: [
      /^\.age: expected 2, got 1 @ .*\(týped\.test\.ts:7:22\)/,
      /process needs Node/,
      /inline snapshot differs/,
      /a snapshot in a file needs Node/,
      /the fetch option needs Node/,
      /inPage is not defined/,
      /a link, a form or location left the page/,
    ],
    logs: [
      '> expect(user).toEqual({ age: 2 })',
      '2 items Set(1) { { a: 1n } }',
      'the inline snapshot differs. A browser never writes a snapshot. If the new text is right, copy it into the call, or update it in a run without --browser',
    ],
  },
  {
    file: 'order.test.mjs',
    source: esm(`${SLEEP}
      describe('slow', async () => {
        await sleep(40)
        beforeEach(() => console.log('hook of slow'))
        test('in slow', () => sleep(60))
      })
      describe('quick', () => sleep(10).then(() => { test('in quick', () => {}) }))
      afterAll(() => console.log('closed'))
      await sleep(60)
      await test('after a top-level await', () => {})
      test('awaits a test', async () => { await sleep(1); await test('inner', () => {}) })`),
    lines: ['ok in slow', 'ok in quick', 'ok after a top-level await', 'not ok awaits a test', 'ok inner'],
    says: [/declared and awaited inside a running one/],
    logs: ['hook of slow', 'closed'],
  },
  {
    file: 'view.test.jsx',
    source: esm(`import { useState } from 'react'; import { click, render, screen } from 'tapwright/react'
      import { render as ownRender } from '@testing-library/react'
      const tape = require('tapwright/tape')
      function Counter() {
        const [count, setCount] = useState(0)
        return <button onClick={() => setCount(count + 1)}>Count {count}</button>
      }
      test('renders', () => {
        click(render(<Counter />).container, 'Count 0')
        expect(screen.getByRole('button')).toHaveText('Count 1')
      })
      test('has its own render', () => expect(ownRender(<Counter />).container).toHaveText('Count 0'))
      test('is cleaned up', () => expect(document.body.innerHTML).toBe(''))
      test('has a fresh context', () => expect(localStorage.length).toBe(0))
      tape('tape', (t) => { t.plan(1); setTimeout(() => t.pass('runs too'), 1) })`),
    lines: [
      'ok renders',
      'ok has its own render',
      'ok is cleaned up',
      'ok has a fresh context',
      'ok runs too',
    ],
  },
  {
    file: 'site/año.test.html',
    source: Buffer.from(
      `\ufeff<!doctype html><button onclick="greet()">Greet</button><button onclick="missing()">Break</button>
      <p id="spy"></p><script src="/app.js"></script><script type="module" src="typed.ts"></script>
      <script>
        class Map {}
        const status = async (url) => (await fetch(url)).status
        test('uses the page', () => {
          page.stubPrompt('Añа')
          click(document, 'Greet')
          expect(page.alerts).toEqual(['Hello, Añа'])
          expect(page.originalDocument.body.className).toBe('')
          expect(document.body).toHaveClass('typed'); expect([spy.localName, typeof spyOn]).toEqual(['p', 'function'])
        })
        test('hears a listener', () => click(document, 'Break'))
        test('stays', () => { location.href = 'other.html' })
        test('may be routed', () => {
          navigation.addEventListener('navigate', (event) => event.intercept(), { once: true })
          location.href = '/site/routed'
          expect(location.href).toBe('http://localhost/site/routed')
        })
        test('gets the files of the project alone', async () => {
          const urls = ['/look.css', '../../secret.txt', '/..%2fsecret.txt', '/link/secret.txt', '/link.txt']
          expect(await Promise.all(urls.map(status))).toEqual([200, 404, 404, 404, 404])
        })
      </script>
      <script type="module">
        await new Promise((resolve) => { new Worker('/slow.js').onmessage = resolve })
        test('comes after an await', () => {}) // A last comment</script>`.replaceAll('\n', '\r\n'),
      'utf16le',
    ),
    lines: [
      'ok uses the page',
      'not ok hears a listener',
      'not ok stays',
      'ok may be routed',
      'ok gets the files of the project alone',
      'ok comes after an await',
    ],
    says: [
      /missing is not defined @ .*\(site\/año\.test\.html:1:/,
      /leaving the page for \S+other\.html.*html:14:/,
    ],
  },
]

/** A config, so code in the command itself, which asks each server of the run for a file as a stranger would. */
const STRANGER = `const fs = require('node:fs')
  const http = require('node:http')
  const { listen } = http.Server.prototype
  function ask(port, headers) {
    http.get({ host: '127.0.0.1', port, path: 'http://localhost/.env', headers }, async (response) => {
      fs.appendFileSync('answers', response.statusCode + ' ' + (await response.toArray()).join('') + '\\n')
    })
  }
  http.Server.prototype.listen = function (...args) {
    return listen.apply(this, args).once('listening', () => {
      ask(this.address().port, {})
      ask(this.address().port, { 'proxy-authorization': 'Basic ' + btoa('tapwright:' + '0'.repeat(48)) })
    })
  }
  module.exports = {}`

browserTest('--browser runs pages and scripts', async (t) => {
  const cwd = project({
    ...filesOf(CASES),
    'look.css': 'body { width: 123px }',
    'site/app.js': `function greet() { alert('Hello, ' + prompt('Name?')) }`,
    'site/typed.ts': `document.body.className = 'typed' as string`,
    'slow.js': 'setTimeout(() => postMessage(1), 500)',
    'tapwright.config.cjs': STRANGER,
    '.env': 'SECRET=1',
    '../secret.txt': 'outside',
  })
  fs.symlinkSync(path.dirname(cwd), path.join(cwd, 'link'), 'junction')
  // On Windows a link to a file needs special rights.
  if (process.platform !== 'win32')
    fs.symlinkSync(path.join(cwd, '..', 'secret.txt'), path.join(cwd, 'link.txt'))
  const run = await inBrowser(cwd)
  checkCases(t, run, CASES)
  t.equal(run.code, 1)
  t.equal(read(cwd, 'answers'), '407 \n'.repeat(2 * CASES.length), 'only the browser gets files')
  t.equal(run.stderr, 'to stderr\n')
  t.ok(
    run.stdout.includes('# slow\n| hook of slow\nok') && /# quick\nok \d+ in quick\n# order/.test(run.stdout),
  )
})
