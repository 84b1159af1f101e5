// A browser makes text of whatever is assigned to a text property. happy-dom often takes it as it is.
import { happy, type Inner, key } from './happy-dom.js'
import { visits } from './visit.js'

const CLASSES = [
  'Attr',
  'CharacterData',
  'Document',
  'DocumentFragment',
  'Element',
  'HTMLAnchorElement',
  'HTMLButtonElement',
  'HTMLElement',
  'HTMLInputElement',
  'HTMLOptionElement',
  'HTMLOutputElement',
  'HTMLScriptElement',
  'HTMLSelectElement',
  'HTMLTemplateElement',
  'HTMLTextAreaElement',
  'HTMLTitleElement',
  'ShadowRoot',
  'Text',
]

/** The text properties, each with the values that empty it. */
const EMPTIED_BY: Record<string, unknown[]> = {
  textContent: [null, undefined],
  nodeValue: [null, undefined],
  data: [null],
  innerHTML: [null],
  outerHTML: [null],
  innerText: [null],
  outerText: [null],
  defaultValue: [],
  text: [],
  title: [],
  type: [],
  value: [],
}

for (const name of CLASSES) {
  const { prototype } = name === 'CharacterData' ? Object.getPrototypeOf(happy.Text) : happy[name]
  for (const [property, usual] of Object.entries(EMPTIED_BY)) {
    const { set } = Object.getOwnPropertyDescriptor(prototype, property) ?? {}
    if (!set) continue
    const empty = property === 'value' && /Input|TextArea/.test(name) ? [null] : usual
    Object.defineProperty(prototype, property, {
      set(this: Inner, value: unknown) {
        if (typeof value === 'string' || !visits.has(this[key.window])) set.call(this, value)
        else set.call(this, empty.includes(value) ? '' : String(value))
      },
    })
  }
}

const { insertAdjacentText } = happy.Element.prototype

happy.Element.prototype.insertAdjacentText = function (this: Inner, where: string, text: unknown): void {
  insertAdjacentText.call(this, where, visits.has(this[key.window]) ? String(text) : text)
}
