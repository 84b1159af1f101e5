// What a browser does and bare happy-dom does not. Each case has a page, a function that runs in it, and what that
// gives. `mends` names the members of happy-dom's classes that the emulator replaces or adds for it.
const cases = []

/** Adds a case. `read` is run from its source, so it sees only the page's globals, `given`, and these helpers. */
function mend(name, mends, { html = '', given, read, is }) {
  // A bundler may wrap inner functions in `__name`.
  const helpers = `const __name = (fn) => fn, thrownBy = ${thrownBy}, idsOf = ${idsOf}`
  const source = String(read).replace(/^(async )?read\(/, '$1function (')
  const code = `(async () => { ${helpers}; return JSON.stringify(await (${source})(${JSON.stringify(given)})) })()`
  cases.push({ name, mends, html: `<!DOCTYPE html><body>${html}</body>`, code, is })
}

function thrownBy(fn) {
  try {
    fn()
    return 'nothing'
  } catch (error) {
    return error.name
  }
}

function idsOf(elements) {
  return Array.from(elements, ({ id }) => id).join(' ')
}

// Parsing

mend('"<3" and "-->" are text', ['HTMLParser.parse'], {
  html: '<p id=a></p>',
  read() {
    a.innerHTML = 'I <3 you --> <b id=b>so</b>'
    return [a.textContent, idsOf(a.children)]
  },
  is: ['I <3 you --> so', 'b'],
})
mend('a value without quotes may hold "="', ['HTMLParser.parseEndOfStartTag'], {
  html: '<a id=a href=/find?q=1></a>',
  read: () => a.getAttribute('href'),
  is: '/find?q=1',
})
mend('"<!-->" is an empty comment', ['HTMLParser.parseComment'], {
  html: '<p id=a><!-->b</p>',
  read: () => Array.from(a.childNodes, ({ data }) => data),
  is: ['', 'b'],
})
mend('a textarea holds text', [], {
  html: '<textarea id=a><b>1</b></textarea>',
  read: () => a.value,
  is: '<b>1</b>',
})
mend('a script ends at its end tag', [], {
  html: '<script>let i = 0, n = 1; i<n;n++</script><p id=a></p>',
  read: () => idsOf(document.querySelectorAll('p')),
  is: 'a',
})
mend('a component takes over its declared shadow root', ['Element.attachShadow'], {
  html: '<div id=a><template shadowrootmode=open>b</template></div>',
  read: () => [a.shadowRoot.textContent, a.attachShadow({ mode: 'open' }).textContent],
  is: ['b', ''],
})
mend('setHTMLUnsafe declares shadow roots', ['Element.setHTMLUnsafe', 'ShadowRoot.setHTMLUnsafe'], {
  html: '<div id=a></div><div id=b></div>',
  read: () =>
    [a, b.attachShadow({ mode: 'open' })].map((parent) => {
      parent.setHTMLUnsafe('<p><template shadowrootmode=open>c</template></p>')
      return parent.firstChild.shadowRoot.textContent
    }),
  is: ['c', 'c'],
})

// Scripts

mend('the declarations of a script are global', [], {
  html: '<script>function one() { return 1 } let two = 2</script>',
  read: () => [window.one(), two],
  is: [1, 2],
})
mend('so are those of a script that is added', ['HTMLScriptElement.connectedToDocument'], {
  read() {
    document.body.append(Object.assign(document.createElement('script'), { text: 'var one = 1' }))
    return window.one
  },
  is: 1,
})
mend('a script runs only once', ['HTMLScriptElement.onSetAttribute'], {
  html: '<script id=a>window.ran = 1</script>',
  async read() {
    a.src = 'data:text/javascript,window.ran=2'
    await new Promise((resolve) => setTimeout(resolve, 30))
    return window.ran
  },
  is: 1,
})
mend('a handler in an attribute sees its element', ['ElementEventAttributeUtility.getEventListener'], {
  html: '<p id=a title=hello onclick="window.said = title"></p>',
  read() {
    a.onclick.call(a)
    return window.said
  },
  is: 'hello',
})
mend('but not its methods such as remove', ['Element.Symbol.unscopables', 'Document.Symbol.unscopables'], {
  html: '<script>function append() { window.said = "own" }</script><p id=a onclick="append()"></p>',
  read() {
    a.click()
    return window.said
  },
  is: 'own',
})
mend('the id of a timer is a number', [], { read: () => typeof setTimeout(() => {}), is: 'number' })
mend("the body's onresize is the window's", [], {
  html: '</body><body onresize="window.said = 1">',
  read: () => typeof window.onresize,
  is: 'function',
})

// Globals

mend('Option makes an option', [], {
  read: () => new Option('a', 'b').outerHTML,
  is: '<option value="b">a</option>',
})
mend('the document is a Document', [], { read: () => document instanceof Document, is: true })
mend('there is no Buffer', [], { read: () => typeof Buffer, is: 'undefined' })
mend('there is a structuredClone', [], { read: () => structuredClone([1]), is: [1] })
mend('there is a reportError', [], { read: () => typeof reportError, is: 'function' })
mend('scrollY can be assigned', [], {
  read() {
    window.scrollY = 5
    return window.scrollY
  },
  is: 5,
})
mend('a form is known by its name', [], {
  html: '<form id=a name=login></form>',
  read: () => idsOf([document.login, login]),
  is: 'a a',
})

// Nodes

mend('document.images', ['Document.images'], {
  html: '<img id=a>',
  read: () => idsOf(document.images),
  is: 'a',
})
mend('a bad tag name is refused', ['Document.createElement'], {
  read: () => thrownBy(() => document.createElement('<p>')),
  is: 'InvalidCharacterError',
})
for (const method of ['add', 'remove']) {
  mend(`classList.${method} refuses a space`, [`DOMTokenList.${method}`], {
    given: method,
    read: (method) => thrownBy(() => document.body.classList[method]('a b')),
    is: 'InvalidCharacterError',
  })
}
mend('forEach stops at the end of a list that shrinks', ['NodeList.forEach'], {
  html: '<p id=a><b></b><i></i></p>',
  read() {
    a.childNodes.forEach((node) => void node.remove())
    return a.innerHTML
  },
  is: '<i></i>',
})
mend('insertAdjacentText takes any value', ['Element.insertAdjacentText'], {
  html: '<p id=a></p>',
  read() {
    a.insertAdjacentText('beforeend', 0)
    return a.textContent
  },
  is: '0',
})

/** For each text property: the element or the code that makes its node, and what `null` and `undefined` become. */
const TEXT_PROPERTIES = {
  'Attr.value': ['document.createAttribute("a")', 'null', 'undefined'],
  'CharacterData.data': ['new Comment()', '', 'undefined'],
  'CharacterData.textContent': ['new Comment()', '', ''],
  'Document.title': ['document', 'null', 'undefined'],
  'DocumentFragment.textContent': ['new DocumentFragment()', '', ''],
  'Element.innerHTML': ['p', '', 'undefined'],
  'Element.textContent': ['p', '', ''],
  'HTMLAnchorElement.text': ['a', 'null', 'undefined'],
  'HTMLElement.innerText': ['p', '', 'undefined'],
  'HTMLOptionElement.text': ['option', 'null', 'undefined'],
  'HTMLOutputElement.defaultValue': ['output', 'null', 'undefined'],
  'HTMLOutputElement.value': ['output', 'null', 'undefined'],
  'HTMLScriptElement.text': ['script', 'null', 'undefined'],
  'HTMLTemplateElement.innerHTML': ['template', '', 'undefined'],
  'HTMLTextAreaElement.defaultValue': ['textarea', 'null', 'undefined'],
  'HTMLTextAreaElement.value': ['textarea', '', 'undefined'],
  'HTMLTitleElement.innerHTML': ['title', '', 'undefined'],
  'HTMLTitleElement.text': ['title', 'null', 'undefined'],
  'ShadowRoot.innerHTML': ['document.createElement("p").attachShadow({ mode: "open" })', '', 'undefined'],
}
for (const [member, [maker, ...empty]] of Object.entries(TEXT_PROPERTIES)) {
  const code = /^document|^new/.test(maker) ? maker : `document.createElement('${maker}')`
  mend(`${member} makes text of any value`, [member], {
    given: [code, member.split('.')[1]],
    read: ([code, property]) =>
      [0, ['a'], null, undefined].map(
        (value) => Object.assign(Function(`return ${code}`)(), { [property]: value })[property],
      ),
    is: ['0', 'a', ...empty],
  })
}
mend('outerText makes text of any value', ['HTMLElement.outerText'], {
  html: '<p id=a><b id=b></b></p>',
  read() {
    b.outerText = 5
    return a.innerHTML
  },
  is: '5',
})

// Tables

const TABLES = `<table id=outer><tfoot><tr id=foot></tr></tfoot><tbody id=body><tr id=row>
  <td id=first><table><tbody><tr><td></td></tr></tbody></table></td><td id=second></td></tr><tr id=last></tr></tbody></table>`
for (const [member, code, is] of [
  ['HTMLTableElement.rows', 'idsOf(outer.rows)', 'row last foot'],
  ['HTMLTableElement.tBodies', 'idsOf(outer.tBodies)', 'body'],
  ['HTMLTableSectionElement.rows', 'idsOf(body.rows)', 'row last'],
  ['HTMLTableRowElement.cells', 'idsOf(row.cells)', 'first second'],
  ['HTMLTableRowElement.rowIndex', 'last.rowIndex', 1],
  ['HTMLTableRowElement.sectionRowIndex', 'last.sectionRowIndex', 1],
  ['HTMLTableCellElement.cellIndex', 'second.cellIndex', 1],
]) {
  mend(`${code} leaves out an inner table`, [member], { html: TABLES, read: `() => ${code}`, is })
}
mend('markup can add rows and cells', ['Element.insertAdjacentHTML', 'Element.outerHTML'], {
  html: '<table><tbody id=a><tr><td id=b></td></tr></tbody></table>',
  read() {
    a.insertAdjacentHTML('beforeend', '<tr id=c></tr>')
    b.outerHTML = '<th id=d></th>'
    return idsOf(a.querySelectorAll('[id]'))
  },
  is: 'd c',
})

// Components

mend('an upgraded element hears of its attributes, in order', ['HTMLElement.onCustomElementConnected'], {
  html: '<x-a title=1></x-a><x-a title=2></x-a>',
  read() {
    const seen = []
    class Watching extends HTMLElement {
      static get observedAttributes() {
        return ['title']
      }
      attributeChangedCallback(_name, _old, value) {
        seen.push(value)
      }
    }
    customElements.define('x-a', Watching)
    return seen
  },
  is: ['1', '2'],
})
mend('an upgraded element keeps its global', ['HTMLElement.addIdentifierToWindow'], {
  html: '<x-a id=a></x-a>',
  read() {
    customElements.define('x-a', class extends HTMLElement {})
    return a.localName
  },
  is: 'x-a',
})
mend('outside a shadow root, the target is its host', ['Event.target'], {
  html: '<p id=a></p>',
  read() {
    let target
    document.addEventListener('click', (event) => (target = event.target.id))
    a.attachShadow({ mode: 'open' }).appendChild(document.createElement('b')).click()
    return target
  },
  is: 'a',
})

// Events

mend(
  'a listener is removed only for its own phase',
  ['EventTarget.addEventListener', 'EventTarget.removeEventListener'],
  {
    html: '<p id=a></p>',
    read() {
      const phases = []
      const listener = ({ eventPhase }) => phases.push(eventPhase)
      for (const capture of [false, true]) document.addEventListener('click', listener, capture)
      document.removeEventListener('click', listener, true)
      a.click()
      return phases
    },
    is: [3],
  },
)
mend('a handler has window.event, and can return false', ['EventTarget.dispatchEvent'], {
  html: '<input id=a type=checkbox onclick="window.said = window.event.type; return false">',
  read() {
    a.click()
    return [window.said, a.checked]
  },
  is: ['click', false],
})
mend('a listener above a link can keep it from being followed', ['HTMLAnchorElement.dispatchEvent'], {
  html: '<a href=#next><b id=a></b></a>',
  read() {
    document.addEventListener('click', (event) => event.preventDefault())
    a.click()
    return location.hash
  },
  is: '',
})
mend('a click inside a button acts', ['HTMLButtonElement.dispatchEvent'], {
  html: '<form><input id=a><button type=reset><b id=b></b></button></form>',
  read() {
    a.value = 'typed'
    b.click()
    return a.value
  },
  is: '',
})
mend('a listener above a label can keep it from acting', ['HTMLLabelElement.dispatchEvent'], {
  html: '<label id=a for=b></label><input id=b type=checkbox>',
  read() {
    a.click()
    document.addEventListener('click', (event) => event.target === a && event.preventDefault())
    a.click()
    return b.checked
  },
  is: true,
})

// Focus

mend('not every element takes the focus', ['HTMLElementUtility.focus'], {
  html: '<p id=a></p>',
  read() {
    a.focus()
    return document.activeElement.localName
  },
  is: 'body',
})
mend('a shadow root can delegate the focus', ['Element.attachShadow'], {
  html: '<p id=a></p>',
  read: () => a.attachShadow({ mode: 'open', delegatesFocus: true }).delegatesFocus,
  is: true,
})
mend('a summary has a tabIndex', ['HTMLElement.tabIndex'], {
  html: '<details><summary id=a></summary></details>',
  read: () => a.tabIndex,
  is: 0,
})
mend('a shadow root without the focus has no active element', ['ShadowRoot.activeElement'], {
  html: '<p id=a></p><p id=b></p>',
  read() {
    const [first, second] = [a, b].map((host) => host.attachShadow({ mode: 'open' }))
    first.appendChild(document.createElement('input')).focus()
    return second.activeElement
  },
  is: null,
})
for (const method of ['show', 'showModal']) {
  mend(
    `${method} moves the focus, and close gives it back`,
    [`HTMLDialogElement.${method}`, 'HTMLDialogElement.close'],
    {
      html: '<input id=a><dialog id=b><input id=c></dialog>',
      given: method,
      read(method) {
        a.focus()
        b[method]()
        const inside = document.activeElement
        b.close()
        return idsOf([inside, document.activeElement])
      },
      is: 'c a',
    },
  )
}

// Controls

for (const [kind, tag] of [
  ['Button', 'button'],
  ['Input', 'input'],
]) {
  mend(`<${tag}> in a disabled fieldset takes no click`, [`HTML${kind}Element.click`], {
    html: `<fieldset disabled><${tag} id=a type=button onclick="window.clicked = true"></${tag}></fieldset>`,
    read() {
      a.click()
      return Boolean(window.clicked)
    },
    is: false,
  })
}
mend(
  'a number field has no other text',
  ['HTMLInputElement.value', 'HTMLInputElementValueSanitizer.sanitize'],
  {
    html: '<input id=a type=number value=1x>',
    read: () => a.value,
    is: '',
  },
)
mend("a style follows an input's value", ['HTMLInputElement.value'], {
  html: '<style>:invalid { display: none }</style><input id=a required>',
  read: () => ['', 'a'].map((value) => getComputedStyle(Object.assign(a, { value })).display),
  is: ['none', 'inline-block'],
})
mend("an input's type can be cleared", ['HTMLInputElement.type'], {
  html: '<input id=a type=email>',
  read: () => Object.assign(a, { type: null }).type,
  is: 'text',
})
mend('checked is a boolean', ['HTMLInputElement.checked'], {
  html: '<input id=a type=checkbox checked>',
  read: () => [1, null].map((checked) => Object.assign(a, { checked }).checked),
  is: [true, false],
})
mend('a style follows indeterminate', ['HTMLInputElement.indeterminate'], {
  html: '<style>:indeterminate { display: none }</style><input id=a type=checkbox>',
  read: () =>
    [false, true].map((indeterminate) => getComputedStyle(Object.assign(a, { indeterminate })).display),
  is: ['inline-block', 'none'],
})
mend("a style follows a textarea's value", ['HTMLTextAreaElement.value'], {
  html: '<style>:invalid { display: none }</style><textarea id=a required></textarea>',
  read: () => ['', 'a'].map((value) => getComputedStyle(Object.assign(a, { value })).display),
  is: ['none', 'inline-block'],
})
mend('a prevented click leaves radio buttons as they were', ['HTMLInputElement.dispatchEvent'], {
  html: '<input id=a type=radio name=r checked><input id=b type=radio name=r>',
  read() {
    b.addEventListener('click', (event) => event.preventDefault())
    b.click()
    return [a.checked, b.checked]
  },
  is: [true, false],
})
mend("a button's type is in lower case", ['HTMLButtonElement.type'], {
  html: '<button id=a type=RESET></button>',
  read: () => a.type,
  is: 'reset',
})
mend('a list of radio buttons takes a value', ['RadioNodeList.value'], {
  html: '<form id=a><input type=radio name=r value=1><input type=radio name=r value=2></form>',
  read: () => Object.assign(a.elements.r, { value: 2 }).value,
  is: '2',
})

// Selects

const SELECT = `<select id=list><option id=a disabled>1</option>
  <optgroup id=group><option id=b> two  words </option><option id=c>3</option></optgroup></select>`
for (const [members, code, is] of [
  [
    ['updateSelectedness', 'selectedIndex'],
    'list.append(new Option("4", "4", true, true)), list.selectedIndex',
    3,
  ],
  [['value'], 'list.value = 3, list.value', '3'],
  [
    ['selectedIndex'],
    'list.selectedIndex = 2, list.prepend(new Option("0", "0", true, true)), list.selectedIndex',
    0,
  ],
  [['options'], 'list.options.length = 1, list.length', 1],
  [['length'], 'list.length = 1, list.length', 1],
  [['add'], 'list.add(document.createElement("option"), 2), group.children.length', 3],
  [['remove'], 'list.remove(1), idsOf(group.children)', 'c'],
  [['size'], 'list.size = 2, list.getAttribute("size")', '2'],
]) {
  const mends = members.map((member) => `HTMLSelectElement.${member}`)
  mend(`a select: ${code}`, mends, { html: SELECT, read: `() => (${code})`, is })
}
for (const property of ['text', 'value', 'label']) {
  mend(`an option's ${property} is its tidied text`, [`HTMLOptionElement.${property}`], {
    html: SELECT,
    read: `() => b.${property}`,
    is: 'two words',
  })
}
mend('defaultSelected', ['HTMLOptionElement.defaultSelected'], {
  html: SELECT,
  read: () => b.defaultSelected,
  is: false,
})

// Validation

for (const [fault, attributes, is] of [
  ['badInput', 'type=number value=1e3', false],
  ['patternMismatch', 'pattern="a|ab" value=ab', false],
  ['rangeUnderflow', 'type=date min=2020-01-02 value=2020-01-01', true],
  ['rangeOverflow', 'type=date max=2020-01-01 value=2020-01-02', true],
  ['stepMismatch', 'type=number min=0 step=0.01 value=19.99', false],
  ['tooLong', 'maxlength=1 value=ab', false],
  ['tooShort', 'minlength=3 value=ab', false],
  ['typeMismatch', 'type=url value=mailto:ada@example.com', false],
  ['valueMissing', 'type=radio name=r><input type=radio name=r required', true],
]) {
  mend(`${fault} of <input ${attributes}>`, [`ValidityState.${fault}`], {
    html: `<input id=a ${attributes}>`,
    read: `() => a.validity.${fault}`,
    is,
  })
}
for (const kind of ['Button', 'Input', 'Select', 'TextArea']) {
  const tag = kind.toLowerCase()
  const html = `<style>:invalid { opacity: 0 }</style><${tag} id=a></${tag}><fieldset disabled><${tag} id=b></${tag}></fieldset>`
  mend(`<${tag}> in a disabled fieldset is not checked`, [`HTML${kind}Element.willValidate`], {
    html,
    read: () => b.willValidate,
    is: false,
  })
  mend(`a style follows the custom error of <${tag}>`, [`HTML${kind}Element.setCustomValidity`], {
    html,
    read: () =>
      ['', 'wrong'].map((error) => {
        a.setCustomValidity(error)
        return getComputedStyle(a).opacity === '0'
      }),
    is: [false, true],
  })
  mend(`an invalid ${tag} gets an event that stays there`, [`HTML${kind}Element.checkValidity`], {
    html,
    read() {
      const seen = []
      for (const control of [a, b]) {
        control.addEventListener('invalid', ({ bubbles }) => seen.push([control.id, bubbles]))
        control.setCustomValidity('wrong')
        control.checkValidity()
      }
      return seen
    },
    is: [['a', false]],
  })
  mend(`reportValidity gives <${tag}> the focus`, [`HTML${kind}Element.reportValidity`], {
    html,
    read() {
      a.setCustomValidity('wrong')
      a.reportValidity()
      return document.activeElement.id
    },
    is: 'a',
  })
}

// Forms

mend("a form's method is in lower case", ['HTMLFormElement.method'], {
  html: '<form id=a method=POST></form>',
  read: () => a.method,
  is: 'post',
})
for (const name of ['name', 'title']) {
  mend(`a field hides the ${name} of its form`, [`HTMLFormElement.${name}`], {
    html: `<form id=a><input id=b name=${name}></form>`,
    read: `() => a.${name}.id`,
    is: 'b',
  })
}
mend('each invalid field of a form gets its event', ['HTMLFormElement.checkValidity'], {
  html: '<form id=a><input id=b type=radio name=r required><input id=c type=radio name=r required></form>',
  read() {
    const seen = []
    a.addEventListener('invalid', ({ target }) => seen.push(target), true)
    a.checkValidity()
    return idsOf(seen)
  },
  is: 'b c',
})
for (const method of ['reportValidity', 'requestSubmit']) {
  mend(`${method} gives the first invalid field the focus`, [`HTMLFormElement.${method}`], {
    html: '<form id=a><input><input id=b required></form>',
    read: `() => (a.${method}(), document.activeElement.id)`,
    is: 'b',
  })
}
mend('a listener can prevent a reset', ['HTMLFormElement.reset'], {
  html: '<form id=a><input id=b></form>',
  read() {
    b.value = 'typed'
    a.addEventListener('reset', (event) => event.preventDefault())
    a.reset()
    return b.value
  },
  is: 'typed',
})
mend('a form is not its own submitter', ['HTMLFormElement.dispatchEvent'], {
  html: '<form id=a></form>',
  read() {
    let submitter
    a.addEventListener('submit', (event) => {
      event.preventDefault()
      submitter = event.submitter?.id ?? 'none'
    })
    a.requestSubmit()
    return submitter
  },
  is: 'none',
})
mend('FormData leaves out what is disabled', [], {
  html: '<form id=a><fieldset disabled><input name=b></fieldset></form>',
  read: () => [...new FormData(a).keys()],
  is: [],
})
mend('FormData.set replaces all values', [], {
  read() {
    const data = new FormData()
    for (const value of ['1', '2']) data.append('a', value)
    data.set('a', '3')
    return data.getAll('a')
  },
  is: ['3'],
})

// Requests

mend("JSON has the page's arrays", ['Response.json'], {
  read: async () => Object.getPrototypeOf(await new Response('[]').json()) === Array.prototype,
  is: true,
})
const STATES = ['UNSENT', 'OPENED', 'HEADERS_RECEIVED', 'LOADING', 'DONE']
mend(
  'a request has the names of its states',
  STATES.map((state) => `XMLHttpRequest.${state}`),
  {
    given: STATES,
    read: (states) => states.map((state) => new XMLHttpRequest()[state]),
    is: [0, 1, 2, 3, 4],
  },
)
mend(
  'a request goes through its states in order',
  ['open', 'readyState', 'dispatchEvent'].map((name) => `XMLHttpRequest.${name}`),
  {
    async read() {
      const request = new XMLHttpRequest()
      const states = []
      request.addEventListener('readystatechange', () => states.push(request.readyState))
      request.open('GET', 'data:,text')
      request.send()
      await new Promise((resolve) => request.addEventListener('loadend', resolve))
      return states
    },
    is: [1, 2, 3, 4],
  },
)

// Styles

for (const [kind, root] of [
  ['Document', 'document'],
  ['Element', 'document.body'],
  ['DocumentFragment', 't.content'],
]) {
  mend(`a ${kind} finds what is :invalid`, [`${kind}.querySelector`, `${kind}.querySelectorAll`], {
    html: '<input id=a required><template id=t><input id=a required></template>',
    read: `() => idsOf([${root}.querySelector(':invalid'), ...${root}.querySelectorAll(':invalid')])`,
    is: 'a a',
  })
}
mend('an element matches :invalid', ['Element.matches', 'Element.closest'], {
  html: '<input id=a required>',
  read: () => [a.matches(':invalid'), a.closest(':invalid').id],
  is: [true, 'a'],
})
mend('a rule in a layer applies', ['CSSStyleSheet.replaceSync', 'CSSComputedStyle.parseCSSRules'], {
  html: '<style>@layer base { p { display: none } }</style><p id=a></p>',
  read: () => getComputedStyle(a).display,
  is: 'none',
})
mend('hidden hides on a page without a style sheet', ['CSSComputedStyle.getStyleSheets'], {
  html: '<p id=a hidden></p>',
  read: () => getComputedStyle(a).display,
  is: 'none',
})
mend('a style follows a class far above', ['Node.clearCache', 'Document.clearComputedStyleCache'], {
  html: '<style>.shut p { display: none }</style><div id=a><div><div><p id=b></p></div></div></div>',
  read: () =>
    ['', 'shut'].map((name) => {
      a.className = name
      return getComputedStyle(b).display
    }),
  is: ['block', 'none'],
})
mend(
  'a style follows its sheet',
  ['CSSStyleSheet.insertRule', 'CSSStyleSheet.deleteRule', 'CSSStyleRule.style'],
  {
    html: '<style id=a></style><p id=b></p>',
    read: () =>
      [
        () => {},
        () => a.sheet.insertRule('p { display: none }'),
        () => a.sheet.cssRules[0].style.setProperty('display', 'flex'),
        () => a.sheet.deleteRule(0),
      ].map((change) => {
        change()
        return getComputedStyle(b).display
      }),
    is: ['block', 'none', 'flex', 'block'],
  },
)
for (const [member, change] of [
  ['connectedToDocument', 'link.href = url, document.head.append(link)'],
  ['onSetAttribute', 'document.head.append(link), link.href = url'],
]) {
  mend(`a linked sheet has its href: ${change}`, [`HTMLLinkElement.${member}`], {
    given: change,
    async read(change) {
      window.url = 'data:text/css,p{}'
      window.link = Object.assign(document.createElement('link'), { rel: 'stylesheet' })
      const loaded = new Promise((resolve) => link.addEventListener('load', resolve))
      Function(change)()
      await loaded
      return link.sheet.href
    },
    is: 'data:text/css,p{}',
  })
}

module.exports = cases
