// The helpers and matchers, on each DOM.
const { inspect } = require('node:util')
const test = require('tape')
const { Window } = require('happy-dom')
const { JSDOM } = require('jsdom')
const undom = require('undom')
const { expect } = require('tapwright')
const dom = require('tapwright/dom')
require('./both/helper-cases.js')

const { check, click, fillIn, findElement, findElements, findInput, format, navigate, uncheck } = dom
const URL = 'http://localhost/'

const DOMS = {
  page: async () => (await dom.openPage('')).window,
  'bare happy-dom': () => new Window({ url: URL }),
  jsdom: () => new JSDOM('', { url: URL }).window,
}

/** Declares a test for each DOM. Its body gets a function that fills the body and returns it. */
function onEach(name, body) {
  for (const [kind, open] of Object.entries(DOMS)) {
    test(`${name} (${kind})`, async (t) => {
      const window = await open()
      await body(t, (html) => Object.assign(window.document.body, { innerHTML: html }), window)
    })
  }
}

function record(target, types, capture = false) {
  const seen = []
  for (const type of types) {
    target.addEventListener(
      type,
      (event) => {
        if (type === 'submit') event.preventDefault()
        seen.push(`${type} ${event.target.id}`.trim())
      },
      capture,
    )
  }
  return seen
}

onEach('findElement', (t, show) => {
  const body = show(`<p id=a>Good\n  morning</p><p id=b>Bye</p><p id=c aria-label="Close"></p>
    <input id=d value="Hello"><div><script>'hidden'</script></div>`)
  const ids = (...args) => findElements(body, ...args).map(({ id }) => id)
  t.equal(findElement(body, 'p').id, 'a', 'gives the first match')
  t.deepEqual(ids('p'), ['a', 'b', 'c'], 'findElements gives all')
  t.deepEqual(ids('p', 'Good morning'), ['a'], 'white space is collapsed')
  t.deepEqual([ids('p', 'Clo'), ids('input', 'Hell'), ids('p', /^bye$/gi)], [['c'], ['d'], ['b']], 'names')
  t.deepEqual(ids('div', 'hidden'), [], 'code is no text')
  t.throws(() => findElement(body, 'p', 'Hi'), /with the text 'Hi', only 'Good morning', 'Bye', 'Close'/)
  t.throws(
    () => findElement(body, 'table'),
    /no element 'table' in:\n<body>\n {2}<p id="a">Good morning<\/p>/,
  )
  t.throws(() => findElement(null, 'p'), /findElement needs a document or an element/)
  t.throws(() => findElement(body, 'p', ' '), /needs a text or a RegExp/)
})

onEach('findInput', (t, show) => {
  const body = show(`<label for=a>Last name</label><input id=a><label>Name <input id=b></label>
    <input id=c aria-label=Search><b id=l>Age</b><input id=d aria-labelledby=l>
    <label>Size <select id=e><option>Name</option></select></label><label>Lost</label>`)
  const ids = ['Last', 'Name', 'Search', 'Age', 'Size'].map((label) => findInput(body, label).id)
  t.deepEqual(ids, ['a', 'b', 'c', 'd', 'e'], 'by every kind of label')
  t.throws(() => findInput(body, 'Lost'), /the label 'Lost' belongs to no field/)
  t.throws(() => findInput(body, 'Email'), /only 'Last name', 'Name', 'Search', 'Age', 'Size'/)
})

onEach('click', (t, show) => {
  const body =
    show(`<button id=all>Save all</button><button disabled>Save</button><button id=one>Save</button>
    <a id=link href="#x">Link</a><i id=role role=button>Role</i><input id=input type=button value=Input>
    <button id=icon><img alt=Bin></button><button disabled>Off</button><button>Offer</button>
    <fieldset disabled><button>Inside</button></fieldset><i role=link aria-disabled=true>Grey</i><p>Plain</p>`)
  const seen = record(body, ['click'])
  for (const text of ['Save', 'all', 'Link', 'Role', 'Input', 'Bin']) click(body, text)
  t.equal(seen.join(), 'click one,click all,click link,click role,click input,click icon', 'the targets')
  for (const text of ['Off', 'Inside', 'Grey']) t.throws(() => click(body, text), /which is disabled/, text)
  t.throws(() => click(body, 'Plain'), /no link or button with the text 'Plain', only 'Save all', 'Save'/)
  t.equal(seen.length, 6, 'a refused click clicks nothing')
})

