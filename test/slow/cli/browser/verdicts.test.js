// One run in a browser, with a file for each kind of fault, and for each thing that must work as it does on Node.
const fs = require('node:fs')
const path = require('node:path')
const { browserTest, checkCases, filesOf, inBrowser, listen } = require('../../../cli/browser/support.js')
const { cjs, esm, tapwright } = require('../../../cli/support.js')
const { install } = require('../../../support/packing.js')
const { project } = require('../../../support/programs.js')

const SLEEP = 'const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));'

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
      test('has its own onerror', () => {
        window.onerror = () => true
        addEventListener('ping', () => expect('hidden').toBe('seen'), { once: true })
        dispatchEvent(new Event('ping'))
        window.onerror = null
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
      'not ok has its own onerror',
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
      /expected 'seen'/,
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

const LATE_WORK = {
  file: 'operations.test.js',
  source: esm(`const fail = (name) => () => expect(name).toBe('awaited')
      const ended = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve))
      async function derive() {
        const key = await crypto.subtle.importKey('raw', new Uint8Array(8), 'PBKDF2', false, ['deriveBits'])
        const options = { name: 'PBKDF2', hash: 'SHA-256', salt: new Uint8Array(8), iterations: 50_000 }
        await crypto.subtle.deriveBits(options, key, 256)
      }
      async function write() {
        const opening = indexedDB.open('notes')
        opening.onupgradeneeded = () => opening.result.createObjectStore('notes')
        await ended(opening, 'success')
        for (let key = 0; key < 20; key++) {
          const transaction = opening.result.transaction('notes', 'readwrite')
          transaction.objectStore('notes').put('text', key)
          await ended(transaction, 'complete')
        }
      }
      test('crypto', () => { derive().then(fail('crypto')) })
      test('IndexedDB', () => { write().then(fail('IndexedDB')) })
      test('FileReader', () => { Object.assign(new FileReader(), { onload: fail('FileReader') }).readAsText(new Blob(['a'])) })
      test('a canvas', () => { document.createElement('canvas').toBlob(fail('canvas')) })
      test('a rejection', () => { crypto.subtle.digest('MD4', new Uint8Array(1)) })
      test('a handled rejection', () => { crypto.subtle.digest('MD4', new Uint8Array(1)).catch(() => {}) })`),
}

const MAIN_MODULE = [
  {
    file: 'main.test.js',
    source: cjs(`test('other', () => expect(require('./tool.js')).toEqual({ isMain: false, hasParent: true }))
      if (require.main === module) test('in the main module', () => {
        expect(1).toBe(2)
      })`),
    lines: ['ok other', 'not ok in the main module'],
    says: [/@ <anonymous> \(main\.test\.js:3:19\)/],
  },
  {
    file: 'strict-main.test.ts',
    source: esm(`test('other', () => {})
      if (require.main === module) test('in the main module', () => expect(1 as number).toBe(2))`),
    lines: ['ok other', 'not ok in the main module'],
    says: [/strict-main\.test\.ts:2:/],
  },
  {
    file: 'meta.test.mjs',
    source: esm(`test('other', () => {}); if (import.meta.main) test('in the main module', () => {})`),
    lines: ['ok other', 'ok in the main module'],
  },
]

const OLD_PACKAGE = {
  'node_modules/old/index.js': `const { sum } = require('./sum')
    try { require('not-installed') } catch {}
    exports.total = sum([1, 2, 010])
    with (Math) exports.largest = max(1, 2)
    exports.hasGlobalThis = (function () { return this })() === global
    exports.later = () => import('./waits.mjs')
    exports.breaks = () => null.length`,
  'node_modules/old/sum.js': `this.sum = function (list) {
      total = 0
      for (i = 0; i < list.length; i++) total += list[i]
      return total
    }`,
  'node_modules/old/waits.mjs': `export default await 'later'`,
  'node_modules/portable/package.json': '{ "browser": { "./server.js": false, "absent.js": false } }',
  'node_modules/portable/index.js': `#!/usr/bin/env node
    module.exports = [require('./server.js'), require('absent.js')]`,
  'node_modules/portable/server.js': `throw new Error('not for browsers')`,
  'strict.cjs': `// A comment comes first.\n'use strict'\nmodule.exports = () => { undeclared = 1 }`,
  'tool.js': `module.exports = { isMain: require.main === module, hasParent: Boolean(module.parent) }`,
}

/** These files give the same points on Node. */
const AS_ON_NODE = [
  {
    file: 'sloppy.test.mjs',
    source: esm(`import old from 'old'; import strict from './strict.cjs'
      test('an old package', () => expect(old).toMatchObject({ total: 11, largest: 2, hasGlobalThis: true }))
      test('its import()', async () => expect((await old.later()).default).toBe('later'))
      test('its error', () => old.breaks())
      test('strict CommonJS', () => expect(strict).toThrow(ReferenceError))
      test('an ES module', () => expect(() => { Object.freeze({}).a = 1 }).toThrow(TypeError))`),
    lines: [
      'ok an old package',
      'ok its import()',
      'not ok its error',
      'ok strict CommonJS',
      'ok an ES module',
    ],
  },
  {
    file: 'assert.test.mjs',
    source: `import { assert } from 'tapwright'
      class Point { x = 1 }
      const pairs = [
        [1, 1], [1, '1'], [0, -0], [NaN, NaN], [null, undefined], [[1], 1], [[[1]], [1]], [[1], ['1']], [{}, []],
        [{ x: 1 }, new Point()], [{ x: 1 }, { x: 1, y: undefined }], [Object.create(null), {}], [[, 1], [undefined, 1]],
        [new Date(1), new Date(2)], [new Set([{}]), new Set([{}])], [new Map([[1, 2]]), new Map([[1, '2']])],
        [new Error('a'), new Error('b')], [{ [Symbol.iterator]: 1 }, {}], [new Uint8Array(1), new Int8Array(1)],
      ]
      for (const method of ['equal', 'strictEqual', 'deepEqual', 'deepStrictEqual', 'notEqual', 'notDeepStrictEqual'])
        for (const [index, pair] of pairs.entries()) assert[method](...pair, method + ' ' + index)
      assert.strict.equal(1, '1', 'strict.equal')
      const throws = () => { throw Object.assign(new TypeError('bad input'), { code: 7 }) }
      const errors = [TypeError, RangeError, /^TypeError: bad/, /^bad/, { code: 7 }, { code: '7' }, { message: /input/ },
        { other: undefined }, new TypeError('bad input'), new Error('bad input'), (error) => error.code === 7, () => 1]
      for (const [index, expected] of errors.entries()) {
        assert.throws(throws, expected, 'throws ' + index)
        assert.rejects(async () => throws(), expected, 'rejects ' + index)
      }
      assert.throws(() => {}, 'no throw'); assert.throws(throws, 'bad input'); assert.rejects(throws, 'not async')
      assert.doesNotThrow(throws, 'doesNotThrow'); assert.doesNotReject(async () => {}, 'doesNotReject')
      assert.match('abc', /b/, 'match'); assert.match(1, /1/, 'match a number'); assert.doesNotMatch('a', /a/, 'no match')
      assert.ok(0, 'ok'); assert.ifError(0, 'ifError'); assert.ifError(null, 'no error'); assert.fail('fail')`,
  },
]

const OTHERS = [
  {
    file: 'portable.test.jsx',
    source:
      cjs(`test('leaves out what the browser field says', () => expect(require('portable')).toEqual([{}, {}]))
      test('has JSX', () => expect((<p />).type).toBe('p'))`),
    lines: ['ok leaves out what the browser field says', 'ok has JSX'],
  },
  {
    file: 'partial.test.mjs',
    source: `import { assert } from 'tapwright'
      assert.partialDeepStrictEqual({ a: [1, 2, 3], b: new Set([1, 2]), c: 1 }, { a: [1, 3], b: new Set([2]) }, 'a part')
      assert.partialDeepStrictEqual([1, 2], [2, 1], 'another order')
      assert.partialDeepStrictEqual({}, { a: undefined }, 'a missing key')
      assert.strictEqual(1 + 1, 3)`,
    lines: ['ok a part', 'not ok another order', 'not ok a missing key', 'not ok strictEqual(2, 3)'],
    says: [/another order/, /a missing key/, /^expected 3, got 2 @ .*partial\.test\.mjs:5:/],
  },
  {
    file: 'policy.test.html',
    source: `<meta http-equiv="Content-Security-Policy" content="script-src 'self' 'unsafe-inline'">
      <textarea id="sample"><script type="module">await 1</script></textarea>
      <script type="module" src="uses-tool.ts"></script>
      <script data-note="a > b" type="module">
        await new Promise((resolve) => { new Worker('slow.js').onmessage = resolve })
        test('has no eval, and its text as written', () => {
          expect([tool.isMain, sample.value]).toEqual([false, '<script type="module">await 1<' + '/script>'])
        })
      </script>`,
    lines: ['ok has no eval, and its text as written'],
  },
]

browserTest('faults are red, and sound tests get the verdicts that they have on Node', async (t) => {
  const other = await listen(t)
  const cases = [...FAULTS, reachingOut(other.host), ...MAIN_MODULE, ...OTHERS]
  const cwd = project({
    ...filesOf([...cases, LATE_WORK, ...AS_ON_NODE]),
    ...OLD_PACKAGE,
    'look.css': '',
    'worker.js': 'fetch(location.search.slice(1)).catch(() => postMessage(1))',
    'slow.js': 'setTimeout(() => postMessage(1), 300)',
    'uses-tool.ts': `import tool from './tool.js'; Object.assign(window, { tool })`,
  })
  const run = await inBrowser(cwd)
  checkCases(t, run, [...cases, AS_ON_NODE[0]])
  t.equal(other.connections, 0, 'the other server saw no connection')
  // By their messages, because on a busy machine a failure may come after its test has ended.
  const late = run.of(LATE_WORK.file).failures.map(({ diag }) => diag.message)
  for (const name of ['crypto', 'IndexedDB', 'FileReader', 'canvas', 'NotSupportedError'])
    t.equal(late.filter((message) => message.includes(name)).length, 1, `${name} fails once without an await`)
  for (const { file } of AS_ON_NODE)
    t.deepEqual(run.of(file).lines, (await tapwright(cwd, [file])).lines, `${file} on Node`)
})

browserTest('with React 18, an error in a listener that a handler sets off is red', async (t) => {
  const source = esm(`import 'tapwright/dom/register'
    import React from 'react'; import { flushSync } from 'react-dom'; import { createRoot } from 'react-dom/client'
    function show(ui) {
      const container = document.body.appendChild(document.createElement('div'))
      flushSync(() => createRoot(container).render(ui))
      return container
    }
    const boom = () => { throw new Error('boom') }
    const announce = () => document.dispatchEvent(new CustomEvent('saved'))
    const listen = (listener) => document.addEventListener('saved', listener, { once: true })
    const press = (onClick) => show(React.createElement('button', { onClick })).firstChild.click()
    class Boundary extends React.Component {
      state = { failed: false }
      static getDerivedStateFromError() { return { failed: true } }
      render() { return this.state.failed ? 'caught' : this.props.children }
    }
    test('a listener throws', () => { listen(boom); press(announce) })
    test('a listener checks', () => { listen(() => expect(1).toBe(2)); press(announce) })
    test('an effect', () => { listen(boom); show(React.createElement(() => React.useLayoutEffect(() => { announce() }))) })
    test('a handler throws', () => press(boom))
    test('a boundary', () => expect(show(React.createElement(Boundary, null, React.createElement(boom)))).toHaveText('caught'))`)
  const cwd = project({ 'a.test.mjs': source })
  const installed = await install(['react@18', 'react-dom@18'])
  for (const name of ['react', 'react-dom'])
    fs.symlinkSync(
      path.join(installed, 'node_modules', name),
      path.join(cwd, 'node_modules', name),
      'junction',
    )
  const red = ['a listener throws', 'a listener checks', 'an effect', 'a handler throws']
  const lines = [...red.map((name) => `not ok ${name}`), 'ok a boundary']
  t.deepEqual((await tapwright(cwd)).lines, lines, 'on happy-dom')
  t.deepEqual((await inBrowser(cwd)).lines, lines, 'in a browser')
})
