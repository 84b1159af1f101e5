const http = require('node:http')
const path = require('node:path')
const test = require('tape')
const { bin, exec } = require('../../../support/programs.js')
const { failsWith, failuresOf, pageProgram, relay } = require('../../../extensions/dom/support.js')

test('pages, and the helpers and matchers on each DOM', (t) =>
  relay(
    t,
    ['pages.js', 'settings.js', 'helpers.js'].map((name) =>
      path.join(__dirname, '../../../extensions/dom/cases', name),
    ),
  ))

test('an error in a page fails the running test, at the line of the page', async (t) => {
  const pages = {
    script: ['<script>\nboom()</script>', /boom is not defined/, ':3:1'],
    syntax: ['<script>\nlet = = 1</script>', /SyntaxError/, ':3:7'],
    redeclared: ['<script>let a</script>\n<script>let a</script>', /already been declared/, ':3:'],
    text: ['\n<script>throw "text"</script>', /'text' was thrown/, ':3:'],
    nothing: ['\n<script>throw null</script>', /null was thrown/, ':3:'],
    listener: ['<script>onclick = () => {\nboom() }</script>', /boom/, ':3:1'],
    'module syntax': ['<script type=module>\nexport { a b }</script>', /SyntaxError/, ':3:12'],
    'no export': [
      '<script type=module>\nimport { c } from "./ok.js"</script>',
      /not provide an export named 'c'/,
      ':3:',
    ],
    bare: ['<script type=module>\nimport "lit"</script>', /cannot import "lit"/, ':3:'],
    attribute: ['<div\n  onclick="boom()">', /boom/, ':3:12'],
    'attribute syntax': ['<div\n  onclick="a b">', /SyntaxError/, ':3:'],
    timer: ['<script>setTimeout(() => {\nboom() })</script>', /boom/, ':3:1'],
    interval: [
      '<script>let n = 0, id = setInterval(() => { ++n > 2 && clearInterval(id)\nboom() })</script>',
      /boom/,
      ':3:1',
    ],
    observer: [
      '<script>new MutationObserver(() => {\nboom() }).observe(document, { subtree: true, childList: true }); document.body.append("x")</script>',
      /boom/,
      ':3:1',
    ],
    element: [
      '<a-b></a-b><script>customElements.define("a-b", class extends HTMLElement { connectedCallback() {\nboom() } })</script>',
      /boom/,
      ':3:1',
    ],
    handled: ['<script>onerror = () => true\nboom()</script>', /boom/, ':3:1'],
    dom: ['<script>\ndocument.querySelector("::")</script>', /not a valid selector/, ':3:'],
    module: ['<script type=module>import "./ok.js"\nboom()</script>', /boom/, ':3:'],
    missing: ['\n<script src=gone.js></script>', /gone.js: no such file/, ':3:'],
    'missing module': ['\n<script type=module>import "./gone.js"</script>', /gone.js: no such file/, ':3:'],
  }
  const files = {
    'ok.js': 'export let a, b',
    'bad.js': '\n\nboom()',
    'bad.mjs': "import {} from './ok.js'\nimport { a,\n b } from './ok.js'\nboom()",
  }
  const outer = {
    file: ['<script src=bad.js></script>', /bad.js:3:1/],
    'module file': ['<script type=module src=bad.mjs></script>', /bad.mjs:4:/],
  }
  for (const [name, [html]] of Object.entries({ ...pages, ...outer }))
    files[`${name}.html`] = `<p>\n${html}<b>x</b>`
  const run = await pageProgram(
    `test.each(${JSON.stringify(Object.keys({ ...pages, ...outer }))})('%s', async (name) => {
      const page = await openPage({ file: name + '.html' })
      page.dispatch('click', page.document.querySelector('b'))
      for (let turn = 0; turn < 4; turn++) await waitForPromises()
    })
    test('inline', () => openPage('\\n<script>boom()</script><script>alert("later")</script>').then((page) => console.log(page.alerts[0])))
    test('promise', async () => { await openPage('<script>(async () => {\\nboom() })()</script>'); await waitForPromises() })
    test('clean', () => {})`,
    { files },
  )
  for (const [name, [, message, at]] of Object.entries(pages))
    failsWith(t, run, name, message, new RegExp(`${name}.html${at}`))
  for (const [name, [, at]] of Object.entries(outer)) failsWith(t, run, name, /boom/, at)
  t.match(failuresOf(run, 'promise')[0].actual, /boom is not defined\n.*inline page:2:1/, 'a rejection')
  failsWith(t, run, 'inline', /boom/, /inline page:2:9/)
  t.deepEqual([run.logs, run.lines.at(-1), run.whole], [['later'], 'ok clean', true], 'the rest goes on')
  const screen = await exec(process.execPath, [bin('tap-difflet')], { input: run.stdout })
  t.match(screen.stdout, /attribute\.html:3:12/, 'tap-difflet shows the line')
})

