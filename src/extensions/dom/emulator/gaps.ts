// Small things that pages count on, and that happy-dom lacks.
import { happy, type Inner, key, unexported } from './happy-dom.js'
import { visits } from './visit.js'

/** Gives a window `Option`, and a `Document` of which its document is an instance. */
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

Object.defineProperty(happy.Document.prototype, 'images', {
  configurable: true,
  get(this: Inner) {
    return this.getElementsByTagName('img')
  },
})

// happy-dom's runs past the end of a list that shrinks meanwhile.
unexported('nodes/node/NodeList.js').prototype.forEach = function (
  this: Inner,
  callback: Inner,
  self?: unknown,
): void {
  const list = this[key.proxy] ?? this
  this[key.items].forEach((node: Inner, index: number) => {
    callback.call(self ?? node[key.window], node, index, list)
  })
}

// With the page's own JSON, so that an array is an instance of the page's `Array`.
happy.Response.prototype.json = async function (this: Inner): Promise<unknown> {
  const window = this[key.window]
  return (visits.has(window) ? window.JSON : JSON).parse(await this.text())
}