onEach('forms, in a document and outside one', (t, show, { document }) => {
  const html = '<form id=f><label><input id=c type=checkbox required>Sure</label><button>Send</button></form>'
  for (const root of [show(html), Object.assign(document.createElement('div'), { innerHTML: html })]) {
    const seen = record(root, ['submit', 'change'])
    click(root, 'Send')
    check(root, 'Sure')
    click(root, 'Send')
    t.deepEqual(seen, ['change c', 'submit f'], 'a valid form is submitted, once')
    dom.press(findInput(root, 'Sure'), 'Enter')
    t.deepEqual(seen.slice(2), ['submit f'], 'and so it is by Enter')
  }
})

onEach('fillIn', (t, show) => {
  const body = show(`<label>Name <input id=a></label><label>Note <textarea id=b></textarea></label>
    <label>Size <select id=c><option value=s>Small<option value=l>Large<option disabled>Huge</select></label>
    <select id=d aria-label=Tags multiple><option selected>x<option>y<option>z</select>
    <input aria-label=Off disabled><input aria-label=Fixed readonly><input aria-label=Box type=checkbox>`)
  const seen = record(body, ['input', 'change'])
  fillIn(body, 'Name', 42)
  t.deepEqual(seen, ['input a', 'change a'], 'fires input and change')
  fillIn(body, 'Note', 'a\nb')
  fillIn(body, 'Size', 'Large')
  fillIn(body, 'Tags', ['y', 'z'])
  t.deepEqual(
    ['Name', 'Note', 'Size'].map((label) => findInput(body, label).value),
    ['42', 'a\nb', 'l'],
  )
  t.doesNotThrow(() => expect(findInput(body, 'Tags')).toHaveValue(['y', 'z']), 'chooses several')
  t.throws(() => fillIn(body, 'Size', 'Tiny'), /no option 'Tiny' in 'Size', only 'Small', 'Large'/)
  t.throws(() => fillIn(body, 'Size', 'Huge'), /is disabled/)
  t.throws(() => fillIn(body, 'Off', 'x'), /is disabled/)
  t.throws(() => fillIn(body, 'Fixed', 'x'), /is read-only/)
  t.throws(() => fillIn(body, 'Box', 'x'), /use check or uncheck/)
  t.throws(() => fillIn(body, 'Name'), /needs a text as value/)
})

onEach('check and uncheck', (t, show) => {
  const body = show(`<label><input type=checkbox>Box</label><label><input type=radio name=r checked>A</label>
    <label><input type=radio name=r>B</label><input aria-label=Text>`)
  t.throws(() => uncheck(body, 'Box'), /already unchecked/)
  check(body, 'Box')
  t.throws(() => check(body, 'Box'), /already checked/)
  uncheck(body, 'Box')
  check(body, 'B')
  t.deepEqual(
    ['Box', 'A', 'B'].map((label) => findInput(body, label).checked),
    [false, false, true],
  )
  t.throws(() => uncheck(body, 'B'), /cannot be unchecked/)
  t.throws(() => check(body, 'Text'), /needs a checkbox or a radio button/)
})

const shared = globalThis.helperCases({ ...dom, expect }, (target, ...types) => record(target, types, true))
for (const [name, { html, read, is }] of Object.entries(shared)) {
  onEach(name, (t, show) => {
    const body = show(html)
    t.deepEqual(
      read(body, (id) => body.querySelector(`#${id}`)),
      is,
      name,
    )
  })
}

onEach('wrong uses of the keyboard', (t, show) => {
  const body = show(`<input aria-label=Name><input aria-label=Off disabled><input aria-label=Fixed readonly>
    <select aria-label=Size></select>`)
  const [name, off] = body.children
  for (const key of ['enter', 'Return', '{Enter}', 'Ctrl+a', 'hello', '', 'constructor'])
    t.throws(
      () => dom.press(name, key),
      /press knows no key .* Enter, Escape.* use typeIn/,
      `the key "${key}"`,
    )
  t.throws(() => dom.press(name), /needs a key, such as 'Enter'/)
  t.throws(() => dom.press(null, 'a'), /needs an element or a document/)
  t.throws(() => dom.press(off, 'a'), /which is disabled/)
  t.throws(() => dom.typeIn(body, 'Off', 'a'), /is disabled/)
  t.throws(() => dom.typeIn(body, 'Fixed', 'a'), /is read-only/)
  t.throws(() => dom.typeIn(body, 'Size', 'a'), /takes no typed text: use fillIn/)
  t.throws(() => dom.typeIn(body, 'Name'), /needs a text to type/)
})

