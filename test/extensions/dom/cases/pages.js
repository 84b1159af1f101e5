// What a page does when all goes well.
const path = require('node:path')
const test = require('tape')
const { click, fillIn, openPage, waitFor, waitForPromises } = require('tapwright/dom')
const { project } = require('../../../support/programs.js')

const LOG = '<script>var log = []</script>'
const logOf = (page) => Array.from(page.window.log)
const logged = (page, count) => waitFor(() => page.window.log.length >= count && logOf(page))

test('the order of loading', async (t) => {
  const page = await openPage(`<!DOCTYPE html><html><head>${LOG}
    <script type=module>log.push('module ' + document.readyState)</script>
    <script>
      log.push(document.querySelector('p').textContent + ' ' + document.readyState)
      Promise.resolve().then(() => {}).then(() => log.push('promise'))
      addEventListener('DOMContentLoaded', () => log.push('ready ' + document.readyState))
      addEventListener('load', () => log.push('load ' + document.readyState))
    </script></head><body onload="log.push('onload')"><p>body</p>
    <script type=application/json>not code</script><script nomodule>log.push('old')</script>
    <template><script>log.push('template')</script></template>
    <script id=me type="text/javascript">log.push(document.currentScript.id)</script>`)
  await new Promise((resolve) => setTimeout(resolve, 20))
  const order = 'body loading,promise,me,module interactive,ready interactive,load complete,onload'
  t.equal(logOf(page).join(), order, 'scripts, then each event once')
})

test('top-level names', async (t) => {
  const page = await openPage(`<p id=out></p><script>var a = 1; let b = 2; const out = 3; class K {}
    function sum() { return a + b + out + new K().constructor.name }</script>
    <script>b = 20; var name = 'n'; function close() {}</script><button onclick="result = sum() + b">Go</button>`)
  click(page.document, 'Go')
  t.equal(page.window.result, '24K20', 'are shared between scripts and handlers')
  t.deepEqual(
    [page.window.sum(), page.window.b],
    ['24K', undefined],
    'only var and function are on the window',
  )
})

test("code that happy-dom's parser would lose", async (t) => {
  const script = '<script>var n=0;for(let i=0;i<3;i++){n++}</script>'
  const pages = {
    'a < just before the end tag': script,
    'a script in a table': `<table>${script}<tr><td></table>`,
    'a script in a row': `<table><tr>${script}<td></table>`,
    'a style in an SVG': `<svg><style>a{fill:red}</style><style/><path /></svg>${script}`,
  }
  for (const [name, html] of Object.entries(pages)) {
    const page = await openPage(`${html}<p>after</p>`)
    t.deepEqual([page.window.n, page.document.querySelector('body > p').textContent], [3, 'after'], name)
  }
})

test('handlers', async (t) => {
  const page = await openPage(`${LOG}<script>function remove(node) { log.push('remove ' + node.id) }
    function old() { log.push(event.type) }</script>
    <form onsubmit="log.push(field.value); return false // stay"><input name=field value=v>
    <button id=b onclick="remove(this); old()"><i>Go</i></button></form><a href=/away><b>Away</b></a><div>x</div>
    <script>document.querySelector('div').onclick = function () { log.push(this.localName) }
    document.addEventListener('click', (event) => event.target.closest('a') && event.preventDefault())</script>`)
  for (const name of ['i', 'b', 'div']) page.dispatch('click', page.document.querySelector(name))
  t.deepEqual(logOf(page), ['remove b', 'click', 'v', 'div'], 'have this, event, scopes and return false')
})

test('web components', async (t) => {
  const page = await openPage(`${LOG}<x-tag name=a other=1></x-tag><x-tag name=b></x-tag><script>
    customElements.define('x-tag', class extends HTMLElement {
      static observedAttributes = ['name']
      constructor() {
        super()
        this.attachShadow({ mode: 'open' }).innerHTML = '<button>Go</button>'
        this.shadowRoot.addEventListener('click', ({ target }) => log.push(target.localName))
      }
      attributeChangedCallback(name, old, value) { log.push(old + '>' + value) }
      connectedCallback() { log.push('connected') }
    })
    addEventListener('click', (event) => log.push(event.target.localName, event.composedPath()[0].localName))
    </script>`)
  t.deepEqual(logOf(page), ['null>a', 'connected', 'null>b', 'connected'], 'are upgraded in order')
  page.window.log.length = 0
  click(page.document, 'Go')
  t.deepEqual(logOf(page), ['button', 'x-tag', 'button'], 'hide their inside from outer listeners')
  page.window.log.length = 0
  page.document.body.innerHTML = '<x-tag name=c></x-tag>'
  t.deepEqual(logOf(page), ['null>c', 'connected'], 'hear of each attribute once')
})

