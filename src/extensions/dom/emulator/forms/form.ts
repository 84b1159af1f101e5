// Mends what a form sends, and how it is submitted and reset.
import { isTurnedOff } from '../../helpers/tree.js'
import { happy, type Inner, key, outerOf } from '../happy-dom.js'
import { patch } from '../patch.js'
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

function firstInvalid(form: Inner): HTMLElement | undefined {
  return [...form.elements].find((control) => control.willValidate && !control.validity.valid)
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
  reportValidity(): boolean {
    const valid = this.checkValidity()
    firstInvalid(this)?.focus()
    return valid
  },
  requestSubmit(submitter?: Inner): void {
    const invalid = this.noValidate || submitter?.formNoValidate ? undefined : firstInvalid(this)
    super.requestSubmit(submitter)
    invalid?.focus()
  },
  // A field hides the form's own property of its name. happy-dom itself needs the others, such as `action`.
  get name() {
    return this.elements.namedItem('name') ?? super.name
  },
  get title() {
    return this.elements.namedItem('title') ?? super.title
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
