const test = require('tape')
const { isGreen, program } = require('../../support/programs.js')
const { failsWith, pageProgram } = require('./support.js')

test('a wait that nobody awaits still counts', async (t) => {
  const run = await pageProgram(`test('forgot', () => { waitFor(() => false, 20) })\ntest('next', () => {})`)
  t.deepEqual(run.lines, ['not ok forgot', 'ok next'])
  failsWith(t, run, 'forgot', /gave up after 20 ms/, /test.mjs:1:/)
})

test('the core loads no DOM', async (t) => {
  const run = await program(`
    assert(() => Object.keys(require.cache).filter((file) => /dist.extensions|happy-dom/.test(file))).equals([])
    assert(() => expect.toHaveText).equals(undefined)`)
  isGreen(t, run)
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
    test('expected', () => { addEventListener('error', (event) => event.preventDefault(), { once: true }); broken() })
    test('a check that the app handles', () => {
      window.onerror = () => true
      document.body.addEventListener('ping', () => expect(1).toBe(2))
      document.body.dispatchEvent(new Event('ping'))
    })
    test('an error that the app handles', () => broken())
    test('an error that the app stops', () => { addEventListener('error', (event) => event.stopImmediatePropagation(), true); broken() })`,
    { flags: ['--import', 'tapwright/dom/register'] },
  )
  t.deepEqual(run.lines, [
    'ok globals',
    'ok waits on the document',
    'not ok listener',
    'not ok component',
    'ok expected',
    'not ok a check that the app handles',
    'ok an error that the app handles',
    'not ok an error that the app stops',
  ])
  failsWith(t, run, 'listener', /in a listener/, /test.mjs:4:/)
  t.equal(run.stderr, '', 'an interval does not keep the run alive')
})

test("a project's own toBeVisible stays", async (t) => {
  const run = await program(`expect.extend({ toBeVisible: (value) => ({ pass: value === 'mine' }) })
    require('tapwright/dom')
    test('own', () => expect('mine').toBeVisible())`)
  isGreen(t, run)
})