test('scripts that are added later', async (t) => {
  const page = await openPage(`${LOG}<script>
    const script = document.createElement('script')
    script.textContent = 'const added = 1; log.push("added")'
    document.head.append(script); document.body.append(script)
    document.body.insertAdjacentHTML('beforeend', '<script>log.push("inner")<\\/script>')
    document.write('<p>written</p>')
    log.push(added)</script><h1>kept</h1><a href="javascript:log.push('a b')">Run</a>`)
  click(page.document, 'Run')
  t.deepEqual(logOf(page), ['added', 1, 'a b'], 'run once, at the top level')
  t.equal(page.document.querySelectorAll('h1, p').length, 2, 'document.write adds to the page')
})

test('scripts: false', async (t) => {
  const html = `<script>window.ran = 1</script><script src=missing.js></script><script type=module>ran = 2</script>
    <body onload="ran = 3"><a onclick="ran = 4" href="javascript:ran = 5">Go</a>
    <iframe srcdoc="<script>parent.ran = 6</script>"></iframe>`
  const page = await openPage(html, { scripts: false })
  click(page.document, 'Go')
  await waitForPromises()
  t.equal(page.window.ran, undefined, 'runs none')
})

test('originalDocument and reset', async (t) => {
  const page =
    await openPage(`<p id=p>0</p><script>const p = document.getElementById('p'); let n = 0; alert('hi')
    document.addEventListener('bump', () => { p.textContent = ++n }); p.className = 'ready'</script>`)
  page.dispatch('bump')
  page.dispatch('bump')
  page.stubConfirm(true)
  t.equal(page.originalDocument.getElementById('p').outerHTML, '<p id="p">0</p>', 'the original is untouched')
  const resetting = page.reset()
  page.dispatch('bump')
  t.equal(
    page.document.querySelector('p').outerHTML,
    '<p id="p" class="ready">1</p>',
    'a reset is over at once',
  )
  t.deepEqual([page.alerts, page.window.confirm()], [['hi'], false], 'and starts the dialogs afresh')
  await resetting
  await page.close()
  await page.close()
  t.throws(() => page.dispatch('bump'), /after page.close/)
})

test('dialogs', async (t) => {
  const { window, ...page } = await openPage('')
  page.stubConfirm(true)
  page.stubConfirm(false)
  page.stubPrompt('')
  const answers = window.eval(
    'alert(1), [confirm("a"), confirm("b"), confirm("c"), prompt("d"), prompt("e")]',
  )
  t.deepEqual([...answers], [true, false, false, '', null], 'answers come in order, and then a cancel')
  t.deepEqual([page.alerts, page.confirms, page.prompts], [['1'], ['a', 'b', 'c'], ['d', 'e']], 'messages')
  t.throws(() => page.stubConfirm('yes'), /needs true or false/)
})

test('timers', async (t) => {
  const page = await openPage(`${LOG}<script>clearTimeout(setTimeout(() => log.push('no')))
    const id = setInterval((x) => log.push(x) > 1 && (clearInterval(id), setTimeout("log.push(typeof id)")), 1, 'tick')
    </script>`)
  t.deepEqual(await logged(page, 3), ['tick', 'tick', 'number'], 'run, repeat and can be cleared')
  let runs = 0
  page.window.setInterval(() => runs++, 10)
  await page.close()
  const atClose = runs
  await new Promise((resolve) => setTimeout(resolve, 30))
  t.ok(atClose > 0, 'a timer that is about to run does so before the page closes')
  t.equal(runs, atClose, 'a closed page runs no timer')
})

