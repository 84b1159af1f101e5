// Mends what a form sends, and how it is submitted and reset.
import { isTurnedOff } from '../helpers/tree.js'
import { happy, type Inner, key, outerOf } from './happy-dom.js'
import { patch } from './patch.js'
import { resetSelect } from './selects.js'

/** The forms that happy-dom is resetting. It fires `reset` afterwards, when ours has been fired already. */
const resetting = new WeakSet<object>()

/** What a control adds to the data of its form. */
function valuesOf(control: Inner, submitter: unknown, window: Inner): unknown[] {
  const { localName, type } = control
  if (!/^(?:button|input|select|textarea)$/.test(localName) || isTurnedOff(control)) return []
  if (localName === 'select')
    return [...control.selectedOptions].filter((option) => !isTurnedOff(option)).map(({ value }) => value)
  if (type === 'checkbox' || type === 'radio') return control.checked ? [control.value] : []
  if (type === 'file')
    return control.files.length > 0
      ? [...control.files]
      : [new window.File([], '', { type: 'application/octet-stream' })]
  const isButton = /^(?:button|image|reset|submit)$/.test(type)
  return !isButton || (control === submitter && type !== 'image') ? [control.value] : []
}

/** A window's `FormData` class, which takes from a form what a browser would send. */
export function formDataFor(window: Inner): unknown {
  return class FormData extends window.FormData {
    constructor(form?: Inner, submitter?: Inner) {
      // happy-dom checks the arguments.
      super(form, submitter)
      if (!form) return
      for (const name of new Set(this.keys())) this.delete(name)
      for (const control of form.elements)
        for (const value of control.name ? valuesOf(control, submitter, window) : [])
          this.append(control.name, value)
      form.dispatchEvent(Object.assign(new happy.Event('formdata', { bubbles: true }), { formData: this }))
    }

    /** happy-dom would replace only the first value of that name. */
    set(name: string, ...value: unknown[]): void {
      if (this.getAll(name).length > 1) this.delete(name)
      super.set(name, ...value)
    }
  }
}

patch(happy.HTMLFormElement.prototype, {
  get method() {
    const method = super.method.toLowerCase()
    return method === 'post' || method === 'dialog' ? method : 'get'
  },
  checkValidity(): boolean {
    // Every field is asked, so that each invalid one gets its event.
    return [...this.elements].map((control) => control.checkValidity()).every(Boolean)
  },
  reset(): void {
    if (!this.dispatchEvent(new happy.Event('reset', { bubbles: true, cancelable: true }))) return
    resetting.add(this)
    super.reset()
    for (const control of this.elements) {
      if (control.localName === 'select') resetSelect(control)
      control[key.clearCache]()
    }
  },
  dispatchEvent(event: Inner): boolean {
    if (event?.type === 'reset' && resetting.delete(this)) return true
    // Without a button, happy-dom names the form itself.
    if (event?.submitter === outerOf(this)) event.submitter = null
    return super.dispatchEvent(event)
  },
})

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
  set checked(checked: unknown) {
    super.checked = Boolean(checked)
  },
  set indeterminate(indeterminate: unknown) {
    super.indeterminate = indeterminate
    this[key.clearCache]()
  },
  dispatchEvent(event: Inner): boolean {
    const isClick = event instanceof happy.MouseEvent && event.type === 'click' && !event[key.dispatching]
    const allowed = super.dispatchEvent(event)
    if (isClick && allowed && this.type === 'image' && this.isConnected) this.form?.requestSubmit(this)
    return allowed
  },
})
