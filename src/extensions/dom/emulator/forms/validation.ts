// Mends the checks that keep a form from being submitted.
import { isTurnedOff } from '../../helpers/tree.js'
import { happy, type Inner, key, unexported } from '../happy-dom.js'
import { patch } from '../patch.js'

const NUMBER = /^-?(?:\d+|\d*\.\d+)(?:e[-+]?\d+)?$/i
const EMAIL = /^[\w.!#$%&'*+/=?^`{|}~-]+@[a-z\d](?:[a-z\d-]*[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]*[a-z\d])?)*$/i
const HAS_PATTERN = /^(?:text|search|url|tel|email|password)$/
const HOLDS_NUMBER = /^(?:number|range)$/
const HOLDS_TIME = /^(?:date|datetime-local|month|time|week)$/

/** The values that a field's checks apply to. An email field may hold a list. */
function valuesOf({ type, multiple, value }: Inner): string[] {
  if (value === '') return []
  return type === 'email' && multiple ? value.split(',').map((part: string) => part.trim()) : [value]
}

/** Whether `low` comes before `high`, where a field has both. Dates and times are written so that they sort as text. */
function isBefore(type: string, low: string, high: string): boolean {
  if (low === '' || high === '') return false
  if (HOLDS_NUMBER.test(type)) return Number(low) < Number(high)
  // 09:00 and 09:00:00 are the same time.
  return HOLDS_TIME.test(type) && low < high.replace(/(:\d\d):00$/, '$1')
}

/** Whether a time is inside a range that spans midnight, such as from 22:00 to 06:00. */
function isOvernight({ type, min, max, value }: Inner): boolean {
  return (
    type === 'time' && isBefore(type, max, min) && !(isBefore(type, value, min) && isBefore(type, max, value))
  )
}

patch(
  unexported.ValidityState.prototype,
  {
    get badInput() {
      // Only text that a person types can be bad, and a script's becomes an empty value.
      return false
    },
    get patternMismatch() {
      const pattern = this.element.getAttribute('pattern')
      if (pattern === null || !HAS_PATTERN.test(this.element.type)) return false
      try {
        const whole = new RegExp(`^(?:${pattern})$`, 'v')
        return valuesOf(this.element).some((value) => !whole.test(value))
      } catch {
        // Browsers ignore a pattern that does not compile.
        return false
      }
    },
    get rangeUnderflow() {
      const { type, value, min = '' } = this.element
      return isBefore(type, value, min) && !isOvernight(this.element)
    },
    get rangeOverflow() {
      const { type, value, max = '' } = this.element
      return isBefore(type, max, value) && !isOvernight(this.element)
    },
    get stepMismatch() {
      const { type, value, step, min, defaultValue } = this.element
      if (type !== 'number' || value === '' || step.toLowerCase() === 'any') return false
      const base = [min, defaultValue].find((text) => NUMBER.test(text)) ?? 0
      const steps = (value - base) / (Number(step) > 0 ? Number(step) : 1)
      // Binary fractions are not exact: 19.99 / 0.01 is 1998.9999999999998.
      return Math.abs(steps - Math.round(steps)) > Math.max(1e-7, Math.abs(steps) * 1e-15)
    },
    // The length of the value in the markup is never checked.
    get tooLong() {
      return super.tooLong && this.element.value !== this.element.defaultValue
    },
    get tooShort() {
      return super.tooShort && this.element.value !== this.element.defaultValue
    },
    get typeMismatch() {
      const { type } = this.element
      const isWrong = (value: string): boolean => (type === 'url' ? !URL.canParse(value) : !EMAIL.test(value))
      return (type === 'url' || type === 'email') && valuesOf(this.element).some(isWrong)
    },
    get valueMissing() {
      const { type, name, form } = this.element
      if (type !== 'radio' || name === '') return super.valueMissing
      const inputs: Inner[] = [...this.element.getRootNode().querySelectorAll('input'), this.element]
      const group = inputs.filter(
        (input) => input.type === type && input.name === name && input.form === form,
      )
      return group.some(({ required }) => required) && !group.some(({ checked }) => checked)
    },
  },
  (validity) => validity.element?.[key.window],
)

for (const kind of ['Button', 'Input', 'Select', 'TextArea']) {
  patch(happy[`HTML${kind}Element`].prototype, {
    get willValidate() {
      return super.willValidate && !/^(?:button|image|reset)$/.test(this.type) && !isTurnedOff(this)
    },
    checkValidity(): boolean {
      if (!this.willValidate || this.validity.valid) return true
      this.dispatchEvent(new happy.Event('invalid', { cancelable: true }))
      return false
    },
    reportValidity(): boolean {
      const valid = this.checkValidity()
      if (!valid) this.focus()
      return valid
    },
    setCustomValidity(message: unknown): void {
      super.setCustomValidity(message)
      this[key.clearCache]()
    },
  })
}

patch(
  unexported.HTMLInputElementValueSanitizer,
  {
    sanitize(input: Inner, value: string): string {
      if (input.type === 'number') return NUMBER.test(value) ? value : ''
      // happy-dom would empty a time that is out of range, and so make it valid.
      return super.sanitize(HOLDS_TIME.test(input.type) ? { type: input.type } : input, value)
    },
  },
  (_, input) => input[key.window],
)