test('a page from a file', async (t) => {
  const folder = project({
    'site/my page.html': `<link rel=stylesheet href="a b.css?v=1"><link rel=stylesheet href="https://cdn.invalid/x.css">
      ${LOG}<script defer src=late.js></script><script type=importmap>{"imports":{"lib":"./m/lib.js"}}</script>
      <script type=module src=m/main.js></script><script src=../up.js></script><script src=/root.js></script>
      <script src="data:,log.push('data')"></script><p>x</p>`,
    'site/a b.css': 'p { color: red }',
    'site/late.js': 'log.push("late"); import("./m/lib.js").then((m) => log.push("import " + m.word))',
    'site/m/main.js': 'import { word } from "lib"\nlog.push(word)',
    'site/m/lib.js': 'export const word = "module"',
    'site/root.js': 'log.push(shared)',
    'up.js': 'const shared = "root"; log.push(getComputedStyle(document.querySelector("p")).color)',
  })
  const page = await openPage({ file: path.join(folder, 'site', 'my page.html') })
  const log = await logged(page, 6)
  t.deepEqual(log.slice(0, 4), ['red', 'root', 'data', 'late'], 'loads styles and scripts')
  t.deepEqual(log.slice(4).sort(), ['import module', 'module'], 'and modules')
})

test('modules', async (t) => {
  const folder = project({
    'a.html': `${LOG}<link rel=modulepreload href=all.js><script type=module>
      import one, * as all from './all.js'
      import { count, bump, even, renamed as r, inner, rest } from './all.js'
      import data from './data.json' with { type: 'json' }
      bump()
      log.push(one(), count, even(4), r, inner.default, rest.c, data.x, this, import.meta.url.slice(-6))
      log.push(Object.keys(all).sort().join(), (await import('./count.js')).count)</script>
      <script type=module>await new Promise(() => {})</script>`,
    'all.js': `export * from './count.js'; export { even } from './even.js'; export * as inner from './count.js'
      export const { a: [renamed], ...rest } = { a: ['r'], c: 'c' }
      export default function () { return 'one' }
      (() => {})()`,
    'count.js': `await new Promise((resolve) => setTimeout(resolve))
      export let count = 0, unused\nexport function bump() { count++ }\nexport\ndefault ('inner')`,
    'even.js': "import { odd } from './odd.js'; export function even(n) { return n === 0 || odd(n - 1) }",
    'odd.js': "import { even } from './even.js'; even(0); export const odd = (n) => n !== 0 && even(n - 1)",
    'data.json': '{ "x": 5 }',
  })
  const log = await logged(await openPage({ file: path.join(folder, 'a.html') }), 11)
  const names = 'bump,count,default,even,inner,renamed,rest,unused'
  t.deepEqual(
    log,
    ['one', 1, true, 'r', 'inner', 'c', 5, undefined, 'a.html', names, 1],
    'behave as in a browser',
  )
})

test('the fetch option', async (t) => {
  const asked = []
  const fixed = new Response('same')
  const fetch = async (request) => {
    const { pathname } = new URL(request.url)
    asked.push([request.method, request.url, request.headers.get('x-a'), await request.text()])
    if (pathname === '/moved') return Response.redirect('https://shop.test/json')
    if (pathname === '/down') return Response.error()
    if (pathname === '/slow') return new Promise(() => {})
    if (pathname === '/lib.js') return new Response('const lib = "lib"')
    if (pathname === '/frame') return new Response('<p>framed</p>')
    return pathname === '/json' ? Response.json({ a: 1 }, { status: 201 }) : fixed
  }
  const html = '<script src=lib.js></script><script>var seen = lib</script><iframe src=/frame></iframe>'
  const { window, document } = await openPage(html, { url: 'https://shop.test/', fetch })
  t.equal(window.seen, 'lib', 'answers a script, in order')
  const reply = await window.fetch('/json', { method: 'POST', headers: { 'X-A': 'b' }, body: 'hello' })
  t.deepEqual(asked.at(-1), ['POST', 'https://shop.test/json', 'b', 'hello'], 'gets the whole request')
  t.deepEqual([reply.status, (await reply.json()).a], [201, 1], 'the page gets the reply')
  t.equal((await window.fetch('/moved')).url, 'https://shop.test/json', 'redirects are followed')
  t.match(await window.fetch('/down').catch(String), /TypeError: Failed to fetch/, 'Response.error()')
  const control = new window.AbortController()
  const slow = window.fetch('/slow', { signal: control.signal }).catch(({ name }) => name)
  control.abort()
  t.equal(await slow, 'AbortError', 'a request can be aborted')
  await window.fetch('/other')
  const xhr = new window.XMLHttpRequest()
  xhr.open('GET', '/other')
  xhr.send()
  t.equal(await waitFor(() => xhr.readyState === 4 && xhr.responseText), 'same', 'XHR, and a shared response')
  const framed = () => document.querySelector('iframe').contentDocument.querySelector('p')
  t.equal((await waitFor(framed)).textContent, 'framed', 'a frame')
})

