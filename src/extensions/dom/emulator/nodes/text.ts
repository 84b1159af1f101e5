// A browser makes text of whatever is assigned to a text property. happy-dom often takes it as it is.
import { happy } from '../happy-dom.js'
import { patch } from '../patch.js'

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
    if (!Object.getOwnPropertyDescriptor(prototype, property)?.set) continue
    const empty = property === 'value' && /Input|TextArea/.test(name) ? [null] : usual
    patch(prototype, {
      set [property](value: unknown) {
        super[property] = empty.includes(value) ? '' : String(value)
      },
    })
  }
}

patch(happy.Element.prototype, {
  insertAdjacentText(where: string, text: unknown): void {
    super.insertAdjacentText(where, String(text))
  },
})