onEach('without --strict-checks, a lone hidden button is clicked', (t, show) => {
  const body = show('<button id=a hidden>Go</button>')
  const seen = record(body, ['click'])
  click(body, 'Go')
  t.deepEqual(seen, ['click a'])
})

onEach('toBeVisible and toHaveFocus say why not', (t, show) => {
  const body = show('<div id=box hidden><p>x</p></div><input id=i>')
  const p = findElement(body, 'p')
  t.throws(
    () => expect(p).toBeVisible(),
    /to be visible, but the <div id="box"> around it has the attribute hidden/,
  )
  t.throws(() => expect(p.cloneNode()).toBeVisible(), /but it is not in a document/)
  t.throws(() => expect(p).toHaveFocus(), /to have the focus, but no element has it/)
  body.lastChild.focus()
  t.throws(() => expect(p).toHaveFocus(), /but <input id="i"> has it/)
  for (const name of ['toBeVisible', 'toHaveFocus'])
    t.throws(() => expect(null).not[name](), /needs an element/)
})

onEach('navigate', (t, _, window) => {
  const seen = []
  window.addEventListener('popstate', () => seen.push(window.location.href))
  navigate('/cart?x=1', window)
  t.deepEqual(seen, ['http://localhost/cart?x=1'], 'a router hears of the new path')
  t.throws(() => navigate('/cart'), /navigate needs a window/)
})

onEach('waitForRender', async (t, show) => {
  const body = show('<p>old</p>')
  setTimeout(() => body.firstChild.setAttribute('class', 'new'), 5)
  await dom.waitForRender(body)
  t.equal(body.firstChild.className, 'new', 'resolves after a change')
  t.match(String(await dom.waitForRender(body, 10).catch(String)), /saw no change within 10 ms/)
})

onEach('shadow roots', (t, show, window) => {
  const body = show('<x-card>Ada</x-card>')
  const host = body.firstChild
  host.attachShadow({ mode: 'open' }).innerHTML =
    '<style>b{}</style><b>Hi <slot></slot></b> <label for=n>Name</label><input id=n> <button>Go</button>'
  const seen = record(window.document, ['click'])
  click(body, 'Go')
  fillIn(body, 'Name', 'x')
  t.equal(seen.length, 1, 'a click leaves the shadow root')
  t.equal(findElement(body, 'b', 'Hi Ada').localName, 'b', 'text comes through slots')
  t.doesNotThrow(() => {
    expect(host).toHaveText('Hi Ada Name Go')
    expect(body).toContainElement('button')
    expect(body).toContainElement(findInput(body, 'Name'))
    expect(host).toMatchHtml('<x-card>Ada</x-card>')
  }, 'matchers look inside')
  t.match(format(host), /^<x-card>\n {2}<template shadowrootmode="open">\n/, 'format shows it')
})

onEach('matchers', (t, show) => {
  const body = show(`<p id=p class="a b" hidden> Hi <!-- c --><b>you</b></p><input id=i value=5>
    <input id=c type=checkbox checked><fieldset disabled><legend><input id=l></legend><input id=d></fieldset>`)
  const [p, i, c, l, d] = ['p', 'i', 'c', 'l', 'd'].map((id) => body.querySelector(`#${id}`))
  const cases = [
    ['toHaveText', [p, 'Hi you'], [p, 'Hi']],
    ['toHaveText', [p, /you$/], [p, /^you/]],
    ['toHaveAttribute', [p, 'hidden'], [p, 'title']],
    ['toHaveAttribute', [p, 'id', 'p'], [p, 'id', '']],
    ['toHaveClass', [p, 'b a'], [p, 'a c']],
    ['toHaveValue', [i, '5'], [i, '']],
    ['toHaveValue', [i, 5], [d, 0]],
    ['toBeChecked', [c], [Object.assign(c.cloneNode(), { checked: false })]],
    ['toBeDisabled', [d], [l]],
    ['toContainElement', [p, 'b'], [p, 'input']],
    ['toContainElement', [body, p], [p, p]],
    [
      'toMatchHtml',
      [p, "<p hidden class='a b' id=p>\n Hi <B>you</B>\n</p>"],
      [p, '<p id=p>Hi <b>you</b></p>'],
    ],
    ['toMatchHtml', [body, body.outerHTML], [body, '<body></body>']],
  ]
  for (const [name, [good, ...args], [bad, ...others]] of cases) {
    t.doesNotThrow(() => [expect(good)[name](...args), expect(bad).not[name](...others)], `${name} passes`)
    t.throws(() => expect(bad)[name](...others), /^AssertionError: expected <.*> to /, `${name} fails`)
    t.throws(() => expect(good).not[name](...args), /^AssertionError: expected <.*> not to /, `not ${name}`)
    t.throws(() => expect(null).not[name](...args), /TypeError: .* but got null/, `not ${name} on null`)
  }
  t.throws(() => expect(p).not.toBeChecked(), /needs a checkbox/)
  t.throws(() => expect(p).not.toHaveValue('x'), /needs a form field/)
  t.doesNotThrow(() => expect({ p }).toEqual({ p: expect.toHaveText('Hi you') }), 'a matcher nests')
})