test('a synchronous request', async (t) => {
  const sent = []
  const fetch = (request) => {
    sent.push(request.text())
    return request.url.endsWith('json') ? Response.json([1]) : new Response('é', { status: 404 })
  }
  const page = await openPage(
    `${LOG}<script>for (const url of ['json', 'text']) { const xhr = new XMLHttpRequest()
      xhr.open('POST', url, false); xhr.send(url); log.push(xhr.status + xhr.responseText) }</script>`,
    { fetch },
  )
  t.deepEqual(logOf(page), ['200[1]', '404é'], 'is answered by the fetch option')
  t.deepEqual(await Promise.all(sent), ['json', 'text'], 'which gets the body')
})

test('navigation', async (t) => {
  const fetch = async (request) =>
    new Response(
      `<title>${request.method} ${await request.text()}</title><script>var kept = localStorage.a</script>`,
    )
  const page = await openPage(
    `<a href="#">Top</a><a href="#part">Part</a><a href="mailto:a@b.test">Mail</a><script>localStorage.a = 'b'</script>
    <form method=post action=/next><input aria-label=Q name=q><button>Send</button></form>`,
    { fetch },
  )
  for (const text of ['Top', 'Part', 'Mail']) click(page.document, text)
  t.equal(page.window.location.href, 'http://localhost/#part', 'a fragment stays on the page')
  page.window.history.back()
  t.equal(page.window.location.href, 'http://localhost/', 'and so does the way back')
  fillIn(page.document, 'Q', 'a b')
  click(page.document, 'Send')
  t.equal(await waitFor(() => page.document.title), 'POST q=a+b', 'an answered form loads the answer')
  t.deepEqual([page.window.location.pathname, page.window.kept], ['/next', 'b'], 'with the same storage')
})

test('wrong arguments', async (t) => {
  const cases = [
    [[], /needs HTML or \{ file \}/],
    [['index.html'], /write openPage\(\{ file: "index.html" \}\)/],
    [['', { script: false }], /no option "script"/],
    [['', { url: '/path' }], /needs a whole URL/],
    [['', { fetch: {} }], /needs a function/],
    [[{ file: 'missing.html' }], /missing.html: no such file/],
    [['<p>\n<script>lost()'], /inline page:2: <script> is never closed/],
    [['\n\n<!-- lost'], /inline page:3: a comment is never closed/],
    [['<p title="lost>\n<p>'], /inline page:1: a tag is never closed/],
  ]
  for (const [args, message] of cases) t.match(await openPage(...args).then(() => '', String), message)
})

test('encodings', async (t) => {
  const html = (meta = '') =>
    `${meta}\r\n<title>é€</title><script src=a.js></script><script>var b = \`\r\n\`</script>`
  const script = 'var a = "é€"'
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
  const legacy = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1')
  const forms = {
    'a byte-order mark': [`\ufeff${html()}`, `\ufeff${script}`],
    'UTF-16LE': [utf16(html('<meta charset=utf-8>')), utf16(script)],
    'UTF-16BE': [utf16(html()).swap16(), script],
    'meta charset': [legacy(html('<meta charset="windows-1252">')), legacy(script)],
    'http-equiv': [
      legacy(html('<meta http-equiv=Content-Type content="text/html; charset=ISO-8859-1">')),
      script,
    ],
    'a charset in a comment': [html('<!-- <meta charset=koi8-r> -->'), script],
  }
  for (const [name, [page, code]] of Object.entries(forms)) {
    const { document, window } = await openPage({
      file: `${project({ 'a.html': page, 'a.js': code })}/a.html`,
    })
    t.deepEqual([document.title, window.a, window.b], ['é€', 'é€', '\n'], name)
  }
  const undeclared = openPage({ file: `${project({ 'a.html': legacy(html()) })}/a.html` })
  t.match(await undeclared.catch(String), /a.html:2: this is not valid UTF-8/)
})

