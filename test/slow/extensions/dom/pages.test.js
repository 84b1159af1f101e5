// What needs a process for each case, or a package of its own. test/extensions/dom has the rest.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { ROOT, copyPackage, isGreen, isRed, node, project } = require('../../../support/programs.js')
const { MAIN, tapwright } = require('../../../cli/support.js')
const { failsWith, pageProgram } = require('../../../extensions/dom/support.js')

const LOAD = `const { test } = require('tapwright'); const { openPage } = require('tapwright/dom');`

test('the examples, each in a process', async (t) => {
  const run = await node([MAIN, 'examples/dom', '--isolation', 'process'], { cwd: ROOT })
  isGreen(t, run)
  t.equal(run.points.length, 6, 'all their tests run')
})

test('--import tapwright/dom/register, on the command', async (t) => {
  const source = `require('tapwright').assert(() => document.body).toMatchHtml('<body></body>')`
  isGreen(t, await tapwright({ 'a.test.js': source }, ['--import', 'tapwright/dom/register']))
})

test('the example', async (t) => {
  isGreen(t, await node(['examples/dom/shop.test.mjs'], { cwd: ROOT }))
})

test('a page that is opened outside any test', async (t) => {
  const [early, late, shared] = await Promise.all([
    pageProgram(`await openPage('<script>boom()</script>'); test('a', () => {})`),
    pageProgram(`test('slow', () => new Promise((resolve) => setTimeout(resolve, 300)))
      await waitForPromises(); await openPage('<script>boom()</script>')`),
    pageProgram(`const page = await openPage(\`<script>var ticks = 0; setInterval(() => ++ticks === 10 && done(), 10)
        onclick = () => setTimeout(boom)
        function boom() { throw new Error('late') }</script>\`)
      test('waits for the timers of the page alone', () => new Promise((resolve) => { page.window.done = resolve }))
      test('culprit', async () => { page.dispatch('click'); await waitForPromises() })
      test('last', () => {})`),
  ])
  isRed(t, early, /boom/, 'an error before the first test')
  t.deepEqual(
    late.lines.sort(),
    ['not ok the page loads', 'ok slow'],
    'an error is not charged to a bystander',
  )
  t.deepEqual(shared.lines, ['ok waits for the timers of the page alone', 'not ok culprit', 'ok last'])
  t.deepEqual([shared.code, shared.stderr], [1, ''], 'an open page does not keep the run alive')
})

test('a closed page can be collected', async (t) => {
  const run = await pageProgram(
    `test('collected', async () => {
      const windows = []
      for (let count = 0; count < 20; count++) await (async () => {
        const page = await openPage('<a onclick="f()">x</a><script>function f() { setInterval(f, 999) }</script>')
        click(page.document, 'x')
        windows.push(new WeakRef(page.window), new WeakRef(page.originalDocument))
        await page.close()
      })()
      await waitFor(() => { gc(); expect(windows.filter((window) => window.deref()).length).toBeLessThan(10) })
    })`,
    { flags: ['--expose-gc'] },
  )
  isGreen(t, run)
})

test('without happy-dom, the helpers work and a page says what to install', async (t) => {
  const cwd = project(
    {
      'test.js': `const { test, expect } = require('tapwright')
        const { findElement, openPage } = require('tapwright/dom')
        const { JSDOM } = require(${JSON.stringify(require.resolve('jsdom'))})
        test('helper', () => expect(findElement(new JSDOM('<p>Hi').window.document, 'p')).toHaveText('Hi'))
        test('page', () => openPage('<p>'))`,
    },
    { bare: true },
  )
  copyPackage(path.join(cwd, 'node_modules', 'tapwright'))
  const run = await node(['test.js'], { cwd })
  t.deepEqual(run.lines, ['ok helper', 'not ok page'])
  isRed(t, run, /Run: npm install --save-dev happy-dom@21/)
})

test('a page file that fails ends its own process red', async (t) => {
  const run = await tapwright({
    'a.test.html': `<script>setInterval(() => {}, 5); test('wrong', () => expect(1).toBe(2))</script>`,
  })
  isRed(t, run, /expected 2, got 1/)
  t.equal(run.stderr, '', 'an interval does not keep it alive')
})

test('the command runs a JSON file of any name', async (t) => {
  isGreen(
    t,
    await tapwright({ 'suite.json': JSON.stringify({ html: '', tests: `it('a', () => {})` }) }, [
      'suite.json',
    ]),
  )
})

test('a happy-dom that lacks one of the internals is refused', async (t) => {
  const cases = [
    {
      change: 'delete happy.Node.prototype[happy.PropertySymbol.clearCache]',
      lacks: /Node.Symbol\(clearCache\)/,
    },
    { change: 'delete happy.HTMLDialogElement.prototype.showModal', lacks: /HTMLDialogElement.showModal/ },
    {
      change: `require.cache[require.resolve('happy-dom')].exports = { ...happy, PropertySymbol: { ...happy.PropertySymbol, proxy: undefined } }`,
      lacks: /the symbol proxy/,
    },
  ]
  for (const { change, lacks } of cases) {
    const source = `${LOAD} const happy = require('happy-dom'); ${change}; test('page', () => openPage(''))`
    const run = await node(['test.js'], { cwd: project({ 'test.js': source }) })
    failsWith(t, run, 'page', new RegExp(`A page needs ${lacks.source} of happy-dom.* Run: npm install`))
  }
})

test('a nock that is too old is an error only where a page needs it', async (t) => {
  const suite = (tests) =>
    JSON.stringify({ html: `<script>var ask = () => fetch('/a').catch(() => {})</script>`, tests })
  const cwd = project(
    {
      'node_modules/nock/package.json': '{ "name": "nock", "version": "13.5.6" }',
      'node_modules/nock/index.js':
        'exports.mocks = []; exports.activeMocks = () => exports.mocks; exports.cleanAll = () => {}',
      'a.test.json': suite(`const nock = require('nock')
        it('unneeded', () => _resetAll_())
        it('unmocked', () => window.ask())
        it('global', () => _nock_('http://localhost'))
        it('mocked', () => { nock.mocks.push('GET /a'); return window.ask() })`),
    },
    { bare: true },
  )
  const home = path.join(cwd, 'node_modules', 'tapwright')
  copyPackage(home)
  for (const name of [
    ...Object.keys(require('../../../../package.json').dependencies),
    'happy-dom',
    'chai',
    'chai-dom',
  ]) {
    fs.mkdirSync(path.dirname(path.join(cwd, 'node_modules', name)), { recursive: true })
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), path.join(cwd, 'node_modules', name), 'junction')
  }
  const run = await node([path.join(home, 'dist', 'cli', 'main.js')], { cwd })
  t.equal(run.lines[0], 'ok unneeded')
  failsWith(t, run, 'unmocked', /was refused/)
  for (const name of ['global', 'mocked'])
    failsWith(t, run, name, /needs nock 14.0.0 or later, but found 13.5.6/)
})

test('htmx, which needs XPath, is sent to the browser', async (t) => {
  const files = {
    'htmx.js': fs.readFileSync(require.resolve('htmx.org/dist/htmx.js')),
    'a.test.html': `<script src=htmx.js></script><script>test('loaded', () => expect(htmx.version).toMatch(/^\\d/))</script>`,
  }
  const run = await tapwright(files)
  isRed(t, run, /XPathEvaluator/)
  t.match(run.logs[0], /used XPath.*--browser/)
})
