// Small things that pages count on, and that happy-dom lacks.
import { happy, type Inner, key, outerOf, unexported } from '../happy-dom.js'
import { patch, supply } from '../patch.js'

/** The element names that every browser refuses. Newer ones allow much else. */
const BAD_NAME = /^[^a-z:_\u0080-\uffff]|[\s/>]/i

/** Gives a window `Option`, a `Document` of which its document is an instance, and a browser's globals. */
export function fillGaps(window: Inner): void {
  function Option(text = '', value?: string, defaultSelected = false, selected = false): Inner {
    const option = window.document.createElement('option')
    option.textContent = String(text)
    if (value !== undefined) option.setAttribute('value', value)
    if (defaultSelected) option.setAttribute('selected', '')
    if (selected || defaultSelected) option.selected = Boolean(selected)
    return option
  }
  Option.prototype = happy.HTMLOptionElement.prototype
  window.Option = Option
  Object.defineProperty(window.Document, Symbol.hasInstance, { value: isDocument })
  // Libraries take it as a sign that they run in Node.
  delete window.Buffer
  // Tests assign these to act as if the page had been scrolled.
  for (const name of ['scrollX', 'scrollY', 'pageXOffset', 'pageYOffset']) {
    const get = (): unknown => Reflect.get(happy.BrowserWindow.prototype, name, window)
    Object.defineProperty(window, name, {
      configurable: true,
      get,
      set: (value) => redefine(window, name, value),
    })
  }
}

/** Makes an accessor a plain property, as an assignment does to many of a browser's globals. */
export function redefine(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, { value, configurable: true, enumerable: true, writable: true })
}

function isDocument(value: unknown): boolean {
  return value instanceof happy.Document
}

/** Makes `<form name="login">` known as `document.login` and `login`, unless that name is taken. */
export function nameForms(window: Inner): void {
  for (const form of window.document.forms) {
    const name = form.getAttribute('name')
    for (const holder of name ? [window, window.document] : []) if (!(name in holder)) holder[name] = form
  }
}

supply(happy.Document.prototype, {
  get images() {
    return this.getElementsByTagName('img')
  },
})

patch(happy.Document.prototype, {
  createElement(name: unknown, options: unknown): unknown {
    if (BAD_NAME.test(String(name)))
      throw new this[key.window].DOMException(`'${name}' is not a valid tag name`, 'InvalidCharacterError')
    return super.createElement(name, options)
  },
})

for (const method of ['add', 'remove']) {
  patch(
    unexported.DOMTokenList.prototype,
    {
      [method](...args: unknown[]): unknown {
        const { DOMException } = this[key.ownerElement][key.window]
        for (const token of args) {
          if (token === '') throw new DOMException('a token must not be empty', 'SyntaxError')
          if (/[ \t\n\f\r]/.test(String(token)))
            throw new DOMException(
              `the token '${token}' must not contain white space`,
              'InvalidCharacterError',
            )
        }
        return super[method](...args)
      },
    },
    (list) => list[key.ownerElement][key.window],
  )
}

patch(
  unexported.NodeList.prototype,
  {
    // happy-dom's runs past the end of a list that shrinks meanwhile.
    forEach(callback: Inner, self?: unknown): void {
      this[key.items].forEach((node: Inner, index: number) => {
        callback.call(self ?? node[key.window], node, index, outerOf(this))
      })
    },
  },
  (list) => list[key.items][0]?.[key.window],
)

patch(happy.Response.prototype, {
  // With the page's own JSON, so that an array is an instance of the page's `Array`.
  async json(): Promise<unknown> {
    return this[key.window].JSON.parse(await this.text())
  },
})