test('what is assigned to a text property becomes text', async (t) => {
  const { document } = await openPage('')
  const assign = (html, name, value) => {
    document.body.innerHTML = html
    return Object.assign(document.body.firstChild, { [name]: value })[name]
  }
  const properties = {
    '<p>a</p>': ['textContent', 'innerText', 'innerHTML'],
    '<textarea>a</textarea>': ['value', 'defaultValue'],
    '<select><option>a<option>0</select>': ['value'],
    '<option>a</option>': ['text'],
    '<output>a</output>': ['value'],
    '<a>a</a>': ['text'],
    a: ['data', 'nodeValue', 'textContent'],
  }
  for (const [html, names] of Object.entries(properties))
    for (const name of names) t.equal(assign(html, name, 0), '0', `${name} of ${html}`)
  for (const name of ['textContent', 'innerText', 'innerHTML'])
    t.equal(assign('<p>a</p>', name, null), '', `null empties ${name}`)
  for (const html of ['<input value=a>', '<textarea>a</textarea>'])
    t.equal(assign(html, 'value', null), '', `null empties ${html}`)
  t.equal(assign('<p>a</p>', 'innerHTML', undefined), 'undefined')
  document.title = 0
  document.body.replaceChildren()
  document.body.insertAdjacentText('beforeend', 0)
  t.deepEqual([document.title, document.body.textContent], ['0', '0'])
})

test('the handlers of XMLHttpRequest and FileReader', async (t) => {
  const page = await openPage(
    `${LOG}<script>const request = new XMLHttpRequest(), reader = new FileReader()
    request.onreadystatechange = function () {
      log.push(this.readyState + this.responseText)
      if (this.readyState === this.DONE) reader.readAsText(new Blob(['read']))
    }
    reader.onload = function () { log.push(this.result) }
    request.open('GET', '/a'); request.send(); log.push('sent ' + request.readyState)</script>`,
    { fetch: () => new Response('a') },
  )
  t.deepEqual(await logged(page, 6), ['1', 'sent 1', '2', '3a', '4a', 'read'])
})

test('small things that pages count on', async (t) => {
  const { window } = await openPage(
    `<title>a<b></title><noscript><iframe src=/frame></iframe></noscript><img><ul><li>a<li>b<li>c</ul>
    <form name=login><textarea name=note>\n<b>x</b>&amp;</textarea><select name=pick><option>a</select></form>`,
    { fetch: ({ url }) => (url.endsWith('/list') ? Response.json([]) : undefined) },
  )
  const facts = {
    'document.title': 'a<b>',
    'document.querySelector("iframe")': null,
    'document.images.length': 1,
    'document.login.note.value': '<b>x</b>&',
    'login.pick.add(new Option("B", 2, false, true)), login.pick.value + login.pick.textContent': '2aB',
    'new Option() instanceof HTMLOptionElement': true,
    '[document, document.body].map((node) => node instanceof Document).join()': 'true,false',
    'fetch("/list").then((reply) => reply.json()).then((list) => list instanceof Array)': true,
    // The list is live, so a browser too skips every other node.
    'var ul = document.querySelector("ul"); ul.childNodes.forEach((node) => node.remove()); ul.textContent':
      'b',
  }
  for (const [code, value] of Object.entries(facts)) t.equal(await window.eval(code), value, code)
})

test('happyDOM.waitUntilComplete', async (t) => {
  const page = await openPage(
    `${LOG}<script>setInterval(() => {}, 5)
    setTimeout(async () => { const text = await (await fetch('/a')).text(); setTimeout(() => log.push(text), 30) }, 30)</script>`,
    { fetch: () => new Promise((resolve) => setTimeout(resolve, 30, new Response('done'))) },
  )
  await page.window.happyDOM.waitUntilComplete()
  t.deepEqual(logOf(page), ['done'], 'waits for timeouts and requests, and not for an interval to end')
  await page.close()
})

test("a window of the user's own", async (t) => {
  await openPage('')
  const { document } = new (require('happy-dom').Window)()
  document.body.innerHTML = '<div></div>'
  document.body.firstChild.focus()
  t.equal(document.activeElement.localName, 'div', 'behaves as happy-dom has it')
})
