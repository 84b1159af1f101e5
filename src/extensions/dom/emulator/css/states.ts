// The pseudo-classes for the state of an element.
import { isTextField } from '../../helpers/editing.js'
import { focusedIn } from '../../helpers/reach.js'
import { isTurnedOff, selfAndAncestors } from '../../helpers/tree.js'
import { isModal } from '../events/focus.js'
import { type Inner, key } from '../happy-dom.js'

const CONTROL = /^(?:button|fieldset|input|optgroup|option|select|textarea)$/
const FIELD = /^(?:input|select|textarea)$/

function isWritable(element: Inner): boolean {
  return isTextField(element)
    ? !element.readOnly && !isTurnedOff(element)
    : element.isContentEditable === true
}

/** Whether a field, or all fields of a form or a fieldset, are valid. Other elements are neither. */
function validityOf(element: Inner): boolean | undefined {
  if (element.localName !== 'form' && element.localName !== 'fieldset')
    return element.willValidate ? element.validity.valid : undefined
  return [...element.elements].every((control: Inner) => !control.willValidate || control.validity.valid)
}

function isInRange(element: Inner): boolean | undefined {
  if (!element.willValidate || !(element.min || element.max)) return undefined
  return !element.validity.rangeUnderflow && !element.validity.rangeOverflow
}

function hasFocus(element: Inner): boolean {
  return element.getRootNode().activeElement === element && element !== element.ownerDocument.body
}

/** The pseudo-classes without an argument whose state is known. */
export const STATES: Record<string, (element: Inner) => unknown> = {
  checked: (element) =>
    element.localName === 'option' ? element.selected : element.localName === 'input' && element.checked,
  indeterminate: (element) => element.type === 'checkbox' && element.indeterminate,
  disabled: (element) => CONTROL.test(element.localName) && isTurnedOff(element),
  enabled: (element) => CONTROL.test(element.localName) && !isTurnedOff(element),
  required: (element) => FIELD.test(element.localName) && element.required,
  optional: (element) => FIELD.test(element.localName) && !element.required,
  valid: (element) => validityOf(element) === true,
  invalid: (element) => validityOf(element) === false,
  'in-range': (element) => isInRange(element) === true,
  'out-of-range': (element) => isInRange(element) === false,
  'read-write': isWritable,
  'read-only': (element) => !isWritable(element),
  'placeholder-shown': (element) =>
    isTextField(element) && element.hasAttribute('placeholder') && !element.value,
  'focus-within'(element) {
    const focused = focusedIn(element.ownerDocument)
    return focused && focused !== element.ownerDocument.body && selfAndAncestors(focused).includes(element)
  },
  link: (element) => element.matches('a[href], area[href]'),
  'any-link': (element) => element.matches('a[href], area[href]'),
  defined: (element) =>
    !element.localName.includes('-') || element[key.window].customElements.get(element.localName),
  empty: (element) => element.childElementCount === 0 && element.textContent === '',
  open: (element) => element.matches('details[open], dialog[open]'),
  modal: isModal,
  focus: hasFocus,
  'focus-visible': hasFocus,
  root: (element) => element === element.ownerDocument.documentElement,
  target: (element) =>
    element.isConnected && element.id && `#${element.id}` === element.ownerDocument.location?.hash,
  'has-slotted': (element) => element.localName === 'slot' && element.assignedNodes().length > 0,
}

/** The states that are not kept here, each with a test for whether an element could be in it. */
export const UNKNOWN_STATES: Record<string, (element: Inner) => unknown> = {
  'user-valid': (element) => element.willValidate && element.validity.valid,
  'user-invalid': (element) => element.willValidate && !element.validity.valid,
  'popover-open': (element) => element.hasAttribute('popover'),
  default: (element) => element.matches('button, input, option'),
  state: (element) => element.localName.includes('-'),
}

/** The states that need a pointer, a screen or media that plays, so that no element is ever in them. */
export const ABSENT_STATES =
  `active active-view-transition active-view-transition-type autofill buffering current fullscreen future hover muted
  past paused picture-in-picture playing seeking stalled target-current visited volume-locked`.split(/\s+/)

/** The direction of an element's text, by the nearest `dir` attribute. */
export function directionOf(element: Inner): string {
  return element.closest('[dir=ltr i], [dir=rtl i]')?.getAttribute('dir').toLowerCase() ?? 'ltr'
}
