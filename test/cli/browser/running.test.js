// One run of the command in a browser, with a file for each kind of test and of fault.
const fs = require('node:fs')
const path = require('node:path')
const { project } = require('../../support/programs.js')
const { esm } = require('../support.js')
const { browserTest, checkCases, filesOf, inBrowser, listen } = require('./support.js')

const SLEEP = 'const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));'

const SOUND = [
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
      test('has no openPage', () => openPage('<p>'))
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
      'not ok has no openPage',
      'ok sees through a Proxy',
    ],
    says: [
      /^\.age: expected 2, got 1 @ .*\(týped\.test\.ts:7:22\)/,
      /process needs Node/,
      /inline snapshot differs/,
      /a snapshot in a file needs Node/,
      /openPage needs Node/,
    ],
    logs: [
      '2 items Set(1) { { a: 1n } }',
      "the inline snapshot differs. If the new text is right, run: npx tapwright --update-snapshots 'týped.test.ts'",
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

const FAULTS = [
  {
    file: 'strays.test.js',
    source: esm(`${SLEEP}
      test('rejects', () => { Promise.reject(new Error('stray')) })
      test('throws in a timer', (t, done) => { setTimeout(() => { throw new Error('timer') }) })
      test('expects an error', async () => {
        await sleep(1); dispatchEvent(new ErrorEvent('error', { error: new Error('made up') }))
        addEventListener('error', (event) => event.preventDefault(), { once: true })
        addEventListener('ping', () => { throw new Error('expected') }, { once: true })
        dispatchEvent(new Event('ping'))
      })
      test('never ends', () => new Promise(() => {}), { timeout: 20 })
      let go
      test('leaves a timer', () => { const id = setInterval(() => { if (go) { go(clearInterval(id)); throw 0 } }, 30) })
      test('is innocent', () => new Promise((resolve) => { go = resolve }).then(() => sleep(1)))
      test('leaves a request', () => {
        setTimeout(() => fetch('/look.css').then(() => test('late', () => expect(1).toBe(2))), 300)
      })`),
    lines: [
      'not ok rejects',
      'not ok throws in a timer',
      'ok expects an error',
      'not ok never ends',
      'ok leaves a timer',
      'not ok leaves a timer (after it ended)',
      'ok is innocent',
      'ok leaves a request',
      'not ok late',
    ],
    says: [
      /stray @ .*js:2:/,
      /timer @ .*js:3:/,
      /timed out after 20 ms/,
      /^0 was thrown/,
      /expected 2, got 1/,
    ],
  },
  {
    file: 'broken.spec.htm',
    source: `<script src="gone.js"></script>
      <script>test('runs', () => {})</script>
      <script>test('is never parsed', () => {)</script>
      <script>test('is swallowed', () => 1 < 2)`,
    lines: ['not ok the page loads', 'not ok the page loads', 'not ok the page loads', 'ok runs'],
    says: [/htm:4: <script> is never closed/, /gone\.js could not be loaded/, /SyntaxError.*htm:3:/],
  },
  {
    file: 'node.test.js',
    source: `\nrequire('node:fs')`,
    lines: ['not ok node.test.js cannot be run'],
    says: [/^node\.test\.js:2: node:fs needs Node/],
  },
  {
    file: 'sql.test.js',
    source: `import 'tapwright/sql'`,
    lines: ['not ok sql.test.js cannot be run'],
    says: [/tapwright\/sql needs Node/],
  },
]

const reachingOut = (host) => ({
  file: 'network.test.html',
  source: `<img src="http://${host}/a.png"><link rel="stylesheet" href="http://${host}/a.css">
    <link rel="preconnect" href="http://${host}">
    <script>
      const ended = (target, ...types) => new Promise((resolve) => types.map((type) => (target[type] = resolve)))
      test('catches', () => fetch('http://${host}/fetch', { method: 'post' }).catch(() => {}))
      test('opens a socket', () => ended(new WebSocket('ws://${host}/socket'), 'onclose'))
      test('has a worker', () => ended(new Worker('worker.js?http://${host}/worker'), 'onmessage'))
      test('is redirected', () => {
        const frame = document.createElement('iframe')
        frame.srcdoc = '<meta http-equiv="refresh" content="0; url=http://${host}/frame">'
        document.body.append(frame)
        return waitFor(() => frame.contentDocument === null, 20_000)
      })
    </script>`,
  lines: [
    'not ok catches',
    'not ok opens a socket',
    'ok has a worker',
    'ok is redirected',
    'not ok a request to another origin',
    'not ok a request to another origin',
  ],
  says: [
    /POST \S+fetch was refused.*html:5:/,
    /a WebSocket to \S+socket was/,
    /GET \S+worker was/,
    /GET \S+frame was/,
  ],
})

browserTest('--browser runs pages and scripts, and their faults are red', async (t) => {
  const other = await listen(t)
  const cases = [...SOUND, ...FAULTS, reachingOut(other.host)]
  const cwd = project({
    ...filesOf(cases),
    'look.css': 'body { width: 123px }',
    'site/app.js': `function greet() { alert('Hello, ' + prompt('Name?')) }`,
    'site/typed.ts': `document.body.className = 'typed' as string`,
    'slow.js': 'setTimeout(() => postMessage(1), 1500)',
    'worker.js': 'fetch(location.search.slice(1)).catch(() => postMessage(1))',
    '../secret.txt': 'outside',
  })
  fs.symlinkSync(path.dirname(cwd), path.join(cwd, 'link'), 'junction')
  fs.symlinkSync(path.join(cwd, '..', 'secret.txt'), path.join(cwd, 'link.txt'))
  const run = await inBrowser(cwd)
  checkCases(t, run, cases)
  t.equal(run.code, 1)
  t.equal(run.stderr, 'to stderr\n')
  t.ok(
    run.stdout.includes('# slow\n| hook of slow\nok') && /# quick\nok \d+ in quick\n# order/.test(run.stdout),
  )
  t.equal(other.connections, 0, 'the other server saw no connection')
})
