const path = require('node:path')
const test = require('tape')
const { copyPackage, isGreen, isRed, node, program, project } = require('../../support/programs.js')
const { failsWith, pageProgram, relay } = require('./support.js')

test('helpers and matchers, on each DOM', (t) => relay(t, path.join(__dirname, 'cases', 'helpers.js')))

test('a wait that nobody awaits still counts', async (t) => {
  const run = await pageProgram(`test('forgot', () => { waitFor(() => false, 20) })\ntest('next', () => {})`)
  t.deepEqual(run.lines, ['not ok forgot', 'ok next'])
  failsWith(t, run, 'forgot', /gave up after 20 ms/, /test.mjs:1:/)
})

test('the core loads no DOM', async (t) => {
  const run = await program(`
    assert(() => Object.keys(require.cache).filter((file) => /dist.extensions|happy-dom/.test(file))).equals([])
    assert(() => expect(1).toHaveText).equals(undefined)`)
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

test('tapwright/dom/register', async (t) => {
  const run = await pageProgram(
    `class Greeting extends HTMLElement { connectedCallback() { this.attachShadow({ mode: 'open' }).append('Hi') } }
    customElements.define('x-greeting', Greeting)
    const broken = (event) => { document.body.innerHTML = '<button>Go</button>'
      document.querySelector('button').onclick = () => { throw new Error('in a listener') }
      click(document, 'Go') }
    test('globals', () => {
      document.body.innerHTML = '<x-greeting></x-greeting>'
      expect(document.body).toHaveText('Hi')
      document.body.dispatchEvent(new CustomEvent('ours'))
      localStorage.setItem('a', 'b')
      navigate('/next')
      expect([location.pathname, window.localStorage.a, document.readyState]).toEqual(['/next', 'b', 'complete'])
      globalThis.innerWidth = 5
      window.fetch = () => 'mock'
      expect([window.innerWidth, fetch()]).toEqual([5, 'mock'])
      window.setInterval(() => {}, 5)
    })
    test('waits on the document', async () => { setTimeout(() => document.body.append('x')); await waitForRender() })
    test('listener', () => broken())
    test('component', async () => { customElements.define('x-bad', class extends HTMLElement { async connectedCallback() { throw new Error('connecting') } })
      document.body.innerHTML = '<x-bad></x-bad>'; await waitForPromises() })
    test('expected', () => { addEventListener('error', (event) => event.preventDefault(), { once: true }); broken() })`,
    { flags: ['--import', 'tapwright/dom/register'] },
  )
  t.deepEqual(run.lines, [
    'ok globals',
    'ok waits on the document',
    'not ok listener',
    'not ok component',
    'ok expected',
  ])
  failsWith(t, run, 'listener', /in a listener/, /test.mjs:4:/)
  t.equal(run.stderr, '', 'an interval does not keep the run alive')
})