onEach('nodes as values', (t, show) => {
  const body = show('<p a=1 b=2>x</p><p b=2 a=1>x</p><p a=1 b=2>x </p><form><select></select></form>')
  const [one, same, other, form] = body.children
  const foreign = new JSDOM('<p a=1 b=2>x</p>').window.document.querySelector('p')
  t.doesNotThrow(
    () => expect([one, one, form]).toEqual([same, foreign, form.cloneNode(true)]),
    'equal markup',
  )
  t.throws(() => expect(one).toEqual(other), /x<\/p>.*x <\/p>|x <\/p>.*x<\/p>/, 'other markup')
  t.throws(() => expect(one).toEqual(one.outerHTML), /expected/, 'a node is no text')
  t.throws(() => expect({ list: [one] }).toBeNull(), /\{ list: \[ <p a="1" b="2">x<\/p> \] \}/, 'nested')
  t.equal(inspect({ form }), '{ form: <form><select></select></form> }', 'util.inspect')
  t.throws(
    () => expect(body.querySelectorAll('p')).toEqual(body.querySelectorAll('form')),
    /\[<form>/,
    'lists',
  )
  t.throws(() => expect(Object.getPrototypeOf(one)).toBeNull(), /to be null/, 'a prototype is no node')
})

onEach('format', (t, show) => {
  const body = show('<ul id=u class=c>\n <li>a &amp; b</li><li>c <br></li></ul><pre> x\n  y</pre><!--n-->')
  const lines = [
    '<body>',
    '  <ul id="u" class="c">',
    '    <li>a &amp; b</li>',
    '    <li>',
    '      c',
    '      <br>',
  ]
  const rest = ['    </li>', '  </ul>', '  <pre> x\n  y</pre>', '  <!--n-->', '</body>']
  t.equal(format(body), [...lines, ...rest].join('\n'), 'indents')
})

test('format and toMatchHtml on undom', (t) => {
  const document = undom()
  const link = document.body.appendChild(document.createElement('a'))
  link.setAttribute('title', '"x"')
  link.appendChild(document.createTextNode('1 < 2'))
  t.equal(format(document.body), '<body>\n  <a title="&quot;x&quot;">1 &lt; 2</a>\n</body>', 'prints undom')
  t.doesNotThrow(() => expect(link).toMatchHtml(`<a title='"x"'> 1 &lt; 2 <!-- note --></a>`), 'an element')
  t.doesNotThrow(() => expect(document.body).toMatchHtml(`<a title='"x"'>1 &lt; 2</a>`), 'the body')
  t.throws(() => expect(link).toMatchHtml('<a>1 &lt; 2</a>'), /to match/, 'other markup fails')
  t.throws(
    () => findElement(document.body, 'a'),
    /of a full DOM/,
    'the helpers that search say what they need',
  )
  t.throws(() => format(undefined), /format needs a node/)
  t.end()
})

test('waitFor', async (t) => {
  const values = [false, null, 0, '', 'there']
  t.equal(await dom.waitFor(() => values.shift()), 'there', 'retries on false, null, 0 and the empty text')
  let tries = 0
  await dom.waitFor(async () => expect(++tries).toBe(3))
  t.equal(tries, 3, 'retries until nothing is thrown')
  const reason = (...args) => dom.waitFor(...args).then(() => 'resolved', String)
  t.match(await reason(() => expect(1).toBe(2), 20), /AssertionError/, 'rejects with the last error')
  t.match(await reason(() => false, { timeout: 20 }), /gave up after 20 ms: .* still returned false/)
  t.match(await reason(() => new Promise(() => {}), 20), /never settled/)
})

test('waitForPromises', async (t) => {
  let done = false
  const finish = async () => {
    done = await Promise.resolve(true)
  }
  Promise.resolve().then(() => setTimeout(finish))
  await dom.waitForPromises()
  t.ok(done, 'waits for promises and for timers without a delay')
})