test('a page reaches no network', async (t) => {
  let connections = 0
  const server = http.createServer((_, response) => response.end()).on('connection', () => connections++)
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  t.teardown(() => server.close())
  const host = `127.0.0.1:${server.address().port}`
  const script = (code) => `<script>${code}</script>`
  const xhr = (async) => script(`const x = new XMLHttpRequest(); x.open('GET', 'URL', ${async}); x.send()`)
  const refused = {
    fetch: script(`fetch('URL')`),
    caught: script(`fetch('URL').catch(() => {})`),
    xhr: xhr(true),
    sync: xhr(false),
    beacon: script(`navigator.sendBeacon('URL', 'x')`),
    socket: script(`new WebSocket('URL'.replace('http', 'ws'))`),
    script: '<script src=URL></script>',
    added: script(`document.head.append(Object.assign(document.createElement('script'), { src: 'URL' }))`),
    changed: script(`document.head.appendChild(document.createElement('script')).src = 'URL'`),
    module: '<script type=module>import "URL"</script>',
    import: script(`import('URL')`),
    frame: '<iframe src=URL></iframe>',
    framed: `<iframe srcdoc="${script(`new WebSocket('URL'.replace('http', 'ws'))`)}"></iframe>`,
    location: script(`location.href = 'URL'`),
    link: `<a href=URL></a>${script(`document.querySelector('a').click()`)}`,
    form: `<form method=post action=URL></form>${script('document.forms[0].submit()')}`,
    popup: script(`open('URL')`),
  }
  const ignored = { style: '<link rel=stylesheet href=URL>', image: '<img src=URL>' }
  const rows = Object.entries({ ...refused, ...ignored }).map(([name, html]) => [
    name,
    html.replace('URL', `http://${host}/${name}`),
  ])
  const run = await pageProgram(`const origin = 'http://${host}/'
    for (const [name, html] of ${JSON.stringify(rows)}) test(name, async () => {
      const page = await openPage(html, { url: origin })
      page.originalDocument
      await waitForPromises()
    })
    const using = (fetch) => async () => { (await openPage('', { url: origin, fetch })).window.fetch('x').catch(() => {}); await waitForPromises() }
    test('unanswered', using(async () => undefined))
    test('thrown', using(() => expect(1).toBe(2)))
    test('no response', using(() => 'text'))
    test('not at once', () => openPage(${JSON.stringify(xhr(false))}, { url: origin, fetch: async () => new Response() }))`)
  for (const name of Object.keys(refused))
    failsWith(t, run, name, new RegExp(`://${host}/${name} was refused`))
  for (const name of Object.keys(ignored))
    t.ok(run.lines.includes(`ok ${name}`), `a page does without a ${name}`)
  t.match(failuresOf(run, 'fetch')[0].at, /inline page:1:9/, 'a refusal has the line that asked')
  failsWith(t, run, 'unanswered', /\/x was refused/)
  failsWith(t, run, 'thrown', /expected/)
  failsWith(t, run, 'no response', /must return a Response, but gave 'text'/)
  failsWith(t, run, 'not at once', /a synchronous request needs a new Response/)
  t.equal(connections, 0, 'the server saw nothing')
})
