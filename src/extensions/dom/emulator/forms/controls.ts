// Mends inputs, buttons and text areas.
import { isTurnedOff } from '../../helpers/tree.js'
import { happy, type Inner, key, unexported } from '../happy-dom.js'
import { patch } from '../patch.js'

/** The types of field whose value is never just any text, even if it comes from the markup. */
const SANITIZED = /^(?:color|date|datetime-local|month|number|range|time|week)$/

function checkedInGroup({ name, form, ownerDocument }: Inner): Inner {
  const radios: Inner[] = [...ownerDocument.querySelectorAll('input[type="radio"]')]
  return radios.find((radio) => radio.checked && radio.name === name && radio.form === form)
}

for (const { prototype } of [happy.HTMLButtonElement, happy.HTMLInputElement]) {
  patch(prototype, {
    click(): void {
      if (!isTurnedOff(this)) super.click()
    },
  })
}

// These change what selectors such as `:invalid` match, and happy-dom would go on answering from its cache.
for (const { prototype } of [happy.HTMLInputElement, happy.HTMLTextAreaElement]) {
  patch(prototype, {
    set value(value: string) {
      super.value = value
      this[key.clearCache]()
    },
  })
}

patch(happy.HTMLInputElement.prototype, {
  get value() {
    const value = super.value
    return SANITIZED.test(this.type) ? unexported.HTMLInputElementValueSanitizer.sanitize(this, value) : value
  },
  set checked(checked: unknown) {
    super.checked = Boolean(checked)
  },
  set indeterminate(indeterminate: unknown) {
    super.indeterminate = indeterminate
    this[key.clearCache]()
  },
  dispatchEvent(event: Inner): boolean {
    const isClick = event instanceof happy.MouseEvent && event.type === 'click' && !event[key.dispatching]
    const before = isClick && this.type === 'radio' ? checkedInGroup(this) : undefined
    const allowed = super.dispatchEvent(event)
    // A click that is prevented leaves a group of radio buttons as it was.
    if (before && !allowed) before.checked = true
    if (isClick && allowed && this.type === 'image' && this.isConnected) this.form?.requestSubmit(this)
    return allowed
  },
})

patch(happy.HTMLButtonElement.prototype, {
  get type() {
    const type = this.getAttribute('type')?.toLowerCase()
    return type === 'button' || type === 'reset' ? type : 'submit'
  },
})

patch(
  unexported.RadioNodeList.prototype,
  {
    set value(value: unknown) {
      const radio = this[key.items].find((one: Inner) => one.type === 'radio' && one.value === String(value))
      if (radio) radio.checked = true
    },
  },
  (list) => list[key.items][0]?.[key.window],
)
