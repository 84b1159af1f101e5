// A browser makes text of whatever is assigned to a text property. happy-dom often takes it as it is.
import { happy } from '../happy-dom.js'
import { patch } from '../patch.js'

const NOTHING: unknown[] = []
const NULL = [null]
const NULLISH = [null, undefined]

/** The properties for which happy-dom does not do so, each with the values that empty it. */
const EMPTIED_BY: Record<string, Record<string, unknown[]>> = {
  Attr: { value: NOTHING },
  CharacterData: { data: NULL, textContent: NULLISH },
  Document: { title: NOTHING },
  DocumentFragment: { textContent: NULLISH },
  Element: { innerHTML: NULL, outerHTML: NULL, textContent: NULLISH },
  HTMLAnchorElement: { text: NOTHING },
  HTMLElement: { innerText: NULL, outerText: NULL },
  HTMLInputElement: { type: NOTHING },
  HTMLOptionElement: { text: NOTHING },
  HTMLOutputElement: { defaultValue: NOTHING, value: NOTHING },
  HTMLScriptElement: { text: NOTHING },
  HTMLTemplateElement: { innerHTML: NULL },
  HTMLTextAreaElement: { defaultValue: NOTHING, value: NULL },
  HTMLTitleElement: { innerHTML: NULL, text: NOTHING },
  ShadowRoot: { innerHTML: NULL },
}

for (const [name, properties] of Object.entries(EMPTIED_BY)) {
  const { prototype } = name === 'CharacterData' ? Object.getPrototypeOf(happy.Text) : happy[name]
  for (const [property, empty] of Object.entries(properties)) {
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
